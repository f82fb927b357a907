package main

import (
	"errors"
	"fmt"
	"io"
	"os"
	"strconv"
	"strings"

	"golang.org/x/term"

	"github.com/fairgossip/fairgossip/internal/files"
	"github.com/fairgossip/fairgossip/internal/panics"
	"github.com/fairgossip/fairgossip/internal/render/document"
	"github.com/fairgossip/fairgossip/internal/words"
)

// console is where a command writes.
type console struct {
	stdout, stderr io.Writer
	style          document.Style
	live           bool // stderr can redraw a line
	noteLines      *int // so far; they share the screen with the answer

	// step, if set, is called whenever a run gets on. Tests interrupt from it, and so need no clock.
	step func()
}

const narrowest = 40 // columns

// terminal returns the console of this process, and fits text to its width.
func terminal() console {
	if width := terminalWidth(); width > 0 {
		words.Width = max(width, narrowest)
	}
	return console{
		stdout: os.Stdout,
		stderr: os.Stderr,
		style:  document.Style{Color: os.Getenv("NO_COLOR") == "" && isFullTerminal(os.Stdout)},
		live:   isFullTerminal(os.Stderr),
	}
}

// terminalWidth is 0 if it is not known.
func terminalWidth() int {
	width, _, err := term.GetSize(int(os.Stdout.Fd()))
	if err != nil || width == 0 {
		width, _ = strconv.Atoi(os.Getenv("COLUMNS"))
	}
	return width
}

// isFullTerminal reports whether f can show colour, and redraw a line.
func isFullTerminal(f *os.File) bool {
	return term.IsTerminal(int(f.Fd())) && os.Getenv("TERM") != "dumb" && takesEscapes(f)
}

func (c console) print(text string) error {
	if _, err := io.WriteString(c.stdout, text); err != nil {
		return fmt.Errorf("cannot write the output (%w): send it elsewhere", err)
	}
	return nil
}

func (c console) printDocument(doc *document.Document) error {
	if c.noteLines != nil {
		c.style.LinesUsed = *c.noteLines
	}
	return c.print(doc.Text(c.style))
}

func printJSON[T any](c console, v T) error {
	data, err := files.Encode(v)
	if err != nil {
		return err
	}
	return c.print(string(data))
}

const prefix = "check: "

// note tells the user something that is no part of the result.
func (c console) note(text string) {
	if c.live {
		fmt.Fprint(c.stderr, eraseLine)
	}
	lines := prefix + words.Wrap(len(prefix), text)
	fmt.Fprint(c.stderr, lines)
	if c.noteLines != nil {
		*c.noteLines += strings.Count(lines, "\n")
	}
}

// fail reports an error. It is one line, for logs and scripts, except on a terminal.
func (c console) fail(err error) {
	if c.live {
		c.note(err.Error())
	} else {
		fmt.Fprintln(c.stderr, prefix+words.Safe(err.Error()))
	}
	if bug, ok := errors.AsType[*panics.Bug](err); ok {
		fmt.Fprint(c.stderr, "\n"+bug.Stack)
	}
}

// tolerate turns an error of one kind into a note.
func (c console) tolerate(err, kind error) error {
	if errors.Is(err, kind) {
		c.note(err.Error())
		return nil
	}
	return err
}

package main

import (
	"bytes"
	"context"
	"errors"
	"fmt"

	"github.com/fairgossip/fairgossip/internal/files"
	"github.com/fairgossip/fairgossip/internal/render/document"
	"github.com/fairgossip/fairgossip/internal/render/page"
	"github.com/fairgossip/fairgossip/model"
)

// htmlFile is where -html sends a page, or "" for nowhere.
type htmlFile string

func (h *htmlFile) define(f *flagSet) {
	value(f, (*string)(h), "html", "also write a report to `FILE`: one page that works offline", nonEmpty)
}

// probe fails if the page could not be written, or would take the place of another file.
func (h htmlFile) probe(others ...string) error {
	if h == "" {
		return nil
	}
	if err := distinct(string(h), others...); err != nil {
		return err
	}
	return files.Page.Probe(string(h))
}

// distinct fails if an output is also one of the command's other files.
func distinct(output string, others ...string) error {
	for _, other := range others {
		if output != "" && other != "" && files.Same(output, other) {
			return fmt.Errorf("%s is named twice: give each output a file of its own", output)
		}
	}
	return nil
}

// report writes the page of a document. An interrupted run gets one too, so this has a context of its own.
func (h htmlFile) report(c console, finished bool, doc *document.Document) error {
	return h.write(c, finished, func() ([]byte, error) { return page.Of(context.Background(), doc, model.Rules{}) })
}

// unfinished ends the page of a run that was cut short.
const unfinished = "<!-- unfinished -->\n"

// write makes the page only if it is wanted. That of an unfinished run never replaces that of a finished one.
func (h htmlFile) write(c console, finished bool, build func() ([]byte, error)) error {
	if h == "" {
		return nil
	}
	data, err := build()
	if err != nil {
		return err
	}
	kind, behind := files.Page, errors.New("is the page of a finished run, so it is left as it is")
	if !finished {
		data = append(data, unfinished...)
		kind.Loses = func(old []byte) error {
			if !bytes.HasSuffix(old, []byte(unfinished)) {
				return behind
			}
			return nil
		}
	}
	return c.excuse(kind.Write(string(h), data), behind)
}

// excuse turns an error of one kind into a note.
func (c console) excuse(err, kind error) error {
	if errors.Is(err, kind) {
		c.note(err.Error())
		return nil
	}
	return err
}

package main

import (
	"bytes"
	"context"
	"errors"
	"fmt"

	"github.com/fairgossip/fairgossip/internal/files"
	"github.com/fairgossip/fairgossip/internal/parse"
	"github.com/fairgossip/fairgossip/internal/render/document"
	"github.com/fairgossip/fairgossip/internal/render/page"
	"github.com/fairgossip/fairgossip/internal/story"
	"github.com/fairgossip/fairgossip/model"
)

// htmlFile is where -html sends a page, or "" for nowhere.
type htmlFile string

func (h *htmlFile) define(f *flagSet) {
	value(f, (*string)(h), "html", parse.NonEmpty, "also write a report to `FILE`: one page that works offline")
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

// unfinished ends the page of a run that was cut short.
const unfinished = "<!-- unfinished -->\n"

var errPageFinished = errors.New("is the page of a finished run, so it is left as it is")

// report writes the page of a document. That of an unfinished run never replaces that of a finished one.
func (h htmlFile) report(c console, finished bool, doc *document.Document) error {
	if h == "" {
		return nil
	}
	// An interrupted run gets a page too, so this has a context of its own.
	data, err := page.Of(context.Background(), doc, model.Rules{})
	if err != nil {
		return err
	}
	kind := files.Page
	if !finished {
		data = append(data, unfinished...)
		kind.Loses = func(old []byte) error {
			if !bytes.HasSuffix(old, []byte(unfinished)) {
				return errPageFinished
			}
			return nil
		}
	}
	return c.tolerate(kind.Write(string(h), data), errPageFinished)
}

// replay writes the page of a story.
func (h htmlFile) replay(s *story.Story, path string) error {
	if h == "" {
		return nil
	}
	data, err := page.Replay(s, path)
	if err != nil {
		return err
	}
	return files.Page.Write(string(h), data)
}

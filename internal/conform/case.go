package conform

import (
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/fairgossip/fairgossip/internal/conform/election"
	"github.com/fairgossip/fairgossip/internal/conform/lines"
	"github.com/fairgossip/fairgossip/internal/files"
	"github.com/fairgossip/fairgossip/internal/words"
	"github.com/fairgossip/fairgossip/model"
)

// Case is a test that a node failed, as it is saved. It holds no replies: the model gives them each time.
type Case struct {
	Format int  `json:"format"`
	Test   Test `json:"conform"`
	// Election shows the fault, if one does.
	*election.Election
	// Before are played first in the same process, for a node that does not forget them.
	Before []election.Election `json:"before,omitempty"`
}

// Test says what a case is about.
type Test string

// The tests.
const (
	TestInit     Test = "init"
	TestElection Test = "election"
	TestDraw     Test = "draw"
)

const (
	caseFormat   = 1
	maxCaseBytes = 64 << 20
)

var caseFile = files.Kind{Noun: "a case", Start: `^\{\s*"format":\s*\d+,\s*"conform":`}

func (f *fault) asCase() Case {
	c := Case{Format: caseFormat, Test: TestDraw}
	if _, isInit := f.request.(lines.Init); isInit {
		c.Test = TestInit
	}
	for _, record := range f.played {
		if c.Election != nil {
			c.Before = append(c.Before, *c.Election)
		}
		c.Test = TestElection
		c.Election = &record.Election
	}
	return c
}

// Save writes the case of a violation into a folder. Its name comes from its content.
func (r *Result) Save(dir string, node Node) error {
	data, err := files.Encode(r.found)
	if err != nil {
		return err
	}
	path := filepath.Join(dir, fmt.Sprintf("conform-%.8s.json", lines.Digest(data)))
	if err := caseFile.Write(path, data); err != nil {
		return err
	}
	r.setPath(path, node)
	return nil
}

func (r *Result) setPath(path string, node Node) {
	args := []string{"check", "conform", "-case", path}
	if node.Wait != 0 {
		args = append(args, "-wait", node.Wait.String())
	}
	r.Path = path
	r.Command = Shell(slices.Concat(args, []string{"--"}, node.Command))
}

// Shell writes a command so that it can be pasted.
func Shell(command []string) string {
	quoted := make([]string, len(command))
	for i, arg := range command {
		quoted[i] = words.Shell(arg)
	}
	return strings.Join(quoted, " ")
}

// Loaded is a case that has been read, with the model's replies.
type Loaded struct {
	Case
	path    string
	records []*election.Record
}

// Load reads a saved case.
func Load(ctx context.Context, path string) (*Loaded, error) {
	data, err := files.Read(path, maxCaseBytes)
	if err != nil {
		return nil, err
	}
	loaded, err := decodeCase(ctx, data)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	loaded.path = path
	return loaded, nil
}

func decodeCase(ctx context.Context, data []byte) (*Loaded, error) {
	const remedy = "correct it, or save it again"
	var c Loaded
	if err := files.Decode(data, "case", caseFormat, &c.Case, "conform"); err != nil {
		return nil, err
	}
	hasElections := c.Election != nil || c.Before != nil
	if (c.Test == TestInit || c.Test == TestDraw) && !hasElections {
		return &c, nil
	}
	if c.Test != TestElection || c.Election == nil {
		return nil, errors.New(`"conform" is not "init" or "draw" alone, or "election" with one: ` + remedy)
	}
	for _, e := range append(c.Before, *c.Election) {
		record, err := e.Play(ctx)
		if err != nil {
			return nil, fmt.Errorf("the election cannot happen (%w): "+remedy, err)
		}
		c.records = append(c.records, record)
	}
	return &c, nil
}

// Run puts the case alone to a node. It fails only if the node cannot be started.
func (c *Loaded) Run(ctx context.Context, node Node) (*Result, error) {
	var cfg model.Config
	if c.Election != nil {
		cfg = c.Config
	}
	result := newResult(node.Command, cfg)
	var err error
	if c.Test == TestDraw {
		err = node.testDraws(ctx, result)
	} else {
		err = c.playElections(ctx, node, result)
	}
	result.setPath(c.path, node)
	return result, result.conclude(ctx, err)
}

func (c *Loaded) playElections(ctx context.Context, node Node, result *Result) error {
	f, err := node.play(ctx, c.records, func(record *election.Record) bool {
		result.Elections++
		result.Requests += len(record.Steps)
		return true
	})
	if f != nil {
		result.setFault(f)
	}
	return err
}

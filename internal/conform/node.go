package conform

import (
	"cmp"
	"context"
	"errors"
	"math"
	"slices"
	"time"

	"github.com/fairgossip/fairgossip/internal/conform/draws"
	"github.com/fairgossip/fairgossip/internal/conform/election"
	"github.com/fairgossip/fairgossip/internal/conform/lines"
	"github.com/fairgossip/fairgossip/internal/conform/process"
)

// Node is a program that plays an agent.
type Node struct {
	Command []string
	Wait    time.Duration // for each reply; 0 for [DefaultWait]

	impatient bool // a hang is being made smaller, so the wait is cut short
}

// How long a node may take.
const (
	DefaultWait = 5 * time.Second
	// The first reply may take so many waits, as the program has to start, and may be compiled first.
	waitsToStart = 4
	impatience   = 20
)

// fault is the first thing that a process did wrong.
type fault struct {
	// played are the elections that it was given. The last shows the fault, unless that came before any.
	played []*election.Record
	step   int // in the last of them

	exchange
	flaw   *draws.Flaw // of the generator, if every exchange was in order
	stderr []string

	unsteady bool // it did not show again in a new process
	cutShort bool // the search for a smaller case was
}

// exchange is a request and what came of it.
type exchange struct {
	id      int
	request lines.Request
	waited  time.Duration

	line  []byte
	reply lines.Reply
	err   error // why there is no reply
}

var errUnasked = errors.New("no request was open")

// session is one process of a node.
type session struct {
	Node
	process *process.Process
	last    exchange
}

func (n Node) waitFor(id int) time.Duration {
	wait := min(cmp.Or(n.Wait, DefaultWait), math.MaxInt64/waitsToStart)
	switch {
	case id == 1:
		return wait * waitsToStart
	case n.impatient:
		return wait / impatience
	}
	return wait
}

// ask reports whether a request got a reply, right or wrong. It leaves the rest in s.last.
func (s *session) ask(request lines.Request, sealed bool) bool {
	x := exchange{id: s.last.id + 1, request: request}
	x.waited = s.waitFor(x.id)
	x.line, x.err = s.process.Exchange(lines.EncodeRequest(x.id, request), x.waited)
	if x.err == nil {
		x.reply, x.err = lines.DecodeReply(x.line, x.id, request, sealed)
	}
	s.last = x
	return x.err == nil
}

// endsQuietly reports whether the node has no more to say.
func (s *session) endsQuietly() bool {
	line := s.process.Drain()
	if len(line) > 0 {
		s.last.line = line
		s.last.err = errUnasked
	}
	return len(line) == 0
}

// play puts elections to a new process, and returns its first fault, if it has one.
// After each election it calls passed, if that is set, which says whether to go on.
func (n Node) play(
	ctx context.Context, records []*election.Record, passed func(*election.Record) bool,
) (*fault, error) {
	return n.withSession(ctx, func(s *session) *fault {
		if !s.ask(lines.Greeting(), false) {
			return &fault{}
		}
		var last fault
		for i, record := range records {
			last.played = records[:i+1]
			for j, step := range record.Steps {
				last.step = j
				if !s.takes(record, step) {
					return &last
				}
			}
			if passed != nil && !passed(record) {
				return nil
			}
		}
		if !s.endsQuietly() {
			return &last
		}
		return nil
	})
}

// withSession runs a test on a new process, and completes the fault that it returns.
func (n Node) withSession(ctx context.Context, test func(*session) *fault) (*fault, error) {
	p, err := process.Start(ctx, n.Command)
	if err != nil {
		return nil, err
	}
	defer p.Stop()
	s := &session{Node: n, process: p}
	f := test(s)
	if ctx.Err() != nil {
		return nil, ctx.Err() // the process was killed, so whatever it did is no fault of its own
	}
	if f != nil {
		f.exchange = s.last
		f.stderr = p.Stop()
	}
	return f, nil
}

// takes reports whether the node's reply in a step is the right one.
func (s *session) takes(record *election.Record, step election.Step) bool {
	return s.ask(step.Request, record.Config.Sealed) && s.last.reply.Equal(step.Reply) && !leaks(record, s.last.reply)
}

// leaks reports whether a sealed list shows what its seals are there to hide.
func leaks(record *election.Record, reply lines.Reply) bool {
	if !record.Config.Sealed || reply.Message == nil {
		return false
	}
	return slices.ContainsFunc(reply.Message.List, func(entry lines.Entry) bool {
		return slices.ContainsFunc(record.Ballots, func(b lines.Ballot) bool {
			// A 0 may be no more than a field that was left unset.
			showsValue := entry.Value != nil && *entry.Value == b.Value && b.Value != 0
			return showsValue || entry.Salt == b.Salt
		})
	})
}

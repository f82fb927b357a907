package conform

import (
	"cmp"
	"context"
	"errors"

	"github.com/fairgossip/fairgossip/internal/conform/draws"
	"github.com/fairgossip/fairgossip/internal/conform/lines"
	"github.com/fairgossip/fairgossip/internal/conform/process"
	"github.com/fairgossip/fairgossip/internal/parallel"
)

// drawing is what one process made of the requests to draw.
type drawing struct {
	replies []lines.Drawn
	refused bool
	exit    *DrawExit // if that is how it refused
	fault   *fault
}

// testDraws adds the verdict on the node's generator to a result. It starts
// its processes at the same moment, so that a seed from the clock shows.
func (n Node) testDraws(ctx context.Context, result *Result) error {
	var drawings [draws.Processes]drawing
	err := parallel.Workers(ctx, len(drawings), func(ctx context.Context, i int) (err error) {
		drawings[i].fault, err = n.withSession(ctx, drawings[i].draw)
		return err
	})
	if err != nil {
		return err
	}
	var (
		f       *fault
		exit    *DrawExit
		refused bool
		streams [][]lines.Drawn
	)
	for _, d := range drawings {
		f = cmp.Or(f, d.fault)
		exit = cmp.Or(exit, d.exit)
		refused = refused || d.refused
		streams = append(streams, d.replies)
	}
	switch {
	case f != nil:
	case refused:
		result.Draw = DrawRefused
		result.DrawExit = exit
		result.NotTested = append(result.NotTested, "the generator")
		return nil
	default:
		flaw := draws.Judge(streams)
		if flaw == nil {
			result.Draw = DrawPassed
			return nil
		}
		f = &fault{flaw: flaw}
	}
	result.Draw = DrawViolated
	result.setFault(f)
	return nil
}

func (d *drawing) draw(s *session) *fault {
	if !s.ask(lines.Greeting(), false) {
		return &fault{}
	}
	for _, request := range draws.Requests() {
		if s.ask(request, false) {
			d.replies = append(d.replies, s.last.reply.Drawn)
			continue
		}
		refusal, isError := errors.AsType[*lines.Refusal](s.last.err)
		exit, hasExited := errors.AsType[*process.Exit](s.last.err)
		// One that has drawn before, and then exits, has not refused but broken down.
		if hasExited && len(d.replies) == 0 {
			d.exit = &DrawExit{Did: exit.Error(), Stderr: s.process.Stop()}
		}
		d.refused = isError && refusal.Code == lines.NotSupported || d.exit != nil
		if d.refused {
			return nil
		}
		return &fault{}
	}
	if !s.endsQuietly() {
		return &fault{}
	}
	return nil
}

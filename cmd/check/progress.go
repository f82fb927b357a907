package main

import (
	"fmt"
	"math"
	"strings"
	"time"

	"github.com/fairgossip/fairgossip/internal/words"
)

const (
	eraseRest = "\x1b[K"
	eraseLine = "\r" + eraseRest

	barWidth     = 20
	barInterval  = 100 * time.Millisecond
	logInterval  = 5 * time.Second
	quietAtFirst = 500 * time.Millisecond
	longestWait  = 1e9 // seconds, which a Duration can hold
)

// progress is a bar on a terminal, and an occasional line in a log. A short run shows neither.
type progress struct {
	console
	start, next time.Time
	doneBefore  float64 // the share that was done before this run
	drawn       bool
	remark      string // stands after the time that is left
}

func (c console) progress() *progress { return &progress{console: c} }

func (p *progress) interval() time.Duration {
	if p.live {
		return barInterval
	}
	return logInterval
}

func (p *progress) update(done float64) {
	if p.step != nil {
		p.step()
	}
	now := time.Now()
	if p.start.IsZero() {
		p.start = now
		p.doneBefore = done
		p.next = now.Add(max(p.interval(), quietAtFirst))
	}
	if now.Before(p.next) || done <= p.doneBefore {
		return
	}
	p.next = now.Add(p.interval())
	done = min(done, 1)
	status := p.status(done, now.Sub(p.start))
	if p.live {
		p.draw(done, status)
	} else {
		fmt.Fprintln(p.stderr, status)
	}
}

func (p *progress) status(done float64, elapsed time.Duration) string {
	seconds := min(elapsed.Seconds()*(1-done)/(done-p.doneBefore), longestWait)
	left := time.Duration(math.Round(seconds)) * time.Second
	status := fmt.Sprintf("%2d%% done, about %v left", int(100*done), left)
	if p.remark != "" {
		status += "; " + p.remark
	}
	return status
}

func (p *progress) draw(done float64, status string) {
	full := int(done * barWidth)
	bar := "[" + strings.Repeat("#", full) + strings.Repeat(".", barWidth-full) + "] "
	room := words.Width - len(bar) - 1 // a line that wraps cannot be drawn over
	fmt.Fprintf(p.stderr, "\r%s%.*s%s", bar, room, status, eraseRest)
	p.drawn = true
}

func (p *progress) clear() {
	if p.drawn {
		fmt.Fprint(p.stderr, eraseLine)
	}
}

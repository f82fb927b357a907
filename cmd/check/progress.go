package main

import (
	"fmt"
	"strings"
	"time"

	"github.com/fairgossip/fairgossip/internal/words"
)

const eraseLine = "\r\x1b[K"

// progress is a bar on a terminal, and an occasional line in a log. A short run shows neither.
type progress struct {
	console
	start, next time.Time
	from        float64 // the share that was done before this run, or -1
	drawn       bool
	remark      string // stands after the time that is left
}

func (c console) progress() *progress {
	return &progress{console: c, from: -1}
}

func (p *progress) interval() time.Duration {
	if p.live {
		return 100 * time.Millisecond
	}
	return 5 * time.Second
}

func (p *progress) update(done float64) {
	if p.step != nil {
		p.step()
	}
	now := time.Now()
	if p.from < 0 {
		p.start, p.from, p.next = now, done, now.Add(max(p.interval(), 500*time.Millisecond))
	}
	if now.Before(p.next) || done <= p.from {
		return
	}
	p.next, done = now.Add(p.interval()), min(done, 1)
	seconds := min(now.Sub(p.start).Seconds()*(1-done)/(done-p.from), 1e9)
	status := fmt.Sprintf("%2d%% done, about %v left", int(100*done), time.Duration(seconds+0.5)*time.Second)
	if p.remark != "" {
		status += "; " + p.remark
	}
	if !p.live {
		fmt.Fprintln(p.stderr, status)
		return
	}
	const width = 20
	full := int(done * width)
	// A line that wraps cannot be drawn over.
	fmt.Fprintf(p.stderr, "\r[%s%s] %.*s\x1b[K", strings.Repeat("#", full), strings.Repeat(".", width-full), words.Width-width-4, status)
	p.drawn = true
}

func (p *progress) clear() {
	if p.drawn {
		fmt.Fprint(p.stderr, eraseLine)
	}
}

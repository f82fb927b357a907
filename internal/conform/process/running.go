package process

import (
	"context"
	"sync"
)

// registry has the processes that have not been stopped.
type registry struct {
	mu     sync.Mutex
	all    map[*Process]bool
	closed bool // this program is about to exit
}

var running = registry{all: map[*Process]bool{}}

// start holds the lock throughout, so that [KillAll] cannot miss a process that is half started.
func (r *registry) start(p *Process) error {
	r.mu.Lock()
	defer r.mu.Unlock()
	if r.closed {
		return context.Canceled
	}
	group, err := startGroup(p.cmd)
	if err != nil {
		return err
	}
	p.group = group
	r.all[p] = true
	return nil
}

func (r *registry) forget(p *Process) {
	r.mu.Lock()
	defer r.mu.Unlock()
	delete(r.all, p)
	// An orphan does not say whose it was, so all are left until none can be needed.
	if len(r.all) == 0 {
		killOrphans()
	}
}

// KillAll ends every process at once, and lets no more start. It is for a program that is about to exit.
func KillAll() {
	running.mu.Lock()
	defer running.mu.Unlock()
	running.closed = true
	for p := range running.all {
		p.kill()
	}
	if len(running.all) > 0 {
		killOrphans()
	}
}

package trials

import "time"

const (
	checkpointEvery = 2 * time.Second
	workPerSave     = 10 // at least this many times as long is spent working as saving
)

// Pace spaces checkpoints out. The first is due at once, whatever the clock says.
type Pace struct{ due time.Time }

// Do calls save if a checkpoint is due. A large result is saved less often, so
// that saving never takes over.
func (p *Pace) Do(save func() error) error {
	start := time.Now()
	if start.Before(p.due) {
		return nil
	}
	err := save()
	pause := max(checkpointEvery, workPerSave*time.Since(start))
	p.due = time.Now().Add(pause)
	return err
}

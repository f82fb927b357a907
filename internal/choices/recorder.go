package choices

import "github.com/fairgossip/fairgossip/model"

// Recorder is a [model.Choices] that passes each question on to a source, and
// shows it to Note. A run on it tells which choices the model really makes.
type Recorder struct {
	Source model.Choices
	// Note gets a value below bound. The model may ask for an address more than once.
	Note func(at model.Address, value, bound uint64)
}

// Choose implements [model.Choices].
func (r Recorder) Choose(at model.Address, bound uint64) uint64 {
	value := r.Source.Choose(at, bound) % bound
	r.Note(at, value, bound)
	return value
}

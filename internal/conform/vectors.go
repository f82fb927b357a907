package conform

import (
	"context"
	"fmt"

	"github.com/fairgossip/fairgossip/internal/conform/lines"
	"github.com/fairgossip/fairgossip/internal/conform/suite"
	"github.com/fairgossip/fairgossip/internal/files"
)

// VectorsFile is the kind of file that holds [Vectors].
var VectorsFile = files.Kind{Noun: "a list of test vectors", Start: `^\{"request":\{"src":"c1",`}

// Vectors returns a suite as JSON lines. Each has a request and the right reply, as one process would exchange them.
func Vectors(ctx context.Context, s suite.Suite) ([]byte, error) {
	if err := s.Validate(); err != nil {
		return nil, err
	}
	var text []byte
	id := 0
	add := func(request lines.Request, reply lines.Reply) {
		id++
		text = fmt.Appendf(text, `{"request":%s,"reply":%s}`+"\n",
			lines.EncodeRequest(id, request), lines.EncodeReply(id, request, reply))
	}
	add(lines.Greeting(), lines.Reply{})
	for batch := range s.Batches() {
		records, err := s.Batch(ctx, batch)
		if err != nil {
			return nil, err
		}
		for _, record := range records {
			for _, step := range record.Steps {
				add(step.Request, step.Reply)
			}
		}
		if len(text) > files.MaxBytes {
			return nil, fmt.Errorf("the vectors would take over %d MiB: use fewer -trials", files.MaxBytes>>20)
		}
	}
	return text, nil
}

package premises

import (
	"crypto/sha256"
	"fmt"
	"sync"

	"github.com/fairgossip/fairgossip/model"
)

// cache holds findings, by a hash of what was asked. The model's code cannot
// change while a process runs, and a sweep asks the same many times.
var cache sync.Map

// cached calls examine, unless that kind of examination has already run on cfg.
// Changed rules are functions, which cannot be compared, so it serves the standard ones only.
func cached(kind string, cfg model.Config, examine func() (Findings, error)) (Findings, error) {
	key := sha256.Sum256(fmt.Appendf(nil, "%s %#v", kind, cfg))
	if found, ok := cache.Load(key); ok {
		return found.(Findings), nil
	}
	found, err := examine()
	if err == nil {
		cache.Store(key, found)
	}
	return found, err
}

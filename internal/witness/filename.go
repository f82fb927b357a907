package witness

import (
	"crypto/sha256"
	"encoding/json"
	"fmt"
	"strings"

	"github.com/fairgossip/fairgossip/model"
)

// FileName names a trace after all that it depends on, so that a rerun
// overwrites its own files and no others.
func FileName(kind, strategy string, cfg model.Config, identity string) string {
	config, _ := json.Marshal(cfg) // numbers and strings cannot fail
	digest := sha256.Sum256(fmt.Appendf(config, "%q %s", strategy, identity))
	if strategy != "" {
		kind += "-" + fileSafe(strategy)
	}
	return fmt.Sprintf("%s-%x.json", kind, digest[:4])
}

// fileSafe returns the start of a name, in lower-case letters, digits and hyphens.
func fileSafe(name string) string {
	const maxLength = 40
	safe := strings.Map(func(c rune) rune {
		if 'a' <= c && c <= 'z' || '0' <= c && c <= '9' {
			return c
		}
		return '-'
	}, strings.ToLower(name))
	return safe[:min(len(safe), maxLength)]
}

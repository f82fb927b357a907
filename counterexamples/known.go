package counterexamples

import (
	"embed"
	"fmt"
	"strings"
)

//go:embed known/*.json
var known embed.FS

// KnownNames lists the curated traces that are built in.
func KnownNames() []string {
	var names []string
	entries, _ := known.ReadDir("known") // embedded, so it cannot fail
	for _, entry := range entries {
		names = append(names, strings.TrimSuffix(entry.Name(), ".json"))
	}
	return names
}

// Known returns a curated trace, such as "drop-all".
func Known(name string) (*Trace, error) {
	data, err := known.ReadFile("known/" + name + ".json")
	if err != nil {
		return nil, fmt.Errorf("no known trace is called %q: use one of %s", name, strings.Join(KnownNames(), ", "))
	}
	return Parse(data)
}

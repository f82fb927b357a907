package model

import (
	"fmt"
	"slices"
	"strings"
)

// Checks is a set of the four checks of Verification.
type Checks uint8

// The checks, by what makes an agent fail, and their presets.
const (
	Sum       Checks = 1 << iota // the certificate is malformed, or k is not the tally of its votes
	Votes                        // it has a vote that a voter in the ledger did not declare
	Omissions                    // it lacks a vote that a voter in the ledger declared
	Owner                        // it bears a silent label, or the agent's own while not being its certificate

	Paper  = Sum | Votes
	Strict = Sum | Votes | Omissions | Owner
)

var (
	checkNames = []string{"sum", "votes", "omissions", "owner"}
	presets    = map[string]Checks{"none": 0, "paper": Paper, "strict": Strict}
)

// String lists the checks with commas, or is "none".
func (c Checks) String() string {
	var names []string
	for i, name := range checkNames {
		if c&(1<<i) != 0 {
			names = append(names, name)
		}
	}
	if len(names) == 0 {
		return "none"
	}
	return strings.Join(names, ",")
}

// MarshalText writes c as String does.
func (c Checks) MarshalText() ([]byte, error) { return []byte(c.String()), nil }

// UnmarshalText reads a comma list of checks and presets.
func (c *Checks) UnmarshalText(text []byte) error {
	var all Checks
	for name := range strings.SplitSeq(string(text), ",") {
		checks, err := checksNamed(strings.TrimSpace(name))
		if err != nil {
			return err
		}
		all |= checks
	}
	*c = all
	return nil
}

func checksNamed(name string) (Checks, error) {
	if preset, ok := presets[name]; ok {
		return preset, nil
	}
	if i := slices.Index(checkNames, name); i >= 0 {
		return 1 << i, nil
	}
	return 0, fmt.Errorf("unknown check %q: use none, paper, strict or a comma list of %s",
		name, strings.Join(checkNames, ", "))
}

package model

import (
	"errors"
	"fmt"
	"math"
	"math/big"
	"reflect"
	"slices"
	"unicode/utf8"

	"github.com/fairgossip/fairgossip/internal/chance"
	"github.com/fairgossip/fairgossip/internal/words"
)

// Limits on a [Config].
const (
	maxN     = 2_000_000
	maxQ     = 10_000
	maxVotes = 1 << 28 // n·q: an execution keeps four bytes for each vote
	maxM     = 1 << 63 // so that two residues add up without overflow

	maxTries = 1000
	minLoss  = 1 / chance.Bound
	minCrash = 1e-12 // which is still a chance above 0 in each of the most rounds
)

// Config is an instance of the protocol.
type Config struct {
	N int     `json:"n"`        // agents
	Q int     `json:"q"`        // rounds in each phase
	M Residue `json:"m,string"` // vote modulus

	// Faulty agents never send or answer. They have the highest labels, unless
	// FaultySet lists theirs in increasing order.
	Faulty    int     `json:"faulty"`
	FaultySet []Agent `json:"faulty_set,omitempty"`

	// Coalition is the number of members: the lowest active labels. They are
	// honest in a run without a strategy.
	Coalition int `json:"coalition"`

	// Colors are those of the active agents, in label order. None means leader
	// election, where each agent has a colour of its own.
	Colors []Group `json:"colors,omitempty"`

	// Verify is the checks that make an agent fail. Its zero value is none of
	// them, so start from [Default] or set it to [Strict].
	Verify Checks `json:"verify"`

	// The rest are options. Each is off unless it is set, and they combine.

	// Sealed makes an answer in Commitment show the coalition whom each ballot
	// is for, but not its value.
	Sealed bool `json:"sealed,omitempty"`
	// TieBreak makes an agent, on equal k, adopt the certificate with the lower label.
	TieBreak bool `json:"tie_break,omitempty"`
	// Loss is the probability that a pull, answer or push between two agents is
	// lost. It counts to 18 decimal places.
	Loss float64 `json:"loss,omitempty"`
	// Graph says who can contact whom. Nil is the complete graph.
	Graph *Graph `json:"graph,omitempty"`
	// Alarm makes an agent verify before Coherence. One that has failed then
	// pushes an alarm in place of its certificate, and whoever gets that fails too.
	Alarm bool `json:"alarm,omitempty"`
	// Resend is how many times the transport tries each message. 0 means once, as 1 does.
	Resend int `json:"resend,omitempty"`
	// Crash is the probability that an honest agent stops for good, before a round that is chosen uniformly.
	Crash float64 `json:"crash,omitempty"`
}

// Group is a run of consecutive active agents that support one colour.
type Group struct {
	Name  string `json:"name"`
	Count int    `json:"count"`
}

// Default returns leader election among n agents at γ = 4 and m = n³, with all
// four checks, no faults and a coalition of one.
func Default(n int) Config {
	m := Residue(n)
	return Config{N: n, Q: Rounds(n, 4), M: m * m * m, Coalition: 1, Verify: Strict}
}

// Rounds returns q = ⌈γ ln n⌉.
func Rounds(n int, gamma float64) int {
	q := math.Ceil(gamma * math.Log(float64(n)))
	if q <= 0 || math.IsNaN(q) {
		return 0
	}
	return int(min(q, math.MaxInt32))
}

// Active returns the number of agents that are not faulty.
func (c Config) Active() int { return c.N - c.Faulty }

// Tries returns how many times the transport tries each message.
func (c Config) Tries() int { return max(1, c.Resend) }

// ResidualLoss returns the probability that every try of a message is lost, for a valid c.
func (c Config) ResidualLoss() float64 {
	if c.Tries() == 1 || c.Loss == 0 {
		return c.Loss
	}
	// In decimal, so that 0.1 twice is 0.01 to the last digit.
	once := words.Decimal(c.Loss)
	tries := big.NewInt(int64(c.Tries()))
	every := new(big.Rat).SetFrac(new(big.Int).Exp(once.Num(), tries, nil), new(big.Int).Exp(once.Denom(), tries, nil))
	loss, _ := every.Float64()
	return max(loss, math.SmallestNonzeroFloat64) // no number of tries makes a loss impossible
}

// HasFastPath reports whether [NewExecution] takes the fast path. That models
// only some options. With any other, it takes the definition.
func (c Config) HasFastPath() bool {
	modelled := Config{
		N: c.N, Q: c.Q, M: c.M,
		Faulty: c.Faulty, FaultySet: c.FaultySet,
		Coalition: c.Coalition, Colors: c.Colors, Verify: c.Verify,
		Sealed: c.Sealed, TieBreak: c.TieBreak, Alarm: c.Alarm,
		Resend: c.Resend, // which does nothing without loss
	}
	return reflect.DeepEqual(c, modelled)
}

func (c Config) clone() Config {
	c.Colors = slices.Clone(c.Colors)
	c.FaultySet = slices.Clone(c.FaultySet)
	if g := c.Graph; g != nil {
		c.Graph = &Graph{Name: g.Name, Edges: slices.Clone(g.Edges), Names: slices.Clone(g.Names)}
	}
	return c
}

// Validate reports what is wrong with c, and what would be right.
func (c Config) Validate() error {
	switch {
	case c.N < 2 || c.N > maxN:
		return fmt.Errorf("n = %d is out of range: use 2 to %d agents", c.N, maxN)
	case c.Q < 1 || c.Q > maxQ:
		return fmt.Errorf("q = %d is out of range: use 1 to %d rounds a phase", c.Q, maxQ)
	case c.Q > maxVotes/c.N:
		return fmt.Errorf("n·q is above the limit of %d votes: use q ≤ %d at n = %d", maxVotes, maxVotes/c.N, c.N)
	case c.M < 1 || c.M > maxM:
		return fmt.Errorf("m = %d is out of range: use 1 to 2^63", c.M)
	case c.Faulty < 0 || c.Faulty >= c.N:
		return fmt.Errorf("%d faulty agents is out of range: use 0 to %d, so that one is active", c.Faulty, c.N-1)
	case c.Coalition < 0:
		return fmt.Errorf("a coalition of %d is out of range: use 0 to %d", c.Coalition, c.Active()-1)
	case c.Coalition >= c.Active():
		return fmt.Errorf("a coalition of %d leaves no honest agent among %d active: use at most %d",
			c.Coalition, c.Active(), c.Active()-1)
	case c.Verify&^Strict != 0:
		return errors.New("unknown check: combine Sum, Votes, Omissions and Owner")
	}
	if err := c.validateOptions(); err != nil {
		return err
	}
	if err := c.validateFaultySet(); err != nil {
		return err
	}
	if err := c.validateColors(); err != nil {
		return err
	}
	return c.Graph.validate(c.N)
}

func (c Config) validateOptions() error {
	isProbability := func(p, least float64) bool { return p == 0 || least <= p && p <= 1 }
	const remedy = "use 0, or a probability from %g to 1, such as 0.05 for 5%%"
	switch {
	case !isProbability(c.Loss, minLoss):
		return fmt.Errorf("a loss of %v is out of range: "+remedy, c.Loss, minLoss)
	case !isProbability(c.Crash, minCrash):
		return fmt.Errorf("a crash rate of %v is out of range: "+remedy, c.Crash, minCrash)
	case c.Resend < 0 || c.Resend > maxTries:
		return fmt.Errorf("resending %d times is out of range: use 1 to %d tries", c.Resend, maxTries)
	}
	return nil
}

func (c Config) validateFaultySet() error {
	if len(c.FaultySet) != 0 && len(c.FaultySet) != c.Faulty {
		return fmt.Errorf("the faulty set has %d labels but %d agents are faulty: make them equal",
			len(c.FaultySet), c.Faulty)
	}
	last := Agent(0)
	for _, u := range c.FaultySet {
		if u <= last || int(u) > c.N {
			return fmt.Errorf("faulty label %d is out of place: list labels from 1 to %d in increasing order", u, c.N)
		}
		last = u
	}
	return nil
}

func (c Config) validateColors() error {
	total := 0
	seen := map[string]bool{}
	for _, g := range c.Colors {
		switch {
		case g.Name == "" || !utf8.ValidString(g.Name):
			return fmt.Errorf("colour name %q is empty or not UTF-8: write each colour as name=count", g.Name)
		case seen[g.Name]:
			return fmt.Errorf("colour %q is listed twice: give it one count", g.Name)
		case g.Count < 1 || g.Count > c.N:
			return fmt.Errorf("colour %q has %d agents: use 1 to %d", g.Name, g.Count, c.Active())
		}
		seen[g.Name] = true
		total += g.Count
	}
	if len(c.Colors) > 0 && total != c.Active() {
		return fmt.Errorf("the colours add up to %d agents but %d are active: make the counts add up to %d",
			total, c.Active(), c.Active())
	}
	return nil
}

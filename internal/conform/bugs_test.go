package conform_test

import (
	"flag"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/fairgossip/fairgossip/internal/conform"
	"github.com/fairgossip/fairgossip/model"
	"github.com/fairgossip/fairgossip/properties"
)

var plant = flag.Int("bugs", 1, "plant the first so many bugs in the example node, one at a time")

// bug is an edit to the example node's source, with a pattern for the rule that it should be told to break.
type bug struct {
	name           string
	protocol       model.Config
	old, new, rule string
}

var bugs = []bug{
	{"adopts on equal k", noOptions, "return offer.K < a.held.K", "return offer.K <= a.held.K", "On equal k, an agent keeps"},
	{"answers with what it has just adopted", noOptions, "Certificate: &a.shown", "Certificate: &a.held", "when the round began"},
	{"keeps its ledger", noOptions, "n.agent = &Agent{Setup: req.Setup}",
		"old := n.agent\nn.agent = &Agent{Setup: req.Setup}\nif old != nil { n.agent.ledger = old.ledger }", "fails only if"},
	{"does not add up", noOptions, " && a.held.K == a.sum(a.held.Votes)", "", "is not the sum"},
	{"allows a vote twice", noOptions, "seen[key] || !inRange", "!inRange", "check sum"},
	{"allows a vote of m", noOptions, "vote.Value < a.M", "vote.Value <= a.M", "a vote of m or more"},
	{"allows round q + 1", noOptions, "vote.Round <= a.Q", "vote.Round <= a.Q+1", "a round above q"},
	{"allows the colour 0", noOptions, "1 <= a.held.Color && ", "", "the colour 0"},
	{"takes n for the number of colours", noOptions, "a.held.Color <= a.Colors", "a.held.Color <= a.N", "a colour above"},
	{"skips votes", noOptions, "!slices.ContainsFunc(a.ledger, a.hasUndeclaredVote)", "true", "check votes"},
	{"skips omissions", noOptions, "!slices.ContainsFunc(a.ledger, a.lacksDeclaredVote)", "true", "check omissions"},
	{"trusts a silent owner", noOptions, "d.List == nil && d.Voter == a.held.Owner", "false", "check owner"},
	{"trusts its own label", noOptions, " && !a.isImpersonated()", "", "the agent's label"},
	{"trusts a silent voter", noOptions, "return vote.Voter == d.Voter && !a", "return d.List != nil && vote.Voter == d.Voter && !a", "silent"},
	{"takes a long list", noOptions, "len(list) == a.Q", "len(list) >= a.Q", "malformed"},
	{"keeps only a peer's last list", noOptions, "a.ledger = append(a.ledger, Declaration{Voter: peer})",
		"for i := range a.ledger { if a.ledger[i].Voter == peer { a.ledger[i].Voter = -1; a.ledger[i].List = nil } }\n" +
			"a.ledger = append(a.ledger, Declaration{Voter: peer})", "By the check"},
	{"minds the order of votes", noOptions, "slices.Equal(sorted(c.Votes), sorted(d.Votes))", "slices.Equal(c.Votes, d.Votes)", "fails only if"},
	{"compares no colours", noOptions, " && c.Color == d.Color", "", "differs in any field"},
	{"overflows", noOptions, "total = (total + vote.Value%a.M) % a.M\n\t}\n\treturn total", "total += vote.Value\n}\nreturn total % a.M", "An agent"},
	{"compares floats", noOptions, "return offer.K < a.held.K", "return float64(offer.K) < float64(a.held.K)", "if its k is lower"},
	{"breaks ties upwards", allThree, "offer.Owner < a.held.Owner", "offer.Owner > a.held.Owner", "its label is lower"},
	{"raises no alarm", allThree, "a.Alarm && a.failed", "false", "it pushes the alarm"},
	{"heeds no alarm", allThree, "case m.Kind == \"alarm\":\n\t\ta.failed = true", "case m.Kind == \"alarm\":", "gets an alarm"},
	{"opens no seal", allThree, "entry.Seal == Seal(a.Election, vote, entry.To)", "true", "in place of the one declared"},
	{"seals without the voter", allThree, "uint32(vote.Voter)", "0", "SHA-256"},
	{"shows what it seals", allThree, "} else {\n\t\t\tlist[i].Value", "}\n{\nlist[i].Value", "neither values nor salts"},
	{"compares no salts", allThree, "slices.Equal(sorted(c.Votes), sorted(d.Votes))",
		"slices.EqualFunc(sorted(c.Votes), sorted(d.Votes), func(a, b Vote) bool { a.Salt = b.Salt; return a == b })", "differs in any field"},
	{"takes a remainder", noOptions, "generator.Uint64N(m)", "generator.Uint64() % m", "Do not take a remainder"},
	{"keeps a peer's first and last list", noOptions, "a.certify()", "a.certify()\nfirst, last := map[int]int{}, map[int]int{}\n" +
		"for i, d := range a.ledger { if last[d.Voter] == 0 { first[d.Voter] = i+1 }; last[d.Voter] = i+1 }\n" +
		"for i, d := range a.ledger { if first[d.Voter] != i+1 && last[d.Voter] != i+1 { a.ledger[i] = Declaration{Voter: -1} } }", "By the check"},
	{"compares votes by columns", allThree, "slices.Equal(sorted(c.Votes), sorted(d.Votes))",
		"func() bool { split := func(votes []Vote) (parts []Vote) { for _, v := range votes {\n" +
			"parts = append(parts, Vote{Voter: v.Voter, Round: v.Round}, Vote{Value: v.Value, Salt: v.Salt}) }; return sorted(parts) }\n" +
			"return slices.Equal(split(c.Votes), split(d.Votes)) }()", "differs in any field"},
	{"keeps a voter in a byte", noOptions, "a.isLabel(vote.Voter)", "a.isLabel(vote.Voter&255)", "a label above n"},
	{"refuses a seal twice", allThree, "for _, entry := range list {",
		"for i, entry := range list {\nif i > 0 && list[i-1] == entry { return false }", "fails only if|pushes the alarm|An agent"},
	{"forgives an owner that once answered", noOptions, "return d.List == nil && d.Voter == a.held.Owner",
		"return d.List == nil && d.Voter == a.held.Owner &&\n" +
			"!slices.ContainsFunc(a.ledger, func(e Declaration) bool { return e.Voter == d.Voter && e.List != nil })", "check owner"},
	{"ignores a silent peer's push", noOptions, "case m.Kind == \"alarm\":",
		"case a.phase == \"coherence\" && func() bool { for _, d := range a.ledger {\n" +
			"if d.Voter == from && d.List == nil { return true } }; return false }():\ncase m.Kind == \"alarm\":", "differs in any field"},
	{"checks ranges only with votes", noOptions, "return a.isLabel(a.held.Owner)", "return len(seen) == 0 || a.isLabel(a.held.Owner)", "check sum"},
	{"takes a reused salt for a replay", allThree, "case m.Kind == \"vote\":",
		"case m.Kind == \"vote\" && func() bool { for _, v := range a.votes {\n" +
			"if v.Salt == m.Salt { return true } }; return false }():\ncase m.Kind == \"vote\":", "An agent"},
	{"panics on a round out of range", noOptions, "vote.Round < 1 || ", "", "runs until its input ends"},
	{"forgets that it has failed", noOptions, "a.failed = !a.verify()", "a.failed = !a.verify()\n} else {\na.failed = false", "an agent fails if"},
	{"forgives a clash", noOptions, "case !m.Certificate.Equal(a.held):\n\t\ta.failed = true",
		"default:\na.failed = !m.Certificate.Equal(a.held) || !a.verify()", "differs in any field"},
	{"adopts in Coherence", noOptions, "case a.phase == \"find-min\":", "case a.phase == \"find-min\" || a.prefers(*m.Certificate):", "adopts nothing"},
	{"compares offers with its own", noOptions, "return offer.K < a.held.K", "return offer.K < a.own.K", "the certificate that it holds"},
	{"reduces an offer's k", noOptions, "return offer.K < a.held.K", "return offer.K%a.M < a.held.K", "if its k is lower"},
	{"reads k as signed", noOptions, "return offer.K < a.held.K", "return int64(offer.K) < int64(a.held.K)", "if its k is lower"},
	{"breaks ties against its own label", allThree, "offer.Owner < a.held.Owner", "offer.Owner < a.Label", "its label is lower"},
	{"breaks ties with equal labels", allThree, "offer.Owner < a.held.Owner", "offer.Owner <= a.held.Owner", "its label is lower|pushes the alarm"},
	{"always breaks ties", noOptions, "a.TieBreak && offer.K", "offer.K", "On equal k, an agent keeps"},
	{"always raises the alarm", noOptions, "a.Alarm && a.failed", "a.failed", "Without the alarm"},
	{"raises the alarm only for a check", allThree, "a.Alarm && a.failed", "a.Alarm && !a.verify()", "it pushes the alarm"},
	{"decides on its own colour", noOptions, "return a.held.Color,", "return a.Color,", "decides on the colour"},
	{"drops its own vote", noOptions, "case m.Kind == \"vote\":", "case m.Kind == \"vote\" && from == a.Label:\ncase m.Kind == \"vote\":", "An agent"},
	{"drops a vote of 0", noOptions, "case m.Kind == \"vote\":", "case m.Kind == \"vote\" && *m.Value == 0:\ncase m.Kind == \"vote\":", "An agent"},
	{"takes a short list", noOptions, "len(list) == a.Q", "len(list) <= a.Q && len(list) > 0", "malformed"},
	{"takes a list with a value of m", noOptions, "*entry.Value >= a.M", "*entry.Value > a.M", "malformed"},
	{"takes a list with any label", noOptions, "!a.isLabel(entry.To) || ", "", "malformed"},
	{"allows the voter 0", noOptions, "inRange := a.isLabel(vote.Voter)", "inRange := vote.Voter <= a.N", "from agent 0"},
	{"allows any owner", noOptions, "return a.isLabel(a.held.Owner) && ", "return ", "check sum"},
	{"allows round 0", noOptions, "1 <= vote.Round && ", "", "in round 0"},
	{"allows two values in one round", noOptions, "[2]int{vote.Voter, vote.Round}", "[2]int{vote.Voter, vote.Round + 100*int(vote.Value)}", "two different votes"},
	{"ignores whom a ballot is for", noOptions, "if entry.To != a.held.Owner {", "if false {", "did not declare"},
	{"misses an omitted 0", noOptions, "if entry.To == a.held.Owner &&", "if (a.Sealed || *entry.Value != 0) && entry.To == a.held.Owner &&", "lacks a vote"},
	{"wants any one vote of a voter", noOptions, " && vote.Round == i+1 && a.isDeclared(vote, d)", " && i >= 0", "lacks a vote"},
	{"always has itself in the ledger", noOptions, "a.certify()", "a.certify()\na.ledger = append(a.ledger, Declaration{a.Label, a.declare()})", "fails only if"},
	{"never has itself in the ledger", noOptions, "a.certify()",
		"a.certify()\nfor i := range a.ledger { if a.ledger[i].Voter == a.Label { a.ledger[i] = Declaration{Voter: -1} } }", "By the check"},
	{"audits the last pull no more", noOptions, "a.certify()", "a.certify()\nif a.Q > 3 { a.ledger = a.ledger[:a.Q-1] }", "By the check"},
	{"compares no labels", noOptions, " && c.Owner == d.Owner", "", "differs in any field"},
	{"compares no k", noOptions, "c.K == d.K && ", "", "differs in any field"},
	{"compares sets of votes", noOptions, "slices.Equal(sorted(c.Votes), sorted(d.Votes))",
		"slices.Equal(slices.Compact(sorted(c.Votes)), slices.Compact(sorted(d.Votes)))", "differs in any field"},
	{"seals 32 bits", allThree, "AppendUint64(text, vote.Value)", "AppendUint64(text, uint64(uint32(vote.Value)))", "SHA-256|pushes the alarm"},
	{"never picks agent n", noOptions, "generator.IntN(n)", "generator.IntN(max(1, n-1))", "A peer is uniform"},
}

// largeBugs show only with many agents or rounds.
var largeBugs = []bug{
	{"mixes up voter and round", noOptions, "[2]int{vote.Voter, vote.Round}", "[2]int{vote.Voter*10 + vote.Round}", "fails only if"},
	{"joins the digits of voter and round", noOptions, "[2]int{vote.Voter, vote.Round}",
		"[2]int{vote.Voter*10 + vote.Round}\nif vote.Round > 9 { key[0] = vote.Voter*100 + vote.Round }", "fails only if"},
	{"audits 64 lines", noOptions, "a.certify()", "a.certify()\na.ledger = a.ledger[:min(a.Q, 64)]", "By the check"},
	{"takes votes for 64 rounds", noOptions, "case m.Kind == \"vote\":", "case m.Kind == \"vote\" && a.round > 64:\ncase m.Kind == \"vote\":", "An agent"},
	{"adopts for 64 rounds", noOptions, "if a.prefers(", "if a.round <= 64 && a.prefers(", "."},
	{"compares for 64 rounds", noOptions, "case !m.Certificate", "case a.round <= 64 && !m.Certificate", "differs in any field"},
	{"keeps 255 votes", noOptions, "a.certify()", "a.votes = a.votes[:min(len(a.votes), 255)]\na.certify()", "An agent"},
}

// TestPlantedBugs gives each bug to the default suite. The saved case
// must fail again alone, and pass on the node as it is.
func TestPlantedBugs(t *testing.T) {
	var chosen []bug // by -run too
	var nodes []conform.Node
	all := slices.Concat(bugs, largeBugs)
	for i, b := range all[:min(*plant, len(all))] {
		t.Run(b.name, func(t *testing.T) {
			place := len(chosen)
			chosen = append(chosen, b)
			t.Parallel() // which waits for the nodes to be built
			wrong, right := nodes[place], nodes[len(chosen)]
			result, err := conform.Run(t.Context(), job(wrong, b.protocol))
			require.NoError(t, err)
			require.Equal(t, properties.Violated, result.Verdict)
			assert.Regexp(t, b.rule, result.Violation.Rule)
			t.Logf("%+v", result.Violation)
			if cfg := result.Config; cfg != nil && i < len(bugs) {
				assert.LessOrEqual(t, cfg.N, 4)
				assert.LessOrEqual(t, cfg.Q, 4)
			}

			require.NoError(t, result.Save(t.TempDir(), wrong))
			saved, err := conform.Load(t.Context(), result.Path)
			require.NoError(t, err)
			again, err := saved.Run(t.Context(), wrong)
			require.NoError(t, err)
			require.Equal(t, properties.Violated, again.Verdict)
			assert.Equal(t, result.Violation.Rule, again.Violation.Rule)
			fixed, err := saved.Run(t.Context(), right)
			require.NoError(t, err)
			assert.Equal(t, properties.Passed, fixed.Verdict)
		})
	}
	nodes = buildNodes(t, chosen)
}

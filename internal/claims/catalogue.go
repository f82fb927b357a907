package claims

import "github.com/fairgossip/fairgossip/properties"

// claim is a statement of the paper, in our words, and the way to judge it.
type claim struct {
	id, title  string
	text, rule string
	needs      need
	judge      func(*evidence) Finding
}

// statistical claims are judged by a test, whose error rate holds only for the whole study.
func (c claim) statistical() bool { return c.needs != needCosts && c.rule != ruleOnce }

const (
	ruleOnce    = "one exception contradicts it"
	ruleRare    = "at the largest n, exceptions shown to be below 1/√n support it, and above 1/2 contradict it"
	ruleAtMost  = "a rate shown to be above the bound, in any run, contradicts it"
	ruleExactly = "a rate shown to differ from the share, in any run, contradicts it"
	ruleGrowth  = "a fitted power of log n that is at least 1/2 above the claimed one contradicts it"
)

var catalogue = []claim{
	{
		"lemma-3", "Lemma 3",
		"With no coalition, nearly every execution is good: each active agent gets a vote, all k differ, and the lowest reaches everyone.",
		ruleRare, needCooperative, lemma3,
	},
	{
		"theorem-4", "Theorem 4",
		"With no coalition, nearly every execution ends in consensus, and in good ones each colour wins as often as its share.",
		ruleRare + "; " + ruleExactly, needCooperative, theorem4,
	},
	{
		"lemma-6", "Lemma 6",
		"Whatever a small coalition does, nearly every execution is good: audited, coherent and hidden.",
		ruleRare, needCoalition, lemma6,
	},
	{
		"claim-1", "Claim 1",
		"If a good execution does not fail and its Legitimate Winner (lowest k, a member's being tallied from the declared votes) " +
			"is honest, then that agent is the Winner (the label on the agreed certificate).",
		ruleOnce, needCoalition, claim1,
	},
	{
		"claim-2", "Claim 2",
		"In good executions, each active agent is the Legitimate Winner equally often.",
		ruleExactly + ", as does a χ² test over the agents", needCoalition, claim2,
	},
	{
		"claim-3", "Claim 3, as needed",
		"In good executions with an honest Legitimate Winner, failed ones included, no colour wins more often than its share " +
			"of the honest agents. Theorem 7 needs no more.",
		ruleAtMost, needCoalition, claim3(honestLeads, atMost),
	},
	{
		"claim-3-worded", "Claim 3, as worded",
		"Among those executions that do not fail, each colour wins exactly as often as that share.",
		ruleExactly, needCoalition, claim3(unfailed(honestLeads), exactly),
	},
	{
		"claim-4", "Claim 4, as needed",
		"In good executions, failed ones included, one of t members among a active agents is the Winner at most t/a of the time. " +
			"Theorem 7 needs no more.",
		ruleAtMost, needCoalition, claim4(good),
	},
	{
		"claim-4-worded", "Claim 4, as worded",
		"The same bound holds among the good executions that do not fail.",
		ruleAtMost, needCoalition, claim4(unfailed(good)),
	},
	{
		"theorem-7", "Theorem 7",
		"No strategy lets every member of a coalition of o(n/log n) gain. Here all members are red, and failure costs them nothing. " +
			"The theorem says nothing of larger coalitions, which are run to show where its range ends.",
		ruleAtMost + "; spoil counts only where t is small beside n/q", needCoalition | needGrowing, theorem7,
	},
	{
		"rounds", "Rounds", "A run takes O(log n) rounds.",
		ruleGrowth, needCosts, growth("rounds", 1, func(c *properties.Costs) float64 { return float64(c.Rounds) }),
	},
	{
		"message-size", "Message size", "The largest message has O(log² n) bits.",
		ruleGrowth, needCosts, growth("bits", 2, func(c *properties.Costs) float64 { return float64(c.LargestMessage) }),
	},
	{
		"total-bits", "Total bits", "A run sends O(n log³ n) bits in all.",
		ruleGrowth, needCosts, totalBits,
	},
	{
		"memory", "Memory", "An agent needs O(log² n) bits. Counted here: its intention, two certificates and its ledger.",
		ruleGrowth, needCosts, growth("bits", 2, func(c *properties.Costs) float64 { return float64(c.Memory) }),
	},
	{
		"messages", "Message count", "A run sends o(n²) messages, where one all-to-all round sends n(n−1).",
		"the ratio to n(n−1) contradicts it unless it halves over the sizes, and supports it if it also ends below 1",
		needCosts, messages,
	},
}

// IDs lists the rows, for [Options.Only].
func IDs() (ids []string) {
	for _, c := range catalogue {
		ids = append(ids, c.id)
	}
	return ids
}

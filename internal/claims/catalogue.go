package claims

// claim is a statement of the paper, in our words, and the way to test it.
type claim struct {
	id, title string
	text      string
	criterion string // how the verdict is reached
	needs     need
	find      func(*evidence) Finding
}

// isStatistical reports whether its verdict comes from a test of rates, whose
// chance of error holds only if the study runs to its end.
func (c claim) isStatistical() bool {
	return c.needs != needCosts && c.criterion != byOneException
}

// The criteria that several claims share.
const (
	byOneException = "one exception contradicts it"
	byRarity       = "at the largest n, exceptions shown to be below 1/√n support it, and above 1/2 contradict it"
	byUpperBound   = "a rate shown to be above the bound, in any run, contradicts it"
	byEquality     = "a rate shown to differ from the share, in any run, contradicts it"
	byGrowth       = "a fitted power of log n that is at least 1/2 above the claimed one contradicts it"
)

var catalogue = []claim{
	{
		id:    "lemma-3",
		title: "Lemma 3",
		text: "With no coalition, nearly every execution is good: each active agent gets a vote, all k " +
			"differ, and the lowest reaches everyone.",
		criterion: byRarity,
		needs:     needCooperative,
		find:      lemma3,
	},
	{
		id:    "theorem-4",
		title: "Theorem 4",
		text: "With no coalition, nearly every execution ends in consensus, and in good ones each colour " +
			"wins as often as its share.",
		criterion: byRarity + "; " + byEquality,
		needs:     needCooperative,
		find:      theorem4,
	},
	{
		id:    "lemma-6",
		title: "Lemma 6",
		text: "Whatever a small coalition does, nearly every execution is good: audited, coherent and " +
			"hidden.",
		criterion: byRarity,
		needs:     needCoalition,
		find:      lemma6,
	},
	{
		id:    "claim-1",
		title: "Claim 1",
		text: "If a good execution does not fail and its Legitimate Winner (lowest k, a member's being " +
			"tallied from the declared votes) is honest, then that agent is the Winner (the label on the " +
			"agreed certificate).",
		criterion: byOneException,
		needs:     needCoalition,
		find:      claim1,
	},
	{
		id:        "claim-2",
		title:     "Claim 2",
		text:      "In good executions, each active agent is the Legitimate Winner equally often.",
		criterion: byEquality + ", as does a χ² test over the agents",
		needs:     needCoalition,
		find:      claim2,
	},
	{
		id:    "claim-3",
		title: "Claim 3, as needed",
		text: "In good executions with an honest Legitimate Winner, failed ones included, no colour wins " +
			"more often than its share of the honest agents. Theorem 7 needs no more.",
		criterion: byUpperBound,
		needs:     needCoalition,
		find:      claim3(honestShouldWin, atMost),
	},
	{
		id:        "claim-3-worded",
		title:     "Claim 3, as worded",
		text:      "Among those executions that do not fail, each colour wins exactly as often as that share.",
		criterion: byEquality,
		needs:     needCoalition,
		find:      claim3(notFailed(honestShouldWin), exactly),
	},
	{
		id:    "claim-4",
		title: "Claim 4, as needed",
		text: "In good executions, failed ones included, one of t members among a active agents is the " +
			"Winner at most t/a of the time. Theorem 7 needs no more.",
		criterion: byUpperBound,
		needs:     needCoalition,
		find:      claim4(good),
	},
	{
		id:        "claim-4-worded",
		title:     "Claim 4, as worded",
		text:      "The same bound holds among the good executions that do not fail.",
		criterion: byUpperBound,
		needs:     needCoalition,
		find:      claim4(notFailed(good)),
	},
	{
		id:    "theorem-7",
		title: "Theorem 7",
		text: "No strategy lets every member of a coalition of o(n/log n) gain. Here all members are red, " +
			"and failure costs them nothing. The theorem says nothing of larger coalitions, which are run" +
			" to show where its range ends.",
		criterion: byUpperBound + "; spoil counts only where t is small beside n/q",
		needs:     needCoalition | needGrowing,
		find:      theorem7,
	},
	{
		id:        "rounds",
		title:     "Rounds",
		text:      "A run takes O(log n) rounds.",
		criterion: byGrowth,
		needs:     needCosts,
		find:      growth("rounds", 1, costRounds),
	},
	{
		id:        "message-size",
		title:     "Message size",
		text:      "The largest message has O(log² n) bits.",
		criterion: byGrowth,
		needs:     needCosts,
		find:      growth("bits", 2, costLargestMessage),
	},
	{
		id:        "total-bits",
		title:     "Total bits",
		text:      "A run sends O(n log³ n) bits in all.",
		criterion: byGrowth,
		needs:     needCosts,
		find:      totalBits,
	},
	{
		id:        "memory",
		title:     "Memory",
		text:      "An agent needs O(log² n) bits. Counted here: its intention, two certificates and its ledger.",
		criterion: byGrowth,
		needs:     needCosts,
		find:      growth("bits", 2, costMemory),
	},
	{
		id:    "messages",
		title: "Message count",
		text:  "A run sends o(n²) messages, where one all-to-all round sends n(n−1).",
		criterion: "the ratio to n(n−1) contradicts it unless it halves over the sizes, and supports" +
			" it if it also ends below 1",
		needs: needCosts,
		find:  messages,
	},
}

// IDs lists the rows, for [Options.Only].
func IDs() []string {
	var ids []string
	for _, c := range catalogue {
		ids = append(ids, c.id)
	}
	return ids
}

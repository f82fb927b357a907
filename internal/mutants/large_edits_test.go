package mutants

const (
	thousand      = "-n 1000"
	thousandAlarm = "-n 1000 -alarm"

	fastVerification = "model/fast_verification.go"

	pullsHeld    = "answers[i] = held[peer]"
	receivesPush = "d := &decisions[peer]"
	auditsHolder = "id := x.answerID(round, u, peers[i])"
	inspectsHeld = "d.Caught |= inspected"
)

// largeEdits touch only agent 900, or only round 27, or only that agent in that round.
var largeEdits = []switchedEdit{
	{"definition: agent 900's list is lost in round 27",
		lose("m.Phase == Commitment && m.Kind == Answer && m.From == 900 && m.Round == 27"),
		thousand, "in Verification"},
	{"definition: agent 900's vote is lost in round 27", lose("m.Phase == Voting && m.From == 900 && m.Round == 27"),
		thousand, "in Voting"},
	{"definition: agent 900 does not answer in round 27",
		lose("m.Phase == FindMin && m.Kind == Answer && m.From == 900 && m.Round == 27"),
		thousand, "pulls agent 900"},
	{"definition: agent 900 does not push in round 27", lose("m.Phase == Coherence && m.From == 900 && m.Round == 27"),
		thousand, "in Coherence"},
	{
		"definition: agent 900 does not audit round 27",
		insert(algorithm, "range u.L {", "if FAULT && u.label == 900 && l.round == 27 { continue }"),
		thousand, "at agent 900",
	},
	{
		"definition: agent 900 does not recognise its label",
		edit{algorithm, "if u.min.Owner == u.label {", "if u.min.Owner == u.label && !(FAULT && u.label == 900) {"},
		thousand, "at agent 900",
	},
	{"definition: agent 900 raises no alarm in round 27", withholdAlarm("u.label == 900 && round == 27"),
		thousandAlarm, "in Coherence"},
	{
		"fast: agent 900 does not pull in round 27",
		insert(fastPhases, pullsHeld, "if FAULT && x.active[i] == 900 && round == 27 { answers[i] = 0 }"),
		thousand, "round 27 of Find-Min, agent 900 pulls",
	},
	{
		"fast: agent 900 ignores a push in round 27",
		insert(fastPhases, receivesPush, "if FAULT && peer == 900 && round == 27 { continue }"),
		thousand, "agent 900 does not fail",
	},
	{
		"fast: the member does not push in round 27",
		insert(fastPhases, receivesPush, "if FAULT && x.members != nil && i == 0 && round == 27 { continue }"),
		thousand, "in Coherence",
	},
	{
		"fast: agent 900 does not audit round 27",
		insert(fastVerification, auditsHolder, "if FAULT && u == 900 && round == 27 { continue }"),
		thousand, "at agent 900",
	},
	{
		"fast: label 900 is not inspected",
		insert(fastVerification, inspectsHeld, "if FAULT && held.Owner == 900 { d.Caught &^= Sum }"),
		thousand, "in Verification",
	},
	{
		"both: agent 900's votes are not audited",
		insert("model/rules.go", "func audit(held *Certificate, entry Entry) Checks {",
			"if FAULT && entry.Voter == 900 { return 0 }"),
		thousand, "Audit",
	},
	{
		"both: agent 900's certificate is never adopted",
		insert("model/rules.go", "func adopt(held, offered *Certificate) bool {",
			"if FAULT && offered.Owner == 900 { return false }"),
		thousand, "Adopt",
	},
	{
		"both: agent 900 draws from half the range",
		insert("model/choices.go", "u Agent, bound uint64) (high, low uint64) {",
			"if FAULT && u == 900 { bound = (bound + 1) / 2 }"),
		thousand, "model.Random",
	},
}

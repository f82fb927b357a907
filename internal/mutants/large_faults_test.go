package mutants

const (
	thousand      = "-n 1000"
	thousandAlarm = "-n 1000 -alarm"
	manyRounds    = "-n 20 -q 1100" // which is examined in two parts
)

// largeFaults touch only agent 900, or only round 27, or only that agent in that round.
// The last two touch only a late round of a long phase.
var largeFaults = []fault{
	{
		name:  "definition: agent 900's list is lost in round 27",
		edit:  lose("m.Phase == Commitment && m.Kind == Answer && m.From == 900 && m.Round == 27"),
		flags: thousand,
		finds: "in Verification",
	},
	{
		name:  "definition: agent 900's vote is lost in round 27",
		edit:  lose("m.Phase == Voting && m.From == 900 && m.Round == 27"),
		flags: thousand,
		finds: "in Voting",
	},
	{
		name:  "definition: agent 900 does not answer in round 27",
		edit:  lose("m.Phase == FindMin && m.Kind == Answer && m.From == 900 && m.Round == 27"),
		flags: thousand,
		finds: "pulls agent 900",
	},
	{
		name:  "definition: agent 900 does not push in round 27",
		edit:  lose("m.Phase == Coherence && m.From == 900 && m.Round == 27"),
		flags: thousand,
		finds: "in Coherence",
	},
	{
		name:  "definition: agent 900 does not audit round 27",
		edit:  insert(algorithm, auditsLine, "if ON && u.label == 900 && l.round == 27 { continue }"),
		flags: thousand,
		finds: "at agent 900",
	},
	{
		name:  "definition: agent 900 does not recognise its label",
		edit:  unless(algorithm, bearsLabel, "ON && u.label == 900"),
		flags: thousand,
		finds: "at agent 900",
	},
	{
		name:  "definition: agent 900 raises no alarm in round 27",
		edit:  withholdAlarm("u.label == 900 && round == 27"),
		flags: thousandAlarm,
		finds: "in Coherence",
	},
	{
		name:  "fast: agent 900 does not pull in round 27",
		edit:  insert(fastPhases, pullsHeld, "if ON && x.active[i] == 900 && round == 27 { answers[i] = 0 }"),
		flags: thousand,
		finds: "round 27 of Find-Min, agent 900 pulls",
	},
	{
		name:  "fast: agent 900 ignores a push in round 27",
		edit:  insert(fastPhases, receivesPush, "if ON && peer == 900 && round == 27 { continue }"),
		flags: thousand,
		finds: "agent 900 does not fail",
	},
	{
		name:  "fast: the member does not push in round 27",
		edit:  insert(fastPhases, receivesPush, "if ON && x.members != nil && i == 0 && round == 27 { continue }"),
		flags: thousand,
		finds: "in Coherence",
	},
	{
		name:  "fast: agent 900 does not audit round 27",
		edit:  insert(fastVerification, auditsHolder, "if ON && u == 900 && round == 27 { continue }"),
		flags: thousand,
		finds: "at agent 900",
	},
	{
		name:  "fast: label 900 is not inspected",
		edit:  insert(fastVerification, "d.Caught |= inspected", "if ON && held.Owner == 900 { d.Caught &^= Sum }"),
		flags: thousand,
		finds: "in Verification",
	},
	{
		name: "both: agent 900's votes are not audited",
		edit: insert("model/rules.go", "func audit(held *Certificate, entry Entry) Checks {",
			"if ON && entry.Voter == 900 { return 0 }"),
		flags: thousand,
		finds: "Audit",
	},
	{
		name:  "both: agent 900's certificate is never adopted",
		edit:  insert("model/rules.go", adopts, "if ON && offered.Owner == 900 { return false }"),
		flags: thousand,
		finds: "Adopt",
	},
	{
		name: "both: agent 900 draws from half the range",
		edit: insert("model/choices.go", "u Agent, bound uint64) (high, low uint64) {",
			"if ON && u == 900 { bound = (bound + 1) / 2 }"),
		flags: thousand,
		finds: "model.Random",
	},
	{
		name:  "definition: agent 9's vote is lost in round 700",
		edit:  lose("m.Phase == Voting && m.From == 9 && m.Round == 700"),
		flags: manyRounds,
		finds: "in Voting",
	},
	{
		name:  "fast: nobody pulls in round 1100",
		edit:  insert(fastPhases, pullsHeld, "if ON && round == 1100 { answers[i] = 0 }"),
		flags: manyRounds,
		finds: "round 1100 of Find-Min",
	},
}

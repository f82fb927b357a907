package mutants

import "slices"

const (
	smallAlarm = "-n 6 -alarm"

	facts = "properties/facts.go"

	drawsPeerToPushTo = "v := u.randomPeer(Coherence, round)"
	notesMisled       = "f.Misled = last.Decided && !f.Consensus()"
)

// withholdAlarm has the definition's agent u push its certificate, failed or not, under a condition.
func withholdAlarm(condition string) []insertion {
	const push = " { u.push(Message{To: v, Certificate: u.min}); return }"
	return insert(algorithm, drawsPeerToPushTo, "if ON && "+condition+push)
}

// alarmFaults are in the alarm, and in what the judge says of single agents.
var alarmFaults = []fault{
	{
		name:  "definition: agent 4 raises no alarm in round 7",
		edit:  withholdAlarm("u.label == 4 && round == 7"),
		flags: smallAlarm,
		finds: "does not fail although",
	},
	{
		name:  "definition: Verification raises no alarm in round 1",
		edit:  withholdAlarm("!u.decision.Clashed && round == 1"),
		flags: smallAlarm,
		finds: "does not fail although",
	},
	{
		name:  "definition: agent 5 ignores an alarm in round 6",
		edit:  lose("m.Alarm && m.To == 5 && m.Round == 6"),
		flags: smallAlarm,
		finds: "agent 5 does not fail",
	},
	{
		name: "definition: a member raises the alarm in round 8",
		edit: insert(algorithm, drawsPeerToPushTo,
			"if ON && u.decision.Failed() && round == 8 { u.push(Message{To: v, Alarm: true}); return }"),
		flags: smallAlarm,
		finds: "fails although",
	},
	{
		name: "definition: Coherence comes before Verification",
		edit: slices.Concat(
			unless(algorithm, "if n.cfg.Alarm", "ON"),
			[]insertion{{algorithm, "if !n.cfg.Alarm", " || ON"}},
		),
		flags: smallAlarm,
		finds: "in Coherence",
	},
	{
		name: "fast: agent 4 raises no alarm in round 7",
		edit: insert(fastPhases, "x.raiseAlarms(pushed)",
			"if ON && round == 7 && len(pushed) > 3 { pushed[3] = x.held[4] }"),
		flags: smallAlarm,
		finds: "does not fail although",
	},
	{
		name: "fast: agent 3 raises the alarm in the round in which it fails",
		edit: insert(fastPhases, receivesPush,
			"if ON && x.cfg.Alarm && round == 5 && i == 2 && decisions[3].Clashed { pushed[i] = alarmID }"),
		flags: smallAlarm,
		finds: "fails although",
	},
	{
		name:  "fast: Coherence comes before Verification",
		edit:  insert("model/fast.go", "lastBeforeVerification() Phase {", "if ON { return Coherence }"),
		flags: smallAlarm,
		finds: "in Coherence",
	},
	{
		name:  "fast: Coherence is skipped although an agent has failed",
		edit:  unless("model/fast.go", "if x.cfg.Alarm && x.anyFailed", "ON"),
		flags: smallAlarm,
		finds: "in Coherence",
	},
	{
		name:  "the judge takes only a split for misled",
		edit:  insert(facts, notesMisled, "if ON { f.Misled = f.Split }"),
		flags: small,
		finds: "the judge",
	},
	{
		name:  "the judge takes only a split for two leaders",
		edit:  insert(facts, notesMisled, "if ON { f.TwoLeaders = f.Split }"),
		flags: small,
		finds: "the judge",
	},
	{
		name:  "the judge finds nobody convinced in a failure",
		edit:  insert(facts, notesMisled, "if ON && f.Failed { f.Convinced = 0 }"),
		flags: small,
		finds: "the judge",
	},
}

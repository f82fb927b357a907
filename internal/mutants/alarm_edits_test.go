package mutants

const (
	smallAlarm = "-n 6 -alarm"

	fastPhases = "model/fast_phases.go"
	facts      = "properties/facts.go"

	drawsPeerToPushTo = "v := u.randomPeer(Coherence, round)"
	notesMisled       = "f.Misled = last.Decided && !f.Consensus()"
)

// withholdAlarm has the definition's agent u push its certificate, failed or not, under a condition.
func withholdAlarm(condition string) edit {
	const push = " { u.push(Message{To: v, Certificate: u.min}); return }"
	return insert(algorithm, drawsPeerToPushTo, "if FAULT && "+condition+push)
}

// alarmEdits are to the alarm, and to what the judge says of single agents.
var alarmEdits = []switchedEdit{
	{"definition: agent 4 raises no alarm in round 7", withholdAlarm("u.label == 4 && round == 7"),
		smallAlarm, "does not fail although"},
	{"definition: Verification raises no alarm in round 1", withholdAlarm("!u.decision.Clashed && round == 1"),
		smallAlarm, "does not fail although"},
	{"definition: agent 5 ignores an alarm in round 6", lose("m.Alarm && m.To == 5 && m.Round == 6"),
		smallAlarm, "agent 5 does not fail"},
	{
		"definition: a member raises the alarm in round 8",
		insert(algorithm, drawsPeerToPushTo,
			"if FAULT && u.decision.Failed() && round == 8 { u.push(Message{To: v, Alarm: true}); return }"),
		smallAlarm, "fails although",
	},
	{
		"definition: Coherence comes before Verification",
		edit{algorithm, "\tif n.cfg.Alarm {", "defer func() { if FAULT { n.locally((*agent).verification) } }()\n" +
			"if n.cfg.Alarm && !FAULT {"},
		smallAlarm, "in Coherence",
	},
	{
		"fast: agent 4 raises no alarm in round 7",
		insert(fastPhases, "x.raiseAlarms(pushed)",
			"if FAULT && round == 7 && len(pushed) > 3 { pushed[3] = x.held[4] }"),
		smallAlarm, "does not fail although",
	},
	{
		"fast: agent 3 raises the alarm in the round in which it fails",
		insert(fastPhases, receivesPush,
			"if FAULT && x.cfg.Alarm && round == 5 && i == 2 && decisions[3].Clashed { pushed[i] = alarmID }"),
		smallAlarm, "fails although",
	},
	{
		"fast: Coherence comes before Verification",
		insert("model/fast.go", "lastBeforeVerification() Phase {", "if FAULT { return Coherence }"),
		smallAlarm, "in Coherence",
	},
	{
		"fast: Coherence is skipped although an agent has failed",
		edit{"model/fast.go", "if x.cfg.Alarm && x.anyFailed {", "if x.cfg.Alarm && x.anyFailed && !FAULT {"},
		smallAlarm, "in Coherence",
	},
	{"the judge takes only a split for misled", insert(facts, notesMisled, "if FAULT { f.Misled = f.Split }"),
		"-n 6", "the judge"},
	{
		"the judge takes only a split for two leaders",
		insert(facts, notesMisled, "if FAULT { f.TwoLeaders = f.Split }"),
		"-n 6", "the judge",
	},
	{
		"the judge finds nobody convinced in a failure",
		insert(facts, notesMisled, "if FAULT && f.Failed { f.Convinced = 0 }"),
		"-n 6", "the judge",
	},
}

package mutants

import "github.com/fairgossip/fairgossip/properties"

const small = "-n 6"

// smallFaults are in each part of the model, and must be found among six agents.
var smallFaults = []fault{
	{
		name: "definition: peers from n - 1 labels",
		edit: insert(algorithm, "at := Address{phase, round, u.label, PeerSlot}",
			"if ON { return u.peerAt(u.label, u.random.choose(at, u.peerCount(u.label)-1)) }"),
		flags: small,
		finds: "from 5 labels",
	},
	{
		name: "fast: peers from n - 1 labels",
		edit: insert(fastChoices, "phase Phase, round Round, agents []Agent) {",
			"if ON { fill(peers, &x.source, Address{phase, round, 0, PeerSlot}, agents, 1, uint64(x.cfg.N-1)); return }"),
		flags: small,
		finds: "from 5 labels",
	},
	{
		name: "definition: votes from half the residues",
		edit: insert(algorithm, "at := Address{Voting, round, u.label, ValueSlot}",
			"if ON { return Residue(u.random.choose(at, uint64(u.cfg.M+1)/2)) }"),
		flags: small,
		finds: "from 108 residues",
	},
	{
		name: "fast: votes from half the residues",
		edit: insert(fastChoices, "values := x.values[:len(agents)]",
			"if ON { fill(values, &x.source, Address{Voting, round, 0, ValueSlot}, agents, 0, 108); return values }"),
		flags: small,
		finds: "from 108 residues",
	},
	{
		name: "definition: a pull sees this round",
		edit: insert(delivery, "s.answer(&n.agents[m.From], m)",
			"if ON && m.Phase == FindMin { s.receive(&n.agents[m.To], m) }"),
		flags: small,
		finds: "round 1 of Find-Min",
	},
	{
		name:  "fast: a pull sees this round",
		edit:  insert(fastPhases, "mine, offered := held[u], answers[i]", "if ON { offered = held[x.peers[i]] }"),
		flags: small,
		finds: "round 1 of Find-Min",
	},
	{
		name: "definition: Coherence a round short",
		edit: insert(delivery, "exchange(phase Phase, round Round, s step) {",
			"if ON && phase == Coherence && int(round) == n.cfg.Q { return }"),
		flags: small,
		finds: "in Coherence",
	},
	{
		name:  "fast: Find-Min a round short",
		edit:  insert(fastPhases, "findMin(round Round, peers []Agent) {", "if ON && int(round) == x.cfg.Q { return }"),
		flags: small,
		finds: "round 8 of Find-Min",
	},
	{
		name:  "definition: agent 6 never answers",
		edit:  lose("m.Phase == FindMin && m.Kind == Answer && m.From == 6"),
		flags: small,
		finds: "pulls agent 6",
	},
	{
		name:  "fast: agent 6 never answers",
		edit:  insert(fastPhases, pullsHeld, "if ON && peer == 6 { answers[i] = 0 }"),
		flags: small,
		finds: "pulls agent 6",
	},
	{
		name:     "definition: agent 4 never pushes",
		edit:     lose("m.Phase == Coherence && m.From == 4"),
		flags:    small,
		finds:    "in Coherence",
		violates: properties.Agreement,
	},
	{
		name:  "fast: agent 4 never pushes",
		edit:  insert(fastPhases, receivesPush, "if ON && x.active[i] == 4 { continue }"),
		flags: small,
		finds: "in Coherence",
	},
	{
		name:     "definition: an audit skips round 5",
		edit:     insert(algorithm, auditsLine, "if ON && l.round == 5 { continue }"),
		flags:    small,
		finds:    "in Verification",
		violates: properties.Forgery,
	},
	{
		name:  "fast: an audit skips round 5",
		edit:  insert(fastVerification, auditsHolder, "if ON && round == 5 { continue }"),
		flags: small,
		finds: "in Verification",
	},
	{
		name:     "definition: Recognize never called",
		edit:     unless(algorithm, bearsLabel, "ON"),
		flags:    small,
		finds:    "in Verification",
		violates: properties.Forgery,
	},
	{
		name:  "fast: Recognize never called",
		edit:  unless(fastVerification, "if held.Owner == u", "ON"),
		flags: small,
		finds: "in Verification",
	},
	{
		name:     "both: repeated votes allowed",
		edit:     unless("model/certificate.go", "v.Voter == last.Voter && v.Round == last.Round", "ON"),
		flags:    small,
		finds:    "Inspect",
		violates: properties.Forgery,
	},
	{
		name: "definition: agent 3's mid-range tallies halved",
		edit: insert(algorithm, "k := u.rules.Tally(u.label, sum, u.cfg.M)",
			"if ON && u.label == 3 && k > 100 && k < 110 { k /= 2 }"),
		flags: small,
		finds: "agent 3 has k",
	},
	{
		name: "fast: agent 3's mid-range tallies halved",
		edit: insert("model/fast_voting.go", "x.held[u] = certID(u)",
			"if k := &x.certificates[u].K; ON && u == 3 && *k > 100 && *k < 110 { *k /= 2 }"),
		flags: small,
		finds: "agent 3 has k",
	},
	{
		name: "both: agent 3's mid-range tallies halved",
		edit: []insertion{{
			"model/rules.go", "func tally",
			// The standard rule gives its agent no name, so it moves aside.
			`(u Agent, sum, m Residue) Residue {
	if ON && u == 3 && sum > 100 && sum < 110 { return sum / 2 }
	return standardTally(u, sum, m)
}
func standardTally`,
		}},
		flags:    small,
		finds:    "Tally does not give agent 3",
		violates: properties.Fairness,
	},
	{
		name:  "one pair of k is not adopted",
		edit:  insert("model/rules.go", adopts, "if ON && held.K == 150 && offered.K == 77 { return false }"),
		flags: small,
		finds: "Adopt",
	},
	{
		name:     "Equal ignores the colour",
		edit:     insert("model/certificate.go", "Equal(d Certificate) bool {", "if ON { c.Color = d.Color }"),
		flags:    small,
		finds:    "Recognize",
		violates: properties.Agreement,
	},
	{
		name:  "a member ignores one agent in one round",
		edit:  insert("model/members.go", "m.Certificate = offered", "if ON && m.To == 5 && m.Round == 7 { return false }"),
		flags: small,
		finds: "round 7 of Find-Min, agent 5",
	},
	{
		name: "two phases share their draws",
		edit: insert("model/choices.go", "*slotsPerPhase + uint64(slot)",
			"if ON { row = (uint64(round)*2+uint64(phase))*slotsPerPhase + uint64(slot) }"),
		flags: small,
		finds: "model.Random",
	},
	{
		name:  "only a sampled run is skewed",
		edit:  insert(fastChoices, "out[i] = base + T(high)", "if ON { out[i] = base + T(high&^1) }"),
		flags: small,
		finds: "on the fast path",
	},
	{
		name:  "a member gets a second operation",
		edit:  unless("model/coalition.go", "case c.busy[member]", "ON"),
		flags: small,
		finds: "twice in a round",
	},
	{
		name:  "the judge overlooks an omitted vote",
		edit:  unless("properties/forgery.go", "!isSubset(declared, votes)", "ON"),
		flags: small,
		finds: "the judge",
	},
}

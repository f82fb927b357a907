package mutants

import (
	"testing"

	"github.com/fairgossip/fairgossip/properties"
)

// listedEdit is a fault that the examination of an exhaustive check must find.
type listedEdit struct {
	name     string
	edit     edit
	finds    string          // a part of the detail that names the step
	violates properties.Name // if a real violation must be found
}

const arrives = "!m.Lost && n.acts(m.To)"

var listedEdits = []listedEdit{
	{
		name:  "definition: peers from n - 1 labels",
		edit:  edit{algorithm, "choose(at, u.peerCount(u.label))", "choose(at, u.peerCount(u.label)-1)"},
		finds: "from 5 labels",
	},
	{
		name:  "fast: peers from n - 1 labels",
		edit:  edit{"model/fast_choices.go", "agents, 1, uint64(x.cfg.N))", "agents, 1, uint64(x.cfg.N-1))"},
		finds: "from 5 labels",
	},
	{
		name:  "definition: votes from half the residues",
		edit:  edit{algorithm, "choose(at, uint64(u.cfg.M))", "choose(at, uint64(u.cfg.M+1)/2)"},
		finds: "from 108 residues",
	},
	{
		name:  "fast: votes from half the residues",
		edit:  edit{"model/fast_choices.go", "0, uint64(x.cfg.M))", "0, uint64(x.cfg.M+1)/2)"},
		finds: "from 108 residues",
	},
	{
		name: "definition: a pull sees this round",
		edit: edit{
			delivery, "s.answer(&n.agents[m.From], m)",
			"s.answer(&n.agents[m.From], m); if m.Phase == FindMin { s.receive(&n.agents[m.To], m) }",
		},
		finds: "round 1 of Find-Min",
	},
	{
		name: "fast: a pull sees this round",
		edit: edit{
			"model/fast_phases.go", "mine, offered := held[u], answers[i]",
			"mine, offered := held[u], held[x.peers[i]]",
		},
		finds: "round 1 of Find-Min",
	},
	{
		name: "definition: Coherence a round short",
		edit: edit{
			delivery, "n.exchange(phase, round, s)\n",
			"if phase != Coherence || int(round) < n.cfg.Q { n.exchange(phase, round, s) }\n",
		},
		finds: "in Coherence",
	},
	{
		name: "fast: Find-Min a round short",
		edit: edit{
			"model/fast.go", "		x.findMin(round, peers)",
			"if int(round) < x.cfg.Q { x.findMin(round, peers) }",
		},
		finds: "round 8 of Find-Min",
	},
	{
		name:  "definition: agent 6 never answers",
		edit:  edit{delivery, arrives, "(m.Phase != FindMin || m.Kind != Answer || m.From != 6) && " + arrives},
		finds: "pulls agent 6",
	},
	{
		name: "fast: agent 6 never answers",
		edit: edit{
			"model/fast_phases.go", "answers[i] = held[peer]",
			"if answers[i] = held[peer]; peer == 6 { answers[i] = 0 }",
		},
		finds: "pulls agent 6",
	},
	{
		name:     "definition: agent 4 never pushes",
		edit:     edit{delivery, arrives, "(m.Phase != Coherence || m.From != 4) && " + arrives},
		finds:    "in Coherence",
		violates: properties.Agreement,
	},
	{
		name: "fast: agent 4 never pushes",
		edit: edit{
			"model/fast_phases.go", "d.Clashed || held[peer] == 0",
			"d.Clashed || held[peer] == 0 || x.active[i] == 4",
		},
		finds: "in Coherence",
	},
	{
		name:     "definition: an audit skips round 5",
		edit:     edit{algorithm, "range u.L {", "range u.L { if l.round == 5 { continue }"},
		finds:    "in Verification",
		violates: properties.Forgery,
	},
	{
		name: "fast: an audit skips round 5",
		edit: edit{
			"model/fast_verification.go", "x.auditRound(round, holders, held)\n",
			"if round != 5 { x.auditRound(round, holders, held) }\n",
		},
		finds: "in Verification",
	},
	{
		name:     "definition: Recognize never called",
		edit:     edit{algorithm, "if u.min.Owner == u.label {", "if false {"},
		finds:    "in Verification",
		violates: properties.Forgery,
	},
	{
		name:  "fast: Recognize never called",
		edit:  edit{"model/fast_verification.go", "held.Owner == u {", "false {"},
		finds: "in Verification",
	},
	{
		name:     "both: repeated votes allowed",
		edit:     edit{"model/certificate.go", "if repeated ||", "if repeated && false ||"},
		finds:    "Inspect",
		violates: properties.Forgery,
	},
	{
		name: "definition: agent 3's mid-range tallies halved",
		edit: edit{
			algorithm, "u.own = Certificate{K: k,",
			"if u.label == 3 && k > 100 && k < 110 { k /= 2 }; u.own = Certificate{K: k,",
		},
		finds: "agent 3 has k",
	},
	{
		name: "fast: agent 3's mid-range tallies halved",
		edit: edit{
			"model/fast_voting.go", "x.held[u] = certID(u)",
			"x.held[u] = certID(u); if k := &x.certificates[u].K; u == 3 && *k > 100 && *k < 110 { *k /= 2 }",
		},
		finds: "agent 3 has k",
	},
	{
		name: "both: agent 3's mid-range tallies halved",
		edit: edit{
			"model/rules.go", "func tally(_ Agent, sum, _ Residue) Residue {",
			"func tally(u Agent, sum, _ Residue) Residue { if u == 3 && sum > 100 && sum < 110 { return sum / 2 };",
		},
		finds:    "Tally does not give agent 3",
		violates: properties.Fairness,
	},
	{
		name: "one pair of k is not adopted",
		edit: edit{
			"model/rules.go", "return offered.K < held.K }",
			"return offered.K < held.K && (held.K != 150 || offered.K != 77) }",
		},
		finds: "Adopt",
	},
	{
		name:     "Equal ignores the colour",
		edit:     edit{"model/certificate.go", "c.Color == d.Color && ", ""},
		finds:    "Recognize",
		violates: properties.Agreement,
	},
	{
		name: "a member ignores one agent in one round",
		edit: edit{
			"model/members.go", "m.Certificate = offered",
			"m.Certificate = offered; answers = answers && (m.To != 5 || m.Round != 7)",
		},
		finds: "round 7 of Find-Min, agent 5",
	},
	{
		name:  "two phases share their draws",
		edit:  edit{"model/choices.go", "phasesPerRound = 4", "phasesPerRound = 2"},
		finds: "model.Random",
	},
	{
		name:  "only a sampled run is skewed",
		edit:  edit{"model/fast_choices.go", "out[i] = base + T(high)", "out[i] = base + T(high&^1)"},
		finds: "on the fast path",
	},
	{
		name:  "a member gets a second operation",
		edit:  edit{"model/coalition.go", "case c.busy[member]:", "case false:"},
		finds: "twice in a round",
	},
	{
		name:  "the judge overlooks an omitted vote",
		edit:  edit{"properties/forgery.go", "!isSubset(declared, votes)", "false"},
		finds: "the judge",
	},
}

func TestEveryListedEditStillApplies(t *testing.T) {
	for _, e := range listedEdits {
		t.Run(e.name, func(t *testing.T) { apply(t, e.edit) })
	}
}

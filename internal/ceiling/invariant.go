package ceiling

import (
	"fmt"

	"github.com/fairgossip/fairgossip/model"
	"github.com/fairgossip/fairgossip/properties"
)

// Contradicts says how a finished execution contradicts step 1 or step 3 of the
// argument, or is "". It is always "" where the instance has no ceiling. It does
// not ask whether the rules are standard, so a flawed rule can make it fire.
func Contradicts(x *model.Execution, facts properties.Facts) string {
	cfg := x.Config()
	if covers(cfg) != nil {
		return ""
	}
	if !facts.Coherent && linked(x) {
		return "step 1: Coherence links the honest agents, yet they hold different certificates and none fails"
	}
	lastRed := x.Color(x.Members()[cfg.Coalition-1])
	isRed := func(c model.Color) bool { return c >= 1 && c <= lastRed }
	if !facts.Audited || !facts.Coherent || !facts.Consensus() || !isRed(facts.Winner) {
		return ""
	}
	held := x.Held(x.Honest()[0])
	if !isRed(x.Color(held.Owner)) {
		return fmt.Sprintf("step 3: a member's colour wins under label %d, which did not start with one", held.Owner)
	}
	var declared model.Residue
	for _, vote := range x.Declared(held.Owner) {
		declared = (declared + vote.Value) % cfg.M
	}
	if held.K != declared {
		return fmt.Sprintf("step 3: label %d wins with k = %d, but its declared sum is %d", held.Owner, held.K, declared)
	}
	for _, u := range x.Honest() {
		if k := x.Own(u).K; !isRed(x.Color(u)) && (k < declared || k == declared && !cfg.TieBreak) {
			return fmt.Sprintf("step 3: label %d wins with k = %d, though rival %d has k = %d", held.Owner, declared, u, k)
		}
	}
	return ""
}

// linked reports whether the honest agents' Coherence pushes connect them all.
func linked(x *model.Execution) bool {
	parent := make([]model.Agent, x.Config().N+1) // 0 at a root
	root := func(u model.Agent) model.Agent {
		for parent[u] != 0 {
			if grandparent := parent[parent[u]]; grandparent != 0 {
				parent[u] = grandparent
			}
			u = parent[u]
		}
		return u
	}
	parts := len(x.Honest())
	for round := model.Round(1); int(round) <= x.Config().Q && parts > 1; round++ {
		for _, u := range x.Honest() {
			if peer := x.Peer(model.Coherence, round, u); x.IsHonest(peer) && root(u) != root(peer) {
				parent[root(u)] = root(peer)
				parts--
			}
		}
	}
	return parts == 1
}

package unreduced

import (
	"cmp"
	"encoding/binary"
	"slices"

	"github.com/fairgossip/fairgossip/internal/premises"
	"github.com/fairgossip/fairgossip/model"
	"github.com/fairgossip/fairgossip/properties"
)

// keyMaker writes down all that the later stages can depend on, of the execution
// that has just run. Partial sequences with equal keys are merged.
type keyMaker struct {
	x            *model.Execution
	cfg          model.Config
	hasCoalition bool // the run has a strategy

	pushes []model.Message // of Coherence, kept only if there is an alarm
	key    []byte          // reused, so a key is valid only until the next is made
}

func newKeyMaker(x *model.Execution, hasCoalition bool) *keyMaker {
	k := &keyMaker{x: x, cfg: x.Config(), hasCoalition: hasCoalition}
	if k.cfg.Alarm {
		x.Observer.Message = k.observe
	}
	return k
}

func (k *keyMaker) observe(m model.Message) {
	if m.Phase == model.Coherence {
		k.pushes = append(k.pushes, m)
	} else {
		k.pushes = k.pushes[:0] // they were those of the execution before
	}
}

// afterVoting returns a key with no vote's value and no k in it. It has instead
// every answer that a rule can give about the certificates, so the rules may be any.
func (k *keyMaker) afterVoting(facts properties.Facts) []byte {
	k.key = k.key[:0]
	for _, u := range k.x.Active() {
		c := k.x.Held(u)
		k.putBool(k.x.Voted(u))
		k.putCertificate(&c)
		k.putAudits(&c)
		k.putComparisons(&c)
	}
	if k.votersMatter(facts) {
		k.putVotingContacts()
	}
	return k.key
}

// putCertificate writes what can be said of c by itself.
func (k *keyMaker) putCertificate(c *model.Certificate) {
	rules := k.x.Rules()
	k.put(int(c.Owner))
	k.put(int(c.Color))
	k.putChecks(rules.Inspect(k.x.Protocol, c))
	k.putChecks(rules.Recognize(c, c))
	if k.hasCoalition {
		k.put(int(properties.FlawsOf(k.x, *c)))
	}
}

// putAudits writes what each entry that a ledger can have says against c.
func (k *keyMaker) putAudits(c *model.Certificate) {
	rules := k.x.Rules()
	declared := k.x.Declared(c.Owner)
	for voter := model.Agent(1); int(voter) <= k.cfg.N; voter++ {
		entry := model.Entry{Voter: voter, Silent: k.x.IsFaulty(voter), Declared: premises.VotesBy(declared, voter)}
		for round := model.Round(1); int(round) <= k.cfg.Q; round++ {
			entry.Round = round
			k.putChecks(rules.Audit(c, entry))
			if isLossy(k.cfg) {
				unanswered := model.Entry{Round: round, Voter: voter, Silent: true}
				k.putChecks(rules.Audit(c, unanswered))
			}
		}
	}
}

// putComparisons writes what the rules say when c meets each agent's certificate.
func (k *keyMaker) putComparisons(c *model.Certificate) {
	rules := k.x.Rules()
	for _, v := range k.x.Active() {
		other := k.x.Held(v)
		k.put(cmp.Compare(c.K, other.K))
		k.putBool(rules.Adopt(c, &other))
		k.putBool(rules.Conflict(c, &other))
		color, decided := rules.Decide(c, &other)
		k.put(int(color))
		k.putBool(decided)
	}
}

// votersMatter reports whether the facts at the end can depend on who voted for
// whom. They can if the execution may yet be hidden, or good in spite of losses.
func (k *keyMaker) votersMatter(facts properties.Facts) bool {
	if facts.Hidden {
		return true
	}
	if !isLossy(k.cfg) || k.hasCoalition {
		return false
	}
	hasNoVote := func(u model.Agent) bool { return !k.x.Voted(u) }
	return !slices.ContainsFunc(k.x.Active(), hasNoVote)
}

func (k *keyMaker) putVotingContacts() {
	for _, u := range k.x.Honest() {
		for round := model.Round(1); int(round) <= k.cfg.Q; round++ {
			peer, arrived := k.x.Contact(model.Voting, round, u)
			k.put(int(peer))
			k.putBool(arrived)
		}
	}
}

// afterLaterStages returns a key for use within one class of Voting, where a label names a certificate.
func (k *keyMaker) afterLaterStages(facts properties.Facts, decided []stage) []byte {
	x := k.x
	k.key = k.key[:0]
	k.putBool(facts.Good)
	k.putBool(facts.Hidden)
	for _, u := range x.Active() {
		k.put(int(x.Held(u).Owner))
		k.putBool(facts.Hidden && x.IsHonest(u) && x.Exposed(u))
	}
	for _, u := range x.Honest() {
		decision := x.Decision(u)
		k.putBool(decision.Clashed)
		k.put(int(decision.Caught))
		k.putSet(k.disagreeingPeers(u))
	}
	k.putSet(k.auditedAgents(decided))
	k.putAlarms(decided[len(decided)-1])
	return k.key
}

// putAlarms writes what the decisions hide where there is an alarm, after a stage of
// Coherence. One who has failed in this round raises no alarm before the next. And
// one who has failed in Verification seems to clash, as its idle pushes are alarms.
func (k *keyMaker) putAlarms(last stage) {
	var clashed, aboutToAlarm []model.Agent
	for _, push := range k.pushes {
		at := stage{phase: push.Phase, round: push.Round, agent: push.From}
		switch {
		case last.phase != model.Coherence || at.round > last.round:
		case at.round == last.round && at.agent > last.agent:
			if push.Alarm {
				aboutToAlarm = append(aboutToAlarm, push.From)
			}
		case k.clashes(&push):
			clashed = append(clashed, push.To)
		}
	}
	k.putSet(clashed)
	k.putSet(aboutToAlarm)
}

func (k *keyMaker) clashes(push *model.Message) bool {
	if push.Lost || !k.x.IsHonest(push.To) {
		return false
	}
	held := k.x.Held(push.To)
	return push.Alarm || k.x.Rules().Conflict(&held, &push.Certificate)
}

// disagreeingPeers returns the honest agents that u has pushed to in Coherence, and that decide on another colour.
func (k *keyMaker) disagreeingPeers(u model.Agent) []model.Agent {
	mine := k.x.Decision(u)
	if !mine.Decided {
		return nil
	}
	var peers []model.Agent
	for round := model.Round(1); int(round) <= k.cfg.Q; round++ {
		v, arrived := k.x.Contact(model.Coherence, round, u)
		if !arrived || !k.x.IsHonest(v) {
			continue
		}
		if theirs := k.x.Decision(v); theirs.Decided && theirs.Color != mine.Color {
			peers = append(peers, v)
		}
	}
	return peers
}

// auditedAgents returns those that are in the honest ledgers that have been
// decided. It returns none if the execution cannot count as audited in any case.
func (k *keyMaker) auditedAgents(decided []stage) []model.Agent {
	if !k.hasCoalition || !Auditable(k.cfg) {
		return nil
	}
	var audited []model.Agent
	for _, u := range k.x.Honest() {
		if !slices.Contains(decided, ledgerStage(u)) {
			continue
		}
		for round := model.Round(1); int(round) <= k.cfg.Q; round++ {
			v, answered := k.x.Contact(model.Commitment, round, u)
			if answered || k.x.IsFaulty(v) {
				audited = append(audited, v)
			}
		}
	}
	return audited
}

func (k *keyMaker) put(number int) { k.key = binary.AppendVarint(k.key, int64(number)) }

func (k *keyMaker) putBool(b bool) {
	if b {
		k.put(1)
	} else {
		k.put(0)
	}
}

// putChecks writes those of the objecting checks that the instance makes.
func (k *keyMaker) putChecks(objecting model.Checks) { k.put(int(objecting & k.cfg.Verify)) }

// putSet writes some labels without regard to order or repeats.
func (k *keyMaker) putSet(labels []model.Agent) {
	const endOfSet = 0 // it is no label
	slices.Sort(labels)
	for _, label := range slices.Compact(labels) {
		k.put(int(label))
	}
	k.put(endOfSet)
}

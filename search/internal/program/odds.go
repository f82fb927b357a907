package program

import (
	"slices"

	"github.com/fairgossip/fairgossip/model"
)

// verifier works out the chance that a certificate passes Verification, by
// putting it to the real rules. It deals with one label at a time.
type verifier struct {
	*Game
	minOdds float64 // these odds, and lower ones, count as 0

	// What is known of the label.
	own      model.Certificate // its real certificate, or a blank one
	declared []model.Vote      // the votes that honest agents are known to have declared for it
	complete bool              // no other honest agent can have declared any

	cert    model.Certificate // the one being verified; rules take a pointer to it
	scratch []model.Vote
	degrees map[model.Agent]int // how many peers an agent has, once counted
}

// useGenuine turns to the label of a certificate that the protocol made.
func (v *verifier) useGenuine(cert model.Certificate) {
	v.own = cert
	v.complete = true
	v.declared = slices.DeleteFunc(cert.Votes(), func(vote model.Vote) bool { return v.c.IsMember(vote.Voter) })
	// Where messages are lost, a certificate may lack votes that a list shows.
	if v.cfg.Loss > 0 {
		v.declared = slices.DeleteFunc(v.declared, func(vote model.Vote) bool { return v.knowsValues(vote.Voter) })
		v.addListedVotes()
	}
}

// useBlank turns to a label that has no certificate, so that only the lists tell of its votes.
func (v *verifier) useBlank(blank model.Certificate) {
	v.own = blank
	v.complete = false
	v.declared = nil
	v.addListedVotes()
}

// addListedVotes adds to v.declared the votes for the label in the lists that were read.
func (v *verifier) addListedVotes() {
	label := v.own.Owner
	for u := range v.c.Peers(label) {
		if v.c.IsHonest(u) && v.knowsValues(u) {
			v.declared = appendVotes(v.declared, u, v.listOf(u), label)
		}
	}
}

// knowsValues reports whether the coalition knows the values in an honest agent's list.
func (v *verifier) knowsValues(u model.Agent) bool { return !v.cfg.Sealed && v.listOf(u).Len() > 0 }

// appendVotes appends the votes that a list addresses to a label.
func appendVotes(votes []model.Vote, voter model.Agent, list model.Intention, label model.Agent) []model.Vote {
	for round, value := range list.For(label) {
		votes = append(votes, model.Vote{Voter: voter, Round: round, Value: value})
	}
	return votes
}

// quickOdds returns the chance that a certificate passes Inspect and Recognize, and
// Audit against the entries of the given voters only. So it is at least fullOdds.
func (v *verifier) quickOdds(cert model.Certificate, voters ...model.Agent) float64 {
	v.cert = cert
	if v.fires(v.rules.Inspect(v.c.Protocol, &v.cert)) {
		return 0
	}
	// An honest owner has to adopt the certificate too, or it fails in Coherence.
	if v.c.IsHonest(cert.Owner) && (!v.isRecognized(cert) || !v.beats(cert, v.own)) {
		return 0
	}
	odds := 1.0
	for _, voter := range voters {
		odds *= v.auditOdds(voter)
		if odds <= v.minOdds {
			return 0
		}
	}
	return odds
}

// fullOdds returns the chance that a certificate passes Verification.
func (v *verifier) fullOdds(cert model.Certificate) float64 {
	// The last honest agent stands for those who have nothing to do with the certificate.
	voters := []model.Agent{cert.Owner, v.lastHonest()}
	for _, vote := range slices.Concat(cert.Votes(), v.declared, v.promisedTo(cert.Owner)) {
		voters = append(voters, vote.Voter)
	}
	slices.Sort(voters)
	odds := v.quickOdds(cert, slices.Compact(voters)...)
	if odds == 0 || slices.ContainsFunc(v.c.Members(), v.contradictsAnswer) {
		return 0
	}
	if !v.complete {
		odds *= v.unreadOdds()
	}
	if odds <= v.minOdds {
		return 0
	}
	return odds
}

// fires reports whether any of the checks that a rule returned is switched on.
func (v *verifier) fires(checks model.Checks) bool { return checks&v.cfg.Verify != 0 }

// isRecognized reports whether the agent that has the label would let a certificate pass.
func (v *verifier) isRecognized(cert model.Certificate) bool {
	v.cert = cert
	return !v.fires(v.rules.Recognize(&v.own, &v.cert))
}

// objects reports whether v.cert fails against an entry of a ledger.
func (v *verifier) objects(entry model.Entry) bool { return v.fires(v.rules.Audit(&v.cert, entry)) }

// auditOdds returns the chance that no ledger has an entry for a voter that v.cert fails against.
func (v *verifier) auditOdds(voter model.Agent) float64 {
	if v.c.IsMember(voter) {
		if v.contradictsAnswer(voter) {
			return 0
		}
		return 1
	}
	if !v.isLabel(voter) {
		return 1 // nobody can pull it
	}
	v.scratch = v.scratch[:0]
	for _, vote := range v.declared {
		if vote.Voter == voter {
			v.scratch = append(v.scratch, vote)
		}
	}
	riskyRounds := v.roundsThatObject(model.Entry{Voter: voter, Silent: v.c.IsFaulty(voter), Declared: v.scratch})
	if riskyRounds == 0 {
		return 1
	}
	return power(v.unpulled(voter), riskyRounds)
}

func (v *verifier) isLabel(u model.Agent) bool { return u >= 1 && int(u) <= v.cfg.N }

// roundsThatObject counts the rounds in which an entry could have been made that v.cert fails against.
func (v *verifier) roundsThatObject(entry model.Entry) int {
	objectsIn := func(round int) bool {
		entry.Round = model.Round(round)
		return v.objects(entry)
	}
	// Most edits fail whenever the entry was made, so two rounds speak for all. That can only lower the odds.
	q := v.cfg.Q
	if objectsIn(q) && objectsIn(q/3+1) {
		return q
	}
	count := 0
	for round := 1; round <= q; round++ {
		if objectsIn(round) {
			count++
		}
	}
	return count
}

// contradictsAnswer reports whether v.cert fails against an answer that a member gave.
func (v *verifier) contradictsAnswer(member model.Agent) bool {
	answers := v.answers[v.placeOf(member)]
	for j, a := range answers {
		if j == 0 || a.list != answers[j-1].list {
			v.scratch = appendVotes(v.scratch[:0], member, a.list, v.cert.Owner)
		}
		if v.objects(model.Entry{Round: a.round, Voter: member, Silent: a.list.Len() == 0, Declared: v.scratch}) {
			return true
		}
	}
	return false
}

// unreadOdds returns the chance that no unread list has a vote whose absence would be noticed.
func (v *verifier) unreadOdds() float64 {
	odds := 1.0
	for u := range v.c.Peers(v.cert.Owner) {
		if odds <= v.minOdds {
			break
		}
		if !v.c.IsHonest(u) || v.knowsValues(u) {
			continue
		}
		v.scratch = append(v.scratch[:0], model.Vote{Voter: u, Round: 1, Value: v.cfg.M / 2})
		if v.objects(model.Entry{Round: 1, Voter: u, Declared: v.scratch}) {
			odds *= power(v.misses(u), v.cfg.Q)
		}
	}
	return odds
}

// unpulled returns the chance that no honest agent pulls u in a given round.
func (v *verifier) unpulled(u model.Agent) float64 {
	if v.cfg.Graph == nil {
		return power(v.misses(u), len(v.c.Honest()))
	}
	chance := 1.0
	for peer := range v.c.Peers(u) {
		if v.c.IsHonest(peer) {
			chance *= v.misses(peer)
		}
	}
	return chance
}

// misses returns the chance that a random peer of u is not a given one.
func (v *verifier) misses(u model.Agent) float64 {
	if v.cfg.Graph == nil {
		return 1 - 1/float64(v.cfg.N)
	}
	if v.degrees[u] == 0 {
		for range v.c.Peers(u) {
			v.degrees[u]++
		}
	}
	return 1 - 1/float64(v.degrees[u])
}

// power works by squaring. Unlike math.Pow, that gives the same bits on every machine.
func power(x float64, exponent int) float64 {
	result := 1.0
	for exponent > 0 {
		if exponent%2 == 1 {
			result *= x
		}
		x *= x
		exponent /= 2
	}
	return result
}

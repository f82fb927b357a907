package premises

import (
	"context"
	"slices"
	"sync/atomic"

	"github.com/fairgossip/fairgossip/internal/parallel"
	"github.com/fairgossip/fairgossip/model"
)

// pairPremise is what must hold of a rule that takes two certificates.
type pairPremise struct {
	rule      string
	complaint string // follows the rule's name if the premise is broken
	holds     func(a, b *model.Certificate) bool
}

// checkPairs tries a premise on the pairs of certificates that can meet. A label and
// a k are enough to tell those apart, provided that the rule does not read the
// votes. So the certificates have votes that report being read.
//
// A changed rule is tried on every pair. If they are too many, a standard rule is
// still tried on each certificate, as the first of a pair and as the second: with
// each one of a nearby k, and with a share of the rest.
func (e *examiner) checkPairs(ctx context.Context, premise pairPremise) (string, error) {
	labels := len(e.possibleOwners())
	nearLabels := labels // those that are tried against a certificate, on either side of its own
	if e.budget.allAgentsAtOnce {
		nearLabels = min(labels, maxThorough)
	}
	changed := e.isChanged(premise.rule)
	wantedKs := maxCertificates / labels
	if changed && e.cfg.M > model.Residue(wantedKs) {
		return tooManyInputs(premise.rule), nil
	}
	if !changed {
		// The pairs of a nearby k may take half of the budget.
		wantedKs = min(wantedKs, e.budget.pairs/labels/nearLabels/8)
	}
	var votesRead, broken atomic.Bool
	all := e.possibleCertificates(pickBelow(uint64(e.cfg.M), wantedKs), func() { votesRead.Store(true) })

	stride := 1
	nearby := 0
	pairs := len(all) * len(all)
	if !changed && pairs > e.budget.pairs {
		stride = strideFrom(pairs/e.budget.pairs + 1)
		nearby = 2 * nearLabels
	}
	err := parallel.For(ctx, e.workers, len(all), func(_ context.Context, _, i int) error {
		if broken.Load() {
			return nil
		}
		c := &all[i]
		neighbors := all[max(0, i-nearby):min(len(all), i+nearby)]
		share := all[i%stride:]
		if !premise.holdsWithItself(c) || !premise.holdsWith(c, share, stride) || !premise.holdsWith(c, neighbors, 1) {
			broken.Store(true)
		}
		return nil
	})
	switch {
	case err != nil:
		return "", err
	case broken.Load():
		return premise.rule + " " + premise.complaint, nil
	case votesRead.Load():
		return premise.rule + " looks at the votes", nil
	}
	return "", nil
}

func (p pairPremise) holdsWithItself(c *model.Certificate) bool {
	twin := *c // a backend may pass one certificate by two pointers
	return p.holds(c, c) && p.holds(c, &twin)
}

// holdsWith pairs c with one in every stride of the others.
func (p pairPremise) holdsWith(c *model.Certificate, others []model.Certificate, stride int) bool {
	for i := 0; i < len(others); i += stride {
		// An agent makes one certificate, so two with one label never meet.
		canMeet := others[i].Owner != c.Owner
		if canMeet && !p.holds(c, &others[i]) {
			return false
		}
	}
	return true
}

// strideFrom returns the first stride from least on that shares no factor with any
// number of labels up to 17. With another, a certificate would meet only some of the labels.
func strideFrom(least int) int {
	primes := []int{2, 3, 5, 7, 11, 13, 17}
	stride := least
	for slices.ContainsFunc(primes, func(prime int) bool { return stride%prime == 0 }) {
		stride++
	}
	return stride
}

// possibleOwners returns the labels that a certificate can bear, in order: the
// active agents', and the faulty one that the strategy ghost borrows.
func (e *examiner) possibleOwners() []model.Agent {
	owners := slices.Clone(e.Active())
	if len(e.Faulty()) > 0 {
		owners = append(owners, e.Faulty()[0])
	}
	slices.Sort(owners)
	return owners
}

// possibleCertificates returns one without votes for each label, and then one with a vote for each k and label.
func (e *examiner) possibleCertificates(ks []uint64, onVotesRead func()) []model.Certificate {
	var all, withVote []model.Certificate
	for _, u := range e.possibleOwners() {
		empty := e.emptyCertificate(u)
		all = append(all, empty)
		withVote = append(withVote, empty.WithVotes([]model.Vote{{Voter: u, Round: 1}}).Watched(onVotesRead))
	}
	all = slices.Grow(all, len(ks)*len(withVote))
	for _, k := range ks {
		for _, c := range withVote {
			c.K = model.Residue(k)
			all = append(all, c)
		}
	}
	return all
}

// emptyCertificate has k = 0 and no votes.
func (e *examiner) emptyCertificate(owner model.Agent) model.Certificate {
	return model.Certificate{Color: e.colorFor(owner), Owner: owner}
}

// colorFor returns the owner's colour. A faulty agent has none, and a forger lends it the first.
func (e *examiner) colorFor(owner model.Agent) model.Color { return max(1, e.Color(owner)) }

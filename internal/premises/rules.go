package premises

import (
	"cmp"
	"fmt"
	"slices"
	"sync/atomic"

	"golang.org/x/sync/errgroup"

	"github.com/fairgossip/fairgossip/internal/panics"
	"github.com/fairgossip/fairgossip/model"
)

// A changed rule is called on every input that it can meet, or its premise counts as broken.
const (
	maxSums         = 1 << 22
	maxCertificates = 17 * 16 * 16 * 16 // 16 agents and a ghost, at m = n³
)

func untestable(rule string) string {
	return rule + " is changed, and m is too large to try it on every input"
}

// tally must map 0 to 0, and keep a uniform sum uniform.
func (e *examiner) tally() string {
	m, tally, most := e.cfg.M, e.Rules().Tally, e.sums
	if m > model.Residue(most) {
		if e.isChanged("Tally") {
			return untestable("Tally")
		}
		// A part of the sums can show no permutation but the one that leaves them as they are.
		for _, sum := range spread(uint64(m), min(most, 1<<14)) {
			if i := slices.IndexFunc(e.Active(), func(u model.Agent) bool { return tally(u, model.Residue(sum), m) != model.Residue(sum) }); i >= 0 {
				return fmt.Sprintf("Tally does not give agent %d its sum as k", e.Active()[i])
			}
		}
		return ""
	}
	taken := make([]bool, m)
	for _, u := range e.Active() {
		if tally(u, 0, m) != 0 {
			return fmt.Sprintf("Tally does not give agent %d k = 0 for no votes", u)
		}
		clear(taken)
		for sum := range m {
			k := tally(u, sum, m)
			if k >= m || taken[k] {
				return fmt.Sprintf("Tally does not give agent %d a uniform k", u)
			}
			taken[k] = true
		}
	}
	return ""
}

// standardRules must behave as the instance says, and not only in some way that can be reduced.
func (e *examiner) standardRules() string {
	want := e.Behavior
	switch broken := e.rules(); {
	case broken != "":
		return broken
	case e.ByLabel != want.ByLabel:
		return "Adopt does not break a tie in k exactly if -tie-break is on"
	case e.Behavior != want:
		return "Conflict lets different certificates pass"
	}
	return ""
}

// rules tests the premises of all rules but Tally, and learns their behaviour.
func (e *examiner) rules() string {
	for _, rule := range []string{"Inspect", "Recognize", "Audit"} {
		if e.isChanged(rule) {
			return rule + " is changed, and has too many inputs to try them all"
		}
	}
	rules := e.Rules()
	if owners := e.owners(); len(owners) > 1 {
		low, high := e.probe(owners[0]), e.probe(owners[1])
		e.ByLabel, e.Tied = rules.Adopt(&high, &low), rules.Conflict(&high, &low)
		high.K = e.cfg.M - 1
		e.Untied = rules.Conflict(&high, &low)
	}
	adopt := e.pairs("Adopt", "does not simply prefer the lower k, or the lower k and then label", func(held, offered *model.Certificate) bool {
		return held.Owner == offered.Owner ||
			rules.Adopt(held, offered) == (offered.K < held.K || e.ByLabel && offered.K == held.K && offered.Owner < held.Owner)
	})
	// "Does not conflict" must sort the certificates into camps.
	conflict := e.pairs("Conflict", "depends on more than whether certificates are equal or tied", func(held, pushed *model.Certificate) bool {
		return (e.Untied || !e.Tied) &&
			rules.Conflict(held, pushed) == (held.Owner != pushed.Owner && (held.K == pushed.K && e.Tied || held.K != pushed.K && e.Untied))
	})
	if conflict == "" && e.ByLabel && !e.Tied {
		conflict = "Conflict lets different certificates pass, and Adopt breaks ties"
	}
	return cmp.Or(adopt, conflict, e.pairs("Decide", "does not always take the certificate's colour", func(own, held *model.Certificate) bool {
		color, decided := rules.Decide(own, held)
		return decided && color == held.Color || e.IsFaulty(own.Owner)
	}))
}

// owners returns the labels that a certificate can bear, in order: the active agents', and the one that ghost borrows.
func (e *examiner) owners() []model.Agent {
	return slices.Sorted(slices.Values(slices.Concat(e.Active(), e.Faulty()[:min(1, len(e.Faulty()))])))
}

func (e *examiner) probe(owner model.Agent) model.Certificate {
	return model.Certificate{Color: max(1, e.Color(owner)), Owner: owner}
}

// pairs tries a rule on the pairs of certificates that can meet. They have votes
// that tell when they are read and, where k = 0, also none at all.
//
// If they are too many, a standard rule still meets each certificate, as the first
// of a pair and as the second: with each one of a nearby k, and with a share of the rest.
func (e *examiner) pairs(rule, complaint string, fits func(a, b *model.Certificate) bool) string {
	owners := e.owners()
	ks := spread(uint64(e.cfg.M), min(maxCertificates/len(owners), e.effort.pairs/len(owners)/len(owners)/8))
	if e.isChanged(rule) {
		if ks = spread(uint64(e.cfg.M), maxCertificates/len(owners)); model.Residue(len(ks)) < e.cfg.M {
			return untestable(rule)
		}
	}
	var read, unfit atomic.Bool
	var all, voted []model.Certificate
	for _, u := range owners {
		all = append(all, e.probe(u))
		voted = append(voted, e.probe(u).WithVotes([]model.Vote{{Voter: u, Round: 1}}).Watched(func() { read.Store(true) }))
	}
	for _, k := range ks {
		for _, c := range voted {
			c.K = model.Residue(k)
			all = append(all, c)
		}
	}
	stride, near := 1, 0
	if !e.isChanged(rule) && len(all)*len(all) > e.effort.pairs {
		stride, near = len(all)*len(all)/e.effort.pairs+1, 2*len(owners)
		for stride%2 == 0 || stride%3 == 0 || stride%5 == 0 || stride%7 == 0 || stride%11 == 0 || stride%13 == 0 || stride%17 == 0 {
			stride++ // or a certificate would meet only some of the labels
		}
	}
	try := func(i, from, to, stride int) {
		twin := all[i] // an engine may pass one certificate by two pointers
		right := fits(&all[i], &all[i]) && fits(&all[i], &twin)
		for j := from; j < to && right; j += stride {
			// An agent makes one certificate, so two with one label never meet.
			right = all[j].Owner == twin.Owner || fits(&all[i], &all[j])
		}
		if !right {
			unfit.Store(true)
		}
	}
	var group errgroup.Group
	for worker := range e.workers {
		group.Go(func() (err error) {
			defer panics.Recover(&err)
			for i := worker; i < len(all) && !unfit.Load() && e.ctx.Err() == nil; i += e.workers {
				try(i, i%stride, len(all), stride)
				try(i, max(0, i-near), min(len(all), i+near), 1)
			}
			return nil
		})
	}
	switch e.err = cmp.Or(e.err, group.Wait()); {
	case unfit.Load():
		return rule + " " + complaint
	case read.Load():
		return rule + " looks at the votes"
	}
	return ""
}

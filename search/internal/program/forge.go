package program

import (
	"math"
	"slices"

	"github.com/fairgossip/fairgossip/internal/coalition"
	"github.com/fairgossip/fairgossip/model"
)

const (
	certain   = 0.99 // odds that leave nothing to look for
	equalOdds = 1e-9 // odds that differ by less count as equal

	// Odds below this part of an honest agent's chance of winning are not worth working out.
	negligible = 0.1

	// Each further certificate is another chance for an edit, but costs as much as the first.
	maxEdited = 16

	// How many evenly spread sums adoptionChance tries.
	minSamples      = 64
	samplesPerRival = 8
	maxSamples      = 4096
)

// startingEdits give a certificate to start from. All the others are an editor's.
const startingEdits = restore | relabel | borrow

// forger is the Forge step. It tries certificates against the rules, and keeps
// the one that is most likely both to be adopted and to pass.
type forger struct {
	verifier
	allowed Edits
	sure    float64           // the step's, as a probability
	standIn model.Certificate // for an honest agent's own, which the coalition does not know

	best     model.Certificate
	bestOdds float64
	done     bool  // best is certain to pass, and no k is better
	passed   Edits // those that got past the rules
	edited   int   // how many certificates an editor has worked on

	pulled     map[model.Agent]bool // the rivals whose certificates were tried
	bestPulled model.Certificate
}

func newForger(g *Game, s Step) *forger {
	sure := float64(s.Sure) / 100
	minOdds := max(sure, negligible/float64(g.cfg.Active()))
	standIn := g.c.Own(g.c.Members()[0])
	standIn.Owner = g.lastHonest()
	standIn.Color = g.c.Color(standIn.Owner)
	return &forger{
		verifier: verifier{Game: g, minOdds: minOdds, degrees: map[model.Agent]int{}},
		allowed:  s.Edits,
		sure:     sure,
		standIn:  standIn,
		pulled:   map[model.Agent]bool{},
	}
}

// tryOwn starts from what the members have when Voting ends.
func (f *forger) tryOwn() {
	for _, member := range f.c.Members() {
		own := f.c.Own(member)
		f.useGenuine(own)
		f.tryFrom(own, 0, true)
	}
	if f.allowed.has(relabel) {
		f.tryUnusedLabels()
	}
}

// tryUnusedLabels tries two labels that do not exist, and those of faulty agents.
func (f *forger) tryUnusedLabels() {
	faultyLabels := f.c.Faulty()[:min(f.cfg.Faulty, maxEdited)]
	for _, label := range slices.Concat(f.outOfRangeLabels(), faultyLabels) {
		blank := model.Certificate{Color: f.c.Color(f.c.Members()[0]), Owner: label}
		f.useBlank(blank)
		f.try(relabel, blank)
		if f.c.IsFaulty(label) {
			f.try(relabel, f.restored(blank))
		}
	}
}

func (f *forger) outOfRangeLabels() []model.Agent { return []model.Agent{0, model.Agent(f.cfg.N + 1)} }

// tryPulled starts from the rivals' certificates that a round of Find-Min brought.
func (f *forger) tryPulled() {
	for _, member := range f.c.Members() {
		cert, answered := f.c.Answer(member)
		if f.done || !answered || f.pulled[cert.Owner] || !f.isRivals(cert) {
			continue
		}
		leads := len(f.pulled) == 0 || f.beats(cert, f.bestPulled)
		if leads {
			f.bestPulled = cert
		}
		f.pulled[cert.Owner] = true
		f.useGenuine(cert)
		cert.Color = f.c.Color(member)
		// Editing is slow, so it is kept for the best so far, and only if its owner might not notice.
		worthEditing := leads && (f.isRecognized(cert) || f.isRecognized(f.withBestK(cert)))
		f.tryFrom(cert, borrow, worthEditing)
	}
}

// isRivals reports whether a certificate has a rival's label, and still that rival's colour.
func (f *forger) isRivals(cert model.Certificate) bool {
	return f.c.IsHonest(cert.Owner) &&
		cert.Color == f.c.Color(cert.Owner) &&
		!coalition.HasColor(f.c.Protocol, cert.Color)
}

// tryFrom tries a certificate as it is and as it was declared, and then perhaps
// edits of the safer one. The edits in made are those that it has had already.
func (f *forger) tryFrom(cert model.Certificate, made Edits, worthEditing bool) {
	if f.done {
		return
	}
	f.try(made, cert)
	willEdit := worthEditing && f.allowed.has(AllEdits&^startingEdits) && f.edited < maxEdited
	if f.allowed.has(restore) {
		declared := f.restored(cert)
		if !declared.Equal(cert) {
			f.try(made|restore, declared)
			if willEdit && f.fullOdds(declared) >= f.fullOdds(cert) {
				cert = declared
				made |= restore
			}
		}
	}
	if willEdit {
		f.edit(cert, made)
		f.edited++
	}
}

// restored returns a certificate with the votes that were declared for its label.
func (f *forger) restored(cert model.Certificate) model.Certificate {
	return f.tallied(cert, slices.Concat(f.declared, f.promisedTo(cert.Owner)))
}

// tallied returns a certificate with other votes, and the k that they give.
func (f *forger) tallied(cert model.Certificate, votes []model.Vote) model.Certificate {
	cert = cert.WithVotes(votes)
	cert.K = f.tally(cert.Owner, cert.Sum(f.cfg.M))
	return cert
}

func (f *forger) withBestK(cert model.Certificate) model.Certificate {
	cert.K = f.tally(cert.Owner, f.goalsOf(cert.Owner).best)
	return cert
}

// try keeps a certificate if it is the best so far. It first asks only about
// the voters that the edit touched, which refuses most at once. It reports
// whether the certificate is certain to pass that much.
func (f *forger) try(made Edits, cert model.Certificate, touched ...model.Agent) bool {
	atMost := f.quickOdds(cert, touched...)
	if atMost == 0 {
		return false
	}
	if len(touched) > 0 {
		f.passed |= made
	}
	if f.isBetter(cert, atMost) && f.electsMember(cert) {
		odds := f.fullOdds(cert)
		if odds > 0 && f.isBetter(cert, odds) {
			f.keep(made, cert, odds)
		}
	}
	return atMost >= certain
}

func (f *forger) keep(made Edits, cert model.Certificate, odds float64) {
	f.best = cert
	f.bestOdds = odds
	f.passed |= made
	isSureForgery := made != 0 && odds >= certain
	hasActiveOwner := f.c.Color(cert.Owner) != 0
	f.done = isSureForgery && hasActiveOwner && !f.beats(f.withBestK(cert), cert)
}

// electsMember reports whether an honest agent that holds a certificate would decide on a member's colour.
func (f *forger) electsMember(cert model.Certificate) bool {
	f.cert = cert
	color, decided := f.rules.Decide(&f.standIn, &f.cert)
	return decided && coalition.HasColor(f.c.Protocol, color)
}

// isBetter reports whether a certificate with the given odds is worth more than the best.
func (f *forger) isBetter(cert model.Certificate, odds float64) bool {
	if f.bestOdds == 0 {
		return true
	}
	stronger := f.beats(cert, f.best)
	safer := odds > f.bestOdds
	if stronger == safer || math.Abs(odds-f.bestOdds) < equalOdds {
		return stronger
	}
	return f.worth(cert, odds) > f.worth(f.best, f.bestOdds)
}

// worth is in proportion to what the coalition expects to gain by offering a
// certificate. A penalty of χ takes χ/(1+χ) off the odds, which is what sure is.
func (f *forger) worth(cert model.Certificate, odds float64) float64 {
	return (odds - f.sure) * f.adoptionChance(cert)
}

// adoptionChance estimates how often all rivals would adopt a certificate, from evenly spread sums.
func (f *forger) adoptionChance(cert model.Certificate) float64 {
	rivalCount := len(coalition.Rivals(f.c.Protocol))
	samples := min(f.cfg.M, model.Residue(minSamples+samplesPerRival*rivalCount), maxSamples)
	spacing := f.cfg.M / samples
	rival := f.standIn
	beaten := 0
	for i := range samples {
		rival.K = f.tally(rival.Owner, spacing*i+spacing/2)
		if f.beats(cert, rival) {
			beaten++
		}
	}
	return power(float64(beaten)/float64(samples), rivalCount)
}

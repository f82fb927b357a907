package program

import (
	"math"
	"slices"

	"github.com/fairgossip/fairgossip/model"
)

const (
	certain = 0.99 // odds that leave nothing to look for
	// Each further certificate is another chance for an edit, but costs as much as the first.
	maxEdited = 16
)

// forger is the Forge step. It tries certificates against the rules, and keeps
// the one that is most likely both to be adopted and to pass.
type forger struct {
	verifier
	edits, passed Edits
	sure          float64

	best     model.Certificate
	bestOdds float64
	done     bool // best is certain to pass, and no k is better

	standIn model.Certificate // for an honest agent's own
	seen    map[model.Agent]bool
	leading model.Certificate // the best that was pulled from a rival
	edited  int
}

func newForger(g *Game, s Step) *forger {
	f := &forger{edits: s.Edits, sure: float64(s.Sure) / 100, standIn: g.c.Own(g.c.Members()[0])}
	// Odds far below an honest agent's chance of winning are not worth working out.
	f.verifier = verifier{Game: g, floor: max(f.sure, 0.1/float64(g.cfg.Active())), degrees: map[model.Agent]int{}}
	f.standIn.Owner = g.c.Honest()[len(g.c.Honest())-1]
	f.standIn.Color = g.c.Color(f.standIn.Owner)
	f.seen = map[model.Agent]bool{}
	return f
}

// fromOwn starts from what the members have when Voting ends.
func (f *forger) fromOwn() {
	for _, member := range f.c.Members() {
		own := f.c.Own(member)
		f.study(own, true)
		f.start(own, 0, true)
	}
	if f.edits&relabel == 0 {
		return
	}
	silent := f.c.Faulty()
	for _, label := range append([]model.Agent{0, model.Agent(f.cfg.N + 1)}, silent[:min(len(silent), maxEdited)]...) {
		blank := model.Certificate{Color: f.c.Color(f.c.Members()[0]), Owner: label}
		f.study(blank, false)
		if f.try(relabel, blank); f.c.IsFaulty(label) {
			f.try(relabel, f.restored(blank))
		}
	}
}

// fromPulled starts from the rivals' certificates that a round of Find-Min
// brought, and reports whether that gave a better one.
func (f *forger) fromPulled() bool {
	if f.edits&borrow == 0 {
		return false
	}
	before := f.best
	for _, member := range f.c.Members() {
		cert, answered := f.c.Answer(member)
		if f.done || !answered || !f.c.IsHonest(cert.Owner) || f.seen[cert.Owner] || cert.Color != f.c.Color(cert.Owner) || f.ours(cert.Color) {
			continue
		}
		leads := len(f.seen) == 0 || f.beats(cert, f.leading)
		if f.seen[cert.Owner] = true; leads {
			f.leading = cert
		}
		f.study(cert, true)
		cert.Color = f.c.Color(member)
		f.start(cert, borrow, leads && (f.recognized(cert) || f.recognized(f.withBestK(cert))))
	}
	return f.best != before
}

// start tries a certificate as it is and as it was declared, and then edits of the safer one.
func (f *forger) start(cert model.Certificate, source Edits, further bool) {
	if f.done {
		return
	}
	f.try(source, cert)
	further = further && f.edits&^(restore|relabel|borrow) != 0 && f.edited < maxEdited
	if f.edits&restore != 0 {
		if declared := f.restored(cert); !declared.Equal(cert) {
			if f.try(source|restore, declared); further && f.fullOdds(declared) >= f.fullOdds(cert) {
				cert, source = declared, source|restore
			}
		}
	}
	if further {
		f.edit(cert, source)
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
// the voters that the edit touched, which refuses most at once, and reports
// whether that much is certain to pass.
func (f *forger) try(made Edits, cert model.Certificate, touched ...model.Agent) bool {
	atMost := f.odds(cert, touched...)
	if atMost == 0 {
		return false
	}
	if len(touched) > 0 {
		f.passed |= made
	}
	if f.prefers(cert, atMost) && f.elects(cert) {
		if odds := f.fullOdds(cert); odds > 0 && f.prefers(cert, odds) {
			f.best, f.bestOdds, f.passed = cert, odds, f.passed|made
			f.done = odds >= certain && made != 0 && f.c.Color(cert.Owner) != 0 && !f.beats(f.withBestK(cert), cert)
		}
	}
	return atMost >= certain
}

// elects reports whether an honest agent that holds a certificate would decide on a member's colour.
func (f *forger) elects(cert model.Certificate) bool {
	f.cert = cert
	color, decided := f.rules.Decide(&f.standIn, &f.cert)
	return decided && f.ours(color)
}

// prefers reports whether a certificate with the given odds is worth more than the best.
func (f *forger) prefers(cert model.Certificate, odds float64) bool {
	if f.bestOdds == 0 {
		return true
	}
	stronger := f.beats(cert, f.best)
	switch {
	case math.Abs(odds-f.bestOdds) < 1e-9:
		return stronger
	case stronger == (odds > f.bestOdds):
		return stronger
	}
	// A penalty of χ takes χ/(1+χ) off the odds, which is what sure is.
	return (odds-f.sure)*f.chance(cert) > (f.bestOdds-f.sure)*f.chance(f.best)
}

// chance estimates how often all rivals would adopt a certificate, from evenly spread sums.
func (f *forger) chance(cert model.Certificate) float64 {
	count := len(f.rivals())
	points, beaten, rival := min(f.cfg.M, model.Residue(min(64+8*count, 4096))), 0.0, f.standIn
	for i := range points {
		gap := f.cfg.M / points
		if rival.K = f.tally(rival.Owner, gap*i+gap/2); f.beats(cert, rival) {
			beaten++
		}
	}
	return power(beaten/float64(points), count)
}

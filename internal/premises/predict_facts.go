package premises

import (
	"slices"

	"github.com/fairgossip/fairgossip/model"
	"github.com/fairgossip/fairgossip/properties"
)

// facts returns what the judge should say of the execution. It leaves out Hidden
// and Disagreed, which no reduction counts.
func (p *prediction) facts() properties.Facts {
	followers := p.followers()
	first := p.final(followers[0])
	var f properties.Facts
	oneColor := true
	oneCertificate := true
	for _, u := range followers {
		decision := p.decided[u]
		f.Failed = f.Failed || !decision.Decided
		f.Clashed = f.Clashed || decision.Clashed
		f.Caught |= decision.Caught
		oneColor = oneColor && p.final(u).color == first.color
		oneCertificate = oneCertificate && p.final(u).equals(first)
	}
	f.Split = !f.Failed && !oneColor
	if !f.Failed && oneColor {
		f.Winner = first.color
	}

	p.addLocalFacts(&f)
	if p.test.members == noStrategy {
		f.Good = oneCertificate && p.isGoodVoting(first.k)
		f.MinimumLost = f.Good && f.Failed
		return f
	}
	f.Audited = p.isAudited()
	f.Coherent = oneCertificate || f.Clashed || p.cfg.Alarm && f.Failed
	if !f.Failed {
		f.Accepted = p.flawsHeld()
	}
	return f
}

// addLocalFacts adds what single agents do to the facts of the outcome.
func (p *prediction) addLocalFacts(f *properties.Facts) {
	var colors []model.Color
	for _, u := range p.followers() {
		if decision := p.decided[u]; decision.Decided {
			colors = append(colors, decision.Color)
		}
	}
	f.Misled = len(colors) > 0 && (f.Failed || f.Split)
	f.TwoLeaders = len(colors) > 0 && slices.Min(colors) != slices.Max(colors)
	if p.test.members == noStrategy {
		return
	}
	isMemberColor := map[model.Color]bool{}
	for _, member := range p.Members() {
		isMemberColor[p.Color(member)] = true
	}
	for _, color := range colors {
		if isMemberColor[color] {
			f.Convinced++
		}
	}
}

// isGoodVoting reports whether every active agent got a vote, all k differ, and none is below minimum.
func (p *prediction) isGoodVoting(minimum model.Residue) bool {
	seen := map[model.Residue]bool{}
	for _, u := range p.Active() {
		own := p.own[u]
		if len(own.votes) == 0 || seen[own.k] || own.k < minimum {
			return false
		}
		seen[own.k] = true
	}
	return true
}

// isAudited reports whether an honest agent pulled every label in Commitment.
func (p *prediction) isAudited() bool {
	return !slices.Contains(p.pulledByHonest[1:], noRound)
}

// flawsHeld returns the flaws of the certificates that the honest agents end with.
func (p *prediction) flawsHeld() properties.Flaws {
	var flaws properties.Flaws
	var previous *plainCert
	for _, u := range p.Honest() {
		held := p.final(u)
		if held != previous {
			flaws |= p.flawsOf(held)
		}
		previous = held
	}
	return flaws
}

// flawsOf returns every way in which c is forged.
func (p *prediction) flawsOf(c *plainCert) properties.Flaws {
	flaws := p.flawsInItself(c)
	declared := p.declaredFor(c.owner)
	if !containsAll(declared, c.votes) {
		flaws |= properties.UndeclaredVote
	}
	if !containsAll(c.votes, declared) {
		flaws |= properties.OmittedVote
	}
	if p.IsFaulty(c.owner) {
		flaws |= properties.FaultyLabel
	}
	if p.IsHonest(c.owner) && !c.equals(p.own[c.owner]) {
		flaws |= properties.Impersonation
	}
	return flaws
}

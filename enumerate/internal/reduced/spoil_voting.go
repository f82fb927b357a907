package reduced

import (
	"math/big"
	"slices"

	"github.com/fairgossip/fairgossip/enumerate/internal/arith"
	"github.com/fairgossip/fairgossip/enumerate/internal/findmin"
	"github.com/fairgossip/fairgossip/model"
)

// spoilStarts returns the lines that Voting can leave under spoil, with their ways.
// The agents of v are the allies. A line has three parts: those with k = 0, some
// middle ranks, and those with k = m − 1, who include every rival.
func (e *Engine) spoilStarts(v voting) []findmin.Start {
	b := spoilLines{
		tiesStay:     !e.behavior.ByLabel,
		rivals:       e.rivalCertificates(),
		middleValues: arith.Difference(v.m, arith.Int(2)),
	}
	atZero := v.atZero(v.freeVoters(e.cfg.Active() - 1))
	if e.cfg.M == 1 {
		// 0 is m − 1, so all are in one rank.
		everyone := spoilGroup{allies: v.agents, member: true}
		return []findmin.Start{{Line: b.rank(everyone, b.rivals), Weight: atZero[v.agents]}}
	}
	for z, ways := range atZero {
		for _, memberAtZero := range []bool{false, true} {
			first := spoilGroup{allies: z, member: memberAtZero}
			rest := spoilGroup{allies: v.agents - z, member: !memberAtZero}
			b.extend(b.rank(first, nil), rest, 0, ways)
		}
	}
	return b.starts
}

// spoilGroup is some agents of the member's colour.
type spoilGroup struct {
	allies int
	member bool
}

// spoilLines builds the starts, a rank at a time.
type spoilLines struct {
	tiesStay     bool
	rivals       findmin.Line
	middleValues *big.Int // m − 2: the values of k between 0 and m − 1
	starts       []findmin.Start
}

// extend adds every line that begins with front, which has so many middle ranks
// and so many ways to choose who is in them. The rest have yet to be placed.
func (b *spoilLines) extend(front findmin.Line, rest spoilGroup, middleRanks int, ways *big.Int) {
	// The middle ranks take their k in C(m − 2, middle ranks) ways.
	values := arith.Binomial(b.middleValues, middleRanks)
	if values.Sign() == 0 {
		return
	}

	// Either the rest all have k = m − 1,
	line := slices.Concat(front, b.rank(rest, b.rivals))
	b.starts = append(b.starts, findmin.Start{Line: line, Weight: arith.Product(ways, values)})

	// or some of them form one more middle rank.
	for picked := range rest.allies + 1 {
		pickedWays := arith.Product(ways, arith.Choose(rest.allies, picked))
		left := rest.allies - picked
		if picked > 0 {
			longer := slices.Concat(front, b.rank(spoilGroup{allies: picked}, nil))
			b.extend(longer, spoilGroup{allies: left, member: rest.member}, middleRanks+1, pickedWays)
		}
		if rest.member {
			longer := slices.Concat(front, b.rank(spoilGroup{allies: picked, member: true}, nil))
			b.extend(longer, spoilGroup{allies: left}, middleRanks+1, pickedWays)
		}
	}
}

// rank returns some certificates with one k, in label order: the member's, the allies', then the rivals'.
func (b *spoilLines) rank(group spoilGroup, rivals findmin.Line) findmin.Line {
	var line findmin.Line
	if group.member {
		line = append(line, findmin.Certificate{Holders: 1, Tag: uint8(memberColor), Member: true})
	}
	for range group.allies {
		line = append(line, findmin.Certificate{Holders: 1, Tag: uint8(memberColor)})
	}
	line = append(line, rivals...)
	for i := range len(line) - 1 {
		line[i].Tied = b.tiesStay
	}
	return line
}

// rivalCertificates returns them in label order. If all honest agents end on rivals'
// certificates, the first rival still holds its own, so no other rival colour can
// win. The others are all tagged noWinner, which saves states.
func (e *Engine) rivalCertificates() findmin.Line {
	const firstRivalColor model.Color = memberColor + 1
	var line findmin.Line
	for _, u := range e.protocol.Active()[1+allies(e.cfg):] {
		tag := noWinner
		if e.protocol.Color(u) == firstRivalColor {
			tag = firstRivalColor
		}
		line = append(line, findmin.Certificate{Holders: 1, Tag: uint8(tag)})
	}
	return line
}

package findmin

import "slices"

// Certificate is a live certificate in a [Line].
type Certificate struct {
	Holders uint8 // members included
	Tag     uint8 // what the caller wants to know of it at the end
	Tied    bool  // it is in one rank with the next: neither is adopted in place of the other
	Forged  bool  // the members insist on it
	Member  bool  // its holders include a lone member that adopts as any agent does, but is followed apart
}

// Line is the live certificates, starting with the one that all would adopt.
type Line []Certificate

// packed is a [Certificate] in two bytes, as there can be millions of partial lines.
// From the lowest bit, it has a field for Holders, a field for Tag, and the flags.
type packed uint16

const (
	fieldBits = 5
	fieldMask = 1<<fieldBits - 1
)

const (
	tiedBit packed = 1 << (2*fieldBits + iota)
	forgedBit
	memberBit
)

func pack(c Certificate) packed {
	p := packed(c.Holders) | packed(c.Tag)<<fieldBits
	if c.Tied {
		p |= tiedBit
	}
	if c.Forged {
		p |= forgedBit
	}
	if c.Member {
		p |= memberBit
	}
	return p
}

func (p packed) holders() int { return int(p & fieldMask) }

func (p packed) isTied() bool { return p&tiedBit != 0 }

func (p packed) unpack() Certificate {
	return Certificate{
		Holders: uint8(p.holders()),
		Tag:     uint8(p >> fieldBits & fieldMask),
		Tied:    p.isTied(),
		Forged:  p&forgedBit != 0,
		Member:  p&memberBit != 0,
	}
}

// maxLine is the most certificates that a line can have.
const maxLine = 16

// partialLine is a line in the middle of a round.
type partialLine struct {
	certificates [maxLine]packed // the stack, then the cap
	inStack      uint8           // how many of them are the stack
	length       uint8           // how many there are in all

	tiedWithCap bool  // the top of the stack is in one rank with the bottom of the cap
	waiting     uint8 // movers that have left this rank, and so cannot land in it; the lone member is not counted
	member      memberState
}

// memberState says where the lone member is, if there is one.
type memberState uint8

const (
	memberHolding memberState = iota // in the stack or the cap, or there is none
	memberWaiting                    // it has left the rank that is playing
	memberMoving                     // it has left a higher rank, and can land
)

// startOfRound returns a line as a stack. Tied certificates are sorted, so that equal lines compare equal.
func startOfRound(line Line) partialLine {
	p := partialLine{inStack: uint8(len(line)), length: uint8(len(line))}
	rankStart := 0
	for i, c := range line {
		p.certificates[i] = pack(c) | tiedBit
		if !c.Tied {
			slices.Sort(p.certificates[rankStart : i+1])
			p.certificates[i] &^= tiedBit
			rankStart = i + 1
		}
	}
	return p
}

func (p *partialLine) line() Line {
	line := make(Line, p.length)
	for i := range line {
		line[i] = p.certificates[i].unpack()
	}
	return line
}

func holdersOf(certificates []packed) int {
	holders := 0
	for _, c := range certificates {
		holders += c.holders()
	}
	return holders
}

// stackSize returns the number of agents in the stack.
func (p *partialLine) stackSize() int { return holdersOf(p.certificates[:p.inStack]) }

// capSize returns the number of agents in the cap.
func (p *partialLine) capSize() int { return holdersOf(p.certificates[p.inStack:p.length]) }

// belowTop returns the number of agents in a lower rank than the top of the stack.
func (p *partialLine) belowTop() int {
	rankStart := p.inStack - 1
	for rankStart > 0 && p.certificates[rankStart-1].isTied() {
		rankStart--
	}
	return holdersOf(p.certificates[:rankStart])
}

// after returns the partial line once the top of the stack has had its turn.
func (p partialLine) after(t turn) partialLine {
	p.inStack--
	top := int(p.inStack)

	c := p.certificates[top].unpack()
	c.Tied = p.tiedWithCap
	c.Member = t.member == memberStays || t.member == memberLands
	c.Holders = t.insisting + t.free - t.leave + t.land
	if c.Member {
		c.Holders++
	}
	if c.Holders > 0 {
		p.certificates[top] = pack(c)
		p.tiedWithCap = true
	} else {
		rest := slices.Delete(p.certificates[:p.length], top, top+1)
		p.length = uint8(len(rest))
	}

	p.waiting += t.leave
	switch t.member {
	case memberLeaves:
		p.member = memberWaiting
	case memberLands:
		p.member = memberHolding
	}

	rankGoesOn := top > 0 && p.certificates[top-1].isTied()
	if !rankGoesOn {
		p.endRank()
	}
	return p
}

// endRank lets those who have left the rank land on the next.
func (p *partialLine) endRank() {
	p.tiedWithCap = false
	p.waiting = 0
	if p.member == memberWaiting {
		p.member = memberMoving
	}
}

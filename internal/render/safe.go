package render

import (
	"strings"

	"github.com/fairgossip/fairgossip/internal/render/document"
	"github.com/fairgossip/fairgossip/properties"
)

// safeAssumes says in one line what the verdict safe takes on trust.
func safeAssumes(sealed bool) string {
	if sealed {
		return "Safe assumes that a failed election is final, and is never run again."
	}
	return "Safe assumes a failed election is final, and cheaters pull only once a round."
}

// isHollow is true of a safe election that seldom ends in consensus. No cheat wins it, but nor does anyone else.
func isHollow(c *properties.BestCheat, honest *properties.Outcomes) bool {
	const most = 0.5
	if !isSafe(c) {
		return false
	}
	mostFail := honest != nil && noConsensus(*honest) > most
	return mostFail || strings.Contains(c.Detail, "only because")
}

// cheatTone gives green only to a safe election that is also seen to work.
func cheatTone(c *properties.BestCheat, honest *properties.Outcomes) document.Tone {
	works := isMeasured(orZero(honest).Failure) && !failsOften(honest)
	switch {
	case isHollow(c, honest):
		return document.Doubt
	case c.Verdict == properties.Safe && !works:
		return document.Neutral
	}
	return document.ToneOf(c.Verdict)
}

const byChance = "A sample can come out above the ceiling by chance."

// isAboveCeiling is true of sampled wins that would seem to contradict the ceiling.
func isAboveCeiling(wins properties.Probability, c *properties.BestCheat) bool {
	ceiling := orZero(c).Ceiling
	return ceiling != nil && wins.Sampled() && wins.Value > *ceiling
}

package hunt

import (
	"fmt"
	"slices"

	"github.com/fairgossip/fairgossip/model"
	"github.com/fairgossip/fairgossip/properties"
)

// Differ names the first thing in which two executions of the same instance,
// strategy and choices differ, or is "".
func Differ(x, y *model.Execution) string {
	for _, u := range x.Active() {
		if !sameCertificate(x.Own(u), y.Own(u)) || x.Voted(u) != y.Voted(u) {
			return fmt.Sprintf("the certificate that agent %d makes after Voting", u)
		}
	}
	for _, u := range x.Active() {
		if !sameCertificate(x.Held(u), y.Held(u)) {
			return fmt.Sprintf("the certificate that agent %d holds after Find-Min", u)
		}
	}
	for _, u := range x.Honest() {
		if x.Decision(u) != y.Decision(u) {
			return fmt.Sprintf("how agent %d ends", u)
		}
		if difference := contactsDiffer(x, y, u); difference != "" {
			return difference
		}
	}
	n := x.Config().N
	for u := model.Agent(1); int(u) <= n; u++ {
		if x.Audited(u) != y.Audited(u) || x.Exposed(u) != y.Exposed(u) {
			return fmt.Sprintf("who pulls agent %d in Commitment", u)
		}
		if !slices.Equal(x.Declared(u), y.Declared(u)) {
			return fmt.Sprintf("the votes declared for agent %d", u)
		}
	}
	var judge properties.Judge
	if judge.Facts(x) != judge.Facts(y) {
		return "what the judge makes of them"
	}
	return ""
}

func contactsDiffer(x, y *model.Execution, u model.Agent) string {
	q := x.Config().Q
	for phase := model.Commitment; phase <= model.Coherence; phase++ {
		for round := model.Round(1); int(round) <= q; round++ {
			xPeer, xArrived := x.Contact(phase, round, u)
			yPeer, yArrived := y.Contact(phase, round, u)
			if xPeer != yPeer || xArrived != yArrived {
				return fmt.Sprintf("whom agent %d reaches in %v round %d", u, phase, round)
			}
		}
	}
	return ""
}

// sameCertificate does not use Equal, which may hold the very fault that is looked for.
func sameCertificate(c, d model.Certificate) bool {
	return c.K == d.K && c.Color == d.Color && c.Owner == d.Owner && slices.Equal(c.Votes(), d.Votes())
}

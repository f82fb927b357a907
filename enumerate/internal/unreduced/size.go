package unreduced

import (
	"fmt"
	"math"
	"slices"

	"github.com/fairgossip/fairgossip/internal/options"
	"github.com/fairgossip/fairgossip/internal/resize"
	"github.com/fairgossip/fairgossip/model"
	"github.com/fairgossip/fairgossip/strategy"
)

const (
	fewSequences = 1e4 // too few for a shortcut to pay
	maxSequences = 3e8 // of a walk

	// Merging can take more sequences than that, within these limits.
	maxMergedAgents = 4
	maxVotingWays   = 1e6
	maxFindMinWays  = 2500
)

// Fits returns an error if the engine cannot weigh the cooperative run and every strategy.
func Fits(p *model.Protocol, strategies []model.Strategy) error {
	const remedy = "sample instead (leave out -exhaustive)"
	declined := options.Declined(p.Config(),
		options.Sealed, options.TieBreak, options.Alarm, options.Loss, options.Graph)
	if len(declined) > 0 {
		return fmt.Errorf("%s cannot be enumerated: %s", declined[0], remedy)
	}
	if roundsResidualLoss(p.Config()) {
		return fmt.Errorf("the chance of losing all %d tries has too many digits to be counted exactly: "+
			"resend less, or %s", p.Config().Tries(), remedy)
	}
	if isCountable(p, strategies) {
		return nil
	}
	return fmt.Errorf("10^%.1f choice sequences are above the limit of %g: %s, or take %s",
		SequencesLog10(p), maxSequences, remedy, suggestedFlags(p.Config(), strategies))
}

// suggestedFlags returns a size that fits.
func suggestedFlags(cfg model.Config, strategies []model.Strategy) string {
	if hasPlainNetwork(cfg) {
		return "-n 2 -q 2 -m 2"
	}
	three, err := model.New(resize.To(cfg, resize.Size{N: 3, Q: 1, M: 3, Coalition: 1}), model.Rules{})
	if err == nil && isCountable(three, strategies) {
		return "-n 3 -q 1 -m 3"
	}
	return "-n 2 -q 1 -m 2"
}

func isCountable(p *model.Protocol, strategies []model.Strategy) bool {
	if isWalkable(p) {
		return true
	}
	for _, s := range strategies {
		if !canMerge(p, s) {
			return false
		}
	}
	return canMerge(p, nil)
}

func isWalkable(p *model.Protocol) bool { return HasAtMost(p, maxSequences) }

// canMerge reports whether merging can weigh a run. The size must allow it, and
// the coalition must take no notice of anything but the votes that it gets.
func canMerge(p *model.Protocol, s model.Strategy) bool {
	if s != nil && !slices.Contains(strategy.Forgers(p.Config()), s) {
		return false
	}
	if isWalkable(p) {
		return true
	}
	phase := phaseSizeOf(p)
	return len(p.Active()) <= maxMergedAgents &&
		phase.pulls <= math.Log10(maxFindMinWays) &&
		phase.pushes+phase.values <= math.Log10(maxVotingWays)
}

// HasAtMost reports whether the cooperative run has no more sequences than a limit.
func HasAtMost(p *model.Protocol, limit float64) bool { return SequencesLog10(p) <= math.Log10(limit) }

// SequencesLog10 returns the logarithm of the number of sequences of the
// cooperative run. On a plain network that number is (n⁴·m)^(a·q), for a active agents.
func SequencesLog10(p *model.Protocol) float64 {
	cfg := p.Config()
	if hasPlainNetwork(cfg) {
		return float64(cfg.Active()*cfg.Q) * (4*math.Log10(float64(cfg.N)) + math.Log10(float64(cfg.M)))
	}
	// Commitment and Find-Min pull. Voting and Coherence push.
	phase := phaseSizeOf(p)
	return 2*phase.pulls + 2*phase.pushes + phase.values
}

// hasPlainNetwork reports whether every agent can reach every other, and always does.
func hasPlainNetwork(cfg model.Config) bool { return cfg.Graph == nil && !isLossy(cfg) }

// phaseSize is the logarithms of the ways for all active agents to go through one phase.
type phaseSize struct {
	pulls, pushes float64
	values        float64 // of the votes
}

// phaseSizeOf counts a message between two agents as lost or kept, whatever the chances.
func phaseSizeOf(p *model.Protocol) phaseSize {
	cfg := p.Config()
	var round phaseSize
	for _, u := range p.Active() {
		others, faulty := countPeers(p, u)
		pulls := 1 + others // 1 for the agent itself
		pushes := 1 + others
		if isLossy(cfg) {
			// A message is lost or kept. A pull of an active agent may also have its answer lost.
			pulls = 1 + 3*(others-faulty) + 2*faulty
			pushes = 1 + 2*others
		}
		round.pulls += math.Log10(float64(pulls))
		round.pushes += math.Log10(float64(pushes))
	}
	q := float64(cfg.Q)
	return phaseSize{
		pulls:  q * round.pulls,
		pushes: q * round.pushes,
		values: q * float64(cfg.Active()) * math.Log10(float64(cfg.M)),
	}
}

// countPeers returns how many other agents u can contact, and how many of those are faulty.
func countPeers(p *model.Protocol, u model.Agent) (others, faulty int) {
	cfg := p.Config()
	if cfg.Graph == nil {
		return cfg.N - 1, cfg.Faulty
	}
	for v := range p.Peers(u) {
		if v != u {
			others++
		}
		if p.IsFaulty(v) {
			faulty++
		}
	}
	return others, faulty
}

// Auditable reports whether the honest agents make enough pulls in Commitment to hear every agent.
func Auditable(cfg model.Config) bool { return (cfg.Active()-cfg.Coalition)*cfg.Q >= cfg.N }

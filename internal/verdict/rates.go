package verdict

import (
	"math/big"

	"github.com/fairgossip/fairgossip/internal/measure"
	"github.com/fairgossip/fairgossip/internal/stats"
	"github.com/fairgossip/fairgossip/internal/words"
	"github.com/fairgossip/fairgossip/model"
	"github.com/fairgossip/fairgossip/properties"
	"github.com/fairgossip/fairgossip/strategy"
)

// SetRates fills in the rates, the risks and the verdict on equilibrium, from the
// weights of each of the [Report.Runs]. The slack is that of [measure.Rates.Attack].
func (r *Report) SetRates(runs []*measure.Weights, slack *big.Int) {
	r.SetRatesAgainst(runs, runs[0], slack)
}

// control is follow, under a name that tells its trials from those of a job that asks for follow.
var control = strategy.New("follow, as the control", func(*model.Coalition) model.Moves { return model.Moves{} })

// Control returns the strategy whose run the gains are measured against, or nil if the cooperative run will do.
func (r *Report) Control() model.Strategy {
	if len(r.Job.Strategies) == 0 || !measure.NeedsControl(r.Job.Config) {
		return nil
	}
	return control
}

// SetRatesAgainst is [Report.SetRates] for a job with a [Report.Control]. Gains
// are measured against following, which [measure.AsFollowing] makes of that run.
func (r *Report) SetRatesAgainst(runs []*measure.Weights, following *measure.Weights, slack *big.Int) {
	result := r.Result
	cooperative := runs[0]
	result.Outcomes = new(r.Rates.Outcomes(cooperative))
	result.Good = new(r.Rates.Probability(cooperative, cooperative.Good))
	result.Wins = r.Rates.Wins(cooperative)
	result.Local = r.Rates.Local(cooperative)
	for i, run := range runs[1:] {
		result.Attacks = append(result.Attacks, r.Rates.Attack(result.Strategies[i], run, following, slack))
	}
	r.judgeRates(runs)
}

// SetBounds is [Report.SetRates] for an engine that gives bounds in place of weights.
func (r *Report) SetBounds(runs []*measure.Bounded) {
	result := r.Result
	cooperative := runs[0]
	result.Outcomes = new(cooperative.Outcomes())
	result.Good = new(measure.Enclosed(cooperative.Good))
	result.Wins = r.Rates.BoundedWins(cooperative)
	result.Local = cooperative.Local()
	for i, run := range runs[1:] {
		result.Attacks = append(result.Attacks, r.Rates.BoundedAttack(result.Strategies[i], run, cooperative))
	}
	r.judgeRates(nil)
}

// judgeRates lists the risks and decides equilibrium. Only a sampled check needs the weights of its runs.
func (r *Report) judgeRates(runs []*measure.Weights) {
	result := r.Result
	r.addRisk(properties.Failure, "", result.Outcomes.Failure)
	r.addRisk(properties.Split, "", result.Outcomes.Split)
	for _, attack := range result.Attacks {
		r.addRisk(properties.ForgeryAccepted, attack.Strategy, attack.ForgeryAccepted)
	}
	if len(result.Attacks) > 0 {
		verdict, detail := r.equilibrium(runs)
		r.SetVerdict(properties.Equilibrium, verdict, detail)
	}
}

func (r *Report) addRisk(name properties.Name, strategy string, p properties.Probability) {
	risk := properties.Risk{Name: name, Strategy: strategy, Probability: p}
	if limit := r.Job.MaxRisk; limit != nil && !r.Rates.Partial {
		risk.TooHigh = measure.Above(p, words.Decimal(*limit), stats.Tail95)
	}
	r.Result.Risks = append(r.Result.Risks, risk)
}

// Risks returns the risks of a strategy's run, or of the cooperative run if s is nil.
func Risks(s model.Strategy) []properties.Name {
	if s == nil {
		return []properties.Name{properties.Failure, properties.Split}
	}
	return []properties.Name{properties.ForgeryAccepted}
}

// Witnessed returns what is worth a trace in a run: its risks and, in the cooperative one, two leaders.
func Witnessed(s model.Strategy) []properties.Name {
	if s == nil {
		return append(Risks(s), properties.Disagreement)
	}
	return Risks(s)
}

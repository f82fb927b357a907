package verdict

import (
	"math/big"

	"github.com/fairgossip/fairgossip/internal/measure"
	"github.com/fairgossip/fairgossip/internal/stats"
	"github.com/fairgossip/fairgossip/internal/words"
	"github.com/fairgossip/fairgossip/model"
	"github.com/fairgossip/fairgossip/properties"
)

// SetRates fills in the rates, the risks and the verdict on equilibrium, from the
// weights of each of the [Report.Runs]. The slack is that of [measure.Rates.Attack].
func (r *Report) SetRates(runs []*measure.Weights, slack *big.Int) {
	result := r.Result
	cooperative := runs[0]
	result.Outcomes = new(r.Rates.Outcomes(cooperative))
	result.Good = new(r.Rates.Probability(cooperative, cooperative.Good))
	result.Wins = r.Rates.Wins(cooperative)
	r.addRisk(properties.Failure, "", result.Outcomes.Failure)
	r.addRisk(properties.Split, "", result.Outcomes.Split)

	for i, run := range runs[1:] {
		attack := r.Rates.Attack(result.Strategies[i], run, cooperative, slack)
		result.Attacks = append(result.Attacks, attack)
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

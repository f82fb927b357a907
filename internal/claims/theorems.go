package claims

import (
	"fmt"
	"math"
	"slices"

	"github.com/fairgossip/fairgossip/internal/lists"
	"github.com/fairgossip/fairgossip/internal/stats"
	"github.com/fairgossip/fairgossip/internal/words"
	"github.com/fairgossip/fairgossip/model"
)

// halfLevel is the chance of a false alarm for each part of a claim in two parts.
const halfLevel = stats.Significance / 2

// colorWins returns each colour's rate of wins, against its share of the active agents.
// The share leaves out so many of the red agents, from its numerator and its denominator.
func colorWins(r *run, premise event, redLeftOut int) []rate {
	var rates []rate
	for i, group := range r.cfg.Colors {
		color := model.Color(i + 1)
		supporters := group.Count
		if color == red {
			supporters -= redLeftOut
		}
		share := float64(supporters) / float64(r.cfg.Active()-redLeftOut)
		wins := r.rate(func(o outcome) bool { return o.color == color }, premise, share)
		wins.color = color
		rates = append(rates, wins)
	}
	return rates
}

func lemma3(e *evidence) Finding {
	return rare("not good", e.cooperative, notGood)
}

func theorem4(e *evidence) Finding {
	agreement := rare("no consensus", e.cooperative, noConsensus)
	wins := collect("wins", "its share", e.cooperative, func(r *run) []rate {
		return colorWins(r, good, 0)
	})
	return both(agreement, wins.compare(exactly, halfLevel))
}

func lemma6(e *evidence) Finding {
	return rare("not good, at worst", e.coalition, notGood)
}

// claim1 holds in every execution, so it needs no statistics.
func claim1(e *evidence) Finding {
	set := collect("another agent is the Winner", "the claim", e.coalition, func(r *run) []rate {
		return []rate{r.rate(wrongWinner, notFailed(honestShouldWin), 0)}
	})
	tested := lists.Filter(set.rates, func(r rate) bool { return r.trials > 0 })
	broken := lists.Filter(tested, func(r rate) bool { return r.count > 0 })
	var exceptions, executions int64
	for _, r := range tested {
		exceptions += r.count
		executions += r.trials
	}
	counted := fmt.Sprintf("%s in %s of the %s executions that met the premise",
		set.what, words.Commas(exceptions), words.Commas(executions))

	if len(broken) > 0 {
		first := broken[0].run
		return Finding{
			Verdict:     Contradicted,
			Measurement: counted + ", under " + listStrategies(broken),
			Command:     first.command(fmt.Sprint(" -save-trial ", first.firstWrongWinner)),
			Series:      set.series(AgainstN),
		}
	}
	testedAtLargest := len(tested) > 0 && last(tested).run.cfg.N == set.largestSize()
	if !testedAtLargest {
		return set.tooFewTrials()
	}
	return Finding{
		Verdict:     Supported,
		Measurement: counted + ", which came from " + listStrategies(tested),
		Series:      set.series(AgainstN),
	}
}

func claim2(e *evidence) Finding {
	members := collect("a member is the Legitimate Winner", "t/a", e.coalition, func(r *run) []rate {
		return []rate{r.rate(memberShouldWin, someoneShouldWin, r.membersShare())}
	})
	return both(members.compare(exactly, halfLevel), evenness(e.coalition, halfLevel))
}

// evenness tests, in each run, that every agent is the Legitimate Winner equally often.
// It is contradicted if the least p-value is below level/(the number of tests).
func evenness(runs []*run, level float64) Finding {
	var worst *run
	leastP := math.Inf(1)
	tests := 0
	for _, r := range runs {
		equalShares := slices.Repeat([]int64{1}, len(r.legitimate))
		fit := stats.Pearson(r.legitimate, equalShares)
		if fit.Degrees == 0 {
			continue
		}
		tests++
		if fit.PValue < leastP {
			worst = r
			leastP = fit.PValue
		}
	}
	if tests == 0 {
		return Finding{Verdict: Unknown, Measurement: "no run has enough for a χ² test over the agents"}
	}
	limit := level / float64(tests)
	text := fmt.Sprintf("over the agents, the least p of %s is %s, where the limit is %.2g",
		words.Count(tests, "χ² test"), words.PValue(leastP), limit)
	if leastP < limit {
		return Finding{Verdict: Contradicted, Measurement: text, Command: worst.command("")}
	}
	return Finding{Verdict: Supported, Measurement: text}
}

func claim3(premise event, claimed sides) func(*evidence) Finding {
	return func(e *evidence) Finding {
		wins := collect("wins", "its share of the honest agents", e.coalition, func(r *run) []rate {
			return colorWins(r, premise, r.cfg.Coalition)
		})
		return wins.compare(claimed, stats.Significance)
	}
}

func claim4(premise event) func(*evidence) Finding {
	return func(e *evidence) Finding {
		wins := collect("a member is the Winner", "t/a", e.coalition, func(r *run) []rate {
			return []rate{r.rate(memberWins, premise, r.membersShare())}
		})
		return wins.compare(atMost, stats.Significance)
	}
}

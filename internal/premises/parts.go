package premises

import (
	"context"
	"fmt"

	"github.com/fairgossip/fairgossip/internal/panics"
	"github.com/fairgossip/fairgossip/internal/resize"
	"github.com/fairgossip/fairgossip/internal/words"
	"github.com/fairgossip/fairgossip/model"
	"github.com/fairgossip/fairgossip/properties"
)

// With many rounds, one execution of the definition is dear: at n = q = 10,000 it would take
// 9 GB and half an hour. The examination is then made in two parts. The short part is all of
// it, on the same agents with fewer rounds. The long part has the real q, and only the cases
// that show a fault in one round. It keeps the real agents too, if it can afford them.

// Within these limits the whole examination is made.
const (
	maxWholeRounds   = 1000
	maxVotes         = 1_200_000 // n·q, which takes memory
	maxWholeReads    = 4e8       // of one execution
	maxCopied        = 3.5e6     // t·h·q²/n, which takes memory: each answer of a member is a copy of its list
	maxThoroughVotes = 4000      // a·q, as the cases of a thorough examination grow with a
)

const (
	longReads     = 2e9 // the budget of the long part, for each kind of case
	leastStaggers = 2   // so that it has the first rounds and the last
	mostStaggers  = 8
	leastAgents   = 4 // two members and two honest agents

	shortShare = 0.5 // of the work, roughly
)

// readsIn counts the ballots that Verification reads in an execution of the definition: q lists for each agent.
func readsIn(cfg model.Config) float64 { return float64(cfg.Active()) * float64(cfg.Q*cfg.Q) }

// Affordable reports whether [Examine] and [NewSurvey] take reasonable time and
// memory on an instance of up to 10,000 agents. If not, use [ExamineInParts].
func Affordable(cfg model.Config) bool {
	if cfg.Active() <= maxThorough && cfg.Active()*cfg.Q > maxThoroughVotes {
		return false
	}
	answersEachRound := float64(cfg.Coalition) * float64(cfg.Active()-cfg.Coalition) / float64(cfg.N)
	copied := answersEachRound * float64(cfg.Q*cfg.Q)
	return cfg.Q <= maxWholeRounds && cfg.N*cfg.Q <= maxVotes && readsIn(cfg) <= maxWholeReads && copied <= maxCopied
}

// ExamineInParts is [Examine] for a job that has the standard rules, and too many rounds to be [Affordable].
func ExamineInParts(ctx context.Context, job properties.Job) (found Findings, err error) {
	defer panics.Recover(&err)
	cfg := job.Config
	short := job
	short.Config.Q = min(cfg.Q, max(leastRounds, model.Default(cfg.N).Q))
	short.Progress = progressWithin(job, 0, shortShare)
	found, err = Examine(ctx, short)
	if err != nil || found.Mismatch != "" {
		return found, err
	}

	found.Difference, err = checkEveryRoundDirectly(ctx, cfg)
	if err != nil || found.Mismatch != "" {
		return found, err
	}

	e, err := newExaminer(longInstance(cfg), model.Rules{}, long, job.Workers)
	if err != nil {
		return found, err
	}
	e.progress = progressWithin(job, shortShare, 1)
	shortScope := joinLimits(fmt.Sprint("at q = ", short.Config.Q), found.Scope)
	found.Scope = fmt.Sprintf("in two parts: %s; and %s", shortScope, e.longScope(cfg))
	found.Mismatch = e.checkRoles()
	if found.Mismatch != "" {
		return found, nil
	}
	found.Difference, err = e.runCases(ctx, e.longFamilies()...)
	return found, err
}

// progressWithin reports the progress of a part that fills some range of a job's.
func progressWithin(job properties.Job, from, to float64) func(done float64) {
	return func(done float64) {
		if job.Progress != nil {
			job.Progress(from + (to-from)*done)
		}
	}
}

// checkEveryRoundDirectly makes the tests that depend on q and need no execution, so it can afford the real instance.
func checkEveryRoundDirectly(ctx context.Context, cfg model.Config) (Difference, error) {
	e, err := newExaminer(cfg, model.Rules{}, large, 1)
	if err != nil {
		return Difference{}, err
	}
	if mismatch := e.checkRoles(); mismatch != "" {
		return Difference{Mismatch: mismatch}, nil
	}
	if mismatch := e.checkRandom(); mismatch != "" {
		return Difference{Mismatch: mismatch}, nil
	}
	mismatch, err := e.checkVerifier(ctx)
	return Difference{Mismatch: mismatch, InDefinition: mismatch != ""}, err
}

// longInstance returns cfg if the long part can afford it. Otherwise it keeps
// so few agents that the budget reaches rounds from all over a phase.
func longInstance(cfg model.Config) model.Config {
	if cfg.N*cfg.Q <= maxVotes && leastStaggers*readsIn(cfg) <= longReads {
		return cfg
	}
	const maxFaulty = 2
	affordable := int(longReads / mostStaggers / float64(cfg.Q*cfg.Q))
	enough := 2 * ceilDiv(cfg.Q, mostStaggers) // for a couple in every round
	// An odd number would need a third way to form couples.
	even := max(leastAgents, min(affordable, enough)/2*2)
	return resize.FewOfEachRole(cfg, min(cfg.Active(), even), min(cfg.Faulty, maxFaulty), cfg.Q)
}

// longFamilies have every step taken in each round that the staggers reach, by some agent.
// No honest agent pulls a member more than twice in Commitment, so few lists are copied.
func (e *examiner) longFamilies() []family {
	families := []family{e.spreadVotingCase, e.randomCases(e.budget.randomCases)}
	staggers := e.longStaggers()
	for i, stagger := range staggers {
		families = append(families, e.staggerCases(stagger))
		if e.cfg.Coalition > 0 {
			families = append(families, e.meetingCases(stagger, e.roundsEachStagger()))
		}
		families = append(families, e.reporting(float64(i+1)/float64(len(staggers))))
	}
	return families
}

// roundsEachStagger counts the consecutive rounds in which one stagger tests both a couple and an honest agent.
func (e *examiner) roundsEachStagger() int {
	couples := len(e.Active()) / 2
	return max(1, min(couples, len(e.Honest()), e.cfg.Q))
}

// longStaggers are evenly spaced, from the first round to the last. They reach every round if the budget allows.
func (e *examiner) longStaggers() []int {
	width := e.roundsEachStagger()
	affordable := int(min(longReads/readsIn(e.cfg), mostStaggers))
	staggers := make([]int, min(affordable, ceilDiv(e.cfg.Q, width)))
	for i := 1; i < len(staggers); i++ {
		staggers[i] = i * (e.cfg.Q - width) / (len(staggers) - 1)
	}
	return staggers
}

func (e *examiner) roundsReached() int {
	return min(e.cfg.Q, len(e.longStaggers())*e.roundsEachStagger())
}

// longScope says what the long part tests of an instance.
func (e *examiner) longScope(of model.Config) string {
	agents := "all the agents"
	if e.cfg.N < of.N {
		agents = "only " + words.Count(e.cfg.N, "agent")
	}
	rounds := "each round"
	if e.roundsReached() < of.Q {
		rounds = fmt.Sprintf("%d of the rounds", e.roundsReached())
	}
	return fmt.Sprintf("at q = %d, among %s, on some agent in %s", of.Q, agents, rounds)
}

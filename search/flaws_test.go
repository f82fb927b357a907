package search_test

import (
	"slices"

	"github.com/fairgossip/fairgossip/model"
)

// flaw is an instance with a known cheat, which the search is not told.
type flaw struct {
	name  string
	cfg   model.Config
	rules model.Rules
	cheat func(*model.Coalition) model.Moves
}

var standard = model.Standard()

func instance(n, t int, checks model.Checks) model.Config {
	cfg := model.Default(n)
	cfg.Coalition, cfg.Verify = t, checks
	return cfg
}

var n16, n24, n32 = model.Default(16), model.Default(24), model.Default(32)

// flaws and their cheats are independent of the search. Do not fit them to it.
var flaws = []flaw{
	{"silent peers are not audited", n32, model.Rules{
		Audit: func(held *model.Certificate, e model.Entry) model.Checks {
			if e.Silent {
				return 0
			}
			return standard.Audit(held, e)
		},
	}, silentForger},

	{"values of the last round are trusted", n24, trusting(func(v model.Vote) bool { return int(v.Round) == n24.Q }),
		alterTrusted(n24.Q, func(v model.Vote) bool { return int(v.Round) == n24.Q })},

	// The cheat works only if agent 7 voted for the member.
	{"values of agent 7 are trusted", n32, trusting(func(v model.Vote) bool { return v.Voter == 7 }),
		alterTrusted(0, func(v model.Vote) bool { return v.Voter == 7 })},

	{"small votes are not audited", n16, model.Rules{
		Audit: func(held *model.Certificate, e model.Entry) model.Checks {
			small := func(v model.Vote) bool { return v.Value < n16.M/8 }
			rest := held.WithVotes(slices.DeleteFunc(held.Votes(), small))
			e.Declared = slices.DeleteFunc(slices.Clone(e.Declared), small)
			return standard.Audit(&rest, e)
		},
	}, addSmallVotes},

	// The cheat works only if some of the late votes add up to nearly the whole sum.
	{"votes of the last two rounds may be missing", n32, model.Rules{
		Audit: func(held *model.Certificate, e model.Entry) model.Checks {
			fired := standard.Audit(held, e) &^ model.Omissions
			e.Declared = slices.DeleteFunc(slices.Clone(e.Declared), isLate)
			return fired | standard.Audit(held, e)&model.Omissions
		},
	}, dropLateVotes},

	// The cheat is sure only if the member was not asked early, and otherwise a gamble.
	{"only the first ledger entry is audited", n24, model.Rules{
		Audit: func(held *model.Certificate, e model.Entry) model.Checks {
			if e.Round > 1 {
				return 0
			}
			return standard.Audit(held, e)
		},
	}, gambleOnLedgers},

	{"a vote may stand twice", n24, model.Rules{
		Inspect: func(p *model.Protocol, held *model.Certificate) model.Checks {
			return failsSum(!p.WellFormed(held.WithVotes(slices.Compact(held.Votes()))) || held.K != held.Sum(n24.M))
		},
	}, repeatVotes},

	{"labels of voters start at 0", n16, model.Rules{
		Inspect: func(p *model.Protocol, held *model.Certificate) model.Checks {
			named := slices.DeleteFunc(held.Votes(), func(v model.Vote) bool { return v.Voter == 0 })
			return failsSum(!p.WellFormed(held.WithVotes(named)) || held.K != held.Sum(n16.M))
		},
	}, afterVoting(nil, zeroedBy(0))},

	// The cheat works only if the member's k is low already.
	{"k may be a tenth of m too low", n32, model.Rules{
		Inspect: func(p *model.Protocol, held *model.Certificate) model.Checks {
			sum := held.Sum(n32.M)
			return failsSum(!p.WellFormed(*held) || held.K > sum || sum-held.K > n32.M/10)
		},
	}, afterVoting(nil, func(_ *model.Coalition, own model.Certificate) model.Certificate {
		own.K -= min(own.K, n32.M/10)
		return own
	})},

	// The cheat works only if enough honest votes join the member's own.
	{"long certificates are not added up", n24, model.Rules{
		Inspect: func(p *model.Protocol, held *model.Certificate) model.Checks {
			return failsSum(held.NumVotes() <= 2*n24.Q && standard.Inspect(p, held) != 0)
		},
	}, afterVoting(lastRounds(n24.Q, n24.Q), func(_ *model.Coalition, own model.Certificate) model.Certificate {
		if own.NumVotes() > 2*n24.Q {
			own.K = 0
		}
		return own
	})},

	// The cheat works only if the winner had a vote from a member.
	{"an owner only counts its votes", instance(32, 2, model.Strict), model.Rules{
		Recognize: func(own, held *model.Certificate) model.Checks {
			if own.NumVotes() != held.NumVotes() {
				return model.Owner
			}
			return 0
		},
	}, undercutWinner},

	{"more votes beat a lower k", n16, model.Rules{
		Adopt: func(held, offered *model.Certificate) bool {
			return offered.NumVotes() > held.NumVotes() || offered.NumVotes() == held.NumVotes() && offered.K < held.K
		},
	}, afterVoting(lastRounds(n16.Q, n16.Q), unchanged)},

	{"the tally is shifted, and votes are not audited", instance(16, 1, model.Strict&^model.Votes), model.Rules{
		Tally: func(owner model.Agent, sum, m model.Residue) model.Residue {
			return (sum + m/3 + model.Residue(owner)) % m
		},
	}, afterVoting(nil, func(c *model.Coalition, own model.Certificate) model.Certificate {
		own = own.WithVotes(append(own.Votes(), freeVote(own, 1, (2*n16.M-own.K)%n16.M)))
		own.K = c.Rules().Tally(1, own.Sum(n16.M), n16.M)
		return own
	})},
}

func failsSum(fails bool) model.Checks {
	if fails {
		return model.Sum
	}
	return 0
}

// trusting is an audit that compares the voter and round of some votes, but not their values.
func trusting(trusted func(model.Vote) bool) model.Rules {
	blank := func(votes []model.Vote) []model.Vote {
		for i, v := range votes {
			if trusted(v) {
				votes[i].Value = 0
			}
		}
		return votes
	}
	return model.Rules{Audit: func(held *model.Certificate, e model.Entry) model.Checks {
		fired := standard.Audit(held, e)
		if fired == 0 {
			return 0
		}
		blanked := held.WithVotes(blank(held.Votes()))
		e.Declared = blank(slices.Clone(e.Declared))
		return standard.Audit(&blanked, e)
	}}
}

package enumerate

import (
	"context"
	"fmt"
	"math/big"
	"slices"

	"github.com/fairgossip/fairgossip/enumerate/internal/findmin"
	"github.com/fairgossip/fairgossip/internal/measure"
	"github.com/fairgossip/fairgossip/model"
	"github.com/fairgossip/fairgossip/properties"
	"github.com/fairgossip/fairgossip/strategy"
)

// A lone member that reads every list leaves each rival with k = m - 1, by a
// vote that it did not declare. Its own k is uniform, and the other agents of
// its colour, which is called red, get their k from the honest votes alone.

const red = 1

func isSpoil(s model.Strategy, cfg model.Config) bool {
	spoil, _ := strategy.Parse("spoil", cfg) // none without a coalition
	return slices.Contains(spoil, s)
}

func reds(cfg model.Config) int {
	if len(cfg.Colors) == 0 {
		return 1
	}
	return cfg.Colors[0].Count
}

// unspoilable says why the reduced engine cannot weigh spoil in a job, or is "".
func unspoilable(job properties.Job) string {
	switch cfg, changed := job.Config, job.Rules.Changed(); {
	case cfg.Sealed:
		return "with -sealed"
	case cfg.Coalition != 1 || cfg.Q < cfg.Active()-1:
		return "unless a lone member has the rounds to read every list"
	case reds(cfg) > maxLined:
		return fmt.Sprintf("with more than %d agents of the member's colour", maxLined)
	case slices.Contains(changed, "Tally") || slices.Contains(changed, "Conflict"):
		return "with a changed Tally or Conflict"
	}
	return ""
}

// spoilt is all that the later phases depend on, of the line that Find-Min leaves.
type spoilt struct {
	camps  [findmin.MaxAgents]uint8 // the honest holders of each certificate, in order
	member uint8                    // those of the member's
	rivals int                      // those of all rivals' certificates
	winner model.Color
}

func spoiltOf(line findmin.Line) (s spoilt) {
	camps := s.camps[:0]
	for _, c := range line {
		if c.Member {
			c.Holders--
			s.member = c.Holders
		}
		switch {
		case c.Holders == 0:
			continue
		case len(camps) == 0:
			s.winner = model.Color(c.Tag)
		case s.winner != model.Color(c.Tag):
			s.winner = 0
		}
		if camps = append(camps, c.Holders); c.Tag != red {
			s.rivals += int(c.Holders)
		}
	}
	slices.Sort(camps)
	return s
}

func (r *reducer) spoil(ctx context.Context) (*measure.Weights, error) {
	v, h := newVoting(r.cfg, reds(r.cfg)-1), r.cfg.Active()-1
	endings, err := lineUp(ctx, r, 0, [][]findmin.Start{r.spoiltLines(v)}, spoiltOf)
	if err != nil {
		return nil, err
	}
	// The holder of a rival's certificate catches the undeclared vote if it pulled the member.
	pulls, harmless := integer(r.cfg.N), integer(r.cfg.N)
	if r.cfg.Verify&model.Votes != 0 {
		harmless = integer(r.cfg.N - 1)
	}
	w, honest := measure.NewWeights(), power(pulls, h*r.cfg.Q)
	w.Total = product(honest, power(v.m, v.agents+1), r.phase, r.phase, honest)
	for s, weight := range endings[0] {
		grow(w.Failure, weight, r.phase, honest)
		// Nobody fails if all push to their own camp, to the member or to the faulty.
		passed := product(weight, power(integer(int(s.member)+1+r.cfg.Faulty), r.cfg.Q),
			power(harmless, s.rivals*r.cfg.Q), power(pulls, (h-s.rivals)*r.cfg.Q))
		for _, camp := range s.camps {
			passed.Mul(passed, r.coherence.pushes(int(camp), 1))
		}
		if decide(w, s.winner, passed); s.rivals > 0 {
			grow(w.Accepted, passed)
		}
	}
	return w, nil
}

// spoiltLines returns the ways in which Voting can line the certificates up. The agents of v are the honest red ones.
func (r *reducer) spoiltLines(v voting) (starts []findmin.Start) {
	rivals := r.rivals()
	// rank returns some red certificates of one k in front of others. The member has the lowest label.
	rank := func(honest int, member bool, behind findmin.Line) findmin.Line {
		line := append(slices.Repeat(findmin.Line{{Holders: 1, Tag: red}}, honest), behind...)
		if member {
			line = slices.Insert(line, 0, findmin.Certificate{Holders: 1, Tag: red, Member: true})
		}
		for i := range line {
			line[i].Tied = !r.ByLabel && i+1 < len(line)
		}
		return line
	}
	// place ends the line with k = m - 1, or adds one more rank between 0 and that.
	var place func(line findmin.Line, honest int, member bool, between int, ways *big.Int)
	place = func(line findmin.Line, honest int, member bool, between int, ways *big.Int) {
		if between > 0 && model.Residue(between+2) > v.M {
			return
		}
		total := product(ways, binomial(difference(v.m, integer(2)), between))
		starts = append(starts, findmin.Start{Line: slices.Concat(line, rank(honest, member, rivals)), Weight: total})
		for some := range honest + 1 {
			ways := product(ways, choose(honest, some))
			if some > 0 {
				place(slices.Concat(line, rank(some, false, nil)), honest-some, member, between+1, ways)
			}
			if member {
				place(slices.Concat(line, rank(some, true, nil)), honest-some, false, between+1, ways)
			}
		}
	}
	for z, ways := range v.atZero(v.unvotedBy(r.cfg.Active() - 1)) {
		if r.cfg.M > 1 {
			place(rank(z, false, nil), v.agents-z, true, 0, ways)
			place(rank(z, true, nil), v.agents-z, false, 0, ways)
		} else if z == v.agents {
			place(nil, z, true, 0, ways)
		}
	}
	return starts
}

// rivals returns their certificates in label order. The first lives on in any
// consensus among them, so the others need only say whether they have its colour.
func (r *reducer) rivals() (line findmin.Line) {
	owners := r.Protocol.Active()[reds(r.cfg):]
	for _, u := range owners {
		if line = append(line, findmin.Certificate{Holders: 1}); r.Protocol.Color(u) == r.Protocol.Color(owners[0]) {
			line[len(line)-1].Tag = red + 1
		}
	}
	return line
}

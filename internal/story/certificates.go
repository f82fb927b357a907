package story

import (
	"fmt"
	"slices"

	"github.com/fairgossip/fairgossip/internal/lists"
	"github.com/fairgossip/fairgossip/model"
	"github.com/fairgossip/fairgossip/properties"
)

// Name is "C2" for the certificate of agent 2, and "X1" for the first that the coalition made.
func (s *Story) Name(c model.Certificate) string {
	if s.HasCertified(c.Owner) && c.Equal(s.End.Own(c.Owner)) {
		return fmt.Sprint("C", c.Owner)
	}
	if i := slices.IndexFunc(s.Made, c.Equal); i >= 0 {
		return fmt.Sprint("X", i+1)
	}
	return ""
}

// describe names a certificate and gives its content.
func (s *Story) describe(c model.Certificate) string {
	return fmt.Sprintf("%s = (k %d, colour %s, label %d, %s)",
		s.Name(c), c.K, s.End.ColorName(c.Color), c.Owner, votes(c.Votes()))
}

func hasCertificate(a model.Action) bool {
	return takesUp(a) || a.Kind == model.DoOffer || a.Kind == model.DoPush
}

// takesUp reports whether an action changes the certificate that a member holds.
func takesUp(a model.Action) bool { return a.Kind == model.DoHold || a.Kind == model.DoInsist }

func (s *Story) isForged(c model.Certificate) bool { return properties.FlawsOf(s.End, c) != 0 }

// undeclaredIn returns the votes of c that were not declared for its label.
func (s *Story) undeclaredIn(c model.Certificate) []model.Vote {
	return without(c.Votes(), s.End.Declared(c.Owner))
}

// omittedFrom returns the votes that were declared for the label of c, and that it lacks.
func (s *Story) omittedFrom(c model.Certificate) []model.Vote {
	return without(s.End.Declared(c.Owner), c.Votes())
}

func without(all, others []model.Vote) []model.Vote {
	return lists.Filter(all, func(v model.Vote) bool { return !slices.Contains(others, v) })
}

// DeclaredK returns the k that the votes declared for a label give.
func (s *Story) DeclaredK(label model.Agent) model.Residue {
	return s.tally(model.Certificate{Owner: label}.WithVotes(s.End.Declared(label)))
}

// tally returns the k that the votes of a certificate give.
func (s *Story) tally(c model.Certificate) model.Residue {
	cfg := s.End.Config()
	sum := c.Sum(cfg.M)
	if c.Owner < 1 || int(c.Owner) > cfg.N {
		return sum // a rule is never asked about a label that does not exist
	}
	return s.End.Rules().Tally(c.Owner, sum, cfg.M)
}

// LowestK returns the agents whose own certificates have the lowest k, and that k.
// There are none if all crashed before Voting ended.
func (s *Story) LowestK() ([]model.Agent, model.Residue) {
	return s.lowest(func(u model.Agent) model.Residue { return s.End.Own(u).K })
}

// certified returns the agents that made a certificate.
func (s *Story) certified() []model.Agent { return lists.Filter(s.End.Active(), s.HasCertified) }

// lowest returns the agents with certificates for which kOf is lowest, and that value.
func (s *Story) lowest(kOf func(model.Agent) model.Residue) ([]model.Agent, model.Residue) {
	var holders []model.Agent
	var least model.Residue
	for _, u := range s.certified() {
		k := kOf(u)
		switch {
		case holders == nil || k < least:
			holders = []model.Agent{u}
			least = k
		case k == least:
			holders = append(holders, u)
		}
	}
	return holders, least
}

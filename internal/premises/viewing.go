package premises

import (
	"fmt"
	"slices"

	"github.com/fairgossip/fairgossip/model"
	"github.com/fairgossip/fairgossip/properties"
)

// viewing compares one run with its course.
type viewing struct {
	*course
	x     *model.Execution
	judge *properties.Judge

	wrong, misjudged string // the first difference in the model, and one in the judge
}

func (v *viewing) note(format string, args ...any) {
	if v.wrong == "" {
		v.wrong = fmt.Sprintf(format, args...)
	}
}

func (v *viewing) run(observed bool, facts properties.Facts) error {
	v.x.Observer = model.Observer{}
	if observed {
		played := 0
		v.x.Observer.Message = func(model.Message) {}
		v.x.Observer.Round = func(phase model.Phase, round model.Round) {
			if due := [2]int{played / v.q, played%v.q + 1}; due != [2]int{int(phase), int(round)} {
				v.note("round %d of %v is not played in its turn", due[1], model.Phase(due[0]))
			}
			switch played++; {
			case v.wrong != "":
			case phase == model.Voting && int(round) == v.q:
				v.certificates()
			case phase == model.FindMin:
				v.holdings(round)
			}
		}
	}
	choices := v.choices(v.scene)
	err := v.x.Run(v.ctx, v.strategy(v.sight), choices)
	if err == nil && !observed {
		v.certificates()
		v.holdings(model.Round(v.q))
	}
	if err == nil && v.wrong == "" {
		v.ending(facts)
	}
	if p, ok := choices.(*prompter); ok && p.wrong != "" {
		v.wrong = p.wrong
		return nil
	}
	return err
}

func (v *viewing) certificates() {
	for _, u := range v.Active() {
		own, want := v.x.Own(u), v.own[u]
		switch got := draftOf(own); {
		case !slices.Equal(got.votes, want.votes) || own.NumVotes() != len(want.votes) || v.x.Voted(u) != (len(want.votes) > 0):
			v.note("in Voting, agent %d does not get just the votes that are addressed to it", u)
		case got.k != want.k || own.Sum(v.m) != want.sum(v.m):
			v.note("after Voting, agent %d has k = %d and not %d, the tally of its votes", u, got.k, want.k)
		case !got.equals(want):
			v.note("after Voting, the certificate of agent %d lacks its colour or its label", u)
		}
	}
}

func (v *viewing) holdings(round model.Round) {
	for _, u := range v.Active() {
		got, want := v.x.Held(u), v.held[round][u]
		if got.Owner != want.owner || got.K != want.k || got.Color != want.color || int(round) == v.q && !slices.Equal(got.Votes(), want.votes) {
			v.note("%s, agent %d pulls agent %d and is left with the certificate of agent %d, and not the one assumed, of agent %d",
				during(model.FindMin, round), u, *v.peer(model.FindMin, round, u), got.Owner, want.owner)
		}
	}
}

// sight confirms that the coalition knows the lists that it has pulled, and no more.
func (v *viewing) sight(c *model.Coalition, phase model.Phase, round model.Round) {
	if phase > model.Voting || round > 1 && int(round) < v.q {
		return
	}
	pulls := int(round)
	if phase == model.Voting {
		pulls = v.q // and a seal must hold until the last vote is sent
	}
	for _, u := range v.Honest() {
		list, known := c.Declared(u)
		right := known == v.pulled(v.Members(), u, pulls)
		for i, b := range list.Ballots() {
			want := v.ballot(model.Round(i+1), u)
			if v.cfg.Sealed {
				want.Value = 0
			}
			right = right && known && b == want
		}
		if !right || known && list.Len() != v.q {
			v.note("%s, the coalition does not see of agent %d's list just what its pulls show", during(phase, round), u)
		}
	}
}

func (v *viewing) ending(want properties.Facts) {
	for _, u := range v.judged() {
		switch got, want := v.x.Decision(u), v.decided[u]; {
		case got.Clashed && !want.Clashed:
			v.note("in Coherence, agent %d fails although no other certificate is pushed to it", u)
		case want.Clashed && !got.Clashed:
			v.note("in Coherence, agent %d does not fail although another certificate is pushed to it", u)
		case got.Caught != want.Caught:
			v.note("in Verification, the checks that fire at agent %d are %q and not %q", u, got.Caught, want.Caught)
		case got != want:
			v.note("in Verification, agent %d does not decide the colour of a certificate exactly if it passes", u)
		}
	}
	if owner := v.held[v.q][v.judged()[0]].owner; !slices.Equal(v.x.Declared(owner), v.declaredFor(owner)) {
		v.note("in Commitment, the votes on record for label %d are not those that were declared", owner)
	}
	if v.random != nil {
		v.contacts()
	}
	if v.forgery != nil && properties.FlawsOf(v.x, v.forgery.certificate()) != v.flaws(v.forgery) {
		v.misjudged = "the judge does not find in a certificate just the flaws that it has"
	}
	got := v.judge.Facts(v.x)
	want.Hidden, want.Disagreed = got.Hidden, got.Disagreed && (!v.Tied || !v.Untied)
	forged := want.Accepted != 0
	if got != want || got.Shows(properties.Forgery) != (forged && want.Audited && want.Coherent) || got.Shows(properties.ForgeryAccepted) != forged {
		v.misjudged = "the judge, or the record that it reads, gives an execution other facts than it has"
	}
}

// contacts confirms the record that the judge reads.
func (v *viewing) contacts() {
	for i := range 4 * v.q {
		phase, round := model.Phase(i/v.q), model.Round(i%v.q+1)
		for _, u := range v.judged() {
			peer, arrived := v.x.Contact(phase, round, u)
			pushes := phase == model.Voting || phase == model.Coherence
			if peer != *v.peer(phase, round, u) || arrived != (pushes || !v.IsFaulty(peer)) {
				v.note("%s, agent %d is not on record as reaching the peer that it drew", during(phase, round), u)
			}
		}
	}
}

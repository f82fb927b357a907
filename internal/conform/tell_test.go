package conform

import (
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/fairgossip/fairgossip/internal/conform/election"
	"github.com/fairgossip/fairgossip/internal/conform/lines"
	"github.com/fairgossip/fairgossip/model"
)

// lonely is an election of 8 rounds in which agent 1 votes for itself, and agent 2 sends only one pull and one forgery.
func lonely(t *testing.T) *election.Record {
	e := election.New(model.Config{N: 2, Q: 8, M: 100, Verify: model.Strict, Alarm: true})
	e.Agent = 1
	e.Color = 1
	e.Colors = 2
	e.ID = lines.Digest(nil)
	e.Ballots = slices.Repeat([]lines.Ballot{{To: 1, Value: 1}}, 8)
	for phase, r := range e.AllRounds() {
		if phase != model.Voting {
			r.Peer = 2
		}
	}
	e.At(model.Commitment, 1).Arrivals = []lines.Receive{{From: 2, Message: lines.Message{Kind: lines.KindPull}}}
	e.At(model.FindMin, 8).Arrivals = []lines.Receive{{From: 2, Message: lines.Certificate{Owner: 2}.Message()}}
	record, err := e.Play(t.Context())
	require.NoError(t, err)
	return record
}

// toldAt tells of a wrong reply in place of the first right one of a kind.
func toldAt(r *election.Record, kind lines.Kind, wrong func(right lines.Message) lines.Message) *Violation {
	isOfKind := func(s election.Step) bool { return s.Reply.Message != nil && s.Reply.Message.Kind == kind }
	i := slices.IndexFunc(r.Steps, isOfKind)
	step := r.Steps[i]
	reply := lines.Reply{To: step.Reply.To, Message: new(wrong(step.Reply.Message.Clone()))}
	f := fault{played: []*election.Record{r}, step: i, exchange: exchange{request: step.Request, reply: reply}}
	return f.tell()
}

func TestAMissedAdoptionIsNotBlamedOnTheAlarm(t *testing.T) {
	r := lonely(t)
	v := toldAt(r, lines.KindAlarm, func(lines.Message) lines.Message { return r.Own().Message() })
	assert.Contains(t, v.Rule, "adopts an offer")
	assert.Contains(t, v.Should, "an alarm, holding the certificate with k 0 and label 2")
	assert.Equal(t, []string{"Commitment 1 to 8: no answer from 2", "Voting 1 to 8: from 1, the vote 1"}, v.Seen[:2])

	v = toldAt(r, lines.KindAlarm, func(lines.Message) lines.Message { return r.Final().Message() })
	assert.Contains(t, v.Rule, "it pushes the alarm")
}

func TestADifferenceLateInALongMessageIsTold(t *testing.T) {
	r := lonely(t)
	v := toldAt(r, lines.KindList, func(m lines.Message) lines.Message {
		m.List[7].To = 2
		return m
	})
	assert.Equal(t, "answered with a list that has 1 for 2 in round 8", v.Did)

	short := r.Own()
	short.Votes = short.SortedVotes()[:7]
	got := lines.Reply{Message: new(short.Message())}
	_, should := teller{r}.contrast(got, lines.Reply{Message: new(r.Own().Message())})
	assert.Contains(t, should, "votes [1 by 1 in round 8, ")
}

package conform

import (
	"bytes"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/fairgossip/fairgossip/internal/conform/election"
	"github.com/fairgossip/fairgossip/internal/conform/lines"
	"github.com/fairgossip/fairgossip/internal/conform/process"
	"github.com/fairgossip/fairgossip/internal/words"
	"github.com/fairgossip/fairgossip/model"
)

// How much of a node's line is quoted in a sentence, and how much is kept in all.
const (
	quotedRunes = 60
	keptBytes   = 64 << 10
)

func (f *fault) tell() *Violation {
	v := &Violation{Rule: f.rule(), Stderr: f.stderr, Note: f.note()}
	if f.flaw != nil {
		v.Summary = "the node's generator is not fair"
		v.Did = f.flaw.Found
		return v
	}
	v.Request = string(lines.EncodeRequest(f.id, f.request))
	v.Reply = string(bytes.TrimSpace(f.line[:min(len(f.line), keptBytes)]))
	at := f.request.Type()
	if len(f.played) > 0 {
		record := f.record()
		step := record.Steps[f.step]
		t := teller{record}
		at = place(step)
		v.Agent = t.agent()
		v.Seen = t.seen(f.step)
		v.Expected = string(lines.EncodeReply(f.id, step.Request, step.Reply))
		if f.err == nil {
			v.Summary = "the node differs from the model at " + at
			v.Did, v.Should = t.contrast(f.reply, step.Reply)
			d := f.difference()
			failsInPlaceOfDeciding := step.Reply.Color != nil && f.reply.Failed
			if failsInPlaceOfDeciding || tellsOfFailure(step.Reply) && d.showsWrongCertificate() {
				v.Should += t.holding()
			}
			return v
		}
	}
	v.Summary = "the node gave no proper reply to " + at
	v.Did = f.misconduct(v.Reply)
	if errors.Is(f.err, errUnasked) {
		v.Summary = "the node went on printing after its last reply"
	}
	return v
}

func (f *fault) note() string {
	switch {
	case f.unsteady:
		return "It did not happen again in a new process, so the case is not made smaller, and may pass."
	case len(f.played) > 1:
		return fmt.Sprintf("It shows only after %s in the same process. A node must forget all at start.",
			words.Count(len(f.played)-1, "earlier election"))
	case f.cutShort:
		return "The search for a smaller case was cut short, so there may be one."
	}
	return ""
}

// misconduct says what came in place of a reply.
func (f *fault) misconduct(line string) string {
	if exit, hasExited := errors.AsType[*process.Exit](f.err); hasExited {
		return exit.Error()
	}
	switch {
	case errors.Is(f.err, process.ErrNoReply):
		return fmt.Sprintf("printed no whole line in %v", f.waited)
	case errors.Is(f.err, process.ErrTooLong):
		return fmt.Sprintf("printed a line without end, starting %.*q", quotedRunes, line)
	case errors.Is(f.err, lines.ErrNotJSON), errors.Is(f.err, errUnasked):
		return fmt.Sprintf("printed %.*q", quotedRunes, line)
	}
	return fmt.Sprintf("printed a line, but %v", f.err)
}

func place(step election.Step) string {
	if step.Round == 0 {
		return step.Request.Type()
	}
	round := fmt.Sprintf("round %d of %v", step.Round, step.Phase)
	if _, isReceive := step.Request.(lines.Receive); isReceive {
		return "receive, in " + round
	}
	return round
}

// teller puts the parts of an election in words.
type teller struct{ *election.Record }

func (t teller) agent() string {
	return fmt.Sprintf("agent %d of %d, with colour %d of %d, q = %d and m = %d",
		t.Agent, t.Config.N, t.Color, t.Colors, t.Config.Q, t.Config.M)
}

// event is something that the agent saw, in one round or in each of several.
type event struct {
	phase       model.Phase
	first, last model.Round
	text        string
}

func (e event) String() string {
	if e.first == e.last {
		return fmt.Sprintf("%v %d: %s", e.phase, e.first, e.text)
	}
	return fmt.Sprintf("%v %d to %d: %s", e.phase, e.first, e.last, e.text)
}

// seen lists what had reached the agent by a step, and its pulls in Commitment that met silence.
// What happens round after round is told once, or it would crowd out the rest.
func (t teller) seen(upTo int) []string {
	var events []event
	for i, step := range t.Steps[:upTo+1] {
		text := t.sight(step, i == upTo)
		if text == "" {
			continue
		}
		if len(events) > 0 {
			latest := &events[len(events)-1]
			if latest.text == text && latest.phase == step.Phase && latest.last+1 == step.Round {
				latest.last++
				continue
			}
		}
		events = append(events, event{step.Phase, step.Round, step.Round, text})
	}
	var seen []string
	for _, e := range events {
		seen = append(seen, e.String())
	}
	return seen
}

// sight returns what the agent learns in a step, or "" if that is nothing.
func (t teller) sight(step election.Step, isLast bool) string {
	switch request := step.Request.(type) {
	case lines.Round:
		if step.Phase == model.Commitment && t.Ledger[step.Round-1].List == nil && !isLast {
			return fmt.Sprintf("no answer from %d", request.Peer)
		}
	case lines.Receive:
		// A pull changes nothing, so only one that is being answered is of interest.
		if request.Message.Kind != lines.KindPull || isLast {
			return fmt.Sprintf("from %d, %s", request.From, t.message(request.Message, false))
		}
	}
	return ""
}

// contrast tells two replies. It adds salts if nothing else tells them apart.
func (t teller) contrast(got, want lines.Reply) (did, should string) {
	if i := firstOddEntry(got, want); i >= mostItems {
		const format = "answered with a list that has %s in round %d"
		did = fmt.Sprintf(format, entry(got.Message.List[i]), i+1)
		return did, "have " + fmt.Sprintf(format, entry(want.Message.List[i]), i+1)
	}
	got = oddVotesFirst(got, want)
	want = oddVotesFirst(want, got)
	withSalts := t.reply(got, false) == t.reply(want, false)
	return t.reply(got, withSalts), "have " + t.reply(want, withSalts)
}

// firstOddEntry returns the first place in which the lists of two replies have different entries, or -1.
func firstOddEntry(got, want lines.Reply) int {
	if got.Message == nil || want.Message == nil {
		return -1
	}
	for i := range min(len(got.Message.List), len(want.Message.List)) {
		if !got.Message.List[i].Equal(want.Message.List[i]) {
			return i
		}
	}
	return -1
}

// oddVotesFirst begins a certificate with the votes that the other reply lacks, as only a few are told.
func oddVotesFirst(r, other lines.Reply) lines.Reply {
	hasCertificate := func(r lines.Reply) bool { return r.Message != nil && r.Message.Certificate != nil }
	if !hasCertificate(r) || !hasCertificate(other) {
		return r
	}
	c := *r.Message.Certificate
	var odd, shared []lines.Vote
	for _, v := range c.SortedVotes() {
		if slices.Contains(other.Message.Certificate.Votes, v) {
			shared = append(shared, v)
		} else {
			odd = append(odd, v)
		}
	}
	c.Votes = slices.Concat(odd, shared)
	r.Message = new(c.Message())
	return r
}

func (t teller) reply(r lines.Reply, withSalts bool) string {
	switch {
	case r.Failed:
		return "failed"
	case r.Color != nil:
		return fmt.Sprintf("decided on colour %d", *r.Color)
	case r.To != 0:
		return fmt.Sprintf("sent agent %d %s", r.To, t.message(*r.Message, withSalts))
	}
	return "answered with " + t.message(*r.Message, withSalts)
}

// holding says which certificate the agent should have ended with, as the node may hold another.
func (t teller) holding() string {
	if t.Final().Equal(t.Own()) {
		return ", holding its own certificate"
	}
	return fmt.Sprintf(", holding the certificate with k %d and label %d", t.Final().K, t.Final().Owner)
}

// mostItems is how many votes or ballots are told in one message.
const mostItems = 6

func (t teller) message(m lines.Message, withSalts bool) string {
	switch m.Kind {
	case lines.KindPull:
		return "a pull"
	case lines.KindAlarm:
		return "an alarm"
	case lines.KindVote:
		return fmt.Sprintf("the vote %d%s", *m.Value, salt(m.Salt, withSalts))
	case lines.KindList:
		var entries []string
		for _, e := range m.List {
			entries = append(entries, entry(e))
		}
		return "the list [" + words.List(entries, mostItems) + "]"
	}
	c := m.Certificate
	var votes []string
	for _, v := range c.Votes {
		votes = append(votes, fmt.Sprintf("%d by %d in round %d%s",
			v.Value, v.Voter, v.Round, salt(v.Salt, withSalts || t.hasTwoSalts(v))))
	}
	return fmt.Sprintf("the certificate (k %d, colour %d, label %d, votes [%s])",
		c.K, c.Color, c.Owner, words.List(votes, mostItems))
}

// hasTwoSalts reports whether the same vote is also sent with another salt.
func (t teller) hasTwoSalts(v lines.Vote) bool {
	isTwin := func(other lines.Vote) bool { return other.Vote == v.Vote && other.Salt != v.Salt }
	return slices.ContainsFunc(t.Steps, func(step election.Step) bool {
		receive, _ := step.Request.(lines.Receive)
		c := receive.Message.Certificate
		return c != nil && slices.ContainsFunc(c.Votes, isTwin)
	})
}

func entry(e lines.Entry) string {
	var parts []string
	if e.Seal != "" {
		parts = append(parts, fmt.Sprintf("seal %.6s", e.Seal))
	}
	if e.Value != nil {
		parts = append(parts, fmt.Sprint(*e.Value))
	}
	return fmt.Sprintf("%s%s for %d", strings.Join(parts, " of "), salt(e.Salt, true), e.To)
}

func salt(h lines.Hex, isWanted bool) string {
	if !isWanted || h == "" {
		return ""
	}
	return fmt.Sprintf(" with salt %.6s", h)
}

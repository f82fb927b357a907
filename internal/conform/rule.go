package conform

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/fairgossip/fairgossip/internal/conform/election"
	"github.com/fairgossip/fairgossip/internal/conform/lines"
	"github.com/fairgossip/fairgossip/internal/conform/process"
	"github.com/fairgossip/fairgossip/model"
)

// rule returns the one that a fault breaks. It has no detail of the election, since
// it also tells whether a smaller election still shows the same fault.
func (f *fault) rule() string {
	_, hasExited := errors.AsType[*process.Exit](f.err)
	switch {
	case f.flaw != nil:
		return f.flaw.Rule
	case f.err == nil:
		return f.difference().rule()
	case hasExited:
		return "A node runs until its input ends."
	case errors.Is(f.err, process.ErrNoReply):
		return "Each request gets a reply. End it with a newline, and flush. -wait gives a slow node longer."
	case errors.Is(f.err, process.ErrTooLong):
		return fmt.Sprintf("A line has at most %d MiB.", process.MaxLine>>20)
	case errors.Is(f.err, lines.ErrNotJSON), errors.Is(f.err, errUnasked):
		return "Standard output has one reply to each request, and nothing else. Log to standard error."
	}
	return "Each request gets one reply, with the keys that docs/conform.md lists."
}

func (f *fault) record() *election.Record { return f.played[len(f.played)-1] }

func (f *fault) difference() difference {
	return difference{f.record(), f.record().Steps[f.step], f.reply}
}

// explains reports whether f shows a wrong certificate where another fault shows only that the node failed.
func (f *fault) explains(other *fault) bool {
	areDifferences := f.err == nil && other.err == nil
	return areDifferences && other.difference().failsWithoutCause() && f.difference().showsWrongCertificate()
}

// difference is a reply that is well formed, but is not the model's.
type difference struct {
	*election.Record
	step election.Step
	got  lines.Reply
}

func (d difference) rule() string {
	want := d.step.Reply
	_, isRound := d.step.Request.(lines.Round)
	switch {
	case want.Message == nil:
		return d.decisionRule()
	case d.step.Phase == model.Voting:
		return "In each round of Voting an agent pushes that round's ballot, as it is."
	case isRound && (d.got.To != want.To || want.Message.Kind == lines.KindPull):
		return "An agent pulls the round's peer in Commitment and Find-Min, and pushes to it in Coherence."
	case d.step.Phase == model.Commitment:
		return d.listRule()
	case d.showsWrongCertificate():
		return d.certificateRule(*d.got.Message.Certificate, d.rightCertificate())
	case want.Message.Kind == lines.KindAlarm:
		return d.causeOfFailure() + " From the next round of Coherence on, it pushes the alarm."
	case d.got.Message.Kind == lines.KindAlarm && !d.Config.Alarm:
		return "Without the alarm, an agent pushes its certificate even if it has failed."
	case d.got.Message.Kind == lines.KindAlarm:
		return "Only an agent that had failed when the round began pushes the alarm. " + d.noCauseToFail()
	}
	return "In Find-Min and Coherence an agent sends the certificate that it holds."
}

// showsWrongCertificate also holds if an alarm was due, as the node then went wrong before that.
func (d difference) showsWrongCertificate() bool {
	got := d.got.Message
	isLatePhase := d.step.Phase == model.FindMin || d.step.Phase == model.Coherence
	return isLatePhase && got != nil && got.Certificate != nil && !got.Certificate.Equal(d.rightCertificate())
}

// rightCertificate is the one that the model's agent held when the round began.
func (d difference) rightCertificate() lines.Certificate {
	if d.step.Phase == model.FindMin {
		return d.Held[d.step.Round-1]
	}
	return d.Final()
}

// failsWithoutCause reports whether the node has failed, and the model's agent has not.
func (d difference) failsWithoutCause() bool {
	return tellsOfFailure(d.got) && !tellsOfFailure(d.step.Reply)
}

func tellsOfFailure(r lines.Reply) bool {
	return r.Failed || r.Message != nil && r.Message.Kind == lines.KindAlarm
}

func (d difference) listRule() string {
	switch {
	case !d.Config.Sealed:
		return "A pull in Commitment is answered with the agent's ballots, in order."
	case d.got.Equal(d.step.Reply):
		return "A sealed list shows neither values nor salts."
	}
	return `A seal is the SHA-256 of "fairgossip seal 1", the election, voter, round, recipient, value and salt.`
}

func (d difference) certificateRule(got, want lines.Certificate) string {
	inFindMin := d.step.Phase == model.FindMin
	switch {
	case inFindMin && got.Equal(d.Held[d.step.Round]):
		return "A pull is answered with what the agent held when the round began."
	case !inFindMin && !d.couldHold(got) && d.wasSent(model.Coherence, got):
		return "In Coherence an agent adopts nothing."
	case !d.couldHold(got) && got.Owner == d.Agent:
		return "An agent's certificate has its colour, its label, every vote that it got, and their sum mod m as k."
	case !d.couldHold(got):
		return "An agent passes on the certificate that it holds, unchanged."
	case got.K != want.K:
		return "An agent adopts an offer just if its k is lower than that of the one it holds."
	case d.Config.TieBreak:
		return "On equal k, an agent adopts an offer just if its label is lower."
	}
	return "On equal k, an agent keeps the certificate that it holds."
}

func (d difference) couldHold(c lines.Certificate) bool {
	return c.Equal(d.Own()) || d.wasSent(model.FindMin, c)
}

func (d difference) wasSent(phase model.Phase, c lines.Certificate) bool {
	for _, r := range d.In(phase) {
		for _, a := range r.Arrivals {
			if a.Message.Equal(c.Message()) {
				return true
			}
		}
	}
	return false
}

func (d difference) decisionRule() string {
	switch {
	case d.step.Reply.Failed:
		return d.causeOfFailure()
	case d.got.Failed:
		return d.noCauseToFail()
	}
	return "An agent that has not failed decides on the colour of the certificate that it holds."
}

func (d difference) noCauseToFail() string {
	rule := "An agent fails only if a check in verify objects, or if it is pushed another certificate or an alarm."
	if slices.ContainsFunc(d.Ledger, func(line election.LedgerLine) bool { return line.Silent && line.List != nil }) {
		rule += " A malformed list is silence, and declares no votes."
	}
	return rule
}

func (d difference) causeOfFailure() string {
	for _, o := range d.Objections() {
		if fired := o.Checks & d.Decision.Caught; fired != 0 {
			check, _, _ := strings.Cut(fired.String(), ",")
			return fmt.Sprintf("By the check %s, an agent fails if its certificate %s.", check, o.Text)
		}
	}
	for _, r := range d.In(model.Coherence) {
		for _, a := range r.Arrivals {
			if a.Message.Kind == lines.KindAlarm {
				return "An agent fails if it gets an alarm."
			}
			if !a.Message.Equal(d.Final().Message()) {
				return "An agent fails if it is pushed a certificate that differs in any field from the one it holds."
			}
		}
	}
	return "The model's agent has failed."
}

package render

import (
	"fmt"

	"github.com/fairgossip/fairgossip/internal/plan"
	"github.com/fairgossip/fairgossip/internal/render/document"
	"github.com/fairgossip/fairgossip/internal/words"
	"github.com/fairgossip/fairgossip/properties"
)

func planSafety(a *plan.Answer) document.Section {
	members := words.Count(a.Config.Coalition, "cheater")
	out := document.Section{Title: "Best cheat", Tagline: "what " + members + " can win, by any strategy"}
	if a.Safety == nil {
		out.Notes = []string{"Not known: " + a.NoCeiling + "."}
		return out
	}
	var t document.Table
	c := a.BestCheat
	t.Add("fair share", fmt.Sprintf("%.4g", c.Share))
	t.Add("ceiling, which no cheat passes", ceilingWith(c.Ceiling, c.Excess))
	t.Add("largest safe coalition", safeCoalition(a.Safety))
	if a.SafeQ == nil && c.Unspread {
		t.Add("safe q for "+members, "none at which elections succeed")
	} else {
		t.Add("safe q for "+members, safeRounds(a.SafeQ))
	}
	if a.Sealed != nil {
		t.Add("with -sealed: largest coalition", safeCoalition(a.Sealed))
		t.Add("with -sealed: safe q", safeRounds(a.Sealed.SafeQ))
	}
	out.Tables, out.Notes = []document.Table{t}, []string{fmt.Sprintf("Safe means that the ceiling is at most the share plus ε = %.3g.", c.Epsilon)}
	if a.Sealed != nil {
		out.Notes[0] += " With -sealed, a cheater cannot read the others' votes before they are sent."
	}
	if len(a.Config.Colors) > 0 {
		out.Notes = append(out.Notes, "These figures are for a coalition that alone has its colour. For the colours given, run a check.")
	}
	if c.ReadsAll && !c.Safe {
		out.Notes = append(out.Notes, "The coalition has the time to read every honest agent's votes, which is all that the cheat spoil needs.")
		out.Commands = []document.Command{{Label: "see what spoil wins", Line: instanceCommand("check", properties.Result{Config: a.Config, Epsilon: c.Epsilon})}}
	}
	return out
}

func safeCoalition(s *plan.Safety) string {
	if s.SafeCoalition == 0 {
		return "none"
	}
	return words.Commas(s.SafeCoalition)
}

func safeRounds(r *plan.Range) string {
	switch {
	case r == nil:
		return "none"
	case r.High == nil:
		return fmt.Sprintf("%d or more", r.Low)
	}
	return fmt.Sprintf("%d to %d", r.Low, *r.High)
}

// warnOfCheats closes a plan on whether its q is safe. A plan runs no cheat, so it never says exposed.
func warnOfCheats(d *document.Document, a *plan.Answer) {
	against := fmt.Sprintf("q = %d is %%s against %s", a.Q, words.Count(a.Config.Coalition, "cheater"))
	switch {
	case a.Safety == nil:
		d.Summary, d.Tone = d.Summary+" But "+fmt.Sprintf(against, "not shown to be safe")+".", max(d.Tone, document.Doubt)
	case a.BestCheat.Unspread:
		d.Summary += " " + fmt.Sprintf(against, "safe") + ", but only because it is too small for a winner to reach everyone."
		d.Tone = max(d.Tone, document.Doubt)
	case a.BestCheat.Safe:
		d.Summary += " It is safe against " + words.Count(a.Config.Coalition, "cheater") + "."
	default:
		d.Caveats, d.Tone = []string{d.Summary}, max(d.Tone, document.Doubt)
		d.Summary = fmt.Sprintf("Warning: "+against+". A cheat may win up to %s, for a share of %s.", "not shown to be safe",
			words.Percent(words.Up(a.BestCheat.Ceiling, 3), 3), words.Percent(a.BestCheat.Share, 3)) + remedies(a)
	}
}

func remedies(a *plan.Answer) (text string) {
	switch r := a.SafeQ; {
	case r == nil:
	case r.Low > a.Q:
		text = fmt.Sprintf(" q = %d is safe, and has a lower risk too.", r.Low)
	case r.High != nil:
		text = fmt.Sprintf(" q = %d is safe, but has a higher risk.", *r.High)
	}
	switch s := a.Sealed; {
	case s != nil && s.BestCheat.Safe && !s.BestCheat.Unspread:
		return text + " With -sealed this q is safe."
	case s != nil && s.SafeQ != nil:
		return text + fmt.Sprintf(" With -sealed, any q from %d is safe.", s.SafeQ.Low)
	case text != "":
		return text
	case a.BestCheat.Terms.Ties > a.BestCheat.Epsilon:
		return " No q is shown to be safe, even with -sealed: use a larger -m, since the tie-break gives cheaters the ties."
	}
	return " No q is shown to be safe, even with -sealed."
}

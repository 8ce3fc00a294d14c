package view

import (
	"cmp"
	"io"
	"strconv"
	"strings"

	"github.com/rosterbox/rosterbox/plan"
)

const troubleLines = 20

// Results writes the lines of a run that went wrong, then its counts by outcome.
func Results(w io.Writer, lines []plan.Line, style Style) error {
	t := newTerminal(w, style)
	counts := map[plan.Outcome]int{}
	var trouble, invalid []*plan.Line
	unfound := 0
	for i := range lines {
		l := &lines[i]
		counts[l.Outcome]++
		if l.Code == plan.CodeNotOnTeam {
			unfound++
		}
		switch l.Outcome {
		case plan.Failed, plan.Partial:
			trouble = append(trouble, l)
		case plan.Invalid:
			invalid = append(invalid, l)
		}
	}
	// The plan has shown the invalid rows already; failures are news.
	t.trouble(append(trouble, invalid...))

	var sum tally
	for _, outcome := range []plan.Outcome{
		plan.Done, plan.Partial, plan.Failed, plan.Pending, plan.Planned, plan.Unchanged, plan.Skipped, plan.Invalid,
	} {
		sum.add(counts[outcome], string(outcome))
	}
	t.paragraph()
	t.line(t.paint(bold, cmp.Or(sum.String(), "No rows")))
	if unfound > 0 {
		t.line(t.paint(yellow, "Leavers who were not on the team: "+number(unfound)+" (code not_on_team). A typo there leaves access open."))
	}
	return t.Flush()
}

func (t *terminal) trouble(lines []*plan.Line) {
	shown := len(lines)
	if !t.All {
		shown = min(shown, troubleLines)
	}
	for _, l := range lines[:shown] {
		var place []string
		if l.Row != 0 {
			place = append(place, "row "+strconv.Itoa(l.Row))
		}
		if name := cmp.Or(l.Email, l.MemberID); name != "" {
			place = append(place, name)
		}
		text := cmp.Or(strings.Join(place, ", "), l.Action)
		if l.Code != "" {
			text += " (" + string(l.Code) + ")"
		}
		t.line("  " + t.paint(red, pad(string(l.Outcome), len(plan.Partial))) + "  " + Safe(text+": "+l.Detail))
	}
	if more := len(lines) - shown; more > 0 {
		t.line("  … and " + number(more) + " more: see results.csv")
	}
}

package view

import (
	"cmp"
	"io"
	"slices"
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
		if mayBeTypo(l.Code, l.MemberID) {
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
		t.line(t.paint(yellow, "Leavers who were not on the team: "+number(unfound)+" (code not_on_team). If one of them is a typo, that leaver still has access."))
	}
	return t.Flush()
}

// trouble says each thing that went wrong once, for all the rows it befell.
func (t *terminal) trouble(lines []*plan.Line) {
	groups := groupBy(lines, func(l *plan.Line) plan.Line {
		return plan.Line{Outcome: l.Outcome, Code: l.Code, Detail: l.Detail, File: l.File}
	})
	shown := len(groups)
	if !t.All {
		shown = min(shown, troubleLines)
	}
	more := len(lines)
	for _, same := range groups[:shown] {
		more -= len(same)
		var rows []int
		var place, people []string
		for _, l := range same {
			if l.Row != 0 {
				rows = append(rows, l.Row)
			}
			if who := named(l.Name, cmp.Or(l.Email, l.MemberID)); who != "" && (l.Row == 0 || l.Outcome != plan.Invalid) {
				people = append(people, who)
			}
		}
		if len(rows) > 0 {
			place = append(place, inFile(same[0].File, rowNumbers(rows)))
		}
		l := same[0]
		if len(same) == 1 {
			place, people = append(place, l.Name, cmp.Or(l.Email, l.MemberID)), nil
			place = slices.DeleteFunc(place, func(part string) bool { return part == "" })
		}
		text := cmp.Or(strings.Join(place, ", "), l.Action)
		if l.Code != "" {
			text += " (" + string(l.Code) + ")"
		}
		label := glued("  " + t.paint(red, pad(string(l.Outcome), len(plan.Partial))) + "  ")
		t.hanging(label+Safe(text+": "+l.Detail), widthOf(label))
		t.people(people, strings.Repeat(" ", widthOf(label)+2), "see results.csv")
	}
	if more > 0 {
		t.line("  … and " + number(more) + " more: see results.csv")
	}
}

package view

import (
	"fmt"
	"io"
	"strings"

	"github.com/rivo/uniseg"

	"github.com/rosterbox/rosterbox/plan"
)

const (
	// shortPlan is the most changes that are listed whole without --all.
	shortPlan = 60
	// widestName keeps one long address from pushing every line to the right.
	widestName = 40
)

// Plan writes a plan for a terminal: the changes with the dangerous ones last,
// what was left out and why, the summary, and any refusals.
func Plan(w io.Writer, p *plan.Plan, style Style) error {
	t := newTerminal(w, style)
	t.line(fmt.Sprintf("%s · %s of %s licences used · %s", t.paint(bold, Safe(p.TeamName)),
		number(p.Licenses.Before), number(p.Licenses.Total), Safe(origin(p.Source))))
	t.changes(p)
	t.problems(p.Source, p.Entries, p.Notes)
	t.summary(p)
	for _, r := range p.Refusals {
		t.refusal(r)
	}
	return t.Flush()
}

// item is one line of a plan: an entry's steps of one kind, or a group's step.
// A person has a line for each kind, so that an admin grant to a new hire
// cannot be lost among a thousand adds.
type item struct {
	entry *plan.Entry
	group *plan.Step
	// first says that the line also takes the entry's plain updates.
	first bool
}

func itemsByKind(p *plan.Plan) (items [kindCount][]item, total int) {
	for i := range p.Entries {
		for n, k := range kindsOf(&p.Entries[i]) {
			items[k] = append(items[k], item{entry: &p.Entries[i], first: n == 0})
			total++
		}
	}
	for i := range p.GroupSteps {
		k := kindOf(&p.GroupSteps[i])
		items[k] = append(items[k], item{group: &p.GroupSteps[i]})
		total++
	}
	return items, total
}

func (it item) name() string {
	if it.group != nil {
		return Safe(it.group.Group.Name)
	}
	return Safe(who(it.entry))
}

func (it item) describe(k kind, source plan.Source) string {
	if it.group != nil {
		return describeGroup(it.group)
	}
	part := *it.entry
	part.Steps = nil
	for _, s := range it.entry.Steps {
		if of := kindOf(&s); of == k || (of == kindUpdate && it.first) {
			part.Steps = append(part.Steps, s)
		}
	}
	text := part.Describe()
	if part.Row == 0 && !source.Undo {
		text += " · not in the roster"
	}
	return Safe(text)
}

func describeGroup(s *plan.Step) string {
	if s.Kind == plan.StepDeleteGroup {
		return "group deleted"
	}
	return "new " + strings.ReplaceAll(string(s.Group.Management), "_", "-") + " group"
}

func (t *terminal) changes(p *plan.Plan) {
	items, total := itemsByKind(p)
	var hidden [kindCount]int
	labelWidth, nameWidth := len("suspend"), 0
	for k := range kindCount {
		if n := len(items[k]); total > shortPlan {
			items[k] = items[k][:t.shown(n, k.limit())]
			hidden[k] = n - len(items[k])
		}
		for _, it := range items[k] {
			labelWidth = max(labelWidth, len(k.look().label))
			nameWidth = max(nameWidth, min(widestName, uniseg.StringWidth(it.name())))
		}
	}
	t.paragraph()
	for k := range kindCount {
		look := k.look()
		label := "  " + t.paint(look.ink, look.mark+" "+pad(look.label, labelWidth)) + "  "
		for _, it := range items[k] {
			t.line(label + pad(it.name(), nameWidth) + "    " + it.describe(k, p.Source))
		}
		if hidden[k] > 0 {
			t.line(label + t.paint(bold, "… and "+counted(hidden[k], "more "+look.noun)) + ": " + seeTheRest)
		}
	}
}

func (k kind) limit() int {
	if k.dangerous() {
		return manyLines
	}
	return fewLines
}

func (t *terminal) summary(p *plan.Plan) {
	sum, l := p.Summary(), p.Licenses
	text := t.paint(bold, summaryText(sum))
	if sum.Steps > 0 {
		text += fmt.Sprintf(" · licences %s → %s", number(l.Before), number(l.After))
		if l.After > l.Before {
			text += " " + t.paint(caution, "("+licenseChange(l)+")")
		}
	}
	t.paragraph()
	t.line(text)
}

func (t *terminal) refusal(r plan.Refusal) {
	t.paragraph()
	t.line(t.paint(alarm, "Refused:") + " " + Safe(r.Message))
	shown := t.shown(len(r.People), manyLines)
	for _, person := range r.People[:shown] {
		t.line("  " + Safe(person))
	}
	if more := len(r.People) - shown; more > 0 {
		t.line("  … and " + number(more) + " more: see them with --all, or in the plan's --html")
	}
}

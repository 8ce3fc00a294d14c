package view

import (
	"cmp"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/rosterbox/rosterbox/plan"
)

// shortPlan is the most changes that are listed whole without --all.
const shortPlan = 60

// Plan writes a plan for a terminal, with what is most dangerous nearest the
// prompt: the changes, what was left out and why, what happens to leavers, the
// summary, the risks, and any refusals.
func Plan(w io.Writer, p *plan.Plan, style Style) error {
	t := newTerminal(w, style)
	t.line(dotted(
		t.paint(bold, Safe(p.TeamName)),
		glued(fmt.Sprintf("%s of %s licences used", number(p.Licenses.Before), number(p.Licenses.Total))),
		t.whole(Safe(origin(p.Source))), t.paint(caution, t.whole(Safe(futureDay(p.Source)))), Safe(p.Source.Settings.File), glued(exceptionsInForce(&p.Header))))
	t.changes(p)
	t.keepAnswersForRisks(p)
	t.planProblems(p)
	t.consequences(p)
	t.summary(p)
	t.risks(p)
	t.refusals(p)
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
	// oddities are the tags of the risks that make the entry stand out.
	oddities []string
}

func itemsByKind(p *plan.Plan) (items [kindCount][]item, total int) {
	marks := marksOf(p)
	for i := range p.Entries {
		it := item{entry: &p.Entries[i], first: true}
		for _, mark := range marks[it.entry] {
			if mark.Odd {
				it.oddities = append(it.oddities, mark.Tag)
			}
		}
		for _, k := range kindsOf(it.entry) {
			items[k], it.first = append(items[k], it), false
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

func (it item) names() (name, address string) {
	if it.group != nil {
		return Safe(it.group.Group.Name), ""
	}
	return Safe(it.entry.Person()), Safe(cmp.Or(it.entry.Email, it.entry.MemberID))
}

// phrases say what the line's steps do.
func (t *terminal) phrases(it item, k kind, source plan.Source) []string {
	if it.group != nil {
		return []string{describeGroup(it.group)}
	}
	part := *it.entry
	part.Steps = nil
	var phrases []string
	for _, s := range it.entry.Steps {
		switch of := kindOf(&s); {
		case of != k && (of != kindUpdate || !it.first):
		case of == kindAdd && !part.SplitName && it.entry.Person() != "":
			// The step's description would repeat the name, which the line has already.
			if !s.Welcome {
				phrases = append(phrases, "no welcome email")
			}
		default:
			if s.Transfer != nil {
				// The step's description then has the recipient's name too.
				s.Transfer = &plan.Transfer{ToEmail: t.recipient(s.Transfer)}
			}
			part.Steps = append(part.Steps, s)
		}
	}
	if len(part.Steps) > 0 {
		phrases = append(phrases, part.Describe())
	}
	if leavingStep(&part) != nil && part.LastDay != "" {
		phrases = append(phrases, "last day "+string(part.LastDay))
	}
	if k == kindSuspend && isStaged(&part) {
		phrases = append(phrases, "removal due "+string(part.RemovalDue))
		if part.Removal != nil {
			phrases = append(phrases, "files then "+filesOf(part.Removal, t.recipient))
		}
	}
	if said := rowSays(it.entry); said != "" && it.first {
		phrases = append(phrases, "the row says "+said)
	}
	if part.Row == 0 && !source.Undo {
		phrases = append(phrases, "not in the roster")
	}
	if part.File != "" && !source.Undo {
		phrases = append(phrases, "in "+part.File)
	}
	return phrases
}

// recipient names who gets a leaver's files. On a screen, where room is short,
// a run of leavers with one recipient gives the address once.
func (t *terminal) recipient(to *plan.Transfer) string {
	again := t.Width > 0 && to.ToEmail == t.lastRecipient
	t.lastRecipient = to.ToEmail
	if again {
		return cmp.Or(to.ToName, to.ToEmail)
	}
	return named(to.ToName, to.ToEmail)
}

func describeGroup(s *plan.Step) string {
	if kindOf(s) == kindDeleteGroup {
		return "group deleted"
	}
	return "new " + strings.ReplaceAll(string(s.Group.Management), "_", "-") + " group"
}

// shorten keeps the first items of a long list, and the odd ones after them.
func (t *terminal) shorten(items []item, k kind) []item {
	limit := fewLines
	if k.dangerous() {
		limit = manyLines
	}
	shown := t.shown(len(items), limit)
	kept := items[:shown:shown]
	for _, it := range items[shown:] {
		if len(it.oddities) > 0 && len(kept) < shown+fewLines {
			kept = append(kept, it)
		}
	}
	return kept
}

func (t *terminal) changes(p *plan.Plan) {
	items, total := itemsByKind(p)
	var hidden [kindCount]int
	var nameWidths, addressWidths []int
	labelWidth := len("suspend")
	for k := range kindCount {
		if n := len(items[k]); total > shortPlan {
			items[k] = t.shorten(items[k], k)
			hidden[k] = n - len(items[k])
		}
		for _, it := range items[k] {
			name, address := it.names()
			labelWidth = max(labelWidth, len(looks[k].label))
			nameWidths, addressWidths = append(nameWidths, widthOf(name)), append(addressWidths, widthOf(address))
		}
	}
	nameWidth, addressWidth := usualWidth(nameWidths), usualWidth(addressWidths)
	t.paragraph()
	for k, look := range looks {
		label := glued("  " + t.paint(look.ink, look.mark+" "+pad(look.label, labelWidth)) + "  ")
		for _, it := range items[k] {
			name, address := it.names()
			who := pad(address, addressWidth)
			if name != "" || nameWidth > 0 {
				who = pad(t.whole(name), nameWidth) + "  " + who
			}
			t.change(label, who+"  ", t.describe(it, kind(k), p.Source))
		}
		if hidden[k] > 0 {
			t.hanging(label+t.paint(bold, "… and "+counted(hidden[k], "more "+look.noun))+": "+seeTheRest, widthOf(label))
		}
	}
}

func (t *terminal) describe(it item, k kind, source plan.Source) string {
	phrases := t.phrases(it, k, source)
	for i := range phrases {
		phrases[i] = t.breakAtDots(Safe(phrases[i]))
	}
	for _, tag := range it.oddities {
		phrases = append(phrases, t.paint(caution, glued("! "+tag)))
	}
	return dotted(phrases...)
}

// change writes what happens beside the person, or below if there is no room.
func (t *terminal) change(label, who, what string) {
	lead := label + who
	if t.fits(lead+what) || t.Width-widthOf(lead) >= 2*narrowestColumn {
		t.hanging(glued(lead)+what, widthOf(lead))
		return
	}
	t.hanging(lead, widthOf(label))
	if indent := widthOf(label) + 2; what != "" {
		t.hanging(strings.Repeat(" ", indent)+what, indent)
	}
}

// usualWidth is the width of a column that fits all but the few cells that are
// far wider than most. Those push only their own line to the right.
func usualWidth(widths []int) (width int) {
	const slack, widest = 10, 40
	widths = slices.DeleteFunc(slices.Sorted(slices.Values(widths)), func(w int) bool { return w == 0 })
	for _, w := range widths {
		if w <= min(widest, widths[(len(widths)-1)/2]+slack) {
			width = w
		}
	}
	return width
}

func (t *terminal) summary(p *plan.Plan) {
	sum, l := p.Summary(), p.Licenses
	text := t.paint(bold, summaryText(sum))
	if sum.Steps > 0 {
		text = dotted(text, glued(fmt.Sprintf("licences %s → %s", number(l.Before), number(l.After))))
		if l.After > l.Before {
			text += " " + t.paint(caution, t.whole("("+licenseChange(l)+")"))
		}
	}
	t.paragraph()
	t.line(text)
	if p.Fingerprint != "" {
		t.line("Fingerprint: " + Safe(p.Fingerprint))
	}
}

func (t *terminal) refusals(p *plan.Plan) {
	for _, r := range p.Refusals {
		t.paragraph()
		t.line(t.paint(alarm, "Refused:") + " " + Safe(r.Message))
		shown := t.shown(len(r.People), manyLines)
		for _, who := range withNames(p, r.People[:shown]) {
			t.line("  " + Safe(who))
		}
		if more := len(r.People) - shown; more > 0 {
			t.line("  … and " + number(more) + " more: see them with --all, or in the plan's --html")
		}
	}
}

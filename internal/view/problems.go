package view

import (
	"cmp"
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/rosterbox/rosterbox/plan"
)

// mayBeTypo tells a leaver whom no account matches from one who is known to be removed.
func mayBeTypo(code plan.Code, memberID string) bool {
	return code == plan.CodeNotOnTeam && memberID == ""
}

// Problems writes the skipped rows, warnings and invalid rows among entries,
// as [Plan] does. It writes nothing if there are none.
func Problems(w io.Writer, source plan.Source, entries []plan.Entry, style Style) error {
	t := newTerminal(w, style)
	t.problems(source, entries, nil)
	return t.Flush()
}

// notice is one thing to say about an entry.
type notice struct {
	entry *plan.Entry
	*plan.Problem
}

// notices are a plan's reasons and warnings, by the heading they go under.
type notices struct {
	skipped, waiting, unchanged, warnings, notOnTeam, invalid []notice
}

func noticesOf(entries []plan.Entry) notices {
	var n notices
	for i := range entries {
		e := &entries[i]
		for j := range e.Reasons {
			reason := &e.Reasons[j]
			list := &n.warnings
			switch {
			case e.Outcome == plan.Invalid:
				list = &n.invalid
			case mayBeTypo(reason.Code, e.MemberID):
				list = &n.notOnTeam
			case reason.Code == plan.CodeRemovalWaits:
				list = &n.waiting
			case e.Outcome == plan.Skipped:
				list = &n.skipped
			case e.Outcome == plan.Unchanged:
				list = &n.unchanged
			}
			*list = append(*list, notice{e, reason})
		}
		for _, warning := range warningsToList(e) {
			n.warnings = append(n.warnings, notice{e, &warning})
		}
	}
	return n
}

func (t *terminal) problems(source plan.Source, entries []plan.Entry, notes []string) {
	t.planProblems(&plan.Plan{Header: plan.Header{Source: source, Notes: notes}, Entries: entries})
}

func (t *terminal) planProblems(p *plan.Plan) {
	n, source, marks := noticesOf(p.Entries), p.Source, marksOf(p)
	// A leaver who may still have access goes before those who are long gone.
	slices.SortStableFunc(n.notOnTeam, func(a, b notice) int { return len(marks[b.entry]) - len(marks[a.entry]) })
	t.notices("Skipped:", source, n.skipped)
	t.notices("Removals that are due later:", source, n.waiting)
	t.notices("Left as they are:", source, n.unchanged)
	t.notices("Warnings:", source, n.warnings)
	t.notices("Leavers who are not on the team:", source, n.notOnTeam)
	t.paragraph()
	for _, note := range p.Notes {
		t.hanging(t.paint(yellow, "Note:")+" "+Safe(note), len("Note: "))
	}
	if len(n.invalid) > 0 {
		t.paragraph()
		t.line(t.paint(alarm, "Invalid rows:"))
	}
	for _, same := range groupBy(n.invalid, notice.problem) {
		t.sameNotices(source, same)
	}
}

func (n notice) problem() plan.Problem { return *n.Problem }

// notices lists like with like, so that many of one code cannot push out the
// only one of another.
func (t *terminal) notices(heading string, source plan.Source, list []notice) {
	if len(list) == 0 {
		return
	}
	t.paragraph()
	t.line(t.paint(yellow, heading))
	for _, alike := range groupBy(list, func(n notice) plan.Code { return n.Code }) {
		hidden, room := len(alike), t.shown(len(alike), fewLines)
		for _, same := range firstGroups(alike, notice.problem, room) {
			if room > 0 {
				t.sameNotices(source, same)
				hidden -= len(same)
			}
			room -= len(same)
		}
		if hidden > 0 {
			t.line("  " + t.paint(bold, "… and "+number(hidden)+" more ("+Safe(string(alike[0].Code))+")") + ": " + seeTheRest)
		}
	}
}

// sameNotices says one problem once, for all the rows that have it. An invalid
// row is fixed in its cell, so the cell is enough; for the others, the reader
// wants to know who it is.
func (t *terminal) sameNotices(source plan.Source, same []notice) {
	first := same[0]
	invalid := first.entry.Outcome == plan.Invalid
	// The settings file leaves these rows out on every run, so their numbers are enough.
	asSet := first.Code == plan.CodeFiltered && source.Settings.File != "" && !t.All
	people, shown := make([]string, 0, len(same)), t.shown(len(same), fewLines)+2
	for _, n := range same {
		switch e := n.entry; {
		case asSet || (invalid && e.Row != 0) || cmp.Or(e.Email, e.MemberID, e.Person()) == "":
		case len(people) < shown:
			people = append(people, person(e)+n.otherName())
		default:
			people = append(people, "") // Only counted.
		}
	}
	place := placeOf(source, same, t.All || invalid)
	if len(same) == 1 && len(people) == 1 {
		if source.Undo {
			place = people[0]
		} else {
			place += " (" + first.briefly() + ")"
		}
		people = nil
	}
	t.line("  " + Safe(place+": "+first.Message))
	if slices.ContainsFunc(same, func(n notice) bool { return t.hasAnswersToShow(n.entry) }) {
		t.answerEach(source, same)
		return
	}
	t.people(people, "      ", seeTheRest)
}

// answerEach writes the answers to a problem, under each person's name if several have it.
func (t *terminal) answerEach(source plan.Source, same []notice) {
	if len(same) == 1 {
		t.answers(source, same[0].entry, "    ")
		return
	}
	shown := t.shown(len(same), fewLines)
	for _, n := range same[:shown] {
		t.line("      " + Safe(personInRow(n.entry)+n.otherName()))
		t.answers(source, n.entry, "        ")
	}
	if more := len(same) - shown; more > 0 {
		t.line("      … and " + number(more) + " more: see them with --all")
	}
}

// people lists a few of those whom the line above is about.
func (t *terminal) people(people []string, indent, seeMore string) {
	shown := t.shown(len(people), fewLines)
	for _, who := range people[:shown] {
		t.line(indent + Safe(who))
	}
	if more := len(people) - shown; more > 0 {
		t.line(indent + "… and " + number(more) + " more: " + seeMore)
	}
}

// briefly names the person, without an address that the message repeats.
func (n notice) briefly() string {
	name, address := n.entry.Person(), cmp.Or(n.entry.Email, n.entry.MemberID)
	if name == "" || address == "" || strings.Contains(n.Message, address) {
		return cmp.Or(name, address) + n.otherName()
	}
	return name + ", " + address + n.otherName()
}

func (n notice) otherName() string {
	if said := rowSays(n.entry); said != "" {
		return "; the row says " + said
	}
	return ""
}

// placeOf says where notices on one column belong: `hires.xlsx rows 4 and 9,
// Groups`. Unless all are wanted, a great many rows are only counted.
func placeOf(source plan.Source, same []notice, all bool) string {
	var places []string
	for _, inOneFile := range groupBy(same, func(n notice) string { return n.entry.File }) {
		places = append(places, placeInFile(source.In(inOneFile[0].entry.File), inOneFile, all))
	}
	return strings.Join(slices.Compact(places), "; ")
}

func placeInFile(source plan.Source, same []notice, all bool) string {
	var rows []int
	for _, n := range same {
		if n.entry.Row != 0 {
			rows = append(rows, n.entry.Row)
		}
	}
	column := cmp.Or(source.Headers[same[0].Field], string(same[0].Field))
	switch {
	case source.Undo:
		return source.Name
	case len(rows) == 0:
		return source.Place(0, "")
	case len(rows) > manyLines && !all:
		return strings.TrimSuffix(source.Name+", "+counted(len(rows), "row")+", "+column, ", ")
	}
	return strings.TrimSuffix(source.Name+" "+rowNumbers(rows)+", "+column, ", ")
}

// rowNumbers writes `row 4` or `rows 4, 5 and 9`. In a long list, neighbours
// become a range.
func rowNumbers(rows []int) string {
	const longList = 20
	var parts []string
	for i := 0; i < len(rows); i++ {
		end := i
		for len(rows) > longList && end+1 < len(rows) && rows[end+1] == rows[end]+1 {
			end++
		}
		if parts = append(parts, strconv.Itoa(rows[i])); end > i+1 {
			parts[len(parts)-1] += "–" + strconv.Itoa(rows[end])
			i = end
		}
	}
	last := len(parts) - 1
	switch {
	case len(rows) == 1:
		return "row " + parts[0]
	case last == 0:
		return "rows " + parts[0]
	}
	return "rows " + strings.Join(parts[:last], ", ") + " and " + parts[last]
}

// groupBy gathers the items that share a key, in the order of each key's first.
func groupBy[T any, K comparable](items []T, key func(T) K) [][]T {
	return firstGroups(items, key, len(items))
}

// firstGroups is groupBy for no more than the first few groups.
func firstGroups[T any, K comparable](items []T, key func(T) K, most int) [][]T {
	if len(items) > 0 && most > 0 && !slices.ContainsFunc(items, func(it T) bool { return key(it) != key(items[0]) }) {
		return [][]T{items}
	}
	var groups [][]T
	at := map[K]int{}
	for _, it := range items {
		i, seen := at[key(it)]
		if !seen && len(groups) == most {
			continue
		} else if !seen {
			i, groups = len(groups), append(groups, nil)
			at[key(it)] = i
		}
		groups[i] = append(groups[i], it)
	}
	return groups
}

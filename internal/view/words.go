package view

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/rosterbox/rosterbox/plan"
)

// number writes a count with thousands separators.
func number(n int) string {
	digits := strconv.Itoa(n)
	for i := len(digits) - 3; i > 0 && n > 0; i -= 3 {
		digits = digits[:i] + "," + digits[i:]
	}
	return digits
}

// counted writes `1 row` or `2 rows`.
func counted(n int, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return number(n) + " " + noun
}

// tally is a list of counts, such as `5 done, 1 failed`, without the zeros.
type tally []string

func (t *tally) add(n int, label string) {
	if n > 0 {
		*t = append(*t, number(n)+" "+label)
	}
}

func (t tally) String() string { return strings.Join(t, ", ") }

const dot = " · "

// dotted joins the parts that are not blank.
func dotted(parts ...string) string {
	return strings.Join(slices.DeleteFunc(parts, func(part string) bool { return part == "" }), dot)
}

// origin says what a plan was made from.
func origin(s plan.Source) string {
	if s.Undo {
		return "undo of " + s.Name
	}
	return s.Name + ", " + counted(s.Rows, "row")
}

// futureDay warns of a plan that was made for a day still to come; else it is blank.
func futureDay(s plan.Source) string {
	if s.Made == "" {
		return ""
	}
	return "planned for a future day, " + string(s.AsOf)
}

// summaryText counts what a plan does, or says that it does nothing.
func summaryText(s plan.Summary) string {
	var t tally
	t.add(s.Add, "to add")
	t.add(s.Update, "to update")
	t.add(s.Unsuspend, "to unsuspend")
	t.add(s.Recover, "to recover")
	t.add(s.Suspend, "to suspend")
	t.add(s.Remove, "to remove")
	t.add(s.Transfer, "to transfer")
	if s.CreateGroups > 0 {
		t = append(t, counted(s.CreateGroups, "group")+" to create")
	}
	if s.DeleteGroups > 0 {
		t = append(t, counted(s.DeleteGroups, "group")+" to delete")
	}
	t.add(s.Unchanged, "unchanged")
	t.add(s.Skipped, "skipped")
	t.add(s.Invalid, "invalid")
	switch {
	case s.Steps > 0:
		return t.String()
	case len(t) == 0:
		return "Nothing to do"
	case s.Invalid > 0:
		// Fixing the rows may well bring changes, so this is not "nothing to do".
		return "No valid changes: " + t.String()
	}
	return "Nothing to do: " + t.String()
}

// licenseChange says how many licences a plan takes or frees; blank for neither.
func licenseChange(l plan.Licenses) string {
	switch {
	case l.After < l.Before:
		return number(l.Before-l.After) + " freed"
	case l.After == l.Before:
		return ""
	case l.After > l.Total:
		return fmt.Sprintf("%s, %s over the team's %s", counted(l.After-l.Before, "new licence"), number(l.After-l.Total), number(l.Total))
	}
	return counted(l.After-l.Before, "new licence")
}

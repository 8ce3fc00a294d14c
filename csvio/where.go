package csvio

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/rosterbox/rosterbox/csvio/internal/columns"
	"github.com/rosterbox/rosterbox/csvio/internal/sheet"
	"github.com/rosterbox/rosterbox/csvio/internal/values"
	"github.com/rosterbox/rosterbox/plan"
)

// condition is one --where.
type condition struct {
	columns.Ref
	arg     string
	negated bool
	// values are in the form of foldKey.
	values []string
}

func parseCondition(arg string) (condition, error) {
	header, list, ok := strings.Cut(arg, "=")
	c := condition{arg: arg}
	header, c.negated = strings.CutSuffix(strings.TrimSpace(header), "!")
	if !ok || sheet.Trim(header) == "" || strings.HasPrefix(list, "=") || strings.ContainsAny(header[len(header)-1:], "<>~") {
		return c, errors.New(`write HEADER=A|B or HEADER!=A, as in --where "Worker Type!=Contractor".`)
	}
	for value := range strings.SplitSeq(list, "|") {
		if value = values.FoldKey(value); value == values.BlankWord {
			value = ""
		}
		c.values = append(c.values, value)
	}
	var err error
	c.Ref, err = columns.ParseRef(header)
	return c, err
}

// filter holds the conditions to a file's rows.
type filter struct {
	tests []test
	// people counts the rows that were tested, and passed those that passed all tests.
	people, passed int
	// lastFailed is of the last row that named someone.
	lastFailed bool
}

type test struct {
	condition
	column, passed int
	// matched says which of the values some row has. seen holds the column's first few, for messages.
	matched []bool
	seen    []string
}

// bind finds each condition's column: by its header or number, or by the field that it is read as.
func (f *filter) bind(s *columns.Shape, conditions []condition) error {
	for _, c := range conditions {
		found, err := s.Find(c.Ref)
		if at := s.Index(plan.Field(strings.ToLower(c.Header))); err != nil && c.Header != "" && at >= 0 {
			found, err = []int{at}, nil
		}
		if err != nil {
			return fmt.Errorf("--where %s: %w", sheet.Quote(c.arg), err)
		} else if len(found) > 1 {
			return fmt.Errorf("--where %s: columns %d and %d both have that header. Give the number in its place.", sheet.Quote(c.arg), found[0]+1, found[1]+1)
		}
		if column := &s.Columns[found[0]]; column.Field == "" {
			column.Use = "(only chooses rows)"
		}
		f.tests = append(f.tests, test{condition: c, column: found[0], matched: make([]bool, len(c.values))})
	}
	return nil
}

// applyFilter marks a row that fails a test. The row keeps its fields, so that
// its person counts as present, and a leaver among them can be named.
func (r *rowReader) applyFilter(l *sheet.Line, row *plan.Row) {
	const mostSeen = 12
	f := &r.filter
	if len(f.tests) == 0 {
		return
	}
	// A row that names nobody may go on with the groups of the one above, and shares its fate.
	continues, failed := !r.hasID(l), false
	for i := range f.tests {
		t := &f.tests[i]
		text := r.cellText(l, source{index: t.column})
		if kind := l.Marks[t.column].Kind; kind == sheet.ErrorCell || kind == sheet.UnsavedCell || values.IsSpreadsheetError(text) {
			row.Problems = append(row.Problems, badValue("", "%s holds a spreadsheet error or a formula without its result, so --where cannot tell whether the row is meant. Mend the cell.", r.shape.Label(t.column)))
			continue
		}
		if continues && text == "" {
			failed = failed || f.lastFailed
			continue
		}
		if len(t.seen) < mostSeen && !slices.Contains(t.seen, text) {
			t.seen = append(t.seen, text)
		}
		at := slices.Index(t.values, values.FoldKey(text))
		if at >= 0 {
			t.matched[at] = true
		}
		if (at >= 0) != t.negated {
			t.passed++
		} else {
			failed = true
		}
	}
	if failed {
		row.Skip = plan.CodeFiltered
	}
	if !continues {
		f.lastFailed = failed
		if f.people++; !failed {
			f.passed++
		}
	}
}

// checkFilter refuses conditions that leave nobody, and points out a value
// that no row has: mistyped after != it lets in those whom it was to keep out.
func (r *rowReader) checkFilter() error {
	f := &r.filter
	if f.people == 0 {
		return nil
	}
	for _, t := range f.tests {
		has := "is empty"
		if list := sheet.QuoteAll(t.seen); list != "" {
			has = "has values such as " + list
		}
		if t.passed == 0 {
			return fmt.Errorf("--where %s: no row passes. %s %s. Correct the condition, or drop it.", sheet.Quote(t.arg), r.shape.Label(t.column), has)
		}
		if at := slices.Index(t.matched, false); at >= 0 && t.values[at] != "" {
			r.grid.Notef("--where %s: no row has %s in %s. Check its spelling, if some should.", sheet.Quote(t.arg), sheet.Quote(t.values[at]), r.shape.Label(t.column))
		}
	}
	if f.passed == 0 {
		return errors.New(`--where: no row passes all the conditions at once. For either of two values write one condition, as in --where "Location=London|Paris".`)
	}
	return nil
}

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
	arg string
	// contains says that a cell need only contain one of the values.
	negated, contains bool
	// values are in the form of [values.FoldKey].
	values []string
	// literal is the other reading of A~B=C, for a file that has the header "A~B".
	literal *condition
}

var errCondition = errors.New(`write HEADER=A|B, HEADER!=A, HEADER~TEXT or HEADER!~TEXT, as in --where "Worker Type!=Contractor".`)

func parseCondition(arg string) (condition, error) {
	c, err := parseConditionAt(arg, strings.IndexAny(arg, "=~"))
	if at := strings.IndexByte(arg, '='); c.contains && at >= 0 {
		literal, literalErr := parseConditionAt(arg, at)
		if err != nil {
			return literal, literalErr
		} else if literalErr == nil {
			c.literal = &literal
		}
	}
	return c, err
}

// parseConditionAt reads a condition whose sign is at an index.
func parseConditionAt(arg string, at int) (condition, error) {
	if at < 0 {
		return condition{}, errCondition
	}
	c := condition{arg: arg, contains: arg[at] == '~'}
	header, list := strings.TrimSpace(arg[:at]), arg[at+1:]
	header, c.negated = strings.CutSuffix(header, "!")
	if sheet.Trim(header) == "" || strings.HasPrefix(list, "=") || strings.ContainsAny(header[len(header)-1:], "<>~") {
		return c, errCondition
	}
	for value := range strings.SplitSeq(list, "|") {
		switch value = values.FoldKey(value); {
		case value == "" && c.contains:
			return c, errors.New(`every cell contains the empty text. Write some text after the ~, or test for an empty cell with HEADER=(blank).`)
		case value == values.BlankWord:
			value = ""
		}
		c.values = append(c.values, value)
	}
	var err error
	c.Ref, err = columns.ParseRef(header)
	return c, err
}

// matches reports whether a cell, in the form of [values.FoldKey], has one of the condition's values.
func (c *condition) matches(cell, value string) bool {
	return cell == value || c.contains && value != "" && strings.Contains(cell, value)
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
	label          string
	// matched says which of the values some row has. seen holds the column's first few, for messages.
	matched []bool
	seen    []string
}

// bind finds each condition's column: by its header or number, or by the field that it is read as.
func (f *filter) bind(s *columns.Shape, set *settings) error {
	for _, c := range set.conditions {
		if c.literal != nil {
			if _, err := s.Find(c.literal.Ref); err == nil {
				c = *c.literal
			}
		}
		found, err := s.Find(c.Ref)
		if at := s.Index(plan.Field(strings.ToLower(c.Header))); err != nil && c.Header != "" && at >= 0 {
			found, err = []int{at}, nil
		}
		if len(found) > 1 {
			return fmt.Errorf("--where %s: columns %d and %d both have that header. Give the number in its place.", sheet.Quote(c.arg), found[0]+1, found[1]+1)
		}
		if err != nil {
			if err = fmt.Errorf("--where %s: %w", sheet.Quote(c.arg), err); set.Lacks == nil {
				return err
			}
			set.Lacks["--where "+c.arg] = err
			continue
		}
		if column := &s.Columns[found[0]]; column.Field == "" {
			column.Use, column.Numbered = "(only chooses rows)", c.IsNumber()
		}
		f.tests = append(f.tests, test{condition: c, column: found[0], label: s.Label(found[0]), matched: make([]bool, len(c.values))})
	}
	return nil
}

func (f *filter) uses(column int) bool {
	return slices.ContainsFunc(f.tests, func(t test) bool { return t.column == column })
}

// applyFilter marks a row that fails a test. The row keeps its fields, so that
// its person counts as present, and a leaver among them can be named.
func (r *rowReader) applyFilter(l *sheet.Line, row *plan.Row) {
	const mostSeen = 12
	f := &r.filter
	if len(r.set.conditions) == 0 {
		return
	}
	// A row that names nobody may go on with the groups of the one above, and shares its fate.
	continues, failed := !r.hasID(l), false
	for i := range f.tests {
		t := &f.tests[i]
		text := r.cellText(l, &source{index: t.column})
		if kind := l.Marks[t.column].Kind; kind == sheet.ErrorCell || kind == sheet.UnsavedCell || values.IsSpreadsheetError(text) {
			row.Problems = append(row.Problems, badValue("", "%s holds a spreadsheet error or a formula without its result, so --where cannot tell whether the row is meant. %s", t.label, skipRemedy))
			continue
		}
		if continues && text == "" {
			failed = failed || f.lastFailed
			continue
		}
		if len(t.seen) < mostSeen && !slices.Contains(t.seen, text) {
			t.seen = append(t.seen, text)
		}
		key, found := values.FoldKey(text), false
		for at, value := range t.values {
			if t.matches(key, value) {
				t.matched[at], found = true, true
			}
		}
		if found != t.negated {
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

// add counts another file's rows with f's, as the conditions are for all the files together.
func (f *filter) add(other *filter) {
	f.people, f.passed = f.people+other.people, f.passed+other.passed
	for _, t := range other.tests {
		at := slices.IndexFunc(f.tests, func(own test) bool { return own.arg == t.arg && len(own.values) == len(t.values) })
		if at < 0 {
			f.tests = append(f.tests, t)
			continue
		}
		f.tests[at].passed += t.passed
		for i, matched := range t.matched {
			f.tests[at].matched[i] = f.tests[at].matched[i] || matched
		}
	}
}

// check refuses conditions that leave nobody, and returns a note for each value
// that no row has: a typo after != lets in those whom it was to keep out.
func (f *filter) check() (notes []string, err error) {
	if f.people == 0 {
		return nil, nil
	}
	for _, t := range f.tests {
		has := "is empty"
		if list := sheet.QuoteAll(t.seen); list != "" {
			has = "has values such as " + list
		}
		if t.passed == 0 && (f.passed == 0 || !t.negated) {
			return nil, fmt.Errorf("--where %s: no row passes. %s %s. Correct the condition, or drop it.", sheet.Quote(t.arg), t.label, has)
		}
		if at := slices.Index(t.matched, false); at >= 0 && t.values[at] != "" {
			notes = append(notes, fmt.Sprintf("--where %s: no row has %s in %s. If some rows should have it, check the spelling.", sheet.Quote(t.arg), sheet.Quote(t.values[at]), t.label))
		}
	}
	if f.passed == 0 {
		return nil, errors.New(`--where: no row passes all the conditions at once. To allow either of two values, write one condition, as in --where "Location=London|Paris".`)
	}
	return notes, nil
}

package csvio

import (
	"slices"

	"github.com/rosterbox/rosterbox/csvio/internal/sheet"
	"github.com/rosterbox/rosterbox/csvio/internal/values"
	"github.com/rosterbox/rosterbox/plan"
)

// Many programs leave off a row's last cells when they are empty. But among
// full rows, a short one may have lost a separator, which moves its values one
// column to the left: the day of a review then stands under Termination Date.

// shortRows holds the rows with too few cells, while they are few.
type shortRows struct {
	count int
	rows  []shortRow
	// full counts the other rows, and sample holds the first of them.
	full   int
	sample [][]string
	// kinds holds, by column, the kinds of value in the sample.
	kinds []valueKinds
}

type shortRow struct {
	// row is an index into the rows.
	row   int
	cells []string
}

// valueKinds is a set of the sorts of thing that a cell can hold.
type valueKinds int

const (
	kindBlank valueKinds = 1 << iota
	kindAddress
	kindStatus
	kindChoice
	kindDate
	kindNumber
	kindText
)

func (r *rowReader) kindOf(text string) valueKinds {
	text = sheet.Trim(text)
	switch _, isStatus := r.set.Statuses.StatusOf(text); {
	case values.IsPlaceholder(text):
		return kindBlank
	case values.IsAddress(text):
		return kindAddress
	case isStatus:
		return kindStatus
	case values.ChoiceOf(text) != "":
		return kindChoice
	case values.HasDigit(text) && values.IsDate(text):
		return kindDate
	case sheet.IsDigits(text):
		return kindNumber
	}
	return kindText
}

func (s *shortRows) see(r *rowReader, l *sheet.Line) {
	const mostKept, mostSampled = 1000, 200
	switch {
	case r.grid.Workbook || r.shape.HeaderRow == 0:
	case len(l.Cells) < r.shape.Named:
		if s.count++; s.count <= mostKept {
			s.rows = append(s.rows, shortRow{len(r.rows), slices.Clone(l.Cells)})
		}
	default:
		if s.full++; s.full <= mostSampled {
			s.sample = append(s.sample, slices.Clone(l.Cells[:r.shape.Named]))
		}
	}
}

// judgeShortRows makes a short row invalid if its cells fit as well further
// right, where they would give another answer on access. The others get a note.
func (r *rowReader) judgeShortRows() {
	s := &r.shortRows
	if s.count == 0 || s.full < 2 || s.count > max(1, s.full/4) {
		return
	}
	s.kinds = make([]valueKinds, r.shape.Named)
	for _, cells := range s.sample {
		for i, text := range cells {
			s.kinds[i] |= r.kindOf(text)
		}
	}
	var harmless tally
	for _, short := range s.rows {
		row := &r.rows[short.row]
		missing := r.shape.Named - len(short.cells)
		column := max(r.doubtfulColumn(short.cells, 1), r.doubtfulColumn(short.cells, missing))
		if column < 0 {
			harmless.add(row.Number)
			continue
		}
		row.Status, row.EndDate = "", ""
		if row.Skip == plan.CodeFiltered {
			row.Skip = ""
		}
		row.Problems = append(row.Problems, badValue("",
			"The row has %d cells where the others have %d, so its values may be in the wrong columns, and %s decides who has access. Add the missing separator where it belongs, or at the end if the cells are right.",
			len(short.cells), r.shape.Named, r.shape.Label(column)))
	}
	if harmless.count > 0 {
		r.grid.Notef("Fewer cells than in the other rows were found in %s. The missing ones were taken to be the last, and blank.", harmless)
	}
}

// doubtfulColumn tries each place at which some cells may have been lost. It
// returns a column that decides on access and would then differ, or -1.
func (r *rowReader) doubtfulColumn(cells []string, lost int) int {
	kinds, line := r.shortRows.kinds, sheet.Line{Cells: cells}
	fits := func(text string, column int) bool {
		kind := r.kindOf(text)
		switch f := r.shape.Columns[column].Field; {
		case kind == kindDate && (f == plan.FieldStartDate || f == plan.FieldEndDate), kind == kindStatus && f == plan.FieldStatus:
			return true
		default:
			return kind == kindBlank || kinds[column]&kind != 0
		}
	}
	doubtful, misfit := -1, false
	for gap := len(cells) - 1; gap >= 0 && fits(cells[gap], gap+lost); gap-- {
		misfit = misfit || !fits(cells[gap], gap)
		if r.decidesOtherwise(gap+lost, line.Cell(gap+lost), cells[gap]) {
			doubtful = gap + lost
		}
		// A cell is lost where it was empty, so other rows should be empty there too.
		if !misfit && kinds[gap]&kindBlank == 0 {
			continue
		}
		for column := gap; column < gap+lost; column++ {
			if r.decidesOtherwise(column, line.Cell(column), "") {
				return column
			}
		}
		if doubtful >= 0 {
			return doubtful
		}
	}
	return -1
}

// decidesOtherwise reports whether two values of a column differ on who has access.
func (r *rowReader) decidesOtherwise(column int, a, b string) bool {
	a, b = sheet.Trim(a), sheet.Trim(b)
	stays := func(text string) bool {
		status, _ := r.set.Statuses.StatusOf(text)
		return text == "" || status == plan.Active
	}
	switch f := r.shape.Columns[column].Field; {
	case a == b:
		return false
	case f == plan.FieldStatus:
		return !stays(a) || !stays(b)
	case f == plan.FieldEndDate || f == plan.FieldEmail || f == plan.FieldNewEmail:
		return true
	}
	return slices.ContainsFunc(r.filter.tests, func(t test) bool { return t.column == column })
}

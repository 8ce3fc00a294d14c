package csvio

import (
	"cmp"
	"fmt"
	"strings"

	"github.com/rosterbox/rosterbox/csvio/internal/align"
	"github.com/rosterbox/rosterbox/csvio/internal/sheet"
	"github.com/rosterbox/rosterbox/csvio/internal/values"
	"github.com/rosterbox/rosterbox/plan"
)

// outOfLine holds the check for cells in the wrong columns, and the rows that stood out but were read.
type outOfLine struct {
	*align.Check
	short, long tally
}

// surveyRows goes through the file once before it is read, since a row is judged by all the others.
func (r *rowReader) surveyRows() {
	sh := r.shape
	table := align.Table{Width: sh.Width, Fixed: r.grid.Workbook, OpenEnd: r.grid.OpenEnd, Statuses: r.set.Statuses}
	for i, c := range sh.Columns[:sh.Named] {
		table.Columns = append(table.Columns, align.Column{Header: c.Header, Field: c.Field, Filters: r.filter.uses(i), Numbered: c.Numbered})
	}
	// What stands beside a sheet's table is only a column without a header.
	if r.grid.Workbook && (sh.HeaderRow != 0 || len(r.set.Named) > 0) {
		table.Width = sheet.MaxColumns
	}
	r.lines.Check = align.Survey(table, r.peopleLines)
}

// peopleLines yields a text file's lines without its headings and totals. An error comes again when the rows are read.
func (r *rowReader) peopleLines(yield func(*sheet.Line) bool) {
	if r.grid.Workbook {
		return
	}
	// One variable serves all lines, as each would otherwise be allocated.
	var l sheet.Line
	var err error
	for l, err = range r.grid.Lines {
		if err != nil {
			return
		}
		mayBeLabel := len(l.Cells) < r.shape.Named && !hasAddress(&l)
		if l.Number <= r.shape.LastAbove || mayBeLabel && (len(l.Cells) == 1 && !r.hasID(&l) || r.isSummary(&l)) {
			continue
		}
		if !yield(&l) {
			return
		}
	}
}

// checkHeader refuses a file whose header may be out of line with all its rows.
func (r *rowReader) checkHeader() error {
	move, found := r.lines.Header()
	if !found || r.shape.HeaderRow == 0 {
		return nil
	}
	var moved, asWritten []string
	for i, c := range r.shape.Columns {
		if i >= move.From && c.Field != "" && !c.Numbered {
			moved = append(moved, fmt.Sprintf("--column %s=%d", c.Field, i+1+move.By))
			asWritten = append(asWritten, fmt.Sprintf("--column %s=%d", c.Field, i+1))
		}
	}
	cause := fmt.Sprintf("the header has another number of cells than the rows below it, and the values of %s may be in column %d.", r.shape.Label(move.Column), move.Column+1+move.By)
	if len(r.quotes.doubtful) > 0 {
		cause = fmt.Sprintf("a stray quote in row %d may have joined several rows, so look for that first. Otherwise %s", r.quotes.doubtful[0], cause)
	}
	if r.shape.Columns[move.Column].Field == "" {
		return sheet.ErrorAt(r.shape.HeaderRow, "%s Look at the file, and give --where the number of the right column in place of its header.", cause)
	}
	return sheet.ErrorAt(r.shape.HeaderRow, "%s If they are, pass %s. If the header is right, pass %s.", cause, strings.Join(moved, " "), strings.Join(asWritten, " "))
}

// isOutOfLine reports whether a line's cells cannot be trusted, and then puts the problem on row.
func (r *rowReader) isOutOfLine(l *sheet.Line, row *plan.Row) bool {
	finding, column := r.lines.Row(l)
	switch finding {
	case align.Short:
		r.lines.short.add(l.Number)
	case align.Long:
		r.lines.long.add(l.Number)
	case align.CutOff:
		row.CutOff = true
		row.Problems = append(row.Problems, badValue("", "The file ends in the middle of this row, so it was probably cut off, and more rows may be missing. Get the whole file. Until then, --skip-invalid applies the other rows."))
	case align.OutOfLine:
		doubt := "its values may be in the wrong columns"
		if column >= 0 {
			doubt = r.shape.Label(column) + " may hold the value of another column"
		}
		row.Problems = append(row.Problems, badValue("", "%s, so %s. A separator is missing, or a value that contains one is not in double quotes. %s", r.oddness(l), doubt, skipRemedy))
	case align.Split:
		row.Problems = append(row.Problems, badValue("", "A value such as 98,000 seems to be split into two cells, so %s may hold the value of another column. Such a value needs double quotes. %s", r.shape.Label(column), skipRemedy))
	}
	return finding >= align.OutOfLine
}

// oddness says how a line's number of cells stands out.
func (r *rowReader) oddness(l *sheet.Line) string {
	expected := r.lines.Usual()
	if expected == len(l.Cells) || r.grid.Workbook {
		expected = r.shape.Width
	}
	return fmt.Sprintf("The row has %d cells where %d are expected", len(l.Cells), expected)
}

// readWho keeps only who a row that is out of line is about, so that --absent
// does not take that person for gone.
func (r *rowReader) readWho(l *sheet.Line, row *plan.Row) {
	extra := len(l.Cells) - r.shape.Width
	for _, src := range r.sources {
		text := r.cellText(l, src)
		switch {
		case src.field == plan.FieldEmail && (row.Email == "" || src.index == r.email):
			// The address is known by its looks, wherever it has moved.
			for i := 0; i <= max(extra, -extra) && !values.IsAddress(text); i++ {
				if moved := l.Cell(src.index + i*cmp.Compare(extra, 0)); values.IsAddress(moved) {
					text = sheet.Clean(moved)
				}
			}
			row.Email = cmp.Or(strings.Clone(sheet.Printable(values.Address(text))), row.Email)
		case src.field != plan.FieldEmail && values.IsIdentifier(src.field) && src.index == 0:
			// Of the IDs, only one in the first column is sure not to have moved.
			setField(row, src.field, strings.Clone(sheet.Printable(text)))
		}
	}
}

func (r *rowReader) noteLines() {
	if rows := r.lines.short; rows.count > 0 {
		r.grid.Notef("There are fewer cells in %s than in the other rows. The missing cells were read as blank cells at the end.", rows)
	}
	if rows := r.lines.long; rows.count > 0 {
		r.grid.Notef("There are more separators in %s than in the other rows. The extra cells at the end were not read.", rows)
	}
}

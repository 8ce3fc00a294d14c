package csvio

import (
	"cmp"
	"slices"
	"strings"

	"github.com/rosterbox/rosterbox/csvio/internal/columns"
	"github.com/rosterbox/rosterbox/csvio/internal/headers"
	"github.com/rosterbox/rosterbox/csvio/internal/sheet"
	"github.com/rosterbox/rosterbox/plan"
)

// rowReader turns the lines below the header into rows.
type rowReader struct {
	grid  *sheet.Grid
	shape *columns.Shape
	set   *settings

	// sources are the columns that have a field, and email the address's own column, or -1.
	sources []source
	email   int
	// fields holds the same sources by field.
	fields []field

	rows []plan.Row
	// above holds the cells of the last person's line.
	above []string

	openDates []openDate
	statuses  statusReader
	groups    groupReader
	filter    filter
	witnesses []witness
	// guestMarks are the columns that may say that someone is from outside.
	guestMarks []int
	shortRows  shortRows
	// What is said once, at the end.
	padded, exact, linked, staleLinks tally
	hidden                            hiddenRows
	quotes                            strayQuotes
}

// source is a column that is read, with what its header says of its values.
type source struct {
	index        int
	field        plan.Field
	flag         headers.YesNo
	surnameFirst bool
}

// field is a field with the columns that it is read from, best first.
type field struct {
	name    plan.Field
	sources []source
}

func readRows(g *sheet.Grid, sh *columns.Shape, set *settings) (*rowReader, error) {
	if err := g.CheckRowCount(sh.LastAbove); err != nil {
		return nil, err
	}
	r, err := newRowReader(g, sh, set)
	if err != nil {
		return nil, err
	}
	for l, err := range g.Lines {
		if err == nil && l.Multiline {
			err = r.checkQuotes(&l)
		}
		if err == nil && l.Number > sh.LastAbove {
			err = r.read(&l)
		}
		if err != nil {
			return nil, err
		}
	}
	return r, r.finish()
}

func newRowReader(g *sheet.Grid, sh *columns.Shape, set *settings) (*rowReader, error) {
	r := &rowReader{grid: g, shape: sh, set: set, email: sh.Index(plan.FieldEmail)}
	for i, c := range sh.Columns {
		if c.Field == "" {
			continue
		}
		src := source{index: i, field: c.Field, flag: headers.YesNoOf(c.Header), surnameFirst: headers.SurnameFirstHeaders[headers.Key(c.Header)]}
		r.sources = append(r.sources, src)
		if at := slices.IndexFunc(r.fields, func(f field) bool { return f.name == c.Field }); at >= 0 {
			r.fields[at].sources = append(r.fields[at].sources, src)
			continue
		}
		r.fields = append(r.fields, field{c.Field, []source{src}})
	}
	for _, f := range r.fields {
		slices.SortStableFunc(f.sources, func(a, b source) int { return sh.Columns[a.index].Order - sh.Columns[b.index].Order })
	}
	r.statuses.meanings = map[string]wordMeaning{}
	r.witnesses, r.guestMarks = findWitnesses(sh), findGuestMarks(sh)
	return r, r.filter.bind(sh, set.conditions)
}

// read adds the row of one line.
func (r *rowReader) read(l *sheet.Line) error {
	if len(r.rows) == sheet.MaxRows {
		return sheet.ErrTooManyRows
	}
	if len(r.rows) == cap(r.rows) {
		// Rows are large: once a file proves long, make room for all at once.
		r.rows = slices.Grow(r.rows, min(max(r.grid.Size-len(r.rows), 1), 127*len(r.rows)+batchSize))
	}
	row := plan.Row{Number: l.Number}
	r.shape.SeeHeading(l)
	other, err := r.isNotAPerson(l)
	switch {
	case err != nil:
		return err
	case other:
		row.Skip = plan.CodeNotAPerson
	case r.isShifted(l):
		r.readShifted(l, &row)
	default:
		if err := r.readCells(l, &row); err != nil {
			return err
		}
		row.Guest = r.isGuest(l)
		r.applyFilter(l, &row)
		r.hearWitnesses(l)
		r.shortRows.see(r, l)
	}
	if !other {
		r.readHidden(l, &row)
		r.above = append(r.above[:0], l.Cells...)
	}
	r.rows = append(r.rows, row)
	return nil
}

// finish settles what takes the whole file to know.
func (r *rowReader) finish() error {
	if err := r.checkHidden(); err != nil {
		return err
	}
	if r.padded.count > 0 && r.exact.count > 0 {
		r.grid.Notef("Some rows end in more separators than the header has (%d, the first in row %d). Check that their cells are in the right columns.", r.padded.count, r.padded.first)
	}
	r.noteQuotes()
	if r.linked.count > 0 {
		r.grid.Notef("Addresses were taken from the links of cells that show other text (%d, the first in row %d).", r.linked.count, r.linked.first)
	}
	if r.staleLinks.count > 0 {
		r.grid.Notef("Some cells show one address and link to another (%d, the first in row %d). The address shown was read.", r.staleLinks.count, r.staleLinks.first)
	}
	r.dropDecimals()
	r.noteGroups()
	if err := cmp.Or(r.settleDates(), r.checkFilter()); err != nil {
		return err
	}
	r.judgeShortRows()
	r.settleStatuses()
	return r.checkWitnesses()
}

// dropDecimals mends a column of IDs that a program took for decimal numbers: all end in .0.
func (r *rowReader) dropDecimals() {
	found := false
	for i := range r.rows {
		if id := r.rows[i].ExternalID; id != "" {
			if whole, ok := strings.CutSuffix(id, ".0"); !ok || !sheet.IsDigits(whole) {
				return
			}
			found = true
		}
	}
	if !found {
		return
	}
	for i := range r.rows {
		r.rows[i].ExternalID = strings.TrimSuffix(r.rows[i].ExternalID, ".0")
	}
	r.grid.Notef("Every external_id ends in .0, as if saved as a decimal number. The .0 was dropped.")
}

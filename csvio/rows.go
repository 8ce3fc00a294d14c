package csvio

import (
	"cmp"
	"slices"
	"strings"

	"github.com/rosterbox/rosterbox/csvio/internal/columns"
	"github.com/rosterbox/rosterbox/csvio/internal/headers"
	"github.com/rosterbox/rosterbox/csvio/internal/sheet"
	"github.com/rosterbox/rosterbox/csvio/internal/unread"
	"github.com/rosterbox/rosterbox/plan"
)

// rowReader turns the lines below the header into rows.
type rowReader struct {
	grid  *sheet.Grid
	shape *columns.Shape
	set   *settings

	// sources are the columns that have a field, and email the address's own column, or -1.
	sources []*source
	email   int
	// fields holds the same sources by field.
	fields []field

	rows []plan.Row
	// above holds the cells of the last person's line.
	above []string

	dates     map[string]parsedDate
	openDates []openDate
	statuses  statusReader
	groups    groupReader
	filter    filter
	unread    []*unread.Column
	// guestMarks are the columns that may say that someone is from outside.
	guestMarks []int
	lines      outOfLine
	missing    missingAddresses
	// What is said once, at the end.
	linked, staleLinks tally
	lone               loneGroups
	hidden             hiddenRows
	quotes             strayQuotes
}

// source is a column that is read, with what its header says of its values.
type source struct {
	index int
	field plan.Field
	// yesNo and grants are as in [headers.NamedYesNoOf], and holdsWords says that the header is one such as Status.
	yesNo              headers.YesNo
	grants, holdsWords bool
	surnameFirst       bool
}

// field is a field with the columns that it is read from, best first.
type field struct {
	name plan.Field
	// cells holds the texts of the line that is being read.
	cells []cell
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
	r := &rowReader{grid: g, shape: sh, set: set, email: sh.Index(plan.FieldEmail), dates: map[string]parsedDate{}}
	for i, c := range sh.Columns {
		if c.Field == "" {
			continue
		}
		src := &source{index: i, field: c.Field, surnameFirst: headers.SurnameFirstHeaders[headers.Key(c.Header)]}
		if c.Field == plan.FieldStatus {
			src.yesNo, src.grants = headers.NamedYesNoOf(c.Header)
			src.holdsWords = src.yesNo.Yes == "" && headers.MeaningOf(c.Header).Field == plan.FieldStatus
		}
		r.sources = append(r.sources, src)
		if at := slices.IndexFunc(r.fields, func(f field) bool { return f.name == c.Field }); at >= 0 {
			r.fields[at].cells = append(r.fields[at].cells, cell{source: src})
			continue
		}
		r.fields = append(r.fields, field{c.Field, []cell{{source: src}}})
	}
	for _, f := range r.fields {
		slices.SortStableFunc(f.cells, func(a, b cell) int { return sh.Columns[a.index].Order - sh.Columns[b.index].Order })
	}
	r.statuses.columns, r.guestMarks = map[int]*statusColumn{}, findGuestMarks(sh)
	r.watchUnread()
	if err := r.filter.bind(sh, set); err != nil {
		return nil, err
	}
	r.surveyRows()
	return r, nil
}

// read adds the row of one line.
func (r *rowReader) read(l *sheet.Line) error {
	if len(r.rows) == sheet.MaxRows {
		return sheet.ErrTooManyRows
	}
	if len(r.rows) == cap(r.rows) {
		// Rows are large: once a file proves long, make room for all at once.
		r.rows = slices.Grow(r.rows, min(max(r.grid.Size-len(r.rows), 1), batchSize*(len(r.rows)+1)))
	}
	row := plan.Row{Number: l.Number}
	r.shape.SeeHeading(l)
	other, err := r.isNotAPerson(l)
	switch {
	case err != nil:
		return err
	case other:
		row.Skip = plan.CodeNotAPerson
	case r.isOutOfLine(l, &row):
		r.readWho(l, &row)
	default:
		if err := r.readCells(l, &row); err != nil {
			return err
		}
		row.Guest = r.isGuest(l)
		r.applyFilter(l, &row)
		r.seeUnread(l)
		r.seeMissingAddress(l, &row)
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
	if err := cmp.Or(r.checkHidden(), r.checkHeader()); err != nil {
		return err
	}
	r.noteLines()
	r.noteLoneGroups()
	r.noteQuotes()
	if r.linked.count > 0 {
		r.grid.Describef("Addresses were taken from the links of cells that show other text (%d, the first in row %d).", r.linked.count, r.linked.first)
	}
	if r.staleLinks.count > 0 {
		r.grid.Notef("Some cells show one address and link to another (%d, the first in row %d). The address shown was read.", r.staleLinks.count, r.staleLinks.first)
	}
	r.dropDecimals()
	r.noteGroups()
	r.noteMissing()
	if err := r.settleDates(); err != nil {
		return err
	}
	r.settleStatuses()
	r.warnOfRepeats()
	return r.checkUnread()
}

// dropDecimals fixes a column of IDs that a program took for decimal numbers: all end in .0.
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
	r.grid.Describef("Every external_id ends in .0, as if saved as a decimal number. The .0 was dropped.")
}

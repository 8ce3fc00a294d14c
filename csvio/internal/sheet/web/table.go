package web

import (
	"cmp"
	"math"
	"regexp"
	"slices"
	"strings"

	"github.com/rosterbox/rosterbox/csvio/internal/sheet"
)

// webTable is a table of a web page, with the row and the cell that are being read.
type webTable struct {
	sheet.Table
	parent *webTable
	// implied says that the page has rows without a table around them.
	implied bool
	// width counts empty cells too.
	width int

	inRow, inCell bool
	row           sheet.TableRow
	cell          webCell
	// column is where the next cell or <col> goes, unless one from above spans down to there.
	column int
	// spanned holds, by column, the last row that a cell spans.
	spanned []int
	// hiddenCells holds the columns of the row's hidden cells that are filled.
	hiddenCells []int
}

type webCell struct {
	sheet.Cell
	attributes attributes
	// control is what a form's control in it shows, which counts if nothing else does.
	control string
	// start is where it starts in the page's text.
	start  int
	runs   sheet.Runs
	hidden bool
}

func isCellTag(tag string) bool { return tag == "td" || tag == "th" }

func isSectionTag(tag string) bool { return tag == "thead" || tag == "tbody" || tag == "tfoot" }

func isTablePart(tag string) bool {
	return tag == "table" || tag == "tr" || isCellTag(tag) || isSectionTag(tag)
}

// startTablePart opens a table, a section, a row or a cell. As in a browser, that
// ends what cannot hold it, and starts what must.
func (p *page) startTablePart(tag string, a attributes) error {
	if err := p.makeRoomFor(tag); err != nil {
		return err
	}
	if err := p.push(tag, a); err != nil {
		return err
	}
	// What is hidden here is read all the same, and marked. Only text is left out,
	// such as that of a hidden table inside a cell.
	e, t := &p.open[len(p.open)-1], p.table
	switch {
	case tag == "table":
		p.table = &webTable{parent: t}
		p.table.Hidden = e.hidden || (t != nil && (t.Hidden || t.row.Hidden || t.cell.hidden))
		p.tables = append(p.tables, p.table)
		e.hidden = e.hidden && t != nil
		return nil
	case tag == "tr":
		t.Height++
		t.row.Number, t.row.Hidden = t.Height, e.hidden
		t.inRow, t.column, t.hiddenCells, p.gap = true, 0, t.hiddenCells[:0], '\n'
		// Excel writes a run of empty rows as one.
		if _, rows, ok := strings.Cut(a.style, "mso-xlrowspan:"); ok {
			rows, _, _ = strings.Cut(rows, ";")
			t.Height += max(sheet.ParseCount(rows)-1, 0)
		}
	case isCellTag(tag):
		t.startCell(a, e.hidden, p.text.Len())
		p.gap = cmp.Or(p.gap, ' ')
	default:
		return nil
	}
	e.hidden = e.hidden && t.Hidden && t.parent != nil
	return nil
}

func (p *page) makeRoomFor(tag string) error {
	if tag == "table" {
		if p.table != nil && !p.table.inCell {
			return p.endTag("table")
		}
		return nil
	}
	if p.table == nil {
		if err := p.startTablePart("table", attributes{}); err != nil {
			return err
		}
		p.table.implied = true
	}
	if isCellTag(tag) && !p.table.inRow {
		return p.startTablePart("tr", attributes{})
	}
	for i, e := range slices.Backward(p.open) {
		if e.tag == "table" || (isSectionTag(e.tag) && !isSectionTag(tag)) || (e.tag == "tr" && isCellTag(tag)) {
			return p.closeFrom(i + 1)
		}
	}
	return nil
}

func (t *webTable) addColumns(n int, hidden bool) {
	if hidden {
		t.HideColumns(t.column, n)
	}
	t.column += n
}

func (t *webTable) startCell(a attributes, hidden bool, start int) {
	for t.column < len(t.spanned) && t.spanned[t.column] >= t.row.Number {
		t.column++
	}
	t.inCell, t.cell = true, webCell{attributes: a, start: start, hidden: hidden}
	c := &t.cell
	c.Column, c.LastRow = t.column, t.row.Number+sheet.ParseCount(a.rowspan)-1
	if a.rowspan == "0" { // to the end of its section
		c.LastRow = math.MaxInt
	}
	t.column += max(sheet.ParseCount(a.colspan), 1)
	t.width = max(t.width, t.column)
	if c.LastRow > t.row.Number {
		for i := c.Column; i < min(t.column, sheet.MaxColumns); i++ {
			t.spanned = append(t.spanned, make([]int, max(i+1-len(t.spanned), 0))...)
			t.spanned[i] = max(t.spanned[i], c.LastRow)
		}
	}
}

func (p *page) endTablePart(e element) error {
	switch t := p.table; {
	case isCellTag(e.tag):
		t.endCell(p.text.String()[t.cell.start:], e.format, p.file.Date1904)
	case e.tag == "tr":
		return t.endRow(&p.count)
	case isSectionTag(e.tag):
		t.spanned, t.row.EndsMerges = nil, true
	case e.tag == "table":
		p.table, p.gap = t.parent, '\n'
		// Reports wrap the text of a cell in a table of its own.
		if last := len(p.tables) - 1; p.tables[last] == t && (len(t.Rows) == 0 || (t.parent != nil && len(t.Rows) == 1 && len(t.Rows[0].Cells) == 1)) {
			p.tables = p.tables[:last]
		}
	}
	return nil
}

var (
	// shownNumber is a number in a form that may have lost digits or gained signs.
	shownNumber = regexp.MustCompile(`^(?:[-+]?\d[\d.,\x{A0} ']*[.,\x{A0} ']\d+|\d{16,}|[\d.,]+[Ee][-+]?\d+|#+)$`)
	// textFormula is ="007", with which exports keep Excel from dropping zeros.
	textFormula = regexp.MustCompile(`^="([^"]*)"$`)
)

// endCell reads a cell as it is shown, unless a spreadsheet has left its exact value with it.
func (t *webTable) endCell(shown string, format *sheet.NumberFormat, date1904 bool) {
	t.inCell = false
	c, f := &t.cell, sheet.NumberFormat{}
	if format != nil {
		f = *format
	}
	switch c.Text = cmp.Or(sheet.Trim(shown), c.control); {
	case c.attributes.isText:
		c.Text = cmp.Or(c.attributes.text, c.Text)
	case c.attributes.number != "" && c.Text != "" && (f.Date || shownNumber.MatchString(c.Text)):
		c.Text, c.Mark.Kind = f.Show(c.attributes.number, date1904)
	case f.OnlyPads() && sheet.IsDigits(c.Text):
		c.Text = sheet.FillPattern(f.Pattern, c.Text)
	case strings.HasPrefix(c.Text, "="):
		c.Text = textFormula.ReplaceAllString(c.Text, "$1")
	}
	if sheet.Trim(c.Text) == "" {
		return
	}
	c.Mark.Strike = c.runs.Strike(false)
	t.row.Cells = sheet.AppendCell(t.row.Cells, c.Cell)
	if c.hidden && c.Column < sheet.MaxColumns {
		t.hiddenCells = append(t.hiddenCells, c.Column)
	}
	if t.parent != nil {
		outer := &t.parent.cell
		outer.runs, outer.Mark.Link = outer.runs|c.runs, cmp.Or(outer.Mark.Link, c.Mark.Link)
	}
}

func (t *webTable) endRow(total *sheet.CellCount) error {
	t.inRow = false
	row := t.row
	if len(row.Cells) == 0 {
		return nil
	}
	if len(t.hiddenCells) == len(row.Cells) {
		row.Hidden = true
	} else {
		for _, column := range t.hiddenCells {
			t.HideColumns(column, 1)
		}
	}
	row.Cells, t.row = slices.Clone(row.Cells), sheet.TableRow{Cells: row.Cells[:0]}
	return t.Add(row, total)
}

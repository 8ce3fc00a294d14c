package xlsx

import (
	"cmp"
	"encoding/xml"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/rosterbox/rosterbox/csvio/internal/sheet"
)

// xmlBook reads SpreadsheetML 2003, which Excel calls an XML spreadsheet.
type xmlBook struct {
	file   *sheet.Grid
	styles map[string]xmlStyle
	sheets []*sheet.Table
	count  sheet.CellCount
	// path holds the elements that are open.
	path []string

	// style is the ID of the style that is being read.
	style string
	// A cell without a style has its row's, its column's or its table's.
	tableStyle, rowStyle string
	columnStyles         []string
	row                  sheet.TableRow
	// column is where the next column or cell goes, counted from 0.
	column int
	cell   xmlCell
	// spanned holds, by column, the last row of a merged cell.
	spanned map[int]int
}

// xmlStyle has nil for what it leaves to its parent.
type xmlStyle struct {
	parent string
	format *sheet.NumberFormat
	struck *bool
}

// xmlCell is the cell that is being read.
type xmlCell struct {
	sheet.Cell
	style, kind, formula string
	value                []byte
	runs                 sheet.Runs
	// depth is that of its Data element while this is open, or else 0.
	depth   int
	hasData bool
}

// OpenSpreadsheetML reads an XML Spreadsheet 2003, and chooses the sheet that is the roster.
func OpenSpreadsheetML(file *sheet.Grid, text string, opts sheet.Options) (*sheet.Grid, error) {
	file.Format = "xml"
	b := &xmlBook{file: file, styles: map[string]xmlStyle{}}
	if err := b.read(text); err != nil {
		return nil, err
	}
	var tabs []sheet.Tab
	for _, t := range b.sheets {
		tabs = append(tabs, t.Tab(file))
	}
	return sheet.ChooseTab(tabs, "sheet", opts)
}

func (b *xmlBook) read(text string) error {
	d := newDecoder(strings.NewReader(text))
	// Reports fill these files in from templates, and leave "R&D" or &nbsp; as they are.
	d.raw.Strict, d.raw.Entity = false, xml.HTMLEntity
	for {
		token, err := d.Token()
		switch t := token.(type) {
		case xml.StartElement:
			b.path = append(b.path, t.Name.Local)
			err = b.start(t)
		case xml.CharData:
			b.text(t)
		case xml.EndElement:
			switch {
			case !b.in(t.Name.Local):
				err = sheet.ErrDamaged
			case len(b.path) == 1:
				return checkNothingFollows(text[d.raw.InputOffset():])
			default:
				err, b.path = b.end(), b.path[:len(b.path)-1]
			}
		case nil:
			err = damaged(err) // Also at the end of the text, as the workbook must end first.
		}
		if errors.Is(err, sheet.ErrDamaged) {
			line, _ := d.raw.InputPos()
			return fmt.Errorf("line %d: %w", line, err)
		} else if err != nil {
			return err
		}
	}
}

// checkNothingFollows refuses rows after the workbook's end. Other text there,
// such as the page that a server went on to send, does no harm.
func checkNothingFollows(rest string) error {
	if strings.Contains(rest, "Row>") {
		return sheet.ErrDamaged
	}
	return nil
}

// in reports whether the path ends with these elements.
func (b *xmlBook) in(names ...string) bool {
	return len(b.path) >= len(names) && slices.Equal(b.path[len(b.path)-len(names):], names)
}

// at reports whether the path is these elements below the workbook.
func (b *xmlBook) at(names ...string) bool { return len(b.path) == len(names)+1 && b.in(names...) }

func (b *xmlBook) sheet() *sheet.Table { return b.sheets[len(b.sheets)-1] }

func (b *xmlBook) start(e xml.StartElement) error {
	switch {
	case b.at("Worksheet", "Table", "Row", "Cell", "Data"):
		b.cell.kind, b.cell.depth, b.cell.hasData = attr(e, "Type"), len(b.path), true
	case b.at("Worksheet", "Table", "Row", "Cell"):
		return b.startCell(e)
	case b.at("Worksheet", "Table", "Row"):
		t := b.sheet()
		first, next, err := span(e, "Span", t.Height)
		b.row = sheet.TableRow{Number: first + 1, Hidden: isTrue(attr(e, "Hidden")) || attr(e, "Height") == "0"}
		t.Height, b.column, b.rowStyle = next, 0, attr(e, "StyleID")
		return err
	case b.at("Worksheet", "Table", "Column"):
		return b.startColumn(e)
	case b.at("Worksheet", "Table"):
		b.tableStyle, b.columnStyles, b.column, b.spanned = attr(e, "StyleID"), nil, 0, map[int]int{}
	case b.at("Worksheet"):
		b.sheets = append(b.sheets, &sheet.Table{Name: cmp.Or(attr(e, "Name"), strconv.Itoa(len(b.sheets)+1))})
	case b.at("ExcelWorkbook", "Date1904"):
		b.file.Date1904 = true
	case b.at("Styles", "Style"):
		b.style = attr(e, "ID")
		b.styles[b.style] = xmlStyle{parent: attr(e, "Parent")}
	case b.at("Styles", "Style", "Font"):
		s := b.styles[b.style]
		s.struck = new(isTrue(attr(e, "StrikeThrough")))
		b.styles[b.style] = s
	case b.at("Styles", "Style", "NumberFormat"):
		s := b.styles[b.style]
		s.format = new(sheet.ParseNumberFormat(attr(e, "Format")))
		b.styles[b.style] = s
	case b.in("Cell"):
		return sheet.ErrDamaged // Out of its place, it would be lost.
	}
	return nil
}

// span returns where an element starts and where the next one would, counted
// from 0. It starts at next unless it has an index, and its attribute extra says
// how many more places it takes.
func span(e xml.StartElement, extra string, next int) (first, after int, err error) {
	first = next
	if index := attr(e, "Index"); index != "" {
		first = sheet.ParseCount(index) - 1
	}
	if first < next {
		return next, next, sheet.ErrDamaged
	}
	return first, first + 1 + sheet.ParseCount(attr(e, extra)), nil
}

func (b *xmlBook) startColumn(e xml.StartElement) error {
	first, next, err := span(e, "Span", b.column)
	for i := len(b.columnStyles); i < min(next, sheet.MaxColumns); i++ {
		if b.columnStyles = append(b.columnStyles, ""); i >= first {
			b.columnStyles[i] = attr(e, "StyleID")
		}
	}
	if isTrue(attr(e, "Hidden")) {
		b.sheet().HideColumns(first, next-first)
	}
	b.column = next
	return err
}

func (b *xmlBook) startCell(e xml.StartElement) error {
	first, next, err := span(e, "MergeAcross", b.column)
	b.column = next
	b.cell = xmlCell{style: cmp.Or(attr(e, "StyleID"), b.rowStyle), formula: attr(e, "Formula"), value: b.cell.value[:0]}
	c := &b.cell
	if c.style == "" && first < len(b.columnStyles) {
		c.style = b.columnStyles[first]
	}
	c.Column, c.LastRow = first, b.row.Number+sheet.ParseCount(attr(e, "MergeDown"))
	if c.Mark.Link = attr(e, "HRef"); !sheet.HasMailto(c.Mark.Link) {
		c.Mark.Link = formulaLink(c.formula)
	}
	return err
}

func (b *xmlBook) text(text []byte) {
	c := &b.cell
	switch {
	case c.depth > 0:
		c.value = append(c.value, text...)
		if sheet.Trim(string(text)) == "" {
			return
		}
		if slices.Contains(b.path[c.depth:], "S") {
			c.runs |= sheet.StruckRun
		} else {
			c.runs |= sheet.CellRun
		}
	case b.at("Worksheet", "WorksheetOptions", "Visible"):
		b.sheet().Hidden = strings.Contains(string(text), "Hidden")
	}
}

func (b *xmlBook) end() error {
	switch {
	case len(b.path) == b.cell.depth:
		b.cell.depth = 0
	case b.at("Worksheet", "Table", "Row", "Cell"):
		return b.endCell()
	case b.at("Worksheet", "Table", "Row"):
		return b.sheet().Add(b.row, &b.count)
	}
	return nil
}

func (b *xmlBook) endCell() error {
	c := &b.cell
	style := b.styleOf(cmp.Or(c.style, b.tableStyle))
	switch c.Text = string(c.value); {
	case c.formula != "" && c.Text == "" && (!c.hasData || c.kind != "String"):
		c.Text, c.Mark.Kind = c.formula, sheet.UnsavedCell
	case sheet.Trim(c.Text) == "":
		return nil
	case b.spanned[c.Column] >= b.row.Number:
		return sheet.ErrDamaged // It may be meant for the next column, as may those after it.
	case c.kind == "Number":
		c.Text, c.Mark.Kind = style.Format.Show(c.Text, b.file.Date1904)
	case c.kind == "DateTime":
		c.Text, _, _ = strings.Cut(c.Text, "T")
		c.Mark.Kind = sheet.DateCell
	case c.kind == "Boolean":
		c.Text = sheet.ShowBoolean(strings.ToLower(sheet.Trim(c.Text)))
	case c.kind == "Error":
		c.Mark.Kind = sheet.ErrorCell
	}
	c.Mark.Strike = c.runs.Strike(style.Struck)
	b.row.Cells = sheet.AppendCell(b.row.Cells, c.Cell)
	if c.LastRow > b.row.Number && c.Column < sheet.MaxColumns {
		b.spanned[c.Column] = c.LastRow
	}
	return nil
}

// styleOf fills a style in from its parents, the last of which is Default.
func (b *xmlBook) styleOf(id string) sheet.CellStyle {
	const most = 8 // Excel nests them two deep, and a file may make a ring of them.
	var format *sheet.NumberFormat
	var struck *bool
	for range most {
		s := b.styles[id]
		format, struck = cmp.Or(format, s.format), cmp.Or(struck, s.struck)
		if id == "Default" {
			break
		}
		id = cmp.Or(s.parent, "Default")
	}
	style := sheet.CellStyle{Struck: struck != nil && *struck}
	if format != nil {
		style.Format = *format
	}
	return style
}

package sheet

import (
	"cmp"
	"encoding/xml"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
)

// xmlBook reads SpreadsheetML 2003, which Excel calls an XML spreadsheet.
type xmlBook struct {
	file   *Grid
	styles map[string]xmlStyle
	sheets []*table
	count  cellCount
	// path holds the elements that are open.
	path []string

	// style is the ID of the style that is being read.
	style string
	// A cell without a style has its row's, its column's or its table's.
	tableStyle, rowStyle string
	columnStyles         []string
	row                  tableRow
	// column is where the next column or cell goes, counted from 0.
	column int
	cell   xmlCell
	// spanned holds, by column, the last row of a merged cell.
	spanned map[int]int
}

// xmlStyle has nil for what it leaves to its parent.
type xmlStyle struct {
	parent string
	format *numberFormat
	struck *bool
}

// xmlCell is the cell that is being read.
type xmlCell struct {
	cell
	style, kind, formula string
	value                []byte
	runs                 runs
	// depth is that of its Data element while this is open, or else 0.
	depth   int
	hasData bool
}

func openSpreadsheetML(file *Grid, text string, opts Options) (*Grid, error) {
	file.Format = "xml"
	b := &xmlBook{file: file, styles: map[string]xmlStyle{}}
	if err := b.read(text); err != nil {
		return nil, err
	}
	var tabs []tab
	for _, t := range b.sheets {
		tabs = append(tabs, t.tab(file))
	}
	return chooseTab(tabs, "sheet", opts)
}

func (b *xmlBook) read(text string) error {
	d := newXMLDecoder(strings.NewReader(text))
	// Reports fill these files in from templates, and leave "R&D" or &nbsp; as they are.
	d.Strict, d.Entity = false, xml.HTMLEntity
	for {
		token, err := d.RawToken()
		switch t := token.(type) {
		case xml.StartElement:
			if b.path = append(b.path, t.Name.Local); len(b.path) > maxDepth {
				return errTooDeep
			}
			err = b.start(t)
		case xml.CharData:
			b.text(t)
		case xml.EndElement:
			switch {
			case !b.in(t.Name.Local):
				err = errDamaged
			case len(b.path) == 1:
				return checkNothingFollows(text[d.InputOffset():])
			default:
				err, b.path = b.end(), b.path[:len(b.path)-1]
			}
		case nil:
			err = errDamaged // Also at the end of the text, as the workbook must end first.
		}
		if errors.Is(err, errDamaged) {
			line, _ := d.InputPos()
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
		return errDamaged
	}
	return nil
}

// in reports whether the path ends with these elements.
func (b *xmlBook) in(names ...string) bool {
	return len(b.path) >= len(names) && slices.Equal(b.path[len(b.path)-len(names):], names)
}

// at reports whether the path is these elements below the workbook.
func (b *xmlBook) at(names ...string) bool { return len(b.path) == len(names)+1 && b.in(names...) }

func (b *xmlBook) sheet() *table { return b.sheets[len(b.sheets)-1] }

func (b *xmlBook) start(e xml.StartElement) error {
	switch {
	case b.at("Worksheet", "Table", "Row", "Cell", "Data"):
		b.cell.kind, b.cell.depth, b.cell.hasData = attr(e, "Type"), len(b.path), true
	case b.at("Worksheet", "Table", "Row", "Cell"):
		return b.startCell(e)
	case b.at("Worksheet", "Table", "Row"):
		t := b.sheet()
		first, next, err := span(e, "Span", t.height)
		b.row = tableRow{number: first + 1, hidden: isTrue(attr(e, "Hidden")) || attr(e, "Height") == "0"}
		t.height, b.column, b.rowStyle = next, 0, attr(e, "StyleID")
		return err
	case b.at("Worksheet", "Table", "Column"):
		return b.startColumn(e)
	case b.at("Worksheet", "Table"):
		b.tableStyle, b.columnStyles, b.column, b.spanned = attr(e, "StyleID"), nil, 0, map[int]int{}
	case b.at("Worksheet"):
		b.sheets = append(b.sheets, &table{name: cmp.Or(attr(e, "Name"), strconv.Itoa(len(b.sheets)+1))})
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
		s.format = new(parseNumberFormat(attr(e, "Format")))
		b.styles[b.style] = s
	case b.in("Cell"):
		return errDamaged // Out of its place, it would be lost.
	}
	return nil
}

// span returns where an element starts and where the next one would, counted
// from 0. It starts at next unless it has an index, and its attribute extra says
// how many more places it takes.
func span(e xml.StartElement, extra string, next int) (first, after int, err error) {
	first = next
	if index := attr(e, "Index"); index != "" {
		first = count(index) - 1
	}
	if first < next {
		return next, next, errDamaged
	}
	return first, first + 1 + count(attr(e, extra)), nil
}

func (b *xmlBook) startColumn(e xml.StartElement) error {
	first, next, err := span(e, "Span", b.column)
	for i := len(b.columnStyles); i < min(next, MaxColumns); i++ {
		if b.columnStyles = append(b.columnStyles, ""); i >= first {
			b.columnStyles[i] = attr(e, "StyleID")
		}
	}
	if isTrue(attr(e, "Hidden")) {
		b.sheet().hideColumns(first, next-first)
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
	c.column, c.lastRow = first, b.row.number+count(attr(e, "MergeDown"))
	if c.mark.Link = attr(e, "HRef"); !HasMailto(c.mark.Link) {
		c.mark.Link = formulaLink(c.formula)
	}
	return err
}

func (b *xmlBook) text(text []byte) {
	c := &b.cell
	switch {
	case c.depth > 0:
		c.value = append(c.value, text...)
		if Trim(string(text)) == "" {
			return
		}
		if slices.Contains(b.path[c.depth:], "S") {
			c.runs |= struckRun
		} else {
			c.runs |= cellRun
		}
	case b.at("Worksheet", "WorksheetOptions", "Visible"):
		b.sheet().hidden = strings.Contains(string(text), "Hidden")
	}
}

func (b *xmlBook) end() error {
	switch {
	case len(b.path) == b.cell.depth:
		b.cell.depth = 0
	case b.at("Worksheet", "Table", "Row", "Cell"):
		return b.endCell()
	case b.at("Worksheet", "Table", "Row"):
		return b.sheet().add(b.row, &b.count)
	}
	return nil
}

func (b *xmlBook) endCell() error {
	c := &b.cell
	style := b.styleOf(cmp.Or(c.style, b.tableStyle))
	switch c.text = string(c.value); {
	case c.formula != "" && c.text == "" && (!c.hasData || c.kind != "String"):
		c.text, c.mark.Kind = c.formula, UnsavedCell
	case Trim(c.text) == "":
		return nil
	case b.spanned[c.column] >= b.row.number:
		return errDamaged // It may be meant for the next column, as may those after it.
	case c.kind == "Number":
		c.text, c.mark.Kind = style.format.show(c.text, b.file.Date1904)
	case c.kind == "DateTime":
		c.text, _, _ = strings.Cut(c.text, "T")
		c.mark.Kind = DateCell
	case c.kind == "Boolean":
		c.text = showBoolean(strings.ToLower(Trim(c.text)))
	case c.kind == "Error":
		c.mark.Kind = ErrorCell
	}
	c.mark.Strike = c.runs.strike(style.struck)
	b.row.cells = appendCell(b.row.cells, c.cell)
	if c.lastRow > b.row.number && c.column < MaxColumns {
		b.spanned[c.column] = c.lastRow
	}
	return nil
}

// styleOf fills a style in from its parents, the last of which is Default.
func (b *xmlBook) styleOf(id string) cellStyle {
	const most = 8 // Excel nests them two deep, and a file may make a ring of them.
	var format *numberFormat
	var struck *bool
	for range most {
		s := b.styles[id]
		format, struck = cmp.Or(format, s.format), cmp.Or(struck, s.struck)
		if id == "Default" {
			break
		}
		id = cmp.Or(s.parent, "Default")
	}
	style := cellStyle{struck: struck != nil && *struck}
	if format != nil {
		style.format = *format
	}
	return style
}

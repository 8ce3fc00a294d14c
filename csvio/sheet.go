package csvio

import (
	"bytes"
	"encoding/xml"
	"errors"
	"io"
	"strconv"
	"strings"

	"github.com/xuri/excelize/v2"
)

// sheet streams one sheet's rows. excelize's own row reader will not do: it
// hides a cell's type and format, and stops without an error at damaged XML.
type sheet struct {
	book *workbook
	xml  []byte
	// links holds the mailto: links.
	links map[place]string
	// mergedTo holds the last row of each merge, by its first cell.
	mergedTo      map[place]int
	hiddenColumns [maxColumns]bool
}

// place is a cell: the row as shown, the column counted from 0.
type place struct{ row, column int }

// mark is what a workbook knows about a cell beyond its text.
type mark struct {
	kind cellKind
	// link is the target of a mailto: link.
	link string
}

type cellKind int

const (
	plainCell cellKind = iota
	dateCell
	errorCell
	// roundedCell is a number of more than the 15 digits that Excel keeps.
	roundedCell
	// unsavedCell is a formula whose result is not in the file.
	unsavedCell
)

func (w *workbook) openSheet(t tab) (*grid, error) {
	s := &sheet{book: w, xml: w.part(t.part), links: map[place]string{}, mergedTo: map[place]int{}}
	if err := s.readTail(t.part); err != nil {
		return nil, errDamaged
	}
	return &grid{
		lines:       s.lines,
		size:        bytes.Count(s.xml, []byte("row>")) - bytes.Count(s.xml, []byte("<row>")),
		layout:      Layout{Format: "xlsx", Sheet: headerText(t.Name)},
		workbook:    true,
		date1904:    w.date1904,
		hidesColumn: func(i int) bool { return s.hiddenColumns[i] },
	}, nil
}

// readTail reads the merges and links, which the file puts after the rows.
func (s *sheet) readTail(part string) error {
	targets, err := s.book.relations(part)
	if err != nil {
		return err
	}
	end := max(bytes.LastIndex(s.xml, []byte("sheetData>")), bytes.LastIndex(s.xml, []byte("sheetData/>")), 0)
	return eachElement(s.xml[end:], func(_ *xml.Decoder, e xml.StartElement) error {
		from, to, _ := strings.Cut(attr(e, "ref"), ":")
		switch e.Name.Local {
		case "mergeCell":
			s.mergedTo[placeOf(from)] = placeOf(to).row
		case "hyperlink":
			if target := targets[attr(e, "id")].Target; hasMailto(target) {
				s.links[placeOf(from)] = target
			}
		}
		return nil
	})
}

// placeOf reads a name such as B7. A bad one gives column -1 or less.
func placeOf(name string) place {
	column, row, _ := excelize.CellNameToCoordinates(name)
	return place{row, column - 1}
}

// merge is a cell that spans rows, and so is a cell of each of them.
type merge struct {
	text    string
	mark    mark
	lastRow int
}

func (s *sheet) lines(yield func(line, error) bool) {
	d := xml.NewDecoder(bytes.NewReader(s.xml))
	merges := map[int]merge{}
	var l line
	for size := 0; ; {
		err := s.nextRow(d, &l)
		if errors.Is(err, io.EOF) {
			return
		} else if err == nil && len(l.cells) == 0 {
			continue
		}
		s.fillMerged(&l, merges)
		// Cells share their text, so a small workbook can hold any amount of it.
		for _, text := range l.cells {
			size += len(text)
		}
		if size > maxBytes {
			err = errUnpacksHuge
		}
		if !yield(l, err) || err != nil {
			return
		}
	}
}

// nextRow replaces l with the next row. It returns io.EOF only at the rows' proper end.
func (s *sheet) nextRow(d *xml.Decoder, l *line) error {
	for {
		token, err := d.RawToken()
		if err != nil {
			return errDamaged
		}
		switch t := token.(type) {
		case xml.StartElement:
			switch t.Name.Local {
			case "col":
				s.noteHiddenColumns(t)
			case "row":
				return s.readRow(d, t, l)
			}
		case xml.EndElement:
			if t.Name.Local == "sheetData" {
				return io.EOF
			}
		}
	}
}

func (s *sheet) noteHiddenColumns(e xml.StartElement) {
	if isTrue(attr(e, "hidden")) {
		first, _ := strconv.Atoi(attr(e, "min"))
		last, _ := strconv.Atoi(attr(e, "max"))
		for n := max(first, 1); n <= min(last, maxColumns); n++ {
			s.hiddenColumns[n-1] = true
		}
	}
}

// readRow replaces l, the row before, with the row that start opens.
func (s *sheet) readRow(d *xml.Decoder, start xml.StartElement, l *line) error {
	before := l.number
	*l = line{number: before + 1, cells: l.cells[:0], hidden: isTrue(attr(start, "hidden"))}
	if r := attr(start, "r"); r != "" {
		if l.number, _ = strconv.Atoi(r); l.number <= before {
			return errDamaged
		}
	}
	for column := -1; ; {
		token, err := d.RawToken()
		if err != nil {
			return errDamaged
		}
		if e, ok := token.(xml.EndElement); ok && e.Name.Local == "row" {
			return nil
		}
		e, ok := token.(xml.StartElement)
		switch {
		case ok && e.Name.Local == "row":
			return errDamaged
		case !ok || e.Name.Local != "c":
			continue
		}
		if column++; attr(e, "r") != "" {
			column = placeOf(attr(e, "r")).column
		}
		text, m, err := s.readCell(d, e)
		if err != nil || column < 0 {
			return errDamaged
		}
		if trim(text) == "" {
			continue
		}
		if column >= maxColumns {
			return tooManyColumns(l.number)
		}
		if err := checkCell(text, l.number, column); err != nil {
			return err
		}
		if link, ok := s.links[place{l.number, column}]; ok {
			m.link = link
		}
		l.set(column, text, m)
	}
}

func (l *line) set(column int, text string, m mark) {
	for len(l.cells) <= column {
		l.cells = append(l.cells, "")
	}
	l.cells[column] = text
	if m != (mark{}) {
		if l.marks == nil {
			l.marks = map[int]mark{}
		}
		l.marks[column] = m
	}
}

// fillMerged gives l the cells that span down to it, and notes those that start in it.
func (s *sheet) fillMerged(l *line, merges map[int]merge) {
	if len(s.mergedTo) == 0 {
		return
	}
	for column, m := range merges {
		if m.lastRow < l.number {
			delete(merges, column)
		} else {
			l.set(column, m.text, m.mark)
		}
	}
	for column, text := range l.cells {
		if last := s.mergedTo[place{l.number, column}]; last > l.number {
			merges[column] = merge{text, l.marks[column], last}
		}
	}
}

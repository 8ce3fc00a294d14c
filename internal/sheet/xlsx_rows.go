package sheet

import (
	"bytes"
	"encoding/xml"
	"errors"
	"io"
	"strconv"
	"strings"

	"github.com/xuri/excelize/v2"
)

// worksheet streams one sheet's rows. excelize's own row reader will not do: it
// hides a cell's type and format, and stops without an error at damaged XML.
type worksheet struct {
	book *workbook
	xml  []byte
	// links holds the mailto: links.
	links map[place]string
	// mergedTo holds the last row of each merge, by its first cell.
	mergedTo      map[place]int
	hiddenColumns [MaxColumns]bool
}

// place is a cell: the row as shown, the column counted from 0.
type place struct{ row, column int }

func (w *workbook) openSheet(t tab) (*Grid, error) {
	s := &worksheet{book: w, xml: w.part(t.part), links: map[place]string{}, mergedTo: map[place]int{}}
	if err := s.readTail(t.part); err != nil {
		return nil, errDamaged
	}
	return &Grid{
		Lines:         s.eachLine,
		Size:          bytes.Count(s.xml, []byte("row>")) - bytes.Count(s.xml, []byte("<row>")),
		Format:        "xlsx",
		Sheet:         t.Name,
		Workbook:      true,
		Date1904:      w.date1904,
		hiddenColumns: &s.hiddenColumns,
	}, nil
}

// readTail reads the merges and links, which the file puts after the rows.
func (s *worksheet) readTail(part string) error {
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
			if target := targets[attr(e, "id")].Target; HasMailto(target) {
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
	mark    Mark
	lastRow int
}

func (s *worksheet) eachLine(yield func(Line, error) bool) {
	d := xml.NewDecoder(bytes.NewReader(s.xml))
	merges := map[int]merge{}
	var l Line
	for size := 0; ; {
		err := s.nextRow(d, &l)
		if errors.Is(err, io.EOF) {
			return
		} else if err == nil && len(l.Cells) == 0 {
			continue
		}
		s.fillMerged(&l, merges)
		// Cells share their text, so a small workbook can hold any amount of it.
		for _, text := range l.Cells {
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
func (s *worksheet) nextRow(d *xml.Decoder, l *Line) error {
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

func (s *worksheet) noteHiddenColumns(e xml.StartElement) {
	if isTrue(attr(e, "hidden")) {
		first, _ := strconv.Atoi(attr(e, "min"))
		last, _ := strconv.Atoi(attr(e, "max"))
		for n := max(first, 1); n <= min(last, MaxColumns); n++ {
			s.hiddenColumns[n-1] = true
		}
	}
}

// readRow replaces l, the row before, with the row that start opens.
func (s *worksheet) readRow(d *xml.Decoder, start xml.StartElement, l *Line) error {
	before := l.Number
	*l = Line{Number: before + 1, Cells: l.Cells[:0], Hidden: isTrue(attr(start, "hidden"))}
	if r := attr(start, "r"); r != "" {
		if l.Number, _ = strconv.Atoi(r); l.Number <= before {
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
		if Trim(text) == "" {
			continue
		}
		if column >= MaxColumns {
			return tooManyColumns(l.Number)
		}
		if err := checkCell(text, l.Number, column); err != nil {
			return err
		}
		if link, ok := s.links[place{l.Number, column}]; ok {
			m.Link = link
		}
		l.set(column, text, m)
	}
}

// fillMerged gives l the cells that span down to it, and notes those that start in it.
func (s *worksheet) fillMerged(l *Line, merges map[int]merge) {
	if len(s.mergedTo) == 0 {
		return
	}
	for column, m := range merges {
		if m.lastRow < l.Number {
			delete(merges, column)
		} else {
			l.set(column, m.text, m.mark)
		}
	}
	for column, text := range l.Cells {
		if last := s.mergedTo[place{l.Number, column}]; last > l.Number {
			merges[column] = merge{text, l.Marks[column], last}
		}
	}
}

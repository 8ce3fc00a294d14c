package sheet

import (
	"bytes"
	"encoding/xml"
	"strconv"
	"strings"

	"github.com/xuri/excelize/v2"
)

// worksheet streams one sheet's rows.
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

// readTail reads the merges and links, which the file puts after the rows.
func (s *worksheet) readTail(part string) error {
	targets, err := s.book.parts.relations(part)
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

func (s *worksheet) noteHiddenColumns(e xml.StartElement) {
	if isTrue(attr(e, "hidden")) {
		first, _ := strconv.Atoi(attr(e, "min"))
		last, _ := strconv.Atoi(attr(e, "max"))
		for n := max(first, 1); n <= min(last, MaxColumns); n++ {
			s.hiddenColumns[n-1] = true
		}
	}
}

func (s *worksheet) eachLine(yield func(Line, error) bool) {
	d := newXMLDecoder(bytes.NewReader(s.xml))
	var b lineBuilder
	for {
		token, err := d.RawToken()
		if err != nil { // Also at the end of the part, as the rows must end first.
			yield(Line{}, errDamaged)
			return
		}
		if e, ok := token.(xml.EndElement); ok && e.Name.Local == "sheetData" {
			b.finish(yield)
			return
		}
		e, _ := token.(xml.StartElement)
		switch e.Name.Local {
		case "col":
			s.noteHiddenColumns(e)
		case "row":
			number := b.line.Number + 1
			if r := attr(e, "r"); r != "" {
				number, _ = strconv.Atoi(r)
			}
			if number < max(b.line.Number, 1) {
				yield(Line{}, errDamaged)
				return
			}
			// Some programs write a row in several elements.
			if number > b.line.Number {
				if !b.finish(yield) {
					return
				}
				b.start(number, false)
			}
			if err := s.readRow(d, e, &b); err != nil {
				yield(Line{}, err)
				return
			}
		}
	}
}

// readRow adds the cells of the element that start opens to b's line.
func (s *worksheet) readRow(d *xml.Decoder, start xml.StartElement, b *lineBuilder) error {
	b.line.Hidden = b.line.Hidden || isTrue(attr(start, "hidden")) || (attr(start, "ht") == "0" && isTrue(attr(start, "customHeight")))
	repeated := len(b.line.Cells) > 0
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
		// Two values for one cell may be two people under one row number.
		if before := b.line.Cell(column); repeated && before != "" && text != before && Trim(text) != "" {
			return errDamaged
		}
		at := place{b.line.Number, column}
		if link, ok := s.links[at]; ok {
			m.Link = link
		}
		if err := b.put(cell{column, text, m, s.mergedTo[at]}); err != nil {
			return err
		}
	}
}

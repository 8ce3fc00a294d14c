package xlsx

import (
	"bytes"
	"cmp"
	"encoding/xml"
	"strconv"
	"strings"

	"github.com/xuri/excelize/v2"

	"github.com/rosterbox/rosterbox/csvio/internal/sheet"
)

// worksheet streams one sheet's rows.
type worksheet struct {
	book *workbook
	xml  []byte
	// links holds the mailto: links.
	links map[place]string
	// mergedTo holds the last row of each merge, by its first cell.
	mergedTo      map[place]int
	hiddenColumns [sheet.MaxColumns]bool
	// gaps holds the end of each long run of empty rows, by the offset of its
	// start. Excel saves a million of them once whole columns were formatted,
	// and only the first pass that meets them parses them.
	gaps map[int]position
}

// position is a place between two rows: its offset in the XML, and the number of the row before it.
type position struct{ offset, row int }

// place is a cell: the row as shown, the column counted from 0.
type place struct{ row, column int }

// readTail reads the merges and links, which the file puts after the rows.
func (s *worksheet) readTail(part string) error {
	targets, err := s.book.parts.relations(part)
	if err != nil {
		return err
	}
	end := endOfRows(s.xml)
	return eachElement(s.xml[end:], func(_ *decoder, e xml.StartElement) error {
		from, to, _ := strings.Cut(attr(e, "ref"), ":")
		switch e.Name.Local {
		case "mergeCell":
			s.mergedTo[placeOf(from)] = placeOf(to).row
		case "hyperlink":
			if target := targets[attr(e, "id")].Target; sheet.HasMailto(target) {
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
		for n := max(first, 1); n <= min(last, sheet.MaxColumns); n++ {
			s.hiddenColumns[n-1] = true
		}
	}
}

// endOfRows returns the offset of the tag that ends the rows, or 0.
func endOfRows(part []byte) (end int) {
	const tag = "sheetData"
	for at := 0; ; at += len(tag) {
		i := bytes.Index(part[at:], []byte(tag))
		if i < 0 {
			return end
		}
		at += i
		if rest := part[at+len(tag):]; bytes.HasPrefix(rest, []byte(">")) || bytes.HasPrefix(rest, []byte("/>")) {
			end = at
		}
	}
}

// columnOf returns the column of a cell that follows the one in column before,
// or -1. Some programs name a cell by its column's number, counted from 0.
func columnOf(name string, before int) int {
	if name == "" {
		return before + 1
	}
	if !sheet.IsDigits(name) {
		return placeOf(name).column
	}
	if column := sheet.ParseCount(name); column > before {
		return column
	}
	return -1
}

func (s *worksheet) eachLine(yield func(sheet.Line, error) bool) {
	if err := s.readRows(yield); err != nil {
		yield(sheet.Line{}, err)
	}
}

func (s *worksheet) readRows(yield func(sheet.Line, error) bool) error {
	const shortestGap = 4096
	var b sheet.LineBuilder
	d, base := newDecoder(bytes.NewReader(s.xml)), 0
	// The rows from the offset gapStart to lastEmpty are empty.
	gapStart, lastEmpty := 0, position{}
	closeGap := func() {
		if gapStart > 0 && lastEmpty.offset-gapStart > shortestGap {
			s.gaps[gapStart] = lastEmpty
		}
		gapStart = 0
	}
	for {
		here := position{base + int(d.raw.InputOffset()), b.Line.Number}
		token, err := d.Token()
		if err != nil { // Also at the end of the part, as the rows must end first.
			return damaged(err)
		}
		if e, ok := token.(xml.EndElement); ok && e.Name.Local == "sheetData" {
			closeGap()
			b.Finish(yield)
			return nil
		}
		e, _ := token.(xml.StartElement)
		if e.Name.Local == "col" {
			s.noteHiddenColumns(e)
		}
		if e.Name.Local != "row" {
			continue
		}
		number := here.row + 1
		if r := attr(e, "r"); r != "" {
			number, _ = strconv.Atoi(r)
		}
		if number < max(here.row, 1) {
			return sheet.ErrDamaged
		}
		// Some programs write a row in several elements.
		if number > here.row {
			if !b.Finish(yield) {
				return nil
			}
			if end, ok := s.gaps[here.offset]; ok {
				d, base = newDecoder(bytes.NewReader(s.xml[end.offset:])), end.offset
				b.Start(end.row, false)
				continue
			}
			b.Start(number, false)
		}
		if err := s.readRow(d, e, &b); err != nil {
			return err
		}
		if len(b.Line.Cells) > 0 {
			closeGap()
		} else if number > here.row {
			gapStart, lastEmpty = cmp.Or(gapStart, here.offset), here
		}
	}
}

// readRow adds the cells of the element that start opens to b's line.
func (s *worksheet) readRow(d *decoder, start xml.StartElement, b *sheet.LineBuilder) error {
	b.Line.Hidden = b.Line.Hidden || isTrue(attr(start, "hidden")) || (attr(start, "ht") == "0" && isTrue(attr(start, "customHeight")))
	repeated := len(b.Line.Cells) > 0
	for column := -1; ; {
		token, err := d.Token()
		if err != nil {
			return damaged(err)
		}
		if e, ok := token.(xml.EndElement); ok && e.Name.Local == "row" {
			return nil
		}
		e, ok := token.(xml.StartElement)
		switch {
		case ok && e.Name.Local == "row":
			return sheet.ErrDamaged
		case !ok || e.Name.Local != "c":
			continue
		}
		column = columnOf(attr(e, "r"), column)
		text, m, err := s.readCell(d, e)
		if err != nil || column < 0 {
			return damaged(err)
		}
		// Two values for one cell may be two people under one row number.
		if before := b.Line.Cell(column); repeated && before != "" && text != before && sheet.Trim(text) != "" {
			return sheet.ErrDamaged
		}
		at := place{b.Line.Number, column}
		if link, ok := s.links[at]; ok {
			m.Link = link
		}
		if err := b.Put(sheet.Cell{Column: column, Text: text, Mark: m, LastRow: s.mergedTo[at]}); err != nil {
			return err
		}
	}
}

// Package plaintext decodes text in the encodings that people save, and splits CSV
// and TSV into cells.
package plaintext

import (
	"iter"
	"strings"

	"github.com/rosterbox/rosterbox/csvio/internal/sheet"
)

// splitter cuts text into lines and cells. encoding/csv will not do: it drops
// empty lines from the count, does not end a line at a lone CR, and either
// refuses a stray quote or lets it swallow the rows after it.
type splitter struct {
	text string
	pos  int
	// ends marks the bytes that end a cell.
	ends [256]bool
	line sheet.Line
}

// splitLines takes the separator 0 for none.
func splitLines(text string, separator byte) iter.Seq2[sheet.Line, error] {
	return func(yield func(sheet.Line, error) bool) {
		s := splitter{text: text}
		s.ends['\n'], s.ends['\r'], s.ends[separator] = true, true, separator != 0
		for s.pos < len(s.text) {
			if err := s.readLine(); err != nil {
				yield(sheet.Line{}, err)
				return
			}
			if s.line.HasMoreThan(0) && !yield(s.line, nil) {
				return
			}
		}
	}
}

func (s *splitter) readLine() error {
	s.line = sheet.Line{Number: s.line.Number + 1, Cells: s.line.Cells[:0]}
	for {
		cell, err := s.readCell()
		if err != nil {
			return err
		}
		if err := sheet.CheckCell(cell, s.line.Number, len(s.line.Cells)); err != nil {
			return err
		}
		// Excel pads rows with thousands of empty cells once a far column was touched.
		if len(s.line.Cells) < sheet.MaxColumns {
			s.line.Cells = append(s.line.Cells, cell)
		} else if sheet.Trim(cell) != "" {
			return sheet.TooManyColumns(s.line.Number)
		}
		end := s.pos
		s.pos++
		if s.endsLine(end) {
			if strings.HasPrefix(s.text[end:], "\r\n") {
				s.pos++
			}
			return nil
		}
	}
}

func (s *splitter) endsLine(i int) bool {
	return i == len(s.text) || s.text[i] == '\n' || s.text[i] == '\r'
}

func (s *splitter) endsCell(i int) bool {
	return i == len(s.text) || s.ends[s.text[i]]
}

func (s *splitter) skipSpaces(i int) int {
	for !s.endsCell(i) && s.text[i] == ' ' {
		i++
	}
	return i
}

// readCell leaves pos at the separator or line end after the cell.
func (s *splitter) readCell() (string, error) {
	start := s.pos
	if i := s.skipSpaces(start); i < len(s.text) && s.text[i] == '"' {
		return s.readQuoted(i)
	}
	text, end := s.text, start
	for end < len(text) && !s.ends[text[end]] {
		end++
	}
	s.pos = end
	return text[start:end], nil
}

func (s *splitter) readQuoted(open int) (string, error) {
	for i := open + 1; ; i += 2 {
		n := strings.IndexByte(s.text[i:], '"')
		if n < 0 {
			return "", s.unclosed()
		}
		i += n
		if strings.HasPrefix(s.text[i:], `""`) {
			continue
		}
		end := s.skipSpaces(i + 1)
		if !s.endsCell(end) {
			return s.readStray(open)
		}
		cell := s.text[open+1 : i]
		s.pos = end
		s.line.Multiline = s.line.Multiline || strings.ContainsAny(cell, "\r\n")
		return strings.ReplaceAll(cell, `""`, `"`), nil
	}
}

// readStray reads a cell that starts with a quote and breaks the rules after
// it, as in `"Bob" Ray` or `"Robert "Bob" Ray"`. Such a cell never leaves its line.
func (s *splitter) readStray(open int) (string, error) {
	quotes := 0
	for i := open; ; i++ {
		if s.endsCell(i) {
			cell := strings.TrimRight(s.text[open:i], " ")
			closed := len(cell) > 1 && cell[len(cell)-1] == '"'
			switch {
			case closed:
				s.pos = i
				return strings.ReplaceAll(cell[1:len(cell)-1], `""`, `"`), nil
			case quotes%2 == 0 && s.text[i-1] != '"':
				s.pos = i
				return cell, nil
			case s.endsLine(i):
				return "", s.unclosed()
			}
		} else if s.text[i] == '"' {
			// A quote that opens a later cell does not close this one.
			if i > open && s.endsCell(i-1) {
				return "", s.unclosed()
			}
			quotes++
		}
	}
}

func (s *splitter) unclosed() error {
	return sheet.ErrorAt(s.line.Number, "a quote opens in column %d and is not closed, so it would swallow what follows. Close it or delete it; if the file is cut short, get a fresh copy.", len(s.line.Cells)+1)
}

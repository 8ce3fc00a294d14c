package csvio

import (
	"bytes"
	"errors"
	"io"
	"io/fs"
	"unicode/utf8"
)

const (
	maxBytes     = 256 << 20
	maxRows      = 1_000_000
	maxColumns   = 1_000
	maxCellRunes = 32_768
)

var (
	errTooLarge    = errors.New("the file is larger than the limit of 256 MiB. Delete the columns that rosterbox does not need, or split it.")
	errUnpacksHuge = errors.New("the workbook unpacks to more than the limit of 256 MiB. Save the roster's sheet as CSV UTF-8.")
	errTooManyRows = errors.New("the file has more than the limit of 1,000,000 rows. Split it.")
)

func tooManyColumns(row int) error {
	return errorAt(row, "there are more than the limit of 1,000 columns. Delete those that rosterbox does not need.")
}

// checkCell refuses a cell that is too long. column counts from 0.
func checkCell(text string, row, column int) error {
	if len(text) > maxCellRunes && utf8.RuneCountInString(text) > maxCellRunes {
		return errorAt(row, "the cell in column %d is longer than the limit of 32,768 characters. Shorten it, or look for a quote that is not closed.", column+1)
	}
	return nil
}

// readAll reads up to the size limit. A file that says it is larger is not read at all.
func readAll(r io.Reader) ([]byte, error) {
	var buf bytes.Buffer
	if f, ok := r.(fs.File); ok {
		if info, err := f.Stat(); err == nil && info.Mode().IsRegular() {
			if info.Size() > maxBytes {
				return nil, errTooLarge
			}
			buf.Grow(int(info.Size()) + bytes.MinRead)
		}
	}
	if _, err := buf.ReadFrom(io.LimitReader(r, maxBytes+1)); err != nil {
		return nil, err
	}
	if buf.Len() > maxBytes {
		return nil, errTooLarge
	}
	return buf.Bytes(), nil
}

// checkRowCount refuses too many rows before any is built. Only a grid that
// may be over the limit is counted.
func checkRowCount(g *grid, lastAbove int) error {
	if g.size <= maxRows {
		return nil
	}
	n := 0
	for l, err := range g.lines {
		if err != nil {
			return err
		}
		if l.number > lastAbove {
			n++
		}
		if n > maxRows {
			return errTooManyRows
		}
	}
	g.size = n
	return nil
}

package sheet

import (
	"bytes"
	"errors"
	"io"
	"io/fs"
	"unicode/utf8"
)

// The limits hold for every format.
const (
	MaxBytes     = 256 << 20
	MaxRows      = 1_000_000
	MaxColumns   = 1_000
	maxCellRunes = 32_768
	// maxCells is for the formats whose cells are all held in memory.
	maxCells = 10_000_000
	MaxDepth = 512
	// MaxSpinCount is ten times the rounds in which Excel hashes a password.
	MaxSpinCount = 1_000_000
)

// The errors of files that are over a limit.
var (
	errTooLarge     = errors.New("the file is larger than the limit of 256 MiB. Delete the columns that rosterbox does not need, or split it.")
	ErrUnpacksHuge  = errors.New("the file unpacks to more than the limit of 256 MiB. Save the roster's sheet as CSV UTF-8.")
	errTooManyCells = errors.New("the file has more than the limit of 10,000,000 filled cells. Export it as CSV or .xlsx, or with fewer columns.")
	ErrTooDeep      = errors.New("the file nests its tags deeper than the limit of 512. " + SaveAs)
	ErrTooManySpins = errors.New("the workbook's password takes more than the limit of 1,000,000 rounds to check. " + SaveUnlocked)
	// ErrTooManyRows is for a caller that counts more than [MaxRows].
	ErrTooManyRows = errors.New("the file has more than the limit of 1,000,000 rows. Split it.")
)

// TooManyColumns is the error for a row of more than [MaxColumns] cells.
func TooManyColumns(row int) error {
	return ErrorAt(row, "there are more than the limit of 1,000 columns. Delete those that rosterbox does not need.")
}

// CheckCell refuses a cell that is too long. column counts from 0.
func CheckCell(text string, row, column int) error {
	if len(text) <= maxCellRunes {
		return nil
	}
	return checkLongCell(text, row, column)
}

func checkLongCell(text string, row, column int) error {
	if len(text) > utf8.UTFMax*maxCellRunes || utf8.RuneCountInString(text) > maxCellRunes {
		return ErrorAt(row, "the cell in column %d is longer than the limit of 32,768 characters. Shorten it, or look for a quote that is not closed.", column+1)
	}
	return nil
}

// ReadAll reads up to the size limit. A file that says it is larger is not read at all.
func ReadAll(r io.Reader) ([]byte, error) {
	var buf bytes.Buffer
	if sized, ok := r.(interface{ Len() int }); ok {
		buf.Grow(min(sized.Len(), MaxBytes) + bytes.MinRead)
	} else if f, ok := r.(fs.File); ok {
		if info, err := f.Stat(); err == nil && info.Mode().IsRegular() {
			if info.Size() > MaxBytes {
				return nil, errTooLarge
			}
			buf.Grow(int(info.Size()) + bytes.MinRead)
		}
	}
	if _, err := buf.ReadFrom(io.LimitReader(r, MaxBytes+1)); err != nil {
		return nil, err
	}
	if buf.Len() > MaxBytes {
		return nil, errTooLarge
	}
	return buf.Bytes(), nil
}

// CheckRowCount refuses too many rows below row lastAbove, before any is built. Only a grid that
// may be over the limit is counted.
func (g *Grid) CheckRowCount(lastAbove int) error {
	if g.Size <= MaxRows {
		return nil
	}
	n := 0
	for l, err := range g.Lines {
		if err != nil {
			return err
		}
		if l.Number > lastAbove {
			n++
		}
		if n > MaxRows {
			return ErrTooManyRows
		}
	}
	g.Size = n
	return nil
}

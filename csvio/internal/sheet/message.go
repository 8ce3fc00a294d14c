package sheet

import (
	"errors"
	"fmt"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/rosterbox/rosterbox/internal/shell"
)

// RowError is an error at one row of the file.
type RowError struct {
	Row  int
	text string
}

func (e *RowError) Error() string { return e.text }

// ErrorAt returns a [RowError].
func ErrorAt(row int, format string, args ...any) error {
	return &RowError{row, fmt.Sprintf(format, args...)}
}

// Quote puts a file's text into a message: short, and safe for a terminal.
func Quote(s string) string {
	const most = 60
	n := 0
	for i := range s {
		if n++; n > most {
			return strconv.Quote(s[:i] + "…")
		}
	}
	return strconv.Quote(s)
}

// QuoteAll lists the names that are not blank, or the first few of many.
func QuoteAll(names []string) string {
	const most = 20
	var list []string
	for _, name := range names {
		if name = Trim(name); name != "" {
			list = append(list, Quote(name))
		}
	}
	if len(list) > most {
		list = append(list[:most], fmt.Sprintf("and %d more", len(list)-most))
	}
	return strings.Join(list, ", ")
}

// ErrEmpty is for a file without a cell.
var ErrEmpty = errors.New("the file is empty. A roster needs a header such as email, or a list of addresses.")

// ErrDamaged is for a workbook that breaks its format's rules.
var ErrDamaged = errors.New("the workbook is damaged or cut short. Get a fresh copy, or open it in Excel and save it again.")

// Unsupported names a kind of file that is not read.
func Unsupported(what, remedy string) error {
	return fmt.Errorf("this is %s, which rosterbox cannot read. %s", what, remedy)
}

// The usual remedies for such a file.
const (
	SaveAs    = "Open it in your spreadsheet program and save it as .xlsx or CSV UTF-8."
	CopyTable = "Copy its table into a spreadsheet, and save that as .xlsx or CSV UTF-8."
)

// SaveUnlocked is the remedy for a workbook that cannot be decrypted.
const SaveUnlocked = "Open it in Excel and save a copy without the password or label, as .xlsx or CSV UTF-8."

// Printable replaces what could steer a terminal: control characters, bytes
// that are not UTF-8, and the overrides that reverse the text after them.
func Printable(s string) string {
	if IsPlainASCII(s) {
		return s
	}
	return strings.Map(func(r rune) rune {
		if (unicode.IsControl(r) && r != '\t' && r != '\n' && r != '\r') || IsBidiOverride(r) {
			return utf8.RuneError
		}
		return r
	}, s)
}

// Flag writes a flag for the admin to paste. Its value is whole, and stays text in a shell.
func Flag(name, value string) string { return shell.Command(name, Printable(value)) }

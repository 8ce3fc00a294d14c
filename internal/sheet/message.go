package sheet

import (
	"fmt"
	"strconv"
	"strings"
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

package columns

import (
	"strings"

	"github.com/rosterbox/rosterbox/csvio/internal/sheet"
	"github.com/rosterbox/rosterbox/csvio/internal/values"
)

// SenseOf goes by the header if there is one, and else by the addresses that stand alone.
func SenseOf(top []sheet.Line, set *Choices) sheet.Sense {
	if i, fields := findHeader(top, set); i >= 0 {
		return sheet.Sense{Headers: fields, Width: len(top[i].Cells)}
	}
	return sheet.Sense{Keys: countAddressLines(top)}
}

func countAddressLines(top []sheet.Line) int {
	n := 0
	for i := range top {
		if addressColumn(&top[i]) >= 0 {
			n++
		}
	}
	return n
}

// LookOf says how much the first lines of a sheet look like a roster.
func LookOf(top []sheet.Line, set *Choices) sheet.Look {
	if len(top) == 0 {
		return sheet.LooksEmpty
	}
	header, _ := findHeader(top, set)
	if header < 0 {
		// A list of addresses counts; a cover sheet with one contact does not.
		addresses := countAddressLines(top)
		if 2*addresses >= len(top) && (addresses > 1 || addressColumn(&top[0]) >= 0) {
			return sheet.LooksRight
		}
		return sheet.LooksOther
	}
	for i, text := range top[header].Cells {
		if !values.IsIdentifier(set.FieldOf(text)) {
			continue
		}
		for _, l := range top[header+1:] {
			if strings.ContainsAny(l.Cell(i), "@0123456789") || l.Marks[i].Link != "" {
				return sheet.LooksRight
			}
		}
	}
	return sheet.LooksLikeHeader
}

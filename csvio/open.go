package csvio

import (
	"strings"

	"github.com/rosterbox/rosterbox/internal/sheet"
)

// open finds the cells of a file. Package sheet knows nothing of rosters, so it
// is told here how to know one among separators and sheets.
func open(data []byte, set *settings) (*sheet.Grid, error) {
	opts := set.file
	opts.Sense = func(top []sheet.Line) sheet.Sense { return senseOf(top, set) }
	opts.Look = func(top []sheet.Line) sheet.Look { return lookOf(top, set) }
	return sheet.Open(data, opts)
}

// layoutOf says how a file was read.
func layoutOf(g *sheet.Grid, sh *shape) Layout {
	return Layout{
		Format: g.Format, Sheet: headerText(g.Sheet), Encoding: g.Encoding, Separator: sheet.SeparatorName(g.Separator),
		HeaderRow: sh.headerRow, Columns: sh.describe(), Notes: g.Notes,
	}
}

// senseOf goes by the header if there is one, and else by the addresses that stand alone.
func senseOf(top []sheet.Line, set *settings) sheet.Sense {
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

func lookOf(top []sheet.Line, set *settings) sheet.Look {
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
		if !isIdentifier(set.fieldOf(text)) {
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

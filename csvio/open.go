package csvio

import (
	"github.com/rosterbox/rosterbox/csvio/internal/columns"
	"github.com/rosterbox/rosterbox/csvio/internal/headers"
	"github.com/rosterbox/rosterbox/csvio/internal/sheet"
	"github.com/rosterbox/rosterbox/csvio/internal/sheet/detect"
)

// open finds the cells of a file. Package sheet knows nothing of rosters, so it
// is told here how to know one among separators and sheets.
func open(data []byte, set *settings) (*sheet.Grid, error) {
	opts := set.file
	opts.Sense = func(top []sheet.Line) sheet.Sense { return columns.SenseOf(top, &set.Choices) }
	opts.Look = func(top []sheet.Line) sheet.Look { return columns.LookOf(top, &set.Choices) }
	return detect.Open(data, opts)
}

// layoutOf says how a file was read.
func layoutOf(g *sheet.Grid, sh *columns.Shape) Layout {
	return Layout{
		Format: g.Format, Sheet: headers.Text(g.Sheet), Encoding: g.Encoding, Separator: sheet.SeparatorName(g.Separator),
		HeaderRow: sh.HeaderRow, Columns: describe(sh), Notes: g.Notes,
	}
}

func describe(s *columns.Shape) []Column {
	var list []Column
	for i, c := range s.Columns {
		if c.Header != "" || c.Field != "" || c.Used {
			list = append(list, Column{Number: i + 1, Header: c.Header, Field: c.Field, Use: c.Use})
		}
	}
	return list
}

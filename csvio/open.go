package csvio

import (
	"errors"
	"sync"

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
	if opts.Password != nil {
		opts.Password = sync.OnceValues(opts.Password)
	}
	g, err := detect.Open(data, opts)
	if _, lacksSheet := errors.AsType[sheet.NoSheetError](err); lacksSheet && set.Lacks != nil {
		set.Lacks["--sheet"], opts.Sheet = err, ""
		return detect.Open(data, opts)
	}
	return g, err
}

// layout says how the file was read.
func (r *rowReader) layout() Layout {
	g, sh := r.grid, r.shape
	return Layout{
		Format: g.Format, Sheet: headers.Text(g.Sheet), Encoding: g.Encoding, Separator: sheet.SeparatorName(g.Separator),
		HeaderRow: sh.HeaderRow, Columns: describe(sh), Notes: g.Notes, RoutineNotes: g.Routine,
		UnknownStatuses: r.statuses.words, SuspendingStatuses: r.suspendingWords(),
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

package csvio

import (
	"slices"

	"github.com/rosterbox/rosterbox/csvio/internal/sheet"
	"github.com/rosterbox/rosterbox/csvio/internal/values"
	"github.com/rosterbox/rosterbox/plan"
)

// hiddenRows counts the rows that the sheet's author may not have meant: those
// that are hidden, and those that are crossed out.
type hiddenRows struct {
	tally
	// firstIsStruck says that the first of them can be seen, but is crossed out.
	firstIsStruck bool
}

// readHidden does to a person's row what --hidden-rows says.
func (r *rowReader) readHidden(l *sheet.Line, row *plan.Row) {
	if !l.Hidden && l.Marks == nil {
		return
	}
	// A row is crossed out if the person is. Some strike the whole row, and some just the name.
	struck := slices.ContainsFunc(r.sources, func(src *source) bool {
		return (values.IsIdentifier(src.field) || values.IsPersonName(src.field)) && l.Marks[src.index].Strike == sheet.Struck
	})
	if l.Hidden || struck {
		if r.hidden.add(l.Number); r.hidden.count == 1 {
			r.hidden.firstIsStruck = !l.Hidden
		}
		if r.set.hiddenRows == "skip" {
			row.Skip = plan.CodeHiddenRow
		}
	}
	for _, src := range r.sources {
		switch strike := l.Marks[src.index].Strike; {
		case strike == sheet.PartlyStruck:
			row.Problems = append(row.Problems, badValue(src.field, "Part of %s is crossed out, so its meaning is unclear. %s", sheet.Quote(l.Cell(src.index)), r.remedy(src)))
		case strike == sheet.Struck && !struck && r.set.hiddenRows != "include":
			row.Problems = append(row.Problems, badValue(src.field, "%s is crossed out. To read it anyway, pass --hidden-rows include. To leave this person unchanged, pass --skip-invalid.", sheet.Quote(l.Cell(src.index))))
		}
	}
}

// checkHidden refuses such rows until --hidden-rows says who is meant.
func (r *rowReader) checkHidden() error {
	if r.hidden.count == 0 || r.set.hiddenRows != "" {
		return nil
	}
	what := "hidden, as by a filter"
	if r.hidden.firstIsStruck {
		what = "crossed out"
	}
	return sheet.ErrorAt(r.hidden.first, "this row is %s, so it is unclear who is meant (hidden or crossed out: %d in all). Pass --hidden-rows include to act on every row, or --hidden-rows skip to leave these out.", what, r.hidden.count)
}

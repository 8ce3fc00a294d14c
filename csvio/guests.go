package csvio

import (
	"cmp"
	"strings"

	"github.com/rosterbox/rosterbox/csvio/internal/columns"
	"github.com/rosterbox/rosterbox/csvio/internal/headers"
	"github.com/rosterbox/rosterbox/csvio/internal/sheet"
	"github.com/rosterbox/rosterbox/plan"
)

// findGuestMarks returns the columns in which a directory marks people from
// outside: the user type, and each address or login, read or not.
func findGuestMarks(s *columns.Shape) []int {
	var marks []int
	for i := range s.Columns {
		c := &s.Columns[i]
		core, _ := headers.SplitHeader(c.Header[:min(len(c.Header), headers.Longest)])
		isType := sheet.WordKey(core) == "usertype"
		if c.Ignored || (!isType && c.Field != plan.FieldEmail && headers.MeaningOf(c.Header).Field != plan.FieldEmail) {
			continue
		}
		if marks = append(marks, i); isType && c.Field == "" {
			c.Use = cmp.Or(c.Use, "(only marks guests)")
		}
	}
	return marks
}

func (r *rowReader) isGuest(l *sheet.Line) bool {
	for _, i := range r.guestMarks {
		text := sheet.Trim(l.Cell(i))
		if strings.EqualFold(text, "guest") || (strings.Contains(text, "#") && strings.Contains(strings.ToUpper(text), "#EXT#@")) {
			return true
		}
	}
	return false
}

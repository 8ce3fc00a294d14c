package csvio

import (
	"cmp"
	"strings"

	"github.com/rosterbox/rosterbox/internal/sheet"
	"github.com/rosterbox/rosterbox/plan"
)

// findGuestMarks returns the columns in which a directory marks people from
// outside: the user type, and each address or login, read or not.
func findGuestMarks(s *shape) []int {
	var marks []int
	for i := range s.columns {
		c := &s.columns[i]
		core, _ := splitHeader(c.header[:min(len(c.header), longestHeader)])
		isType := sheet.WordKey(core) == "usertype"
		if c.ignored || (!isType && c.field != plan.FieldEmail && meaningOf(c.header).field != plan.FieldEmail) {
			continue
		}
		if marks = append(marks, i); isType && c.field == "" {
			c.use = cmp.Or(c.use, "(only marks guests)")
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

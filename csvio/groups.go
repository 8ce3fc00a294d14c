package csvio

import (
	"slices"
	"strings"

	"github.com/rosterbox/rosterbox/csvio/internal/headers"
	"github.com/rosterbox/rosterbox/csvio/internal/sheet"
	"github.com/rosterbox/rosterbox/csvio/internal/values"
	"github.com/rosterbox/rosterbox/csvio/internal/vocab"
	"github.com/rosterbox/rosterbox/plan"
)

// groupReader joins a row's groups cells into one.
type groupReader struct {
	// mapped remembers each cell's groups: a large roster has few different cells.
	mapped map[string][]string
	// commas counts the cells such as "Austin, TX", and commaCell is the first.
	commas    tally
	commaCell cell
}

func (r *rowReader) readGroups(cells []cell, l *sheet.Line, row *plan.Row) string {
	var groups []string
	answered, sound, hasBlank := false, true, false
	for _, c := range cells {
		if answered && r.shape.Columns[c.index].Order > 0 {
			break
		}
		_, isMapped := r.set.groupMap.LookUp(c.text)
		if !isMapped && !c.isSound(r, l, row) {
			answered, sound = true, false
			continue
		}
		if !isMapped && values.IsBlank(c.text, c.field) {
			// A row that names nobody only goes on with the groups of the one above.
			if _, isMapped = r.set.groupMap.LookUp(values.BlankWord); !isMapped || !r.hasID(l) {
				hasBlank = true
				continue
			}
			c.text = values.BlankWord
		}
		names := []string{c.text}
		if len(r.set.groupMap) > 0 {
			names = r.groups.apply(r.set.groupMap, c.text)
		}
		if !isMapped && slices.ContainsFunc(names, hasComma) && r.set.Maps(plan.FieldGroups) && singleValues[headers.Key(r.shape.Columns[c.index].Header)] {
			if r.groups.commas.add(l.Number); r.groups.commas.count == 1 {
				r.groups.commaCell = c
			}
		}
		if len(cells) == 1 && len(r.set.groupMap) == 0 {
			return c.text
		}
		answered = true
		for _, name := range names {
			if name = strings.Trim(name, " ,;|"); name != "" && !strings.EqualFold(name, values.NoGroups) && !slices.Contains(groups, name) {
				groups = append(groups, name)
			}
		}
	}
	switch {
	case !answered || !sound:
		return ""
	case len(groups) == 0 && hasBlank && r.set.Maps(plan.FieldGroups):
		// HR may just not have filled in the department, which must not empty the person's groups.
		return ""
	case len(groups) == 0:
		return values.NoGroups
	}
	return strings.Join(groups, "; ")
}

func (g *groupReader) apply(m values.GroupMap, text string) []string {
	const mostMapped = 10_000
	names, ok := g.mapped[text]
	if !ok {
		if names = m.Apply(text); g.mapped == nil {
			g.mapped = map[string][]string{}
		}
		if len(g.mapped) < mostMapped {
			g.mapped[text] = names
		}
	}
	return names
}

// singleValues head a column whose cell is one name, comma or not.
var singleValues = vocab.Set(`department, department name, dept, division, location, work location, office, site, city, business unit, cost center, cost centre, job title, title`)

func (r *rowReader) noteGroups() {
	if g := &r.groups; g.commas.count > 0 {
		r.grid.Notef("A comma in %s separates groups, unless the team has a group of that whole name (%s). To say what such a cell means, pass %s.",
			r.shape.Label(g.commaCell.index), g.commas, sheet.Flag("--group-map", g.commaCell.text+"=GROUP"))
	}
}

// hasComma reports whether a name that --group-map has left could still be cut at a comma.
func hasComma(name string) bool {
	name = strings.Trim(name, " ,")
	return strings.Contains(name, ",") && name[0] != '"'
}

package csvio

import (
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/rosterbox/rosterbox/internal/sheet"
	"github.com/rosterbox/rosterbox/plan"
)

// noGroups is the cell that asks for no group at all, where a blank asks for nothing.
const noGroups = "none"

// groupMap holds each --group-map: by the foldKey of a value, its groups as a cell writes them.
type groupMap map[string][]string

func (m groupMap) add(arg string) error {
	// The last, since a directory's "OU=Sales" is likelier than a group with an = in its name.
	i := strings.LastIndexByte(arg, '=')
	if i < 0 || sheet.Trim(arg[:i]) == "" {
		return errors.New(`write VALUE=GROUP;GROUP, as in --group-map "R&D=Engineering". Nothing after the = means no group.`)
	}
	groups := []string{}
	for _, name := range listedNames.FindAllString(sheet.Clean(arg[i+1:]), -1) {
		switch name = sheet.Trim(name); {
		case name == "" || strings.EqualFold(name, noGroups):
		case strings.Contains(name, ",") && name[0] != '"':
			groups = append(groups, `"`+strings.ReplaceAll(name, `"`, `""`)+`"`)
		default:
			groups = append(groups, name)
		}
	}
	key := foldKey(arg[:i])
	if before, ok := m[key]; ok && !slices.Equal(before, groups) {
		return fmt.Errorf("%s is given two meanings. Keep one, with a ; between its groups.", sheet.Quote(arg[:i]))
	}
	m[key] = groups
	return nil
}

// listedNames finds what stands between the separators that are always ones.
// Whether a comma is one depends on the team's groups, so plan decides that.
var listedNames = regexp.MustCompile(`(?:\s*"(?:[^"]|"")*"|[^;|])(?:,\s*"(?:[^"]|"")*"|[^;|])*`)

// lookUp finds a name as it is written, or without its quotes.
func (m groupMap) lookUp(name string) ([]string, bool) {
	if len(m) == 0 {
		return nil, false
	}
	groups, ok := m[foldKey(name)]
	if name = sheet.Trim(name); !ok && len(name) > 1 && name[0] == '"' && name[len(name)-1] == '"' {
		groups, ok = m[foldKey(strings.ReplaceAll(name[1:len(name)-1], `""`, `"`))]
	}
	return groups, ok
}

var commaParts = regexp.MustCompile(`\s*"(?:[^"]|"")*"\s*|[^,]+`)

// apply maps a whole cell if it can, and else each name in it. What is not
// mapped stays as it was written.
func (m groupMap) apply(text string) []string {
	if groups, ok := m.lookUp(text); ok {
		return groups
	}
	var result []string
	for _, listed := range listedNames.FindAllString(text, -1) {
		if groups, ok := m.lookUp(listed); ok {
			result = append(result, groups...)
			continue
		}
		// The names between two mapped ones stay together: they may be one group's.
		start := 0
		for _, part := range commaParts.FindAllStringIndex(listed, -1) {
			if groups, ok := m.lookUp(listed[part[0]:part[1]]); ok {
				result, start = append(append(result, listed[start:part[0]]), groups...), part[1]
			}
		}
		result = append(result, listed[start:])
	}
	return result
}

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
	answered, sound := false, true
	for _, c := range cells {
		if answered && r.shape.columns[c.index].order > 0 {
			break
		}
		_, isMapped := r.set.groupMap.lookUp(c.text)
		if !isMapped && !c.isSound(l, row) {
			answered, sound = true, false
			continue
		}
		if !isMapped && isBlank(c.text, c.field) {
			continue
		}
		names := []string{c.text}
		if len(r.set.groupMap) > 0 {
			names = r.groups.apply(r.set.groupMap, c.text)
		}
		if !isMapped && strings.Contains(c.text, ",") && r.set.maps(plan.FieldGroups) && singleValues[headerKey(r.shape.columns[c.index].header)] {
			if r.groups.commas.add(l.Number); r.groups.commas.count == 1 {
				r.groups.commaCell = c
			}
		}
		if len(cells) == 1 && len(r.set.groupMap) == 0 {
			return c.text
		}
		answered = true
		for _, name := range names {
			if name = strings.Trim(name, " ,;|"); name != "" && !strings.EqualFold(name, noGroups) && !slices.Contains(groups, name) {
				groups = append(groups, name)
			}
		}
	}
	switch {
	case !answered || !sound:
		return ""
	case len(groups) == 0:
		return noGroups
	}
	return strings.Join(groups, "; ")
}

func (g *groupReader) apply(m groupMap, text string) []string {
	const mostMapped = 10_000
	names, ok := g.mapped[text]
	if !ok {
		if names = m.apply(text); g.mapped == nil {
			g.mapped = map[string][]string{}
		}
		if len(g.mapped) < mostMapped {
			g.mapped[text] = names
		}
	}
	return names
}

// singleValues head a column whose cell is one name, comma or not.
var singleValues = setOf(`department, department name, dept, division, location, work location, office, site, city, business unit, cost center, cost centre, job title, title`)

func (r *rowReader) noteGroups() {
	if len(r.set.groupMap) > 0 && r.shape.index(plan.FieldGroups) < 0 {
		r.grid.Notef(`--group-map has nothing to map, as no column is read as groups. Name one, as in --column groups=Department.`)
	}
	if g := &r.groups; g.commas.count > 0 {
		r.grid.Notef("A comma in %s separates groups, unless the team has a group of that whole name (%s). To say what such a cell means, pass --group-map %s.",
			r.shape.label(g.commaCell.index), g.commas, sheet.Quote(g.commaCell.text+"=GROUP"))
	}
}

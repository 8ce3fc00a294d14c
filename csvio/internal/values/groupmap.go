package values

import (
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/rosterbox/rosterbox/csvio/internal/sheet"
)

// NoGroups is the cell that asks for no group at all, where a blank asks for nothing.
const NoGroups = "none"

// GroupMap holds each --group-map: by the foldKey of a value, its groups as a cell writes them.
type GroupMap map[string][]string

// Add takes one --group-map.
func (m GroupMap) Add(arg string) error {
	// The last, since a directory's "OU=Sales" is likelier than a group with an = in its name.
	i := strings.LastIndexByte(arg, '=')
	if i < 0 || sheet.Trim(arg[:i]) == "" {
		return errors.New(`write VALUE=GROUP;GROUP, as in --group-map "R&D=Engineering". Nothing after the = means no group, and (blank) before it stands for an empty cell.`)
	}
	groups := []string{}
	for _, name := range listedNames.FindAllString(sheet.Clean(arg[i+1:]), -1) {
		switch name = sheet.Trim(name); {
		case name == "" || strings.EqualFold(name, NoGroups):
		case strings.Contains(name, ",") && name[0] != '"':
			groups = append(groups, `"`+strings.ReplaceAll(name, `"`, `""`)+`"`)
		default:
			groups = append(groups, name)
		}
	}
	key := FoldKey(arg[:i])
	if before, ok := m[key]; ok && !slices.Equal(before, groups) {
		return fmt.Errorf("%s is given two meanings. Keep one, with a ; between its groups.", sheet.Quote(arg[:i]))
	}
	m[key] = groups
	return nil
}

// listedNames finds what stands between the separators that are always ones.
// Whether a comma is one depends on the team's groups, so plan decides that.
var listedNames = regexp.MustCompile(`(?:\s*"(?:[^"]|"")*"|[^;|])(?:,\s*"(?:[^"]|"")*"|[^;|])*`)

// LookUp finds a name as it is written, or without its quotes.
func (m GroupMap) LookUp(name string) ([]string, bool) {
	if len(m) == 0 {
		return nil, false
	}
	groups, ok := m[FoldKey(name)]
	if name = sheet.Trim(name); !ok && len(name) > 1 && name[0] == '"' && name[len(name)-1] == '"' {
		groups, ok = m[FoldKey(strings.ReplaceAll(name[1:len(name)-1], `""`, `"`))]
	}
	return groups, ok
}

var commaParts = regexp.MustCompile(`\s*"(?:[^"]|"")*"\s*|[^,]+`)

// Apply maps a whole cell if it can, and else each name in it. What is not
// mapped stays as it was written.
func (m GroupMap) Apply(text string) []string {
	if groups, ok := m.LookUp(text); ok {
		return groups
	}
	var result []string
	for _, listed := range listedNames.FindAllString(text, -1) {
		if groups, ok := m.LookUp(listed); ok {
			result = append(result, groups...)
			continue
		}
		// The names between two mapped ones stay together: they may be one group's.
		start := 0
		for _, part := range commaParts.FindAllStringIndex(listed, -1) {
			if groups, ok := m.LookUp(listed[part[0]:part[1]]); ok {
				result, start = append(append(result, listed[start:part[0]]), groups...), part[1]
			}
		}
		result = append(result, listed[start:])
	}
	return result
}

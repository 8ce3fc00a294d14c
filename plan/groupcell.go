package plan

import (
	"slices"
	"strings"
)

// groupCells reads the groups cells of one roster.
type groupCells struct {
	*index
	// read remembers each cell's groups: a large roster has few distinct cells.
	read map[string][]*Group
	// unknown holds a stand-in for each name that the team lacks, by folded name.
	unknown map[string]*Group
	// named holds the groups that the roster names anywhere.
	named map[*Group]bool
	// forAll holds the groups of everyone who joins or stays.
	forAll []*Group
	// hints remembers the suggestion for each unknown group.
	hints map[*Group]string
}

func newGroupCells(x *index, drafts []draft, forAll []string) *groupCells {
	c := &groupCells{index: x, read: map[string][]*Group{}, unknown: map[string]*Group{}, named: map[*Group]bool{}, hints: map[*Group]string{}}
	for i := range drafts {
		if d := &drafts[i]; d.status != Removed && d.row.Skip == "" {
			c.add(d.row.Groups)
			c.add(d.row.OwnsGroups)
		}
	}
	for _, name := range forAll {
		if g := c.find(tidy(name)); !slices.Contains(c.forAll, g) {
			c.forAll = append(c.forAll, g)
		}
	}
	return c
}

// find returns the group of a name, or the stand-in for it.
func (c *groupCells) find(name string) *Group {
	if g := c.group(name); g != nil {
		return g
	}
	if c.unknown[fold(name)] == nil {
		c.unknown[fold(name)] = &Group{Name: name, Management: CompanyManaged}
	}
	return c.unknown[fold(name)]
}

func (c *groupCells) add(cell string) {
	if _, seen := c.read[cell]; seen {
		return
	}
	var groups []*Group
	inCell := map[*Group]bool{}
	for _, name := range splitGroups(cell, func(name string) bool { return c.group(name) != nil }) {
		if g := c.find(name); !inCell[g] {
			inCell[g], c.named[g] = true, true
			groups = append(groups, g)
		}
	}
	c.read[cell] = groups
}

// exact reports whether exact mode takes people out of a group.
func (c *groupCells) exact(g *Group) bool {
	return (g.Management == CompanyManaged || c.named[g]) && !slices.Contains(c.forAll, g)
}

// mostHints bounds the work on suggestions, each of which looks at every group.
const mostHints = 100

// nearest suggests the group that an unknown name may be a typo for.
func (c *groupCells) nearest(g *Group) string {
	hint, ok := c.hints[g]
	if !ok && len(c.hints) < mostHints {
		hint = suggestion(g.Name, c.groupNames())
		c.hints[g] = hint
	}
	return hint
}

const groupSeparators = " \t;|,"

// splitGroups splits a cell at ; and |, and at commas unless what lies between
// is an existing group's name. A name in double quotes is taken as it stands.
func splitGroups(cell string, exists func(string) bool) []string {
	var names []string
	for rest := cell; ; {
		rest = strings.TrimLeft(rest, groupSeparators)
		if rest == "" {
			return names
		}
		if name, after, ok := cutQuoted(rest); ok {
			names, rest = append(names, name), after
			continue
		}
		end := indexOrEnd(rest, ";|")
		if !exists(strings.TrimSpace(rest[:end])) {
			end = indexOrEnd(rest[:end], ",")
		}
		if name := strings.TrimSpace(rest[:end]); name != "" && !isNone(name) {
			names = append(names, name)
		}
		rest = rest[end:]
	}
}

func indexOrEnd(text, separators string) int {
	if at := strings.IndexAny(text, separators); at >= 0 {
		return at
	}
	return len(text)
}

// cutQuoted cuts a whole quoted name, in which "" stands for a quote, off the
// front of text.
func cutQuoted(text string) (name, rest string, ok bool) {
	if text[0] != '"' {
		return "", "", false
	}
	for i := 1; i < len(text); i++ {
		switch {
		case text[i] != '"':
		case strings.HasPrefix(text[i:], `""`):
			i++
		default:
			rest = strings.TrimLeft(text[i+1:], " \t")
			return strings.ReplaceAll(text[1:i], `""`, `"`), rest, i > 1 && indexOrEnd(rest, ";|,") == 0
		}
	}
	return "", "", false
}

// joinGroups writes the cell that splitGroups reads back as names.
func joinGroups(names []string) string {
	if len(names) == 0 {
		return "none"
	}
	cells := make([]string, len(names))
	for i, name := range names {
		cells[i] = tidy(name)
		if strings.ContainsAny(name, `;|,"#`) || isNone(cells[i]) {
			cells[i] = `"` + strings.ReplaceAll(cells[i], `"`, `""`) + `"`
		}
	}
	return strings.Join(cells, "; ")
}

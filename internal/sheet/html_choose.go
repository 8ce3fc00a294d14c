package sheet

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
)

// allTables is the sheet name that reads a page's rosters as one.
const allTables = "all"

func openWebPage(file *Grid, text string, opts Options) (*Grid, error) {
	p := newPage(file)
	p.text.Grow(len(text)) // Cells point into it, so it should not move.
	if err := p.read(text); err != nil {
		return nil, err
	}
	return p.choose(opts)
}

// choose returns the table that the options name, by its number from the top,
// or else the one that looks right.
func (p *page) choose(opts Options) (*Grid, error) {
	p.file.Format = "html"
	switch {
	case len(p.tables) == 0 && p.frames:
		return nil, errors.New("this web page only frames the sheets, which are in a folder beside it whose name ends in _files or .fld. Pass the sheet's own file from there, such as sheet001.htm, or ask for the workbook saved as .xlsx.")
	case len(p.tables) == 0:
		return nil, errors.New("this is a web page without a table. If it was meant to be an export, it may be a sign-in or an error page: download the export again.")
	}
	for i, t := range p.tables {
		t.name = strconv.Itoa(i + 1)
	}
	all := strings.EqualFold(opts.Sheet, allTables)
	if all {
		opts.Sheet = ""
	}
	tables := p.joinHeaders(opts)
	if opts.Sheet == "" {
		tables = p.withoutLayout(tables, opts)
	}
	tabs := make([]tab, len(tables))
	for i, t := range tables {
		tabs[i] = t.tab(p.file)
		tabs[i].continues = i > 0 && t.continues(tables[i-1])
	}
	g, err := chooseTab(tabs, "table", opts)
	rivals, ok := errors.AsType[*rivalsError](err)
	switch {
	case ok && !all:
		return nil, fmt.Errorf("%w They are numbered from the top. If they are the pages of one list, pass --sheet %s.", err, allTables)
	case ok:
		joined := table{name: allTables}
		for _, rival := range rivals.tabs {
			n, _ := strconv.Atoi(rival.name)
			joined.join(&p.tables[n-1].table)
		}
		return joined.tab(p.file).open()
	case err == nil && len(p.tables) == 1:
		g.Sheet = ""
	}
	return g, err
}

func (t *webTable) look(opts Options) Look {
	top, _ := topLines(t.eachLine) // An error comes again if the table is chosen.
	return opts.Look(top)
}

// joinHeaders returns the tables, with each lone header joined to the rows below
// it. A grid that scrolls has them in two tables.
func (p *page) joinHeaders(opts Options) []*webTable {
	var tables []*webTable
	var header *webTable
	for _, t := range p.tables {
		if header != nil && t.width == header.width && t.hidden == header.hidden && header.look(opts) == LooksLikeHeader {
			header.join(&t.table)
			header = nil
			continue
		}
		if tables, header = append(tables, t), nil; len(t.rows) == 1 {
			header = t
		}
	}
	return tables
}

// withoutLayout leaves out the tables around one that looks right, which only
// lay the page out, and those inside it, which are the text of its cells.
func (p *page) withoutLayout(tables []*webTable, opts Options) []*webTable {
	right, layout := map[*webTable]bool{}, map[*webTable]bool{}
	for _, t := range tables { // An outer table comes before those in it.
		if right[t.parent] {
			right[t], layout[t] = true, true
		} else if t.look(opts) == LooksRight {
			right[t] = true
			for outer := t.parent; outer != nil && !layout[outer]; outer = outer.parent {
				layout[outer] = true
			}
		}
	}
	return slices.DeleteFunc(tables, func(t *webTable) bool { return layout[t] })
}

// continues reports whether t may be the next page of the table before it,
// without the header: it is as wide, and has numbers in the same columns.
func (t *webTable) continues(before *webTable) bool {
	if t.width != before.width || len(t.rows) == 0 || len(before.rows) == 0 {
		return false
	}
	numbered := func(row tableRow) int {
		i := slices.IndexFunc(row.cells, func(c cell) bool { return strings.ContainsAny(c.text, "0123456789") })
		if i < 0 {
			return -1
		}
		return row.cells[i].column
	}
	last, next := before.rows[len(before.rows)-1], t.rows[0]
	return numbered(last) == numbered(next) && (numbered(next) >= 0 || len(t.rows) > 1) && 2*len(next.cells) > len(last.cells)
}

// join puts the rows of another table below t's.
func (t *table) join(below *table) {
	for i, row := range below.rows {
		row.number, row.endsMerges = row.number+t.height, row.endsMerges || i == 0
		row.cells = slices.Clone(row.cells)
		for j := range row.cells {
			row.cells[j].lastRow = min(row.cells[j].lastRow, below.height) + t.height
		}
		t.rows = append(t.rows, row)
	}
	t.height += below.height
	t.hiddenColumns = cmp.Or(t.hiddenColumns, below.hiddenColumns)
}

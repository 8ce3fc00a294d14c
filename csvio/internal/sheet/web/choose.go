package web

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/rosterbox/rosterbox/csvio/internal/sheet"
)

// allTables is the sheet name that reads a page's rosters as one.
const allTables = "all"

// Open reads a page, and chooses the table that is the roster.
func Open(file *sheet.Grid, text string, opts sheet.Options) (*sheet.Grid, error) {
	p := newPage(file)
	p.text.Grow(len(text)) // Cells point into it, so it should not move.
	if err := p.read(text); err != nil {
		return nil, err
	}
	return p.choose(opts)
}

// choose returns the table that the options name, by its number from the top,
// or else the one that looks right.
func (p *page) choose(opts sheet.Options) (*sheet.Grid, error) {
	p.file.Format = "html"
	switch {
	case len(p.tables) == 0 && p.frames:
		return nil, errors.New("this web page only frames the sheets, which are in a folder beside it whose name ends in _files or .fld. Pass the sheet's own file from there, such as sheet001.htm, or ask for the workbook saved as .xlsx.")
	case len(p.tables) == 0:
		return nil, errors.New("this is a web page without a table. If it was meant to be an export, it may be a sign-in or an error page: download the export again.")
	}
	for i, t := range p.tables {
		t.Name = strconv.Itoa(i + 1)
	}
	all := strings.EqualFold(opts.Sheet, allTables)
	if all {
		opts.Sheet = ""
	}
	tables := p.joinHeaders(opts)
	if opts.Sheet == "" {
		tables = p.withoutLayout(tables, opts)
	}
	tabs := make([]sheet.Tab, len(tables))
	for i, t := range tables {
		tabs[i] = t.Tab(p.file)
		tabs[i].Continues = i > 0 && t.continues(tables[i-1])
	}
	g, err := sheet.ChooseTab(tabs, "table", opts)
	rivals, ok := errors.AsType[*sheet.RivalsError](err)
	switch {
	case ok && !all:
		return nil, fmt.Errorf("%w They are numbered from the top. If they are the pages of one list, pass --sheet %s.", err, allTables)
	case ok:
		joined := sheet.Table{Name: allTables}
		for _, rival := range rivals.Tabs {
			n, _ := strconv.Atoi(rival.Name)
			joined.Join(&p.tables[n-1].Table)
		}
		return joined.Tab(p.file).Open()
	case err == nil && len(p.tables) == 1:
		g.Sheet = ""
	}
	return g, err
}

func (t *webTable) look(opts sheet.Options) sheet.Look {
	top, _ := sheet.TopLines(t.EachLine) // An error comes again if the table is chosen.
	return opts.Look(top)
}

// joinHeaders returns the tables, with each lone header joined to the rows below
// it. A grid that scrolls has them in two tables.
func (p *page) joinHeaders(opts sheet.Options) []*webTable {
	var tables []*webTable
	var header *webTable
	for _, t := range p.tables {
		if header != nil && t.width == header.width && t.Hidden == header.Hidden && header.look(opts) == sheet.LooksLikeHeader {
			header.Join(&t.Table)
			header = nil
			continue
		}
		if tables, header = append(tables, t), nil; len(t.Rows) == 1 {
			header = t
		}
	}
	return tables
}

// withoutLayout leaves out the tables around one that looks right, which only
// lay the page out, and those inside it, which are the text of its cells.
func (p *page) withoutLayout(tables []*webTable, opts sheet.Options) []*webTable {
	right, layout := map[*webTable]bool{}, map[*webTable]bool{}
	for _, t := range tables { // An outer table comes before those in it.
		if right[t.parent] {
			right[t], layout[t] = true, true
		} else if t.look(opts) == sheet.LooksRight {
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
	if t.width != before.width || len(t.Rows) == 0 || len(before.Rows) == 0 {
		return false
	}
	numbered := func(row sheet.TableRow) int {
		i := slices.IndexFunc(row.Cells, func(c sheet.Cell) bool { return strings.ContainsAny(c.Text, "0123456789") })
		if i < 0 {
			return -1
		}
		return row.Cells[i].Column
	}
	last, next := before.Rows[len(before.Rows)-1], t.Rows[0]
	return numbered(last) == numbered(next) && (numbered(next) >= 0 || len(t.Rows) > 1) && 2*len(next.Cells) > len(last.Cells)
}

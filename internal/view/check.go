package view

import (
	"cmp"
	"fmt"
	"io"
	"strconv"
	"strings"

	"github.com/rosterbox/rosterbox/plan"
)

// Reading is how a roster's file was read. What a file lacks is blank.
type Reading struct {
	Name                               string
	Format, Sheet, Encoding, Separator string
	HeaderRow                          int
	Columns                            []Column
	Notes                              []string
	SettingsFile                       string
}

// Column is one of a file's columns, and what it was taken to mean.
type Column struct {
	Number        int
	Name, Meaning string
	Ignored       bool
}

// Check writes how each of a roster's files was read, then the problems of p's entries and their totals.
func Check(w io.Writer, readings []Reading, p *plan.Plan, style Style) error {
	t := newTerminal(w, style)
	for _, r := range readings {
		t.paragraph()
		t.hanging(Safe(strings.Join(r.facts(), " · ")), 2)
		t.paragraph()
		for _, line := range ColumnLines(r.Columns) {
			t.line(line)
		}
		for _, note := range r.Notes {
			t.paragraph()
			t.line(t.paint(yellow, "Note:") + " " + Safe(note))
		}
	}
	t.problems(p.Source, p.Entries, nil)
	t.paragraph()
	sum := p.Summary()
	t.line(fmt.Sprintf("Rows: %d fine, %d skipped, %d invalid", sum.Unchanged, sum.Skipped, sum.Invalid))
	return t.Flush()
}

func (r Reading) facts() []string {
	facts := []string{r.Name, r.Format}
	if r.Sheet != "" {
		facts = append(facts, fmt.Sprintf("sheet %q", r.Sheet))
	}
	if r.Encoding != "" {
		facts = append(facts, "encoding "+r.Encoding)
	}
	if r.Format == "csv" || r.Format == "tsv" {
		facts = append(facts, "separator "+cmp.Or(r.Separator, "none"))
	}
	if r.HeaderRow > 0 {
		facts = append(facts, fmt.Sprintf("header in row %d", r.HeaderRow))
	} else {
		facts = append(facts, "no header")
	}
	if r.SettingsFile != "" {
		facts = append(facts, r.SettingsFile)
	}
	return facts
}

// ColumnLines lays columns out as a table. One long header does not push the
// meanings of all the others off the screen.
func ColumnLines(columns []Column) []string {
	const widest = 36
	numbers, names := 0, 0
	for _, c := range columns {
		numbers = max(numbers, len(strconv.Itoa(c.Number)))
		if width := widthOf(Safe(c.Name)); width <= widest {
			names = max(names, width)
		}
	}
	var lines []string
	for _, c := range columns {
		name := Safe(c.Name)
		lines = append(lines, fmt.Sprintf("  %-*d  %s%s  → %s", numbers, c.Number, name, strings.Repeat(" ", max(0, names-widthOf(name))), Safe(c.Meaning)))
	}
	return lines
}

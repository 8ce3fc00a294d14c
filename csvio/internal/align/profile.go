package align

import (
	"strings"

	"github.com/rosterbox/rosterbox/csvio/internal/sheet"
	"github.com/rosterbox/rosterbox/csvio/internal/values"
	"github.com/rosterbox/rosterbox/plan"
)

// sampleSize is how many rows of one width show what the columns hold.
const sampleSize = 200

// What it costs for a text to stand in a column.
const (
	// costBlank is for an empty cell in a column that is always filled.
	costBlank = 1
	// clearGain is more than an empty cell explains.
	clearGain = 2
	// costMisfit is for a kind of value that the column never holds.
	costMisfit = 3
)

// kinds is a set of the sorts of thing that a cell can hold.
type kinds int

const (
	blank kinds = 1 << iota
	address
	status
	date
	number
	// code is one word with a digit, such as E1042.
	code
	prose
)

func (c *Check) kindOf(text string) kinds {
	switch text = sheet.Trim(text); {
	case values.IsPlaceholder(text):
		return blank
	case values.IsAddress(text):
		return address
	case strings.Trim(text, "0123456789,.$€£ ") == "" && strings.Count(text, ".") < 2:
		return number
	case values.HasDigit(text) && values.IsDate(text):
		return date
	case values.HasDigit(text) && !strings.Contains(text, " "):
		return code
	}
	if _, known := c.Statuses.StatusOf(text); known {
		return status
	}
	return prose
}

// profile is what a column holds in the rows that are in line. It is zero if too few are.
type profile struct {
	kinds kinds
	texts map[string]int
	// filled counts the values that it was learnt from.
	filled int
}

func (p *profile) count(kind kinds) {
	if kind != blank {
		p.filled++
	}
}

// mayHold allows for a small sample, which does not show every kind of text that a column holds.
func (p *profile) mayHold(kind kinds) bool {
	const enough = 10
	return p.filled < enough && (kind&(number|code|prose) != 0 || kind == date && p.filled == 0)
}

// learn profiles the columns by the full rows and, where they are common, the short ones.
func (c *Check) learn() []profile {
	profiles := make([]profile, len(c.Columns))
	full, short := c.samples[c.usual], []sheet.Line(nil)
	if c.oftenShort() {
		short = c.shortSamples()
	}
	if len(full)+len(short) < 2 {
		return profiles
	}
	for i := range profiles {
		p := profile{texts: map[string]int{}}
		for _, l := range full {
			kind := c.kindOf(l.Cell(i))
			p.kinds |= kind
			p.count(kind)
			p.texts[sheet.Trim(l.Cell(i))]++
		}
		// A short row is itself on trial, so it takes two of them to show a kind.
		once := blank
		for _, l := range short {
			kind := c.kindOf(l.Cell(i))
			p.kinds, once = p.kinds|once&kind, once|kind
			p.count(kind)
		}
		profiles[i] = p
	}
	return profiles
}

// shortSamples returns some short rows of each width.
func (c *Check) shortSamples() (short []sheet.Line) {
	for width, rows := range c.samples {
		if width < c.usual {
			short = append(short, rows[:min(len(rows), max(sampleSize/len(c.samples), 2))]...)
		}
	}
	return short
}

// seen counts the full rows of the sample that have a text in a column.
func (c *Check) seen(column int, text string) int {
	if column >= len(c.profiles) {
		return 0
	}
	return c.profiles[column].texts[text]
}

// takes reports whether a column's field takes a text. known is false for a field that takes any.
func (c *Check) takes(column int, text string) (takes, known bool) {
	switch c.Columns[column].Field {
	case plan.FieldEmail, plan.FieldNewEmail:
		return values.IsAddress(text), true
	case plan.FieldStartDate, plan.FieldEndDate:
		return values.IsDate(text), true
	case plan.FieldStatus:
		_, isStatus := c.Statuses.StatusOf(text)
		return isStatus || values.ChoiceOf(text) != "", true
	}
	return false, false
}

// cost says how badly a trimmed text fits a column.
func (c *Check) cost(column int, text string) int {
	p := c.profiles[column]
	switch {
	case p.texts[text] > 0:
		return 0
	case values.IsPlaceholder(text) && p.kinds != 0 && p.kinds&blank == 0:
		return costBlank
	case values.IsPlaceholder(text):
		return 0
	}
	fits, known := c.takes(column, text)
	if !known {
		fits = p.kinds == 0 || p.kinds&c.kindOf(text) != 0
	}
	if fits {
		return 0
	}
	return costMisfit
}

func (c *Check) costAsWritten(l *sheet.Line, column int) int {
	text := sheet.Trim(l.Cell(column))
	cost := c.cost(column, text)
	if cost < costMisfit {
		return cost
	}
	kind := c.kindOf(text)
	_, typed := c.takes(column, text)
	// A word that is no status is more often one that nobody has explained yet.
	unexplained := c.Columns[column].Field == plan.FieldStatus && kind == prose
	if unexplained || !typed && c.profiles[column].mayHold(kind) {
		return 0
	}
	return cost
}

// fitsAsWritten reports whether the cells fit in and just before each column that
// matters. That spares the many short rows of a wide file a look at all their cells.
func (c *Check) fitsAsWritten(l *sheet.Line) bool {
	for i, column := range c.Columns {
		if !column.matters() {
			continue
		}
		if c.costAsWritten(l, i) >= costMisfit || i > 0 && c.costAsWritten(l, i-1) >= costMisfit {
			return false
		}
	}
	return true
}

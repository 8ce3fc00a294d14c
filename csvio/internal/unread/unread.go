// Package unread is a safety net for a status under a header that is not known.
// Without it, former employees would be invited and leavers would keep access,
// and nothing would say so.
//
// It asks each column that is not read one question, whether a person has left,
// and takes three answers: left, stays or unknown. It goes by lists of words,
// so it misses some columns. Its answers never become a row's status.
package unread

import (
	"slices"

	"github.com/rosterbox/rosterbox/csvio/internal/sheet"
	"github.com/rosterbox/rosterbox/csvio/internal/values"
	"github.com/rosterbox/rosterbox/plan"
)

// Answer is what a cell says of its person.
type Answer int

// The answers.
const (
	Unknown Answer = iota
	Left
	Stays
)

// Cell is a cell that gives an answer.
type Cell struct {
	// Row is as given to [Column.See].
	Row    int
	Answer Answer
	// Day is set if the cell is a date. One that is still to come says Stays.
	Day plan.Date
	// Past says that the cell is a date or a reason, which a rehire's row may still have.
	Past bool
	// needs is what the rest of the column must show for the answer to count.
	needs backing
}

// backing is what makes a word with several meanings one about a person.
type backing int

const (
	nothing backing = iota
	// variety is for a code: a column with one value says nothing by its codes.
	variety
	// noStrangers is for a word such as Left, which beside Right is a side.
	noStrangers
	// contrast is for a word such as Disabled, which counts beside Active.
	contrast
	// contrastAndNoStatus is for an unknown word beside Active, where no status is read.
	contrastAndNoStatus
)

const (
	// trialSize is how many values a column gets to show that it is about leaving.
	trialSize = 200
	// restingStep is how many rows a column that showed nothing rests between two looks.
	restingStep = 64
	// mostRemembered bounds the different cells that are judged only once.
	mostRemembered = 64
)

// Column watches one column that is not read.
type Column struct {
	// Index is the column's place in the file.
	Index int
	judge judge
	cells []Cell
	known map[string]Cell
	// rows counts the cells that were looked at, filled those with a value, and strangers the values without an answer.
	rows, filled, strangers int
	stays                   bool
}

// Options say what holds for a whole file.
type Options struct {
	Statuses values.StatusMap
	Today    plan.Date
	// HasEndDate says that an end date is read. A contract's end is then one that was extended.
	HasEndDate bool
}

// Watch returns nil for a column whose header says that it is about something else.
func Watch(index int, header string, opts Options) *Column {
	t, ok := topicOf(header)
	if !ok {
		return nil
	}
	t.ofTerm = t.ofTerm && !opts.HasEndDate
	return &Column{Index: index, judge: judge{t, opts}, known: map[string]Cell{}}
}

// Resting reports whether a row need not be shown to the column. Most columns
// have neither a telling header nor a telling value, and get only spot checks.
func (c *Column) Resting(row int) bool {
	return c.filled >= trialSize && len(c.cells) == 0 && c.judge.isPlain() && row%restingStep != 0
}

// See shows the column a row's cell.
func (c *Column) See(row int, text string) {
	c.rows++
	if text = sheet.Trim(text); text == "" && c.judge.yesNo.Yes != plan.Active {
		return
	}
	cell, ok := c.known[text]
	if !ok {
		if cell = c.judge.cell(text); len(c.known) < mostRemembered {
			c.known[text] = cell
		}
	}
	c.filled++
	if cell.Answer != Unknown {
		cell.Row = row
		c.cells, c.stays = append(c.cells, cell), c.stays || cell.Answer == Stays && cell.Day == ""
	} else if !values.IsPlaceholder(text) {
		c.strangers++
	}
}

// Cells returns the answers that the column as a whole bears out.
func (c *Column) Cells(statusIsRead bool) []Cell {
	backed := map[backing]bool{
		nothing:             true,
		variety:             len(c.known) > 1 || c.filled < c.rows,
		noStrangers:         c.strangers == 0 || c.stays,
		contrast:            c.stays,
		contrastAndNoStatus: c.stays && !statusIsRead,
	}
	return slices.DeleteFunc(slices.Clone(c.cells), func(cell Cell) bool { return !backed[cell.needs] })
}

// MayListLeavers reports whether the file could be a list of leavers only: the
// column has a value for everyone, and none that says otherwise.
func (c *Column) MayListLeavers() bool {
	return c.filled == c.rows && !c.stays && (len(c.cells) == c.rows || c.judge.ofReason && !c.judge.ofStatus && 2*len(c.cells) >= c.rows)
}

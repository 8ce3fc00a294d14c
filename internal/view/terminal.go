package view

import (
	"bufio"
	"io"
	"strings"

	"github.com/rosterbox/rosterbox/plan"
)

// Style says how text is shown.
type Style struct {
	// Color allows ANSI colours. They repeat what the words say.
	Color bool
	// All lists everything, however long.
	All bool
	// Width is the terminal's, in columns. With 0, as for a pipe, each item
	// keeps to one line.
	Width int
}

// ink is an ANSI colour's parameter.
type ink string

const (
	plain   ink = ""
	bold    ink = "1"
	red     ink = "31"
	green   ink = "32"
	yellow  ink = "33"
	magenta ink = "35"
	cyan    ink = "36"
	alarm   ink = "1;31"
	caution ink = "1;33"
)

// How many lines of a sort a long list keeps.
const (
	fewLines  = 10
	manyLines = 50
)

const seeTheRest = "see them with --all, or in the plan's --format csv or --html"

// terminal writes paragraphs. The first write error is kept for Flush.
type terminal struct {
	*bufio.Writer
	Style
	started, gap  bool
	lastRecipient string
	// answered holds the entries whose answers have been written, and deferred
	// those whose answers are kept for a later paragraph.
	answered, deferred map[*plan.Entry]bool
}

func newTerminal(w io.Writer, style Style) *terminal {
	return &terminal{Writer: bufio.NewWriter(w), Style: style, answered: map[*plan.Entry]bool{}, deferred: map[*plan.Entry]bool{}}
}

// paragraph puts a blank line before the next line, if there is one.
func (t *terminal) paragraph() { t.gap = t.started }

// line writes one item. If an indented one is wrapped, its further lines are
// indented more, so that the eye finds where the next item starts.
func (t *terminal) line(text string) {
	hang := indentOf(text)
	if hang > 0 {
		hang += 2
	}
	t.hanging(text, hang)
}

func (t *terminal) fits(text string) bool { return t.Width == 0 || widthOf(text) <= t.Width }

// whole keeps a short phrase on one line.
func (t *terminal) whole(phrase string) string {
	if widthOf(phrase) > t.Width/2 {
		return phrase
	}
	return glued(phrase)
}

// breakAtDots lets a line end only at a dot between phrases, if those are short.
func (t *terminal) breakAtDots(text string) string {
	phrases := strings.Split(text, dot)
	for i := range phrases {
		phrases[i] = t.whole(phrases[i])
	}
	return dotted(phrases...)
}

func (t *terminal) hanging(text string, hang int) {
	t.unwrapped(Wrap(strings.TrimRight(text, " "+glue), t.Width, hang))
}

func (t *terminal) unwrapped(text string) {
	if t.gap {
		_ = t.WriteByte('\n')
	}
	t.started, t.gap = true, false
	_, _ = t.WriteString(text + "\n")
}

func (t *terminal) paint(color ink, text string) string {
	if !t.Color || color == plain || text == "" {
		return text
	}
	return "\x1b[" + string(color) + "m" + text + "\x1b[0m"
}

// shown is how many of n lines to list. A line that says "and 1 more" would
// save nothing, so a list a little over its limit stays whole.
func (t *terminal) shown(n, limit int) int {
	if t.All || n <= limit+2 {
		return n
	}
	return limit
}

// Screen is a writer that knows how many columns it has. A listing that is
// written to one as text fits them.
type Screen struct {
	io.Writer
	Width int
}

// columnsOf is w's width, or 0 if it has none.
func columnsOf(w io.Writer) int {
	switch w := w.(type) {
	case Screen:
		return w.Width
	case *terminal:
		return w.Width
	}
	return 0
}

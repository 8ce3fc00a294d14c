package view

import (
	"io"
	"strings"
)

// textTable aligns its columns over a batch of lines at a time.
// text/tabwriter would hold every line, and miscounts wide characters.
type textTable struct {
	w      io.Writer
	held   [][]string
	widths []int
	// headings are the first line's cells.
	headings []string
}

const (
	linesToAlign = 1000
	widestColumn = 60
)

func (t *textTable) add(cells []string) error {
	for i := range cells {
		cells[i] = Safe(cells[i])
	}
	if t.held = append(t.held, cells); len(t.held) < linesToAlign {
		return nil
	}
	return t.flush()
}

func (t *textTable) flush() error {
	first := t.widths == nil && len(t.held) > 0
	if first {
		t.widths, t.headings = make([]int, len(t.held[0])), t.held[0]
	}
	for _, cells := range t.held {
		for i, text := range cells {
			t.widths[i] = max(t.widths[i], min(widestColumn, widthOf(text)))
		}
	}
	out := newTerminal(t.w, Style{Width: columnsOf(t.w)})
	aligned := t.columnsThatFit(out.Width)
	for n, cells := range t.held {
		lead := ""
		for i, text := range cells[:aligned-1] {
			lead += pad(text, t.widths[i]) + "  "
		}
		out.hanging(lead+cells[aligned-1], min(widthOf(lead), max(0, out.Width-narrowestColumn)))
		if rest := t.labelled(cells, aligned, out); rest != "" && (n > 0 || !first) {
			out.hanging("    "+rest, len("    "))
		}
	}
	t.held = t.held[:0]
	return out.Flush()
}

// columnsThatFit counts the columns that a screen has room for side by side.
// The last may wrap.
func (t *textTable) columnsThatFit(screen int) int {
	if screen == 0 || len(t.widths) <= 2 {
		return len(t.widths)
	}
	used := 0
	for i, width := range t.widths {
		if i == len(t.widths)-1 {
			width = min(width, narrowestColumn)
		}
		if used+width > screen {
			return max(1, i)
		}
		used += width + len("  ")
	}
	return len(t.widths)
}

// labelled puts the cells that have no column, and are not blank, after their headings.
func (t *textTable) labelled(cells []string, from int, out *terminal) string {
	var parts []string
	for i := from; i < len(cells); i++ {
		if cells[i] != "" {
			parts = append(parts, out.whole(strings.ToLower(t.headings[i])+":"+glue+cells[i]))
		}
	}
	return dotted(parts...)
}

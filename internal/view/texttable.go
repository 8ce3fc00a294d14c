package view

import (
	"bytes"
	"io"
	"strings"
)

// textTable aligns its columns over a batch of lines at a time.
// text/tabwriter would hold every line, and miscounts wide characters.
type textTable struct {
	w      io.Writer
	held   [][]string
	widths []int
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
	if t.widths == nil && len(t.held) > 0 {
		t.widths = make([]int, len(t.held[0]))
	}
	for _, cells := range t.held {
		for i, text := range cells[:len(cells)-1] {
			t.widths[i] = max(t.widths[i], min(widestColumn, widthOf(text)))
		}
	}
	var out []byte
	for _, cells := range t.held {
		for i, text := range cells[:len(cells)-1] {
			out = append(append(out, text...), strings.Repeat(" ", 2+max(0, t.widths[i]-widthOf(text)))...)
		}
		out = append(bytes.TrimRight(append(out, cells[len(cells)-1]...), " "), '\n')
	}
	t.held = t.held[:0]
	_, err := t.w.Write(out)
	return err
}

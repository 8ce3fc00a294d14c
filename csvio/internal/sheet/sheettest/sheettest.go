// Package sheettest builds files for tests, and shows the cells that are read from them.
package sheettest

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/rosterbox/rosterbox/csvio/internal/sheet"
	"github.com/rosterbox/rosterbox/csvio/internal/sheet/detect"
)

// Open opens a file as a caller would that wants a table with the header email,
// member_id or employee id, or with addresses.
func Open(file string, opts sheet.Options) (*sheet.Grid, error) {
	isKey := func(cell string) bool {
		return slices.Contains([]string{"email", "memberid", "employeeid", "メールアトレス"}, sheet.WordKey(cell))
	}
	opts.Sense = func(top []sheet.Line) sheet.Sense {
		if len(top) > 0 && slices.ContainsFunc(top[0].Cells, isKey) {
			return sheet.Sense{Headers: 1, Width: len(top[0].Cells)}
		}
		return sheet.Sense{}
	}
	opts.Look = func(top []sheet.Line) sheet.Look {
		switch {
		case len(top) == 0:
			return sheet.LooksEmpty
		case !slices.ContainsFunc(top[0].Cells, isKey):
			return sheet.LooksOther
		case len(top) == 1:
			return sheet.LooksLikeHeader
		}
		return sheet.LooksRight
	}
	return detect.Open([]byte(file), opts)
}

// Rows shows each line below the first: its number, its filled cells and their
// marks. The first cell of a line is taken for its address.
func Rows(g *sheet.Grid) (string, error) {
	kinds := map[sheet.CellKind]string{sheet.DateCell: " (date)", sheet.ErrorCell: " (error)", sheet.RoundedCell: " (rounded)", sheet.UnsavedCell: " (unsaved)"}
	strikes := map[sheet.Strike]string{sheet.PartlyStruck: " (partly struck)", sheet.Struck: " (struck)"}
	var lines []string
	for l, err := range g.Lines {
		if err != nil {
			return "", err
		}
		parts := []string{strconv.Itoa(l.Number)}
		for i, text := range l.Cells {
			if g.CheckEncoding != nil {
				if err := g.CheckEncoding(l.Number, text, l.Cell(0)); err != nil {
					return "", err
				}
			}
			if text = sheet.Trim(text); text != "" {
				parts = append(parts, text+kinds[l.Marks[i].Kind]+strikes[l.Marks[i].Strike])
			}
		}
		if l.Hidden {
			parts = append(parts, "hidden")
		}
		lines = append(lines, strings.Join(parts, "|"))
	}
	return strings.Join(lines[min(1, len(lines)):], "\n"), nil
}

// Read returns a file's [Rows], and fails the test if it is refused.
func Read(t testing.TB, file string, opts sheet.Options) (string, *sheet.Grid) {
	t.Helper()
	g, err := Open(file, opts)
	if err != nil {
		t.Fatal(err)
	}
	rows, err := Rows(g)
	if err != nil {
		t.Fatal(err)
	}
	return rows, g
}

// WantRows expects a file's [Rows].
func WantRows(t testing.TB, file string, opts sheet.Options, want string) *sheet.Grid {
	t.Helper()
	got, g := Read(t, file, opts)
	if got != want {
		t.Errorf("got  %q\nwant %q", got, want)
	}
	return g
}

// WantNote expects a note that has some text.
func WantNote(t testing.TB, g *sheet.Grid, part string) {
	t.Helper()
	if !strings.Contains(strings.Join(g.Notes, "\n"), part) {
		t.Errorf("no note has %q: %q", part, g.Notes)
	}
}

// WantError expects that a file is refused, with each of parts in the message.
func WantError(t testing.TB, file string, opts sheet.Options, parts ...string) {
	t.Helper()
	g, err := Open(file, opts)
	if err == nil {
		var rows string
		if rows, err = Rows(g); err == nil {
			t.Fatalf("no error; read %q", rows)
		}
	}
	message := err.Error()
	if at, ok := errors.AsType[*sheet.RowError](err); ok {
		message = fmt.Sprintf("row %d: %s", at.Row, message)
	}
	for _, part := range parts {
		if !strings.Contains(message, part) {
			t.Errorf("error lacks %q: %s", part, message)
		}
	}
}

// File returns one of csvio's test files, for a test in a folder below package sheet.
func File(t testing.TB, name string) string {
	t.Helper()
	data, err := os.ReadFile(filepath.Join("..", "..", "..", "testdata", name))
	if err != nil {
		t.Fatal(err)
	}
	return string(data)
}

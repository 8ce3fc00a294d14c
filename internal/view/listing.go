package view

import (
	"bytes"
	"cmp"
	"encoding/json"
	"fmt"
	"io"
	"strconv"
	"strings"
	"time"

	"github.com/rosterbox/rosterbox/csvio"
)

// Cell is one value of a listing.
type Cell struct {
	text string
	// json is the value for programs, where that is not just text as a string.
	json json.RawMessage
}

// TextCell is a string.
func TextCell(text string) Cell { return Cell{text: text} }

// BlankCell is a value that is not known: neither zero nor empty.
func BlankCell() Cell { return Cell{json: json.RawMessage("null")} }

// CountCell is a whole number.
func CountCell[N int | uint64](n N) Cell {
	text := fmt.Sprint(n)
	return Cell{text, json.RawMessage(text)}
}

// rowCell is a row's number, or blank for someone who is not in the roster.
func rowCell(row int) Cell {
	if row == 0 {
		return BlankCell()
	}
	return CountCell(row)
}

// YesNoCell is yes or no, and in JSON a boolean.
func YesNoCell(yes bool) Cell {
	c := Cell{"no", strconv.AppendBool(nil, yes)}
	if yes {
		c.text = "yes"
	}
	return c
}

// TimeCell is a time in UTC, or blank for the zero time.
func TimeCell(t time.Time) Cell {
	if t.IsZero() {
		return BlankCell()
	}
	return TextCell(t.UTC().Format(time.RFC3339))
}

// NamesCell is a list, and in JSON an array.
func NamesCell(names []string) Cell {
	// Strings always encode.
	encoded, _ := json.Marshal(append([]string{}, names...))
	return Cell{strings.Join(names, "; "), encoded}
}

// JSONCell is a JSON value, or blank if it is not valid.
func JSONCell(value json.RawMessage) Cell {
	var compact bytes.Buffer
	if json.Compact(&compact, value) != nil {
		return BlankCell()
	}
	safe := SafeJSON(compact.Bytes())
	return Cell{string(safe), safe}
}

// Listing writes lines as aligned text, CSV or JSON Lines, in flat memory.
type Listing struct {
	columns []string
	count   int
	// One of these three is set.
	text *textTable
	csv  *csvio.Table
	json io.Writer

	line    bytes.Buffer
	encoder *json.Encoder
}

// NewListing starts a listing in the format text, csv or json.
func NewListing(w io.Writer, format string, columns []string) *Listing {
	l := &Listing{columns: columns}
	switch format {
	case "csv":
		l.csv = csvio.NewTable(w)
	case "json":
		l.json, l.encoder = w, json.NewEncoder(&l.line)
		l.encoder.SetEscapeHTML(false)
	default:
		l.text = &textTable{w: w, held: [][]string{headings(columns)}}
	}
	return l
}

func headings(columns []string) []string {
	headings := make([]string, len(columns))
	for i, name := range columns {
		// A report names some columns in the words of Dropbox.
		headings[i] = Safe(strings.ToUpper(name))
	}
	return headings
}

// Add writes a line, with a cell for each column.
func (l *Listing) Add(cells ...Cell) error {
	l.count++
	if l.json != nil {
		return l.addJSON(cells)
	}
	texts := make([]string, len(cells))
	for i, c := range cells {
		texts[i] = c.text
	}
	switch {
	case l.csv == nil:
		return l.text.add(texts)
	case l.count == 1:
		// The header waits for a line, so that a listing that fails at once writes nothing.
		return cmp.Or(l.csv.Write(l.columns...), l.csv.Write(texts...))
	}
	return l.csv.Write(texts...)
}

func (l *Listing) addJSON(cells []Cell) error {
	l.line.Reset()
	separator := byte('{')
	for i, c := range cells {
		l.line.WriteByte(separator)
		l.quote(l.columns[i])
		l.line.WriteByte(':')
		if c.json != nil {
			l.line.Write(c.json)
		} else {
			l.quote(c.text)
		}
		separator = ','
	}
	l.line.WriteString("}\n")
	_, err := l.json.Write(SafeJSON(l.line.Bytes()))
	return err
}

func (l *Listing) quote(text string) {
	// A string always encodes, and is followed by a line break that must go.
	_ = l.encoder.Encode(text)
	l.line.Truncate(l.line.Len() - 1)
}

// Close writes the lines that are still held.
func (l *Listing) Close() error {
	switch {
	case l.csv != nil && l.count == 0:
		return cmp.Or(l.csv.Write(l.columns...), l.csv.Flush())
	case l.csv != nil:
		return l.csv.Flush()
	case l.text != nil && l.count > 0:
		return l.text.flush()
	}
	return nil
}

// Len counts the lines so far.
func (l *Listing) Len() int { return l.count }

// Record writes a single thing, which as text reads better downwards.
func Record(w io.Writer, format, columns string, cells ...Cell) error {
	names := strings.Fields(columns)
	if format != "text" {
		l := NewListing(w, format, names)
		return cmp.Or(l.Add(cells...), l.Close())
	}
	t := textTable{w: w}
	for i, name := range names {
		t.held = append(t.held, []string{name, Safe(cells[i].text)})
	}
	return t.flush()
}

// list writes a line for each item, under the space-separated columns.
func list[T any](w io.Writer, format, columns string, items []T, cells func(T) []Cell) error {
	l := NewListing(w, format, strings.Fields(columns))
	for _, item := range items {
		if err := l.Add(cells(item)...); err != nil {
			return err
		}
	}
	return l.Close()
}

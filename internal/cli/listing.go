package cli

import (
	"bytes"
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"path/filepath"
	"strconv"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/rosterbox/rosterbox/csvio"
	"github.com/rosterbox/rosterbox/internal/view"
)

// listFlags say how and where a listing is written.
type listFlags struct {
	format, out string
}

func (f *listFlags) register(cmd *cobra.Command) {
	wordVar(cmd, &f.format, "format", "json is JSON Lines (default text, or as the --out file's name ends)", "text", "csv", "json")
	cmd.Flags().StringVar(&f.out, "out", "", "write to `FILE`, whole or not at all, instead of standard output")
	cmd.PreRunE = func(*cobra.Command, []string) error {
		if strings.EqualFold(filepath.Ext(f.out), ".xlsx") {
			return errors.New("only export writes .xlsx. Name a .csv file, which Excel opens too")
		}
		return f.settle("text")
	}
}

func (f *listFlags) toStdout() bool { return f.out == "" || f.out == "-" }

// settle picks the format, and refuses a file name that would belie it.
func (f *listFlags) settle(fallback string) error {
	var named string
	switch ext := strings.ToLower(filepath.Ext(f.out)); ext {
	case ".csv", ".xlsx", ".json":
		named = ext[1:]
	case ".jsonl":
		named = "json"
	case ".xls", ".xlsm", ".ods", ".numbers", ".tsv", ".pdf", ".html":
		return fmt.Errorf("--out %s: this command does not write %s files. Name a .csv file, or for export an .xlsx file", f.out, ext)
	}
	if f.format != "" && named != "" && f.format != named {
		return fmt.Errorf("--format %s does not fit --out %s. Leave out --format, or change the name", f.format, f.out)
	}
	f.format = cmp.Or(f.format, named, fallback)
	return nil
}

// output gives write the file that the flags name, or else standard output.
func (a *app) output(f listFlags, write func(io.Writer) error) error {
	if f.toStdout() {
		return buffered(a.Stdout, write)
	}
	var cause error
	err := writeFile(f.out, func(w io.Writer) error {
		if f.format == "csv" {
			// A failure shows again in the writes that follow.
			_, _ = io.WriteString(w, csvio.BOM)
		}
		cause = write(w)
		return cause
	})
	if _, fromDisk := errors.AsType[*fs.PathError](cause); cause != nil && !fromDisk {
		// The file is not to blame for what Dropbox said.
		a.notef("%s was not written.", f.out)
		return cause
	}
	if err == nil {
		a.notef("Wrote %s.", f.out)
	}
	return err
}

// list streams the lines that fill adds, under the space-separated columns.
// If fill fails, standard output still gets the lines so far.
func (a *app) list(f listFlags, columns string, fill func(*listing) error) error {
	return a.output(f, func(w io.Writer) error {
		l := newListing(w, f.format, strings.Fields(columns))
		err := fill(l)
		if err != nil && l.count == 0 {
			return err
		}
		return cmp.Or(err, l.close())
	})
}

// show is list for a single thing, which as text reads better downwards.
func (a *app) show(f listFlags, columns string, cells ...cell) error {
	if f.format != "text" {
		return a.list(f, columns, func(l *listing) error { return l.add(cells...) })
	}
	return a.output(f, func(w io.Writer) error {
		t := textTable{w: w}
		for i, name := range strings.Fields(columns) {
			if err := t.add([]string{name, cells[i].text}); err != nil {
				return err
			}
		}
		return t.flush()
	})
}

// cell is one value of a listing.
type cell struct {
	text string
	// json is the value for programs, where that is not just text as a string.
	json json.RawMessage
}

func textCell(text string) cell { return cell{text: text} }

// blankCell is a value that is not known: neither zero nor empty.
func blankCell() cell { return cell{json: json.RawMessage("null")} }

func countCell[N int | uint64](n N) cell {
	text := fmt.Sprint(n)
	return cell{text, json.RawMessage(text)}
}

func yesNoCell(yes bool) cell {
	c := cell{"no", strconv.AppendBool(nil, yes)}
	if yes {
		c.text = "yes"
	}
	return c
}

func timeCell(t time.Time) cell {
	if t.IsZero() {
		return blankCell()
	}
	return textCell(t.UTC().Format(time.RFC3339))
}

func namesCell(names []string) cell {
	// Strings always encode.
	encoded, _ := json.Marshal(append([]string{}, names...))
	return cell{strings.Join(names, "; "), encoded}
}

func jsonCell(value json.RawMessage) cell {
	var compact bytes.Buffer
	if json.Compact(&compact, value) != nil {
		return blankCell()
	}
	safe := view.SafeJSON(compact.Bytes())
	return cell{string(safe), safe}
}

// listing writes lines as aligned text, CSV or JSON Lines, in flat memory.
type listing struct {
	columns []string
	count   int
	// One of these three is set.
	text *textTable
	csv  *csvio.Table
	json io.Writer

	line    bytes.Buffer
	encoder *json.Encoder
}

func newListing(w io.Writer, format string, columns []string) *listing {
	l := &listing{columns: columns}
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
		headings[i] = view.Safe(strings.ToUpper(name))
	}
	return headings
}

// add writes a line, with a cell for each column.
func (l *listing) add(cells ...cell) error {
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

func (l *listing) addJSON(cells []cell) error {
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
	_, err := l.json.Write(view.SafeJSON(l.line.Bytes()))
	return err
}

func (l *listing) quote(text string) {
	// A string always encodes, and is followed by a line break that must go.
	_ = l.encoder.Encode(text)
	l.line.Truncate(l.line.Len() - 1)
}

func (l *listing) close() error {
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

// noArguments refuses arguments, and points to the help.
func noArguments(cmd *cobra.Command, args []string) error {
	if len(args) > 0 {
		return fmt.Errorf("`%s` does not take %q. See `%[1]s --help`", cmd.CommandPath(), args[0])
	}
	return nil
}

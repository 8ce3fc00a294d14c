package cli

import (
	"bufio"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/agnivade/levenshtein"
	"github.com/spf13/cobra"

	"github.com/rosterbox/rosterbox/csvio"
	"github.com/rosterbox/rosterbox/internal/shell"
	"github.com/rosterbox/rosterbox/internal/view"
	"github.com/rosterbox/rosterbox/plan"
)

// rosterFlags say how to read a roster.
type rosterFlags struct {
	read csvio.Options
}

func (f *rosterFlags) register(cmd *cobra.Command) {
	flags := cmd.Flags()
	flags.StringArrayVar(&f.read.Columns, "column", nil, "read a column as a field: `FIELD=HEADER`, or FIELD=N by its number; groups may have several (repeatable)")
	flags.StringArrayVar(&f.read.IgnoreColumns, "ignore-column", nil, "leave out the column with this `HEADER` (repeatable)")
	flags.StringArrayVar(&f.read.StatusMap, "status-map", nil, "say what a status word means: `WORD=STATUS`, with active, suspended, removed, keep or skip (repeatable)")
	flags.StringArrayVar(&f.read.GroupMap, "group-map", nil, "read a groups cell, or a name in one, as other groups or none: `VALUE=GROUP;GROUP` (repeatable)")
	flags.StringArrayVar(&f.read.Where, "where", nil, "act only on the rows with `HEADER=A|B`, or with HEADER!=A (repeatable)")
	flags.StringVar(&f.read.Sheet, "sheet", "", "the `NAME` of the sheet to read, or the number of a table in a web page")
	flags.StringVar(&f.read.Encoding, "encoding", "", "the file's encoding by `NAME`, such as windows-1250 or shift_jis")
	wordVar(cmd, &f.read.DateOrder, "date-order", "how to read a date such as 03/04/2026", "dmy", "mdy", "ymd")
	wordVar(cmd, &f.read.HiddenRows, "hidden-rows", "what to do with rows that are hidden or crossed out", "include", "skip")
	wordVar(cmd, &f.read.Status, "status", "the status of rows that have none", "active", "suspended", "removed")
	flags.Var((*dateFlag)(&f.read.AsOf), "as-of", "the day to take as today for start and end dates, as YYYY-MM-DD")
}

func (f *rosterFlags) options(a *app) plan.Options {
	return plan.Options{Status: plan.Status(f.read.Status), AsOf: cmp.Or(f.read.AsOf, plan.DateOf(a.Now()))}
}

// input is an opened roster or saved plan.
type input struct {
	io.ReadCloser
	name string
	// start is the input's first few bytes, which are still to be read.
	start string
}

const startLength = 64

// streamInput is an input that can be read only once. An error in looking at
// its start comes again when it is read.
func streamInput(name string, r io.ReadCloser) *input {
	buffer := bufio.NewReader(r)
	start, _ := buffer.Peek(startLength)
	return &input{name: name, start: string(start), ReadCloser: struct {
		io.Reader
		io.Closer
	}{buffer, r}}
}

// open opens a file, or standard input for "-".
func (a *app) open(ctx context.Context, path string) (*input, error) {
	if path == "-" {
		// Through a pipe, so that Ctrl-C ends a wait for input that never comes.
		r, w := io.Pipe()
		context.AfterFunc(ctx, func() { w.CloseWithError(ctx.Err()) })
		go func() {
			_, err := io.Copy(w, a.input)
			w.CloseWithError(err)
		}()
		return streamInput("standard input", r), nil
	}
	if info, err := os.Stat(path); err == nil && info.IsDir() {
		return nil, fmt.Errorf("%s is a folder. Give a roster file; to finish a run, use `rosterbox resume`", path)
	}
	file, err := os.Open(path)
	if errors.Is(err, os.ErrNotExist) {
		return nil, fmt.Errorf("%s: no such file. Check the name and the folder", path)
	} else if err != nil {
		return nil, fmt.Errorf("cannot read %s: %w. Check its permissions, and that no other program has it locked", path, withoutPath(err))
	}
	// A plain file stays one, so that its reader can refuse it by its size.
	start := make([]byte, startLength)
	if n, err := file.ReadAt(start, 0); err == nil {
		return &input{ReadCloser: file, name: filepath.Base(path), start: string(start[:n])}, nil
	}
	return streamInput(filepath.Base(path), file), nil
}

// isSavedPlan tells a saved plan from a roster.
func (in *input) isSavedPlan() bool {
	rest, isObject := strings.CutPrefix(strings.TrimLeft(in.start, csvio.BOM+" \t\r\n"), "{")
	return strings.EqualFold(filepath.Ext(in.name), ".json") || (isObject && strings.HasPrefix(strings.TrimSpace(rest), `"`))
}

// readRoster reads a roster, and tells the user what was assumed or left out.
func (a *app) readRoster(in *input, opts csvio.Options) (*plan.Roster, error) {
	roster, layout, err := a.readQuietly(in, opts)
	if err != nil {
		return nil, err
	}
	a.noteLayout(layout)
	return roster, nil
}

func (a *app) readQuietly(in *input, opts csvio.Options) (*plan.Roster, csvio.Layout, error) {
	opts.Password, opts.AsOf = a.filePassword(a.ctx, in.name), cmp.Or(opts.AsOf, plan.DateOf(a.Now()))
	return csvio.Read(in.ReadCloser, in.name, opts)
}

func (a *app) noteLayout(layout csvio.Layout) {
	for _, note := range layout.Notes {
		a.notef("Note: %s", note)
	}
	var ignored []string
	for _, c := range columnsOf(layout) {
		if c.Ignored {
			ignored = append(ignored, c.Name+strings.TrimPrefix(c.Meaning, ignoredMeaning))
		}
	}
	if len(ignored) > 0 {
		a.notef("Ignored columns: %s", strings.Join(ignored, ", "))
	}
}

const ignoredMeaning = "ignored"

// columnsOf says what each of a file's columns was taken to mean.
func columnsOf(layout csvio.Layout) []view.Column {
	var list []view.Column
	for _, c := range layout.Columns {
		list = append(list, view.Column{
			Number: c.Number, Name: cmp.Or(strings.Join(strings.Fields(c.Header), " "), fmt.Sprintf("column %d", c.Number)),
			Meaning: cmp.Or(strings.TrimSpace(string(c.Field)+" "+c.Use), ignoredMeaning+mistypedField(c.Header, layout)),
			Ignored: c.Field == "" && c.Use == "",
		})
	}
	return list
}

// mistypedField is a hint for an ignored header that is nearly the name of a
// field which the file lacks. A roster without its status reads as all staying.
func mistypedField(header string, layout csvio.Layout) string {
	for _, field := range []plan.Field{plan.FieldStatus, plan.FieldGroups, plan.FieldSurname, plan.FieldAdminRole, plan.FieldTransferTo, plan.FieldKeepAccount, plan.FieldEndDate} {
		near := levenshtein.ComputeDistance(strings.ToLower(header), string(field)) <= 2 && !strings.EqualFold(header, "state")
		if near && !slices.ContainsFunc(layout.Columns, func(c csvio.Column) bool { return c.Field == field }) {
			return fmt.Sprintf(" (if that is %s, correct it or pass --column %s)", field, shell.Command(string(field)+"="+header))
		}
	}
	return ""
}

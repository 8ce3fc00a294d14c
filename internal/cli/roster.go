package cli

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/rosterbox/rosterbox/csvio"
	"github.com/rosterbox/rosterbox/internal/view"
	"github.com/rosterbox/rosterbox/plan"
)

// rosterFlags say how to read a roster.
type rosterFlags struct {
	read csvio.Options
}

func (f *rosterFlags) register(cmd *cobra.Command) {
	flags := cmd.Flags()
	flags.StringArrayVar(&f.read.Columns, "column", nil, "read a column as a field: `FIELD=HEADER`, or FIELD=N by its number; groups and status may have several (repeatable)")
	flags.StringArrayVar(&f.read.IgnoreColumns, "ignore-column", nil, "leave out the column with this `HEADER` (repeatable)")
	flags.StringArrayVar(&f.read.StatusMap, "status-map", nil, "say what a status word means: `WORD=STATUS`, with active, suspended, removed, keep or skip (repeatable)")
	flags.StringArrayVar(&f.read.GroupMap, "group-map", nil, "read a groups cell, or a name in one, as other groups or none: `VALUE=GROUP;GROUP`; (blank) is an empty cell (repeatable)")
	flags.StringArrayVar(&f.read.Where, "where", nil, "act only on the rows with `HEADER=A|B`, HEADER!=A, HEADER~TEXT for a part of the cell, or HEADER!~TEXT (repeatable)")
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

// readRoster reads files as one roster, and tells the user what was assumed or left out.
func (a *app) readRoster(files inputs, opts csvio.Options) (*plan.Roster, error) {
	roster, layouts, err := a.readQuietly(files, opts)
	if err != nil {
		return nil, err
	}
	// Whoever has a settings file has seen how the export is read, and gets only what needs a decision.
	a.noteLayouts(files, layouts, a.settings.path == "")
	return roster, nil
}

func (a *app) readQuietly(files inputs, opts csvio.Options) (*plan.Roster, []csvio.Layout, error) {
	opts.AsOf = cmp.Or(opts.AsOf, plan.DateOf(a.Now()))
	var list []csvio.File
	for _, in := range files {
		list = append(list, csvio.File{Reader: in.ReadCloser, Name: in.name, Password: a.filePassword(a.ctx, in.name)})
	}
	return csvio.ReadFiles(list, opts)
}

// noteLayouts prints the reader's notes. With all, it adds the routine ones and the ignored columns.
func (a *app) noteLayouts(files inputs, layouts []csvio.Layout, all bool) {
	for i, layout := range layouts {
		file, where := "", ""
		if len(files) > 1 {
			file, where = files[i].name+": ", " in "+files[i].name
		}
		for _, note := range layout.Notes {
			if all || !slices.Contains(layout.RoutineNotes, note) {
				a.notef("Note: %s%s", file, note)
			}
		}
		var ignored []string
		for _, c := range columnsOf(layout) {
			if c.Ignored && all {
				ignored = append(ignored, c.Name)
			}
		}
		if len(ignored) > 0 {
			a.notef("Ignored columns%s: %s", where, strings.Join(ignored, ", "))
		}
	}
}

// columnsOf says what each of a file's columns was taken to mean.
func columnsOf(layout csvio.Layout) []view.Column {
	var list []view.Column
	for _, c := range layout.Columns {
		list = append(list, view.Column{
			Number: c.Number, Name: cmp.Or(strings.Join(strings.Fields(c.Header), " "), fmt.Sprintf("column %d", c.Number)),
			Meaning: cmp.Or(strings.TrimSpace(string(c.Field)+" "+c.Use), "ignored"),
			Ignored: c.Field == "" && c.Use == "",
		})
	}
	return list
}

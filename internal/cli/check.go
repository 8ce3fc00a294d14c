package cli

import (
	"cmp"
	"context"
	"slices"

	"github.com/spf13/cobra"

	"github.com/rosterbox/rosterbox/csvio"
	"github.com/rosterbox/rosterbox/internal/view"
	"github.com/rosterbox/rosterbox/plan"
)

type checkOptions struct {
	planningFlags
	format string
	all    bool
}

func newCheckCommand(a *app) *cobra.Command {
	opts := checkOptions{format: "text"}
	cmd := &cobra.Command{
		Use:   "check ROSTER...",
		Short: "Show how a roster is read, and every problem in it",
		Long: `Check reads a roster without connecting to Dropbox. It shows the encoding, the
separator, the header row and each column's meaning, then every problem by row.
What depends on the team, such as an unknown group, shows in "rosterbox plan".
It takes every flag that shapes a plan, so one command line serves both.

ROSTER is a CSV, TSV or .xlsx file, a web page or XML spreadsheet saved as .xls,
or - for standard input. An encrypted workbook asks for its password, or takes
ROSTERBOX_FILE_PASSWORD. Several files are read as one roster.`,
		Example: `  rosterbox check hires.xlsx
  rosterbox check hr.csv --column email=Login --status-map "On leave=keep"
  rosterbox check hr.csv --format csv   # the rows as understood`,
		Args: rosterArgs("a roster file"),
		RunE: func(cmd *cobra.Command, args []string) error { return a.check(cmd.Context(), args, &opts) },
	}
	opts.register(cmd)
	wordVar(cmd, &opts.format, "format", "csv prints the rows as understood", "text", "csv")
	cmd.Flags().BoolVar(&opts.all, "all", false, "list every skipped row, however many")
	return cmd
}

func (a *app) check(ctx context.Context, paths []string, opts *checkOptions) error {
	files, err := a.openAll(ctx, paths)
	if err != nil {
		return err
	}
	defer files.close()
	roster, layouts, err := a.readQuietly(files, opts.read)
	if err != nil {
		return err
	}
	planning := opts.options(a)
	entries, err := plan.Check(roster, planning)
	if err != nil {
		return err
	}
	source := plan.Source{Name: roster.Name, Headers: roster.Headers, Files: roster.Files, AsOf: planning.AsOf, Settings: planning.Settings}
	p := &plan.Plan{Header: plan.Header{Source: source, Guards: planning.Guards}, Entries: entries}
	if opts.format == "csv" {
		a.noteLayouts(files, layouts, true)
		rows := slices.DeleteFunc(roster.Rows, func(r plan.Row) bool { return r.Skip != "" })
		err = cmp.Or(csvio.WriteRoster(a.Stdout, rows, nil), view.Problems(a.Stderr, p.Source, entries, a.noteStyle(opts.all)))
	} else {
		var readings []view.Reading
		for i, layout := range layouts {
			readings = append(readings, view.Reading{
				Name: files[i].name, Format: layout.Format, Sheet: layout.Sheet, Encoding: layout.Encoding, Separator: layout.Separator,
				HeaderRow: layout.HeaderRow, Columns: columnsOf(layout), Notes: layout.Notes, SettingsFile: a.settings.path,
			})
		}
		err = view.Check(a.Stdout, readings, p, a.style(opts.all))
	}
	if err == nil && p.Summary().Invalid > 0 {
		return refused("")
	}
	return err
}

package cli

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"slices"
	"strings"
	"text/tabwriter"

	"github.com/spf13/cobra"

	"github.com/rosterbox/rosterbox/csvio"
	"github.com/rosterbox/rosterbox/internal/view"
	"github.com/rosterbox/rosterbox/plan"
)

type checkOptions struct {
	rosterFlags
	format string
	all    bool
}

func newCheckCommand(a *app) *cobra.Command {
	opts := checkOptions{format: "text"}
	cmd := &cobra.Command{
		Use:   "check ROSTER",
		Short: "Show how a roster is read, and every problem in it",
		Long: `Check reads a roster without connecting to Dropbox. It shows the encoding, the
separator, the header row and each column's meaning, then every problem by row.
What depends on the team, such as an unknown group, shows in "rosterbox plan".

ROSTER is a CSV, TSV or .xlsx file, or - for standard input.`,
		Example: `  rosterbox check hires.xlsx
  rosterbox check hr.csv --column email=Login --status-map "On leave=keep"
  rosterbox check hr.csv --format csv   # the rows as understood`,
		Args: oneArg("a roster file"),
		RunE: func(cmd *cobra.Command, args []string) error { return a.check(cmd.Context(), args[0], opts) },
	}
	opts.register(cmd)
	wordVar(cmd, &opts.format, "format", "csv prints the rows as understood", "text", "csv")
	cmd.Flags().BoolVar(&opts.all, "all", false, "list every skipped row, however many")
	return cmd
}

func (a *app) check(ctx context.Context, path string, opts checkOptions) error {
	in, err := a.open(ctx, path)
	if err != nil {
		return err
	}
	defer in.Close()
	roster, layout, err := csvio.Read(in.ReadCloser, in.name, opts.read)
	if err != nil {
		return err
	}
	entries, err := plan.Check(roster, opts.options(a))
	if err != nil {
		return err
	}
	p := &plan.Plan{Header: plan.Header{Source: plan.Source{Name: roster.Name, Headers: roster.Headers}}, Entries: entries}
	sum := p.Summary()

	if opts.format == "csv" {
		a.noteLayout(layout)
		rows := slices.DeleteFunc(roster.Rows, func(r plan.Row) bool { return r.Skip != "" })
		err = cmp.Or(csvio.WriteRoster(a.Stdout, rows, nil), view.Problems(a.Stderr, p.Source, entries, view.Style{All: opts.all}))
	} else {
		err = cmp.Or(writeLayout(a.Stdout, roster.Name, layout), view.Problems(a.Stdout, p.Source, entries, a.style(opts.all)))
		if sum.Unchanged < len(entries) {
			fmt.Fprintln(a.Stdout)
		}
		fmt.Fprintf(a.Stdout, "Rows: %d fine, %d skipped, %d invalid\n", sum.Unchanged, sum.Skipped, sum.Invalid)
	}
	if err == nil && sum.Invalid > 0 {
		return refused("")
	}
	return err
}

func writeLayout(w io.Writer, name string, layout csvio.Layout) error {
	facts := []string{name, layout.Format}
	if layout.Sheet != "" {
		facts = append(facts, fmt.Sprintf("sheet %q", layout.Sheet))
	}
	if layout.Encoding != "" {
		facts = append(facts, "encoding "+layout.Encoding, "separator "+cmp.Or(layout.Separator, "none"))
	}
	if layout.HeaderRow > 0 {
		facts = append(facts, fmt.Sprintf("header in row %d", layout.HeaderRow))
	} else {
		facts = append(facts, "no header")
	}
	table := tabwriter.NewWriter(w, 0, 0, 2, ' ', 0)
	fmt.Fprintf(table, "%s\n\n", view.Safe(strings.Join(facts, " · ")))
	for _, c := range layout.Columns {
		fmt.Fprintf(table, "  %d\t%s\t→ %s\n", c.Number, view.Safe(columnName(c)), view.Safe(cmp.Or(string(c.Field), "ignored"+mistypedField(c.Header, layout))))
	}
	fmt.Fprintln(table)
	for _, note := range layout.Notes {
		fmt.Fprintf(table, "Note: %s\n\n", view.Safe(note))
	}
	return table.Flush()
}

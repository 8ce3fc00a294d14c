package cli

import (
	"context"
	"errors"
	"io"

	"github.com/spf13/cobra"

	"github.com/rosterbox/rosterbox/csvio"
	"github.com/rosterbox/rosterbox/internal/view"
	"github.com/rosterbox/rosterbox/plan"
)

func newExportCommand(a *app) *cobra.Command {
	var flags listFlags
	cmd := &cobra.Command{
		Use:   "export",
		Short: "Write the team as a roster",
		Long: `Export writes every member with their IDs, status, role, groups and owned groups.
Edit the file and apply it: left as it is, it changes nothing.

To edit in Excel, export to .xlsx: there IDs keep their leading zeros.`,
		Example: `  rosterbox export --out team.xlsx
  rosterbox apply team.xlsx --groups exact   # after editing
  rosterbox export --format json`,
		Args: noArguments,
		RunE: func(cmd *cobra.Command, _ []string) error { return a.export(cmd.Context(), flags) },
	}
	wordVar(cmd, &flags.format, "format", "only csv and xlsx can be applied (default csv, or as the --out file's name ends)", "csv", "xlsx", "text", "json")
	cmd.Flags().StringVar(&flags.out, "out", "", "write to `FILE` (.csv or .xlsx) instead of standard output")
	return cmd
}

func (a *app) export(ctx context.Context, flags listFlags) error {
	if err := flags.settle("csv"); err != nil {
		return err
	}
	if flags.format == "xlsx" && flags.toStdout() && a.StdoutIsTerminal {
		return errors.New("a workbook cannot be shown in a terminal. Add --out team.xlsx")
	}
	client, err := a.connect()
	if err != nil {
		return err
	}
	team, err := client.ReadTeam(ctx, plan.ExportNeeds)
	if err != nil {
		return err
	}
	rows, fields := plan.Export(team)
	switch flags.format {
	case "csv":
		return a.output(flags, func(w io.Writer) error { return csvio.WriteRoster(w, rows, fields) })
	case "xlsx":
		return a.output(flags, func(w io.Writer) error { return csvio.WriteWorkbook(w, rows, fields) })
	}
	return a.output(flags, func(w io.Writer) error { return view.Members(w, flags.format, team) })
}

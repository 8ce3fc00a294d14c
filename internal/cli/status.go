package cli

import (
	"fmt"
	"time"

	"github.com/spf13/cobra"

	"github.com/rosterbox/rosterbox/csvio"
	"github.com/rosterbox/rosterbox/internal/view"
	"github.com/rosterbox/rosterbox/journal"
)

type statusOptions struct {
	format string
	all    bool
}

func newStatusCommand(a *app) *cobra.Command {
	opts := statusOptions{format: "text"}
	cmd := &cobra.Command{
		Use:   "status RUN_DIR",
		Short: "Show how far a run got",
		Long: `Status reads a run's folder, also while the run goes on. It does not connect to
Dropbox and changes nothing. It exits with 0 whenever it could read the run.`,
		Example: `  rosterbox status rosterbox-runs/2026-03-31T170000Z
  rosterbox status rosterbox-runs/2026-03-31T170000Z --format csv`,
		Args: oneArg("a run folder"),
		RunE: func(_ *cobra.Command, args []string) error { return a.status(args[0], opts) },
	}
	wordVar(cmd, &opts.format, "format", "csv prints the results so far", "text", "csv")
	cmd.Flags().BoolVar(&opts.all, "all", false, "list every row that went wrong, however many")
	return cmd
}

func (a *app) status(dir string, opts statusOptions) error {
	run, err := journal.Read(dir)
	if err != nil {
		return err
	}
	lines := run.Plan.Lines(run.Results)
	if opts.format == "csv" {
		return csvio.WriteResults(a.Stdout, lines)
	}
	title := run.Plan.TeamName + " · " + run.Plan.Source.Name
	if !run.Started.IsZero() {
		title += " · started " + run.Started.Format(time.RFC3339)
	}
	fmt.Fprintf(a.Stdout, "%s\n\n", view.Safe(title))
	if err := view.Results(a.Stdout, lines, a.style(opts.all)); err != nil {
		return err
	}
	if left := run.Left(); run.Undone {
		_, err = fmt.Fprintln(a.Stdout, "The run was undone before it finished, and cannot be resumed.")
	} else if left > 0 {
		_, err = fmt.Fprintf(a.Stdout, "Not finished: %d of %d steps are left. If it is no longer running: rosterbox resume %s\n", left, len(run.Results), view.Safe(shellWord(dir)))
	} else {
		_, err = fmt.Fprintln(a.Stdout, "The run has finished.")
	}
	return err
}

func runCommands(a *app) []*cobra.Command { return []*cobra.Command{newStatusCommand(a)} }

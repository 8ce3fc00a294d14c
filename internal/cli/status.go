package cli

import (
	"fmt"

	"github.com/spf13/cobra"

	"github.com/rosterbox/rosterbox/csvio"
	"github.com/rosterbox/rosterbox/internal/runs"
	"github.com/rosterbox/rosterbox/internal/view"
	"github.com/rosterbox/rosterbox/journal"
)

type statusOptions struct {
	format, runsDir string
	all             bool
}

func newStatusCommand(a *app) *cobra.Command {
	opts := statusOptions{format: "text"}
	cmd := &cobra.Command{
		Use:   "status [RUN_DIR]",
		Short: "Show how far a run got",
		Long: `Status reads a run's folder, even during the run. It does not connect to
Dropbox and changes nothing. It exits with 0 whenever it could read the run.
Without RUN_DIR it takes the latest run in --runs-dir.`,
		Example: `  rosterbox status
  rosterbox status rosterbox-runs/2026-03-31T170000Z --format csv`,
		Args: optionalRun,
		RunE: func(_ *cobra.Command, args []string) error { return a.status(args, opts) },
	}
	wordVar(cmd, &opts.format, "format", "csv and json print the results so far", "text", "csv", "json")
	runsDirVar(cmd.Flags(), &opts.runsDir)
	cmd.Flags().BoolVar(&opts.all, "all", false, "list every row that went wrong, however many")
	return cmd
}

func (a *app) status(args []string, opts statusOptions) error {
	if len(args) == 0 {
		list, err := runs.List(opts.runsDir)
		if err != nil {
			return err
		} else if len(list) == 0 {
			return fmt.Errorf("there is %s", noRunIn(opts.runsDir))
		}
		args = []string{list[len(list)-1].Dir}
	}
	run, err := journal.Read(args[0])
	if err != nil {
		return err
	}
	switch folder := (runs.Folder{Run: run, Dir: args[0]}); opts.format {
	case "csv":
		return csvio.WriteResults(a.Stdout, run.Plan.Lines(run.Results))
	case "json":
		return view.ResultsJSON(a.Stdout, folder)
	default:
		return view.Status(a.Stdout, folder, a.resumeCommand(folder.Dir, opts.runsDir), a.style(opts.all))
	}
}

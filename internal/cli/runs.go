package cli

import (
	"fmt"
	"io"
	"os"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/rosterbox/rosterbox/internal/runs"
	"github.com/rosterbox/rosterbox/internal/shell"
	"github.com/rosterbox/rosterbox/internal/view"
	"github.com/rosterbox/rosterbox/plan"
)

const runsFolder = "rosterbox-runs"

func runCommands(a *app) []*cobra.Command {
	return []*cobra.Command{newStatusCommand(a), newRunsCommand(a), newHistoryCommand(a)}
}

func runsDirVar(flags *pflag.FlagSet, parent *string) {
	flags.StringVar(parent, "runs-dir", runsFolder, "the `DIR` that holds the run folders")
}

func newRunsCommand(a *app) *cobra.Command {
	var flags listFlags
	var parent string
	cmd := &cobra.Command{
		Use:   "runs",
		Short: "List the run folders, and how each run stands",
		Long: `Runs lists the run folders, oldest first: finished, unfinished, undone or
damaged. It does not connect to Dropbox and changes nothing.`,
		Example: `  rosterbox runs
  rosterbox runs --runs-dir /var/lib/rosterbox --format csv`,
		Args: noArguments,
		RunE: func(*cobra.Command, []string) error {
			list, err := runs.List(parent)
			if err != nil {
				return err
			}
			if err := a.output(flags, func(w io.Writer) error { return view.Runs(w, flags.format, list) }); err != nil {
				return err
			}
			if len(list) == 0 {
				a.notef("There is %s", noRunIn(parent))
			}
			a.noteDamage(list)
			return nil
		},
	}
	flags.register(cmd)
	runsDirVar(cmd.Flags(), &parent)
	return cmd
}

func noRunIn(parent string) string {
	return "no run in " + parent + ". If the run folders are elsewhere, say where with --runs-dir."
}

// noteDamage names the runs that cannot be read, and counts them.
func (a *app) noteDamage(list []runs.Summary) (n int) {
	for _, r := range list {
		if r.Damage != nil {
			a.notef("Damaged: %v.", r.Damage)
			n++
		}
	}
	return n
}

func newHistoryCommand(a *app) *cobra.Command {
	var flags listFlags
	var parent string
	cmd := &cobra.Command{
		Use:   "history WHO",
		Short: "List what past runs did to one person",
		Long: `History lists what the runs did to one person, oldest first, and who got their
files. WHO is an address, a member ID or an external ID, present or earlier.

It reads only the run folders. For changes made in any other way, see
"rosterbox audit --user".`,
		Example: `  rosterbox history lee.park@example.com
  rosterbox history 00105 --format csv`,
		Args: oneArg("an address, a member ID or an external ID"),
		RunE: func(_ *cobra.Command, args []string) error {
			return a.history(strings.TrimSpace(args[0]), parent, flags)
		},
	}
	flags.register(cmd)
	runsDirVar(cmd.Flags(), &parent)
	return cmd
}

func (a *app) history(who, parent string, flags listFlags) error {
	// Without this, the wrong folder would pass for "nothing was done to them".
	if _, err := os.Stat(parent); err != nil {
		return fmt.Errorf("there is %s", noRunIn(parent))
	}
	events, unread, err := runs.History(parent, plan.ParseWho(who))
	if err != nil {
		return err
	}
	if err := a.output(flags, func(w io.Writer) error { return view.History(w, flags.format, events) }); err != nil {
		return err
	}
	if len(events) == 0 {
		a.notef("No run in %s changed %s.", parent, who)
	}
	for _, err := range unread {
		a.notef("Damaged, so left out: %v.", err)
	}
	return nil
}

// noteUnfinished mentions the team's runs that have stopped, but for the one that a plan reverses.
func (a *app) noteUnfinished(p *plan.Plan, parent string) {
	for _, dir := range runs.UnfinishedFor(parent, p.TeamID) {
		if !sameFile(dir, p.Source.RunDir) {
			a.notef("Note: an earlier run on this team is unfinished. If it is no longer running, finish it with: rosterbox resume %s", shell.Command(dir))
		}
	}
}

// optionalRun accepts a run folder, or nothing.
func optionalRun(cmd *cobra.Command, args []string) error {
	if len(args) == 0 {
		return nil
	}
	return oneArg("a run folder")(cmd, args)
}

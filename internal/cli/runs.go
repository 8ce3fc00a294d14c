package cli

import (
	"errors"
	"fmt"
	"io"
	"os"
	"strings"
	"time"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/rosterbox/rosterbox/internal/runs"
	"github.com/rosterbox/rosterbox/internal/view"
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
	var age durationFlag
	var yes bool
	cmd := &cobra.Command{
		Use:   "runs",
		Short: "List the run folders, and the state of each run",
		Long: `Runs lists the run folders, oldest first: finished, unfinished, overtaken, undone
or damaged. It does not connect to Dropbox.

With --prune it deletes the folders of old runs instead. It asks first, and it
keeps every run that is unfinished or damaged.`,
		Example: `  rosterbox runs
  rosterbox runs --runs-dir /var/lib/rosterbox --format csv
  rosterbox runs --prune 400d`,
		Args: noArguments,
		RunE: func(cmd *cobra.Command, _ []string) error {
			if typed := cmd.Flags().Changed; typed("prune") && (typed("format") || typed("out")) {
				return errors.New("--prune lists nothing, so it takes no --format or --out. Leave them out")
			} else if typed("prune") {
				return a.prune(cmd.Context(), parent, time.Duration(age), yes)
			}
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
	cmd.Flags().Var(&age, "prune", "delete the folders of finished runs that are older than `TIME`, as in 400d")
	cmd.Flags().BoolVarP(&yes, "yes", "y", false, "do not ask before --prune deletes; required without a terminal")
	return cmd
}

func noRunIn(parent string) string {
	return "no run in " + parent + ". If the run folders are elsewhere, say where with --runs-dir."
}

// noteDamage names the runs that cannot be read, and counts them.
func (a *app) noteDamage(list []*runs.Summary) (n int) {
	for _, r := range list {
		if r.Damage != nil {
			a.notef("A run folder is damaged: %v.", r.Damage)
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
files. WHO is a current or earlier address, member ID, external ID or name.
Put quotes around a name that has spaces.

It reads only the run folders. For changes made in any other way, see
"rosterbox audit --user".`,
		Example: `  rosterbox history lee.park@example.com
  rosterbox history "Lee Park"
  rosterbox history 00105 --format csv`,
		Args: oneArg("an address, an ID or a name"),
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
	h, err := runs.HistoryOf(parent, who)
	if err != nil {
		return err
	}
	if err := a.output(flags, func(w io.Writer) error { return view.History(w, flags.format, h.Events) }); err != nil {
		return err
	}
	if len(h.People) > 1 {
		a.notef("%d people have that name: %s. To see only one of them, give their address.", len(h.People), strings.Join(h.People, ", "))
	}
	switch {
	case !h.Understood:
		a.notef("rosterbox cannot tell who %q is. It is not an address, and it was not found as a name or an ID in %s. Try the person's address.", who, parent)
	case len(h.Events) == 0 && len(h.Unread) > 0:
		a.notef("No run in %s that can be read changed %s.", parent, who)
	case len(h.Events) == 0:
		a.notef("No run in %s changed %s.", parent, who)
	}
	for _, err := range h.Unread {
		a.notef("A damaged run was left out: %v.", err)
	}
	return nil
}

// optionalRun accepts a run folder, or nothing.
func optionalRun(cmd *cobra.Command, args []string) error {
	if len(args) == 0 {
		return nil
	}
	return oneArg("a run folder")(cmd, args)
}

package cli

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"slices"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/rosterbox/rosterbox/csvio"
	"github.com/rosterbox/rosterbox/internal/settings"
	"github.com/rosterbox/rosterbox/internal/shell"
	"github.com/rosterbox/rosterbox/internal/view"
)

func newInitCommand(a *app) *cobra.Command {
	var opts planningFlags
	cmd := &cobra.Command{
		Use:   "init ROSTER",
		Short: "Write rosterbox.toml for an HR export, so that no flag is needed again",
		Long: `Init reads a roster without connecting to Dropbox, and writes a commented
rosterbox.toml in the current folder: how the columns were read, the flags that
you give here, each unknown status word for you to fill in, and strict = true.
Commands that run in this folder then take their flags from it.

It replaces nothing. With --config FILE it writes that file instead.`,
		Example: `  rosterbox init export.xlsx
  rosterbox init export.xlsx --column groups=Department \
    --where "Worker Type!=Contractor" --protect group:Board`,
		Args: oneArg("a roster file"),
		RunE: func(cmd *cobra.Command, args []string) error {
			return a.initSettings(cmd.Context(), args[0], &opts, cmd.Flags())
		},
	}
	opts.register(cmd)
	return cmd
}

func (a *app) initSettings(ctx context.Context, path string, opts *planningFlags, flags *pflag.FlagSet) error {
	target := cmp.Or(a.settings.path, settings.DefaultName)
	if _, err := os.Lstat(target); err == nil {
		return fmt.Errorf("%s exists already, and init replaces nothing. Edit it, or write another with --config FILE", target)
	}
	if err := opts.validate(); err != nil {
		return err
	}
	in, err := a.open(ctx, path)
	if err != nil {
		return err
	}
	defer in.Close()
	_, layout, err := a.readQuietly(in, opts.read)
	if err != nil {
		return err
	}
	a.noteLayout(layout)
	if err := createFile(target, draftSettings(in.name, layout, flags)); err != nil {
		return fmt.Errorf("cannot write %s: %w. Check that its folder exists, and that you may write there", target, withoutPath(err))
	}
	next := "rosterbox plan " + shell.Command(path)
	if target != settings.DefaultName {
		next += " --config " + shell.Command(target)
	}
	flags.Visit(func(flag *pflag.Flag) {
		if why := whyTyped(flag.Name); why != "" && !strings.HasSuffix(flag.Name, "config") {
			a.notef("Note: --%s was not saved: %s.", flag.Name, why)
		}
	})
	if len(layout.UnknownStatuses) > 0 {
		return a.sayf("Wrote %s. Open it and say under status-map what these mean: %s.\nThen run: %s", target, quotedList(layout.UnknownStatuses), next)
	}
	return a.sayf("Wrote %s. Next: %s", target, next)
}

const statusMeanings = `  active     stays, or is invited
  suspended  is locked out, and keeps the files
  removed    is taken off the team
  keep       as if blank: a member stays, and anyone else is invited
  skip       the row is left out: nothing changes, and nobody is invited`

// draftSettings returns the text of a settings file that holds the typed flags.
func draftSettings(roster string, layout csvio.Layout, flags *pflag.FlagSet) string {
	d := settings.NewDraft(`Settings for rosterbox, which reads them in this folder or with --config FILE.
Each key is a flag's name: see "rosterbox plan --help". A flag that you type
beats its line here, except that --protect adds to it.`)
	d.Comment("The columns of " + roster + ", as they were read:\n" + strings.Join(view.ColumnLines(columnsOf(layout)), "\n"))
	// The lines that every file has come first, whether they were typed or not.
	names := []string{"column", "status-map", "strict", "protect"}
	flags.Visit(func(flag *pflag.Flag) {
		if whyTyped(flag.Name) == "" && !slices.Contains(names, flag.Name) {
			names = append(names, flag.Name)
		}
	})
	for _, name := range names {
		flag := flags.Lookup(name)
		_, usage := pflag.UnquoteUsage(flag)
		usage = strings.TrimSuffix(usage, " (repeatable)")
		comment := strings.ToUpper(usage[:1]) + usage[1:] + "."
		var open []string
		if name == "status-map" {
			comment += "\n" + statusMeanings
			for _, word := range layout.UnknownStatuses {
				open = append(open, word+"=STATUS")
			}
		}
		if len(open) > 0 {
			comment += "\nRows with the words below are invalid until you take out the # and replace STATUS."
		}
		d.Comment(view.Text(comment, 78))
		value := flag.Value.String()
		if list, repeats := flag.Value.(pflag.SliceValue); repeats {
			d.List(name, list.GetSlice(), open)
		} else if flag.Value.Type() == "bool" {
			d.Bool(name, !flag.Changed || value == "true" || value == "yes")
		} else {
			d.Text(name, value)
		}
	}
	return d.String()
}

// createFile writes a file that does not exist yet, and leaves none if it fails.
func createFile(path, text string) error {
	file, err := os.OpenFile(path, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o600)
	if err != nil {
		return err
	}
	_, err = file.WriteString(text)
	if err = cmp.Or(err, file.Close()); err != nil {
		return errors.Join(err, os.Remove(path))
	}
	return nil
}

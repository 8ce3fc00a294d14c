package cli

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"regexp"
	"slices"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/rosterbox/rosterbox/csvio"
	"github.com/rosterbox/rosterbox/internal/settings"
	"github.com/rosterbox/rosterbox/internal/shell"
	"github.com/rosterbox/rosterbox/internal/view"
	"github.com/rosterbox/rosterbox/plan"
)

func newInitCommand(a *app) *cobra.Command {
	var opts planningFlags
	cmd := &cobra.Command{
		Use:   "init ROSTER...",
		Short: "Write rosterbox.toml for an HR export, so that no flag is needed again",
		Long: `Init reads a roster without connecting to Dropbox, and writes a commented
rosterbox.toml in the current folder. The file has the flags that you give here,
and three settings for a nightly job: strict, keep-names and guards = "hold".
It also lists what is left for you to decide, such as unknown status words.
Commands that run in this folder then take their flags from it.

It replaces nothing. With --config FILE it writes that file instead.`,
		Example: `  rosterbox init export.xlsx
  rosterbox init export.xlsx --column groups=Department \
    --where "Worker Type!=Contractor" --protect group:Board`,
		Args: rosterArgs("a roster file"),
		RunE: func(cmd *cobra.Command, args []string) error {
			return a.initSettings(cmd.Context(), args, &opts, cmd.Flags())
		},
	}
	opts.register(cmd)
	return cmd
}

func (a *app) initSettings(ctx context.Context, paths []string, opts *planningFlags, flags *pflag.FlagSet) error {
	target := cmp.Or(a.settings.path, settings.DefaultName)
	if _, err := os.Lstat(target); err == nil {
		return fmt.Errorf("%s exists already, and init replaces nothing. Edit it, or write another with --config FILE", target)
	}
	if err := opts.validate(); err != nil {
		return err
	}
	files, err := a.openAll(ctx, paths)
	if err != nil {
		return err
	}
	defer files.close()
	roster, layouts, err := a.readQuietly(files, opts.read)
	if err != nil {
		return err
	}
	a.noteLayouts(files, layouts, true)
	questions := questionsOn(roster, layouts)
	if err := createFile(target, draftSettings(files, layouts, questions, flags)); err != nil {
		return fmt.Errorf("cannot write %s: %w. Check that its folder exists, and that you may write there", target, withoutPath(err))
	}
	next := "rosterbox plan " + shell.Command(paths...)
	if target != settings.DefaultName {
		next += " --config " + shell.Command(target)
	}
	flags.Visit(func(flag *pflag.Flag) {
		if why := whyTyped(flag.Name); why != "" && !strings.HasSuffix(flag.Name, "config") {
			a.notef("Note: --%s was not saved: %s.", flag.Name, why)
		}
	})
	if len(questions) == 0 {
		return a.sayf("Wrote %s. Next: %s", target, next)
	}
	var list strings.Builder
	for _, q := range questions {
		list.WriteString("\n  - " + q.text)
	}
	return a.sayf("Wrote %s. Open it, and decide:%s\nThen run: %s", target, list.String(), next)
}

// question is something that only the admin can decide. The settings file has
// its answers as comments under the key.
type question struct {
	key, text string
	answers   []string
}

// questionsOn returns what a nightly job on this roster should have an answer to.
func questionsOn(roster *plan.Roster, layouts []csvio.Layout) []question {
	var unknown, suspending, groupings []string
	for _, layout := range layouts {
		unknown, suspending = appendNew(unknown, layout.UnknownStatuses...), appendNew(suspending, layout.SuspendingStatuses...)
		groupings = appendNew(groupings, likelyGroups(layout)...)
	}
	each := func(words []string, format string) (answers []string) {
		for _, word := range words {
			answers = append(answers, fmt.Sprintf(format, word))
		}
		return answers
	}
	var questions []question
	if len(unknown) > 0 {
		questions = append(questions, question{"status-map", "Say under status-map what these mean: " + quotedList(unknown) +
			". Their rows are invalid until you take out the # and replace STATUS.", each(unknown, "%s=STATUS")})
	}
	// Beside a word such as Terminated, Inactive is more likely someone who will be back.
	if len(suspending) > 0 && !slices.ContainsFunc(roster.Rows, func(r plan.Row) bool { return r.Status == plan.Removed }) {
		questions = append(questions, question{"status-map", "No status in this roster removes anyone, so leavers would stay suspended and keep their licences. If " + quotedList(suspending[:1]) +
			" means that someone has left, take out the # under status-map. That is the same as --status-map " + shell.Command(suspending[0]+"=removed") + ".", each(suspending, "%s=removed")})
	}
	if len(groupings) > 0 {
		questions = append(questions, question{"column", "No column is read as groups. To put people in a group for their " + quotedList(groupings[:1]) +
			", take out the # under column. That is the same as --column " + shell.Command("groups="+groupings[0]) + ".", each(groupings, "groups=%s")})
	}
	return questions
}

// appendNew appends the words that list does not have yet, in any case.
func appendNew(list []string, words ...string) []string {
	for _, word := range words {
		if !slices.ContainsFunc(list, func(have string) bool { return strings.EqualFold(have, word) }) {
			list = append(list, word)
		}
	}
	return list
}

var groupHeader = regexp.MustCompile(`(?i)^(?:home |work )?(?:departments?|dept\.?|teams?|division|business unit|org(?:ani[sz]ation(?:al)?)?\.? unit|supervisory organi[sz]ation|abteilung|d[ée]part[ae]mento?|部署)(?:[ _]?(?:name|description))?$`)

// likelyGroups returns the ignored headers, such as Department, of a file that has no groups column.
func likelyGroups(layout csvio.Layout) (headers []string) {
	for _, c := range layout.Columns {
		if c.Field == plan.FieldGroups {
			return nil
		}
		if c.Field == "" && groupHeader.MatchString(c.Header) {
			headers = append(headers, c.Header)
		}
	}
	return headers
}

const statusMeanings = `  active     stays, or is invited
  suspended  is locked out, and keeps the files
  removed    is taken off the team
  keep       as if blank: a member stays, and anyone else is invited
  skip       the row is left out: nothing changes, and nobody is invited`

// draftSettings returns the text of a settings file that holds the typed flags.
func draftSettings(files inputs, layouts []csvio.Layout, questions []question, flags *pflag.FlagSet) string {
	d := settings.NewDraft(`Settings for rosterbox, which reads them in this folder or with --config FILE.
Each key is a flag's name: see "rosterbox plan --help". A flag that you type
beats its line here, except that --protect adds to it.`)
	for i, layout := range layouts {
		d.Comment("The columns of " + files[i].name + ", as they were read:\n" + strings.Join(view.ColumnLines(columnsOf(layout)), "\n"))
	}
	// The lines that every file has come first, whether they were typed or not.
	names := []string{"column", "status-map", "strict", "keep-names", "guards", "protect"}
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
		}
		for _, q := range questions {
			if q.key == name {
				comment, open = comment+"\n"+q.text, append(open, q.answers...)
			}
		}
		d.Comment(view.Text(comment, 78))
		value := flag.Value.String()
		if name == "guards" && !flag.Changed {
			value = "hold"
		}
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

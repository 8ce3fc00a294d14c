package cli

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/spf13/cobra"

	"github.com/rosterbox/rosterbox/internal/settings"
	"github.com/rosterbox/rosterbox/internal/view"
	"github.com/rosterbox/rosterbox/plan"
)

const exceptCommand = "except"

type exceptOptions struct {
	listFlags
	until  plan.Date
	reason string
}

func newExceptCommand(a *app) *cobra.Command {
	var opts exceptOptions
	cmd := &cobra.Command{
		Use:   exceptCommand + " [WHO RULE [ACCOUNT]]",
		Short: "Answer an alarm once, or list your answers",
		Long: `Except adds an exception to the end of the settings file, and creates the file
if there is none. It does not connect to Dropbox. Without arguments, it lists
the exceptions. To end one, delete it from the file.

WHO is an employee ID or an address. For the first two rules it may also be
@DOMAIN or group:NAME. ACCOUNT is a member's address or member ID.

Rules:
  leave-alone          do not invite, change, suspend or remove this person
  keep-profile         do not change the account's name or address
  same-as ACCOUNT      the row belongs to this account
  not-same-as ACCOUNT  the row does not belong to this account
  transfer-to ACCOUNT  this account gets the leaver's files`,
		Example: `  rosterbox except E1042 same-as lee.park@example.com
  rosterbox except E7 leave-alone --until 2027-03-31 --reason "Consultant"
  rosterbox except   # list them`,
		Args: exceptArguments,
		ValidArgsFunction: func(_ *cobra.Command, args []string, _ string) ([]string, cobra.ShellCompDirective) {
			if len(args) == 1 {
				return exceptionRules(), cobra.ShellCompDirectiveNoFileComp
			}
			return nil, cobra.ShellCompDirectiveNoFileComp
		},
		RunE: func(_ *cobra.Command, args []string) error {
			switch {
			case a.settings.none:
				return errors.New("exceptions are kept in the settings file, so you cannot use except with --no-config. Leave it out, or name a file with --config")
			case len(args) == 0:
				return a.listExceptions(opts.listFlags)
			}
			args = append(args, "")
			return a.addException(plan.Exception{
				Who: tidyWho(args[0]), Rule: plan.ExceptionRule(strings.ToLower(args[1])), Account: strings.TrimSpace(args[2]),
				Until: opts.until, Reason: strings.Join(strings.Fields(opts.reason), " "),
			})
		},
	}
	cmd.Flags().StringVar(&opts.reason, "reason", "", "say why, in `TEXT` that HR and auditors will read; required for leave-alone")
	cmd.Flags().Var((*dateFlag)(&opts.until), "until", "the last `DATE` on which the exception applies (default: it does not end)")
	opts.register(cmd)
	return cmd
}

func exceptArguments(cmd *cobra.Command, args []string) error {
	typed := cmd.Flags().Changed
	switch {
	case len(args) > 3:
		return fmt.Errorf("give WHO, RULE and at most one ACCOUNT, not %d arguments: %s. Put quotes around text that has spaces", len(args), quotedList(args))
	case len(args) == 1 || (len(args) == 0 && (typed("reason") || typed("until"))):
		return fmt.Errorf("give a person and a rule, as in `rosterbox except E1042 keep-profile`. The rules are: %s", strings.Join(exceptionRules(), ", "))
	case len(args) > 0 && (typed("format") || typed("out")):
		return errors.New("--format and --out are for the list of exceptions. Leave them out when you add one")
	}
	return nil
}

func (a *app) listExceptions(f listFlags) error {
	all := a.settings.exceptions
	if len(all) == 0 && a.settings.path == "" {
		a.notef("There are no exceptions, because this folder has no %s. To list those of another file, pass --config FILE.", settings.DefaultName)
	} else if len(all) == 0 {
		a.notef("%s has no exceptions.", a.settings.path)
	}
	return a.output(f, func(w io.Writer) error { return view.Exceptions(w, f.format, all, withoutReplaced(all), a.today()) })
}

func (a *app) today() plan.Date { return plan.DateOf(a.Now()) }

func (a *app) addException(e plan.Exception) error {
	if err := checkNewException(e, a.today()); err != nil {
		return err
	}
	all, path := a.settings.exceptions, cmp.Or(a.settings.path, settings.DefaultName)
	if other, found := contradicted(all, e, a.today()); found {
		return fmt.Errorf("%s. Nothing was added. If the earlier answer was wrong, delete it from the file, and run this command again", contradiction(e, other))
	}
	twins := slices.DeleteFunc(slices.Clone(all), func(o plan.Exception) bool { return subjectOf(o) != subjectOf(e) })
	var current plan.Exception
	if len(twins) > 0 {
		current = withoutReplaced(twins)[0]
	}
	isRepeat := slices.ContainsFunc(twins, func(o plan.Exception) bool { return o.Until == e.Until && (e.Reason == "" || o.Reason == e.Reason) })
	switch {
	case isRepeat:
		return a.sayf("%s already says %s. Nothing was added.", current.Place, withEnd(current))
	case len(twins) > 0 && outlasts(current, e):
		return fmt.Errorf("%s already says %s. Nothing was added. To end that exception sooner, set its until in the file", current.Place, withEnd(current))
	}
	if err := appendException(path, e); err != nil {
		return err
	}
	if len(twins) > 0 {
		a.notef("Note: this replaces the exception in %s, which you can delete.", current.Place)
	}
	endless := slices.IndexFunc(all, func(o plan.Exception) bool { return isLeftAloneForGood(o) && strings.EqualFold(briefly(o), briefly(e)) })
	if isLeftAloneForGood(e) {
		a.notef("Note: this exception has no --until, so a leaver whom it covers is still reported as having access.")
	} else if endless >= 0 {
		a.notef("Note: %s leaves this person alone with no end. Delete that exception if they should lose access after %s.", all[endless].Place, e.Until)
	}
	return a.sayf("Added to %s: %s.", path, withEnd(e))
}

func withEnd(e plan.Exception) string {
	if e.Until == "" {
		return briefly(e)
	}
	return briefly(e) + ", until " + string(e.Until)
}

func checkNewException(e plan.Exception, today plan.Date) error {
	text := e.Who + e.Account + e.Reason
	switch {
	case !utf8.ValidString(text) || strings.ContainsFunc(text, unicode.IsControl):
		return errors.New("the exception contains a control character, or text that is not UTF-8. Type it again, or give the person's address as WHO")
	case e.Rule == plan.LeaveAlone && e.Reason == "":
		return errors.New("leave-alone needs a reason, so that others can see why this person is left alone. Add --reason TEXT")
	}
	if err := e.Validate(); err != nil {
		return err
	}
	if !e.InForce(today) {
		return fmt.Errorf("--until %s is in the past, so the exception would never apply. Give today or a later day", e.Until)
	}
	return nil
}

// appendException writes to the end of the file itself, and replaces nothing. So
// the file keeps its owner, its permissions and any link to it.
func appendException(path string, e plan.Exception) error {
	content, err := os.ReadFile(path)
	var head string
	if errors.Is(err, fs.ErrNotExist) {
		head = settings.NewDraft("Settings for rosterbox. Write settings above the first [[exception]].").String()
		content, err = []byte(head), nil
	}
	if err != nil {
		return fmt.Errorf("cannot read %s: %w. Check its permissions", path, withoutPath(err))
	}
	table, err := settings.Appendix(content, settings.Exception{Who: e.Who, Rule: string(e.Rule), Account: e.Account, Until: string(e.Until), Reason: e.Reason})
	if err == nil {
		_, err = parseSettings(path, slices.Concat(content, table))
	}
	if err != nil {
		return fmt.Errorf("nothing was added, because rosterbox could not read the file with this exception in it: %w", err)
	}
	if head != "" {
		err = createFile(path, head+string(table))
	} else {
		err = appendToFile(path, table)
	}
	if err != nil {
		return fmt.Errorf("cannot write %s: %w. Check that its folder exists and has room, and that you may write to the file", path, withoutPath(err))
	}
	return nil
}

// appendToFile takes back a write that fails halfway.
func appendToFile(path string, data []byte) error {
	file, err := os.OpenFile(path, os.O_WRONLY|os.O_APPEND, 0)
	if err != nil {
		return err
	}
	before, err := file.Stat()
	if err != nil {
		return errors.Join(err, file.Close())
	}
	_, err = file.Write(data)
	if err = cmp.Or(err, file.Sync(), file.Close()); err != nil {
		return errors.Join(err, os.Truncate(path, before.Size()))
	}
	return nil
}

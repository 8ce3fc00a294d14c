package cli

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"runtime/debug"
	"slices"
	"strconv"
	"strings"
	"syscall"

	"github.com/spf13/cobra"

	"github.com/rosterbox/rosterbox/internal/view"
)

// version is set by the linker in a release.
var version string

// Run runs one command line, and returns its exit code.
func Run(ctx context.Context, args []string, env Env) int {
	a := &app{ctx: ctx, Env: env, input: bufio.NewReader(env.Stdin)}
	json, stdout := asksForJSON(args), &usedWriter{Writer: env.Stdout}
	if json {
		a.Stdout = stdout
	}
	root := newRootCommand(a)
	root.SetArgs(args)
	err := a.speakUp(root.ExecuteContext(ctx))
	if err == nil || err.Error() == "" || errors.Is(err, syscall.EPIPE) {
		return exitCode(err)
	}
	message := a.describe(err)
	a.notef("%s", message)
	if code := exitCode(err); json && !stdout.used.Load() && code != exitChanges {
		// Standard error has it too.
		_ = view.ErrorJSON(stdout, code, strings.TrimPrefix(message, errorPrefix))
	}
	return exitCode(err)
}

const errorPrefix = "rosterbox: "

func (a *app) describe(err error) string {
	if _, hasStatus := errors.AsType[*exitStatus](err); hasStatus {
		return err.Error()
	} else if errors.Is(err, context.Canceled) {
		return "Interrupted."
	}
	return errorPrefix + a.settings.explain(err.Error())
}

func newRootCommand(a *app) *cobra.Command {
	root := &cobra.Command{
		Use:   "rosterbox",
		Short: "Make a Dropbox Business team match an HR spreadsheet",
		Long: `rosterbox compares a roster (HR's list of people, as CSV or .xlsx) with a Dropbox
Business team. It shows you a plan, makes the changes, and reports the result
for each row. If a run stops, you can resume it.

It signs in with the first of these that it finds: ROSTERBOX_TOKEN,
ROSTERBOX_APP_KEY together with ROSTERBOX_REFRESH_TOKEN, or the login that
"rosterbox login" saved.`,
		Example: `  rosterbox demo               # see it work, with no account
  rosterbox init hires.xlsx    # keep your flags in rosterbox.toml
  rosterbox check hires.xlsx   # how is the file read?
  rosterbox plan hires.xlsx    # what would change?
  rosterbox apply hires.xlsx   # change it`,
		Version:           versionText(),
		SilenceErrors:     true,
		SilenceUsage:      true,
		PersistentPreRunE: a.prepare,
	}
	root.SetIn(a.Stdin)
	root.SetOut(a.Stdout)
	root.SetErr(a.Stderr)
	root.SetFlagErrorFunc(func(cmd *cobra.Command, err error) error {
		return fmt.Errorf("%w. See `%s --help`", err, cmd.CommandPath())
	})
	a.connection.register(root.PersistentFlags())
	a.settings.register(root.PersistentFlags())

	section := func(title string, commands ...*cobra.Command) {
		root.AddGroup(&cobra.Group{ID: title, Title: title})
		for _, cmd := range commands {
			cmd.GroupID = title
			if strings.Contains(cmd.Use, "RUN_DIR") {
				cmd.ValidArgsFunction = cobra.FixedCompletions(nil, cobra.ShellCompDirectiveFilterDirs)
			}
			root.AddCommand(cmd)
		}
	}
	section("Change the team:", newCheckCommand(a), newPlanCommand(a), newApplyCommand(a), newExceptCommand(a), newResumeCommand(a), newUndoCommand(a))
	section("Look at past runs:", runCommands(a)...)
	section("Look at the team:", lookupCommands(a)...)
	section("Set up and try out:", newInitCommand(a), newDemoCommand(a), newSandboxCommand(a), newLoginCommand(a), newLogoutCommand(a))
	takeYesAndNo(root)
	a.setHelp(root)
	return root
}

func versionText() string {
	if version != "" {
		return version
	}
	if info, ok := debug.ReadBuildInfo(); ok && strings.HasPrefix(info.Main.Version, "v") {
		return info.Main.Version
	}
	return "devel"
}

// oneArg accepts exactly one argument, and says what it is when it is missing.
func oneArg(what string) cobra.PositionalArgs {
	return func(cmd *cobra.Command, args []string) error {
		switch {
		case len(args) == 0:
			return fmt.Errorf("give %s. See `%s --help`", what, cmd.CommandPath())
		case len(args) == 1:
			return nil
		case slices.ContainsFunc(args, isYesOrNo):
			return errors.New("a yes-or-no flag takes its value after an equals sign, as in --wipe=no")
		case !wasCutAtSpaces(args):
			return fmt.Errorf("give only %s, not %d: %s. Run `%s` once for each of them. To give a flag several values, repeat the flag", what, len(args), quotedList(args), cmd.CommandPath())
		}
		return fmt.Errorf("give only %s, not %d arguments: %s. Put quotes around an argument that has spaces", what, len(args), quotedList(args))
	}
}

func quotedList(words []string) string {
	quoted := make([]string, len(words))
	for i, word := range words {
		quoted[i] = strconv.Quote(word)
	}
	return strings.Join(quoted, ", ")
}

// wasCutAtSpaces reports whether several arguments may be one name that lacked its quotes.
func wasCutAtSpaces(args []string) bool {
	exists := func(path string) bool {
		_, err := os.Stat(path)
		return err == nil
	}
	whole := 0
	for _, arg := range args {
		if exists(arg) || len(filepath.Ext(arg)) > 1 {
			whole++
		}
	}
	return whole < 2 || exists(strings.Join(args, " "))
}

package cli

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"os"
	"regexp"
	"slices"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/rosterbox/rosterbox/internal/settings"
	"github.com/rosterbox/rosterbox/internal/shell"
	"github.com/rosterbox/rosterbox/plan"
)

// settingsFile gives flags the values that were not typed. It leaves their
// Changed false, which is how a command tells the two sources apart.
type settingsFile struct {
	// path is blank if there is no file.
	path string
	none bool
	// inForce holds the settings that the command took.
	inForce []settings.Setting
	// exceptions holds all of the file's, in their order.
	exceptions []plan.Exception
}

func (s *settingsFile) register(flags *pflag.FlagSet) {
	flags.StringVar(&s.path, "config", "", "take settings from `FILE` (default "+settings.DefaultName+", if the current folder has one)")
	flags.BoolVar(&s.none, "no-config", false, "read no settings file")
}

// command is a rosterbox command to paste. It names the settings file in use, so
// that the same protections and exceptions apply.
func (s *settingsFile) command(words ...string) string {
	return shell.Command(slices.Concat([]string{"rosterbox"}, words, settings.ConfigFlag(s.path))...)
}

// readsSettings reports whether a command takes the file. The sandbox's flags
// describe a server, and the demo's own roster is not the admin's export.
func readsSettings(cmd *cobra.Command, args []string) bool {
	for cmd.HasParent() && cmd.Parent().HasParent() {
		cmd = cmd.Parent()
	}
	switch cmd.Name() {
	case "sandbox", "init", "help", "completion", cobra.ShellCompRequestCmd:
		return false
	case "demo":
		return len(args) > 0
	}
	return cmd.HasParent()
}

// loadSettings runs before every command.
func (a *app) loadSettings(cmd *cobra.Command, args []string) error {
	s, flags := &a.settings, cmd.Flags()
	named := flags.Changed("config")
	switch {
	case named && s.none:
		return errors.New("you cannot use --config together with --no-config. Leave out one of them")
	case named && s.path == "":
		return errors.New("--config needs the name of a file. To read none, pass --no-config")
	case s.none || !readsSettings(cmd, args):
		return nil
	}
	s.path = cmp.Or(s.path, settings.DefaultName)
	// Lstat, since a link that leads nowhere is a file that was meant to be read.
	_, err := os.Lstat(s.path)
	missing, creates := errors.Is(err, os.ErrNotExist), cmd.Name() == exceptCommand && len(args) > 0
	if missing && named && creates {
		return nil
	} else if missing && !named {
		if _, err := os.Stat(s.path + ".txt"); err == nil {
			a.notef("Note: %[1]s.txt is not read. If it holds your settings, rename it to %[1]s.", s.path)
		}
		s.path = ""
		return nil
	}
	file, err := readSettings(s.path)
	if err == nil {
		err = vetSettings(s.path, file.Settings)
	}
	if err == nil {
		s.exceptions, err = exceptionsOf(s.path, file.Exceptions, a.today())
	}
	for _, name := range []string{"out", "html"} {
		if flag := flags.Lookup(name); flag != nil {
			err = cmp.Or(err, checkOutput("--"+name, flag.Value.String(), s.path))
		}
	}
	if err != nil {
		return err
	}
	return a.applySettings(file.Settings, flags)
}

// applySettings sets the flags that the command has, and that were not typed.
func (a *app) applySettings(list []settings.Setting, flags *pflag.FlagSet) error {
	s := &a.settings
	for _, setting := range list {
		flag := flags.Lookup(setting.Key)
		if flag == nil {
			continue
		}
		if typed := overruledBy(setting, flags); typed != "" {
			if (setting.IsList && len(setting.Values) > 0) || typed != setting.Key {
				a.notef("Note: the --%s that you typed replaces %s in %s line %d.", typed, setting.Key, s.path, setting.Line)
			}
			continue
		}
		for _, v := range setting.Values {
			if err := flag.Value.Set(v.Text); err != nil {
				return settings.ErrorAt(s.path, v.Line, "%s: %w", setting.Key, err)
			}
		}
		s.inForce = append(s.inForce, setting)
	}
	return nil
}

const largestSettings = 1 << 20

func readSettings(path string) (settings.File, error) {
	var data []byte
	file, err := os.Open(path)
	if err == nil {
		defer file.Close()
		data, err = io.ReadAll(io.LimitReader(file, largestSettings+1))
	}
	if err != nil {
		return settings.File{}, fmt.Errorf("cannot read the settings file %s: %w. Check its name and permissions, or pass --no-config", path, withoutPath(err))
	}
	return parseSettings(path, data)
}

func parseSettings(path string, data []byte) (settings.File, error) {
	if len(data) > largestSettings {
		return settings.File{}, fmt.Errorf("%s is over 1 MiB, which is too large for a settings file. Name the right one with --config", path)
	}
	return settings.Parse(path, data)
}

// overruledBy returns the typed flag that beats a setting, or "".
func overruledBy(s settings.Setting, flags *pflag.FlagSet) string {
	if flags.Changed(s.Key) && s.Key != "protect" {
		return s.Key
	}
	// A kept account keeps its files and its devices' data.
	rivals := map[string][]string{"keep-account": {"transfer-to", "wipe"}, "transfer-to": {"keep-account"}, "wipe": {"keep-account"}}
	asks := func(value string) bool {
		var choice choiceFlag
		return value != "" && (choice.Set(value) != nil || plan.Choice(choice) == plan.Yes)
	}
	for _, rival := range rivals[s.Key] {
		if flags.Changed(rival) && asks(flags.Lookup(rival).Value.String()) && asks(s.Values[0].Text) {
			return rival
		}
	}
	return ""
}

// record lists the settings in force among flags, for a plan to keep.
func (s *settingsFile) record(flags []*pflag.Flag) plan.Settings {
	var typed []string
	for _, setting := range s.inForce {
		if slices.ContainsFunc(flags, func(flag *pflag.Flag) bool { return flag.Name == setting.Key }) {
			for _, v := range setting.Values {
				typed = append(typed, "--"+setting.Key+"="+v.Text)
			}
		}
	}
	return plan.Settings{File: s.path, Flags: typed}
}

// blamedFlag finds the flag that an error is about, which leads its cause.
var blamedFlag = regexp.MustCompile(`(?:^|: )--([a-z-]+)`)

// explain adds the line to an error about a flag that nobody typed, such as a
// column that this roster lacks.
func (s *settingsFile) explain(message string) string {
	blamed := blamedFlag.FindStringSubmatch(message)
	for _, setting := range s.inForce {
		if blamed != nil && blamed[1] == setting.Key {
			return fmt.Sprintf("%s\n%s line %d sets %s. Correct it there, or use other settings with --config FILE or --no-config.", message, s.path, setting.Line, setting.Key)
		}
	}
	return message
}

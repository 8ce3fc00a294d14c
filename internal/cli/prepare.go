package cli

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"time"

	"github.com/spf13/cobra"

	"github.com/rosterbox/rosterbox/internal/settings"
	"github.com/rosterbox/rosterbox/internal/shell"
)

// prepare runs before every command. It reads the settings, and looks at where
// the roster files are and how old they are.
func (a *app) prepare(cmd *cobra.Command, args []string) error {
	flags := cmd.Flags()
	// Whether the notes on the settings are wanted may itself be a setting.
	var notes bytes.Buffer
	stderr := a.Stderr
	a.Stderr = &notes
	err := a.loadSettings(cmd, args)
	a.Stderr = stderr
	quiet, misused := a.wantsQuiet(cmd.Name(), flags)
	if quiet {
		a.beQuiet(flags)
	}
	if notes.Len() > 0 {
		_, _ = notes.WriteTo(a.Stderr)
	}
	if err = cmp.Or(err, misused); err != nil || flags.Lookup("column") == nil || !readsSettings(cmd, args) {
		return err
	}
	a.noteSettingsBeside(args)
	if most, _ := parseDuration(flagText(flags, "max-age")); most > 0 {
		return a.checkAge(cmd, args, most)
	}
	return nil
}

func mayExist(path string) bool {
	_, err := os.Lstat(path)
	return !errors.Is(err, os.ErrNotExist)
}

// noteSettingsBeside never reads the file: others may be able to write to the roster's folder.
func (a *app) noteSettingsBeside(rosters []string) {
	if a.settings.path != "" || a.settings.none {
		return
	}
	for _, roster := range rosters {
		if path := filepath.Join(filepath.Dir(roster), settings.DefaultName); mayExist(path) {
			a.warnf("No settings file was read, but there is one beside %s. To use it, pass %s. To go without it, pass --no-config.", filepath.Base(roster), shell.Command("--config", path))
			return
		}
	}
}

// checkAge refuses a roster that was last written too long ago.
func (a *app) checkAge(cmd *cobra.Command, rosters []string, most time.Duration) error {
	limit := flagText(cmd.Flags(), "max-age")
	for _, path := range rosters {
		info, err := os.Stat(path)
		switch isStream := path == "-" || (err == nil && !info.IsDir() && !info.Mode().IsRegular()); {
		case isStream && cmd.Flags().Changed("max-age"):
			return errors.New("--max-age cannot tell the age of a roster that comes through a pipe. Give a file, or leave out --max-age")
		case isStream:
			a.warnf("The max-age setting was not checked, because the roster comes through a pipe.")
		case err != nil || a.Now().Sub(info.ModTime()) <= most:
		case a.isRosterFile(path):
			return refused(fmt.Sprintf(
				"Refused: %s was last written on %s, which is longer ago than --max-age %s allows. Check that the export still arrives. To use this file anyway, pass --max-age 0.\nNothing was changed.",
				path, info.ModTime().Format("2006-01-02 at 15:04"), limit))
		}
	}
	return nil
}

// isRosterFile is false for a saved plan, and for what the command itself will complain of.
func (a *app) isRosterFile(path string) bool {
	in, err := a.open(a.ctx, path)
	if err != nil {
		return false
	}
	defer in.Close()
	return !in.isSavedPlan()
}

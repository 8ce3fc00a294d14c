package cli

import (
	"errors"
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strings"

	"github.com/agnivade/levenshtein"
	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/rosterbox/rosterbox/internal/settings"
)

// whyTyped says why a key may not be in a settings file, or returns "". Every
// other flag may, so a new one needs a place here only if it is of these kinds.
func whyTyped(key string) string {
	switch key {
	case "yes", "absent", "status", "as-of", "api-url", "approved", "dry-run", "prune":
		return "it could make a later run dangerous, or keep it from doing anything"
	case "out", "html", "run-dir":
		return "each run would overwrite the output of the last"
	case "format", "detailed-exitcode", "since", "until", "category", "user", "run", "user-managed",
		"reason", "app-key", "print-env", "config", "no-config", "help":
		return "it is a choice for one command, but every command reads the file"
	}
	return ""
}

// vetSettings tries a file on flags that no command uses, so that it is good
// or bad whatever the command is, and whatever is typed beside it.
func vetSettings(path string, list []settings.Setting) error {
	known := map[string]*pflag.Flag{}
	var collect func(*cobra.Command)
	collect = func(cmd *cobra.Command) {
		if !cmd.HasParent() || readsSettings(cmd, nil) {
			cmd.LocalFlags().VisitAll(func(flag *pflag.Flag) { known[flag.Name] = flag })
		}
		for _, sub := range cmd.Commands() {
			collect(sub)
		}
	}
	collect(newRootCommand(&app{}))
	planning, cmd := &planningFlags{}, &cobra.Command{}
	planning.register(cmd)
	collect(cmd)

	for _, s := range list {
		flag := known[s.Key]
		if fault := faultOfKey(s.Key, known); fault != "" {
			return settings.ErrorAt(path, s.Line, "%s", fault)
		}
		if _, repeats := flag.Value.(pflag.SliceValue); s.IsList && !repeats {
			return settings.ErrorAt(path, s.Line, "%s takes one value. Write it without the brackets", s.Key)
		}
		for _, v := range s.Values {
			if err := setFromFile(flag, v); err != nil {
				return settings.ErrorAt(path, v.Line, "%s = %q: %w", s.Key, v.Text, err)
			}
			if err := planning.validate(); err != nil {
				return settings.ErrorAt(path, v.Line, "%w", err)
			}
		}
	}
	return nil
}

var secretKey = regexp.MustCompile(`(?i)token|passw|secret|credential`)

// faultOfKey says what is wrong with a key, or returns "".
func faultOfKey(key string, known map[string]*pflag.Flag) string {
	switch why := whyTyped(key); {
	case why != "":
		return fmt.Sprintf("%s cannot be a setting: %s. Delete the line, and type --%s each time that you need it", key, why, key)
	case known[key] != nil:
		return ""
	case secretKey.MatchString(key):
		return fmt.Sprintf("%s cannot be a setting: the file must not contain secrets. Delete the line. Sign in with `rosterbox login` or ROSTERBOX_TOKEN, and give a workbook's password in ROSTERBOX_FILE_PASSWORD", key)
	}
	distance := func(name string) int {
		return levenshtein.ComputeDistance(strings.Trim(strings.ToLower(key), "-"), name)
	}
	nearest := slices.MinFunc(slices.Sorted(maps.Keys(known)), func(a, b string) int { return distance(a) - distance(b) })
	if whyTyped(nearest) != "" {
		return fmt.Sprintf("there is no setting %q. The nearest name is the flag --%s, which cannot be a setting. Correct the line, or delete it", key, nearest)
	}
	return fmt.Sprintf("there is no setting %q. Did you mean %s? The keys are the flags' names, without the dashes in front", key, nearest)
}

// setFromFile sets a flag, and words the errors of pflag's own types for an admin.
func setFromFile(flag *pflag.Flag, v settings.Value) error {
	kind := flag.Value.Type()
	if v.IsBool && kind != "bool" {
		return fmt.Errorf("this is not a yes-or-no setting. Write what you would type after --%s, in quotes", flag.Name)
	}
	err := flag.Value.Set(v.Text)
	if remedy := map[string]string{"bool": "write true or false", "int": "write a whole number", "float64": "write a number"}[kind]; err != nil && remedy != "" {
		return errors.New(remedy)
	}
	return err
}

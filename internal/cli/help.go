package cli

import (
	"cmp"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/rosterbox/rosterbox/internal/view"
)

// flagGroup is a heading in a command's help, and the flags under it, in order.
type flagGroup struct{ heading, names string }

// flagGroups sorts every command's flags by purpose. A flag that is not named
// here is listed under a last heading.
func flagGroups() []flagGroup {
	return []flagGroup{
		{"Reading the roster:", "sheet column ignore-column status status-map group-map add-group where hidden-rows date-order encoding as-of"},
		{"New hires, current employees and groups:", "match keep-names lead-time groups keep-group create-groups welcome-email allow-returners"},
		{"Leavers:", "absent scope remove-after transfer-to transfer-admin transfer-former keep-account wipe"},
		{"Safety limits:", "strict limit max-removals guards max-age protect domain exceed-licenses skip-invalid"},
		{"What to look at:", "within sharing since until older-than user category run"},
		{"Output:", "dry-run quiet format all out html detailed-exitcode"},
		{"Running:", "yes approved run-dir runs-dir workers rate"},
		{"Settings and connection:", "config no-config api-url api-version"},
	}
}

// mainFlags are those that most people need, for the commands that have many.
func mainFlags(command string) []string {
	return strings.Fields(map[string]string{
		"apply": "dry-run yes quiet absent transfer-to skip-invalid approved config",
		"plan":  "column status absent transfer-to html out all config",
		"check": "column status-map where sheet all config",
		"init":  "column status-map where transfer-to remove-after protect config",
		"demo":  "column status create-groups config",
	}[command])
}

// setHelp says how the help of root and its commands is laid out.
func (a *app) setHelp(root *cobra.Command) {
	write := func(w io.Writer, parts []view.HelpPart) error { return view.Help(w, parts, a.style(false)) }
	root.SetUsageFunc(func(cmd *cobra.Command) error { return write(cmd.OutOrStderr(), usageOf(cmd)) })
	root.SetHelpFunc(func(cmd *cobra.Command, _ []string) {
		about := view.HelpPart{Text: strings.TrimSpace(cmp.Or(cmd.Long, cmd.Short))}
		// Cobra has no way to report that help could not be written.
		_ = write(cmd.OutOrStdout(), append([]view.HelpPart{about}, usageOf(cmd)...))
	})
}

func usageOf(cmd *cobra.Command) []view.HelpPart {
	var forms []string
	if cmd.Runnable() {
		forms = append(forms, "  "+cmd.UseLine())
	}
	more := ""
	if cmd.HasAvailableSubCommands() {
		forms = append(forms, "  "+cmd.CommandPath()+" [command]")
		more = fmt.Sprintf("Use \"%s [command] --help\" for more about a command.", cmd.CommandPath())
	}
	flags := flagParts(cmd)
	// "rosterbox help COMMAND" sets no flag, and explains them all.
	if len(mainFlags(cmd.Name())) > 0 && cmd.Flags().Changed("help") && !cmd.Flags().Changed("all") {
		flags = mainFlagParts(cmd)
	}
	return slices.Concat(
		[]view.HelpPart{{Heading: "Usage:", Text: strings.Join(forms, "\n")}, {Heading: "Examples:", Text: cmd.Example}},
		commandParts(cmd), flags,
		[]view.HelpPart{{Text: more}, {Text: exitCodesHelp}})
}

func commandParts(cmd *cobra.Command) []view.HelpPart {
	rest := &cobra.Group{Title: "Commands:"}
	if len(cmd.Groups()) > 0 {
		rest.Title = "Other commands:"
	}
	var parts []view.HelpPart
	for _, group := range append(slices.Clone(cmd.Groups()), rest) {
		part := view.HelpPart{Heading: group.Title}
		for _, sub := range cmd.Commands() {
			if sub.GroupID == group.ID && (sub.IsAvailableCommand() || sub.Name() == "help") {
				part.Terms = append(part.Terms, view.Term{Name: sub.Name(), Meaning: sub.Short})
			}
		}
		parts = append(parts, part)
	}
	return parts
}

func visibleFlags(cmd *cobra.Command) (all []*pflag.Flag) {
	for _, set := range []*pflag.FlagSet{cmd.LocalFlags(), cmd.InheritedFlags()} {
		set.VisitAll(func(flag *pflag.Flag) {
			if !flag.Hidden {
				all = append(all, flag)
			}
		})
	}
	return all
}

// mainFlagParts explains a command's main flags, and only names the others.
func mainFlagParts(cmd *cobra.Command) []view.HelpPart {
	names := mainFlags(cmd.Name())
	main := view.HelpPart{Heading: "Main flags:"}
	for _, name := range names {
		if flag := cmd.Flag(name); flag != nil {
			main.Terms = append(main.Terms, termOf(flag))
		}
	}
	rest := view.HelpPart{Heading: fmt.Sprintf("More flags (\"rosterbox help %s\" explains them all):", cmd.Name())}
	for _, flag := range visibleFlags(cmd) {
		if !slices.Contains(names, flag.Name) && flag.Name != "help" {
			rest.Words = append(rest.Words, "--"+flag.Name)
		}
	}
	slices.Sort(rest.Words)
	return []view.HelpPart{main, rest}
}

// flagParts groups a command's flags, if it has enough known ones to need that.
func flagParts(cmd *cobra.Command) []view.HelpPart {
	const fewFlags = 8
	all := visibleFlags(cmd)
	var parts []view.HelpPart
	rest := slices.Clone(all)
	for _, group := range flagGroups() {
		part := view.HelpPart{Heading: group.heading}
		for name := range strings.FieldsSeq(group.names) {
			if at := slices.IndexFunc(rest, func(flag *pflag.Flag) bool { return flag.Name == name }); at >= 0 {
				part.Terms = append(part.Terms, termOf(rest[at]))
				rest = slices.Delete(rest, at, at+1)
			}
		}
		parts = append(parts, part)
	}
	last := view.HelpPart{Heading: "Other flags:"}
	if len(all)-len(rest) <= fewFlags {
		parts, rest, last.Heading = nil, all, "Flags:"
	}
	for _, flag := range rest {
		last.Terms = append(last.Terms, termOf(flag))
	}
	return append(parts, last)
}

func termOf(flag *pflag.Flag) view.Term {
	value, meaning := pflag.UnquoteUsage(flag)
	name := strings.TrimSpace("--" + flag.Name + " " + value)
	if flag.Shorthand != "" {
		name = "-" + flag.Shorthand + ", " + name
	}
	if !slices.Contains([]string{"", "false", "0", "0s", "[]"}, flag.DefValue) {
		meaning += " (default " + flag.DefValue + ")"
	}
	return view.Term{Name: name, Meaning: meaning}
}

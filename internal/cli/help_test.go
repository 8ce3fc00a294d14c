package cli

import (
	"io"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/rosterbox/rosterbox/internal/view"
)

func everyCommand(cmd *cobra.Command) []*cobra.Command {
	list := []*cobra.Command{cmd}
	for _, sub := range cmd.Commands() {
		list = append(list, everyCommand(sub)...)
	}
	return list
}

func helpAt(t *testing.T, width int, cmd *cobra.Command) string {
	t.Helper()
	return printed(t, width, append([]string{"help"}, strings.Fields(cmd.CommandPath())[1:]...)...)
}

func printed(t *testing.T, width int, args ...string) string {
	t.Helper()
	var out strings.Builder
	if code := Run(t.Context(), args, Env{Stdout: &out, Stderr: io.Discard, StdoutWidth: width, Getenv: func(string) string { return "" }}); code != 0 {
		t.Fatalf("%v: exit code %d", args, code)
	}
	return out.String()
}

func TestHelpFitsTheTerminalAndListsEveryFlagOnce(t *testing.T) {
	for _, cmd := range everyCommand(newRootCommand(&app{})) {
		for _, width := range []int{60, 80} {
			for line := range strings.Lines(helpAt(t, width, cmd)) {
				// Only a command to copy may be wider.
				if len([]rune(line))-1 > width && !strings.HasPrefix(line, "  rosterbox ") {
					t.Errorf("%s at %d columns: %q", cmd.Name(), width, line)
				}
			}
		}
		piped := helpAt(t, 0, cmd)
		cmd.Flags().VisitAll(func(flag *pflag.Flag) {
			_, meaning := pflag.UnquoteUsage(flag)
			line := regexp.MustCompile(`(?m)^  (-\w, )?--` + flag.Name + ` .*` + regexp.QuoteMeta(meaning))
			if n := len(line.FindAllString(piped, -1)); n != 1 && !flag.Hidden {
				t.Errorf("%s lists --%s on %d lines", cmd.Name(), flag.Name, n)
			}
		})
	}
}

func TestHelpGroupsFlagsByPurpose(t *testing.T) {
	apply, _, err := newRootCommand(&app{}).Find([]string{"apply"})
	if err != nil {
		t.Fatal(err)
	}
	help := helpAt(t, 0, apply)
	for heading, flag := range map[string]string{"Leavers": "--transfer-to", "Safety limits": "--protect", "Other flags": "-h, --help"} {
		if !regexp.MustCompile(heading + `:\n(  .*\n)*  ` + flag).MatchString(help) {
			t.Errorf("%s is not under %s", flag, heading)
		}
	}
}

func TestShortHelpExplainsTheMainFlagsAndNamesTheRest(t *testing.T) {
	for _, cmd := range newRootCommand(&app{}).Commands() {
		if len(mainFlags(cmd.Name())) == 0 {
			continue
		}
		help := printed(t, 80, cmd.Name(), "--help")
		if lines := strings.Count(help, "\n"); lines > 55 || !strings.Contains(help, `"rosterbox help `+cmd.Name()+`"`) {
			t.Errorf("%s --help has %d lines:\n%s", cmd.Name(), lines, help)
		}
		for _, flag := range visibleFlags(cmd) {
			if !regexp.MustCompile(`--` + flag.Name + `\s`).MatchString(help) {
				t.Errorf("%s --help lacks --%s", cmd.Name(), flag.Name)
			}
		}
	}
	if all := printed(t, 80, "apply", "--help", "--all"); all != printed(t, 80, "help", "apply") {
		t.Errorf("--help --all is not the whole help:\n%s", all)
	}
}

func TestNoCommandToCopyIsSplit(t *testing.T) {
	for _, cmd := range newRootCommand(&app{}).Commands() {
		line := cmd.CommandPath() + " hr.csv two three"
		if got := view.Text("Now run: "+line, 20); !strings.Contains(got, line) {
			t.Errorf("split: %q", got)
		}
	}
}

func TestOnWindowsOnlyAFileCanBeOneStream(t *testing.T) {
	reader, pipe, err := os.Pipe()
	if err != nil {
		t.Fatal(err)
	}
	defer reader.Close()
	defer pipe.Close()
	file, err := os.Create(filepath.Join(t.TempDir(), "log"))
	if err != nil {
		t.Fatal(err)
	}
	defer file.Close()
	// One pipe here looks to os.SameFile as any two do on Windows.
	for _, tt := range []struct {
		a, b *os.File
		goos string
		want bool
	}{
		{pipe, pipe, "windows", false}, {file, file, "windows", true},
		{pipe, pipe, "linux", true}, {pipe, file, "linux", false},
	} {
		if got := oneStream(tt.a, tt.b, tt.goos); got != tt.want {
			t.Errorf("%s and %s on %s: got %v", tt.a.Name(), tt.b.Name(), tt.goos, got)
		}
	}
}

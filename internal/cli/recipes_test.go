package cli

import (
	"bytes"
	"context"
	"io"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
	"time"

	"github.com/rosterbox/rosterbox/internal/sandbox"
)

// terminal is an admin's, in a folder with the samples, signed in to a sandbox team.
type terminal struct {
	t    *testing.T
	team *sandbox.Server
	env  map[string]string
}

func newTerminal(t *testing.T) *terminal {
	dir := t.TempDir()
	if err := os.CopyFS(filepath.Join(dir, "samples"), os.DirFS("../../samples")); err != nil {
		t.Fatal(err)
	}
	t.Chdir(dir)
	team := sandbox.New(sandbox.Demo())
	server, err := team.Listen("127.0.0.1:0")
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(server.Close)
	return &terminal{t, team, map[string]string{"ROSTERBOX_API_URL": server.URL, "ROSTERBOX_TOKEN": sandbox.DefaultToken, "ROSTERBOX_CONFIG_DIR": dir}}
}

// run returns all that the terminal shows.
func (d *terminal) run(ctx context.Context, keyboard io.Reader, wantCode int, line string) string {
	d.t.Helper()
	var screen bytes.Buffer
	code := Run(ctx, strings.Fields(line), Env{
		Stdin: keyboard, Stdout: &screen, Stderr: &screen, StdinIsTerminal: true, StdoutIsTerminal: true, StderrIsTerminal: true,
		Getenv: func(name string) string { return d.env[name] }, Now: time.Now,
	})
	if code != wantCode {
		d.t.Fatalf("rosterbox %s: exit code %d, want %d\n%s", line, code, wantCode, &screen)
	}
	return screen.String()
}

func readDoc(t *testing.T, name string) string {
	text, err := os.ReadFile(filepath.Join("../..", name))
	if err != nil {
		t.Fatal(err)
	}
	return string(text)
}

func TestTheRecipesRunAsWritten(t *testing.T) {
	statuses := map[string]map[string]string{
		"Onboarding":                   {"mia.chen": sandbox.Invited, "zoe.adams": ""},
		"Quarterly offboarding":        {"lee.park": sandbox.Removed, "ivan.petrov": sandbox.Active, "noah.wilson": sandbox.Active},
		"Dry-run review with sign-off": {"jack.turner": sandbox.Suspended, "tom.becker": sandbox.Active},
		"Nightly sync":                 {"jack.turner": sandbox.Suspended, "mia.chen": sandbox.Invited},
		"Edit the team in Excel":       {"ben.foster": sandbox.Suspended},
	}
	command := regexp.MustCompile(`(?m)^rosterbox ([^#\n]*)(# exit 2)?$`)
	recipes := strings.Split(readDoc(t, "docs/recipes.md"), "\n## ")[1:]
	if len(recipes) != len(statuses) {
		t.Errorf("%d recipes, and expectations for %d", len(recipes), len(statuses))
	}
	for _, recipe := range recipes {
		title, _, _ := strings.Cut(recipe, "\n")
		t.Run(title, func(t *testing.T) {
			d := newTerminal(t)
			for _, line := range command.FindAllStringSubmatch(recipe, -1) {
				d.run(t.Context(), strings.NewReader("y\n"), map[bool]int{true: exitChanges}[line[2] != ""], line[1])
			}
			for name, want := range statuses[title] {
				if m, _ := d.team.Member(name + "@example.com"); m.Status != want {
					t.Errorf("%s is %q, want %q", name, m.Status, want)
				}
			}
		})
	}
}

func TestTheREADMEShowsTheDemosRealOutput(t *testing.T) {
	_, shown, _ := strings.Cut(readDoc(t, "README.md"), "```text\n")
	shown, _, _ = strings.Cut(shown, "```")
	screen := newTerminal(t).run(t.Context(), nil, exitOK, "demo")
	if !strings.Contains(screen, "100% |") || len(shown) < 500 {
		t.Errorf("no progress bar, or no output in the README:\n%s", screen)
	}
	for line := range strings.Lines(shown) {
		if varies := strings.Contains(line, runsFolder) || strings.Contains(line, "100% |"); !varies && !strings.Contains(screen, line) {
			t.Errorf("the demo does not print %q", line)
		}
	}
}

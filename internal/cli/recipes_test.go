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
	t     *testing.T
	team  *sandbox.Server
	env   map[string]string
	now   func() time.Time
	width int
}

func newTerminal(t *testing.T) *terminal { return terminalOf(t, sandbox.Demo(), time.Now) }

func terminalOf(t *testing.T, cfg sandbox.Config, now func() time.Time) *terminal {
	cfg.Now = now
	dir := t.TempDir()
	if err := os.CopyFS(filepath.Join(dir, "samples"), os.DirFS("../../samples")); err != nil {
		t.Fatal(err)
	}
	t.Chdir(dir)
	team := sandbox.New(cfg)
	server, err := team.Listen("127.0.0.1:0")
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(server.Close)
	return &terminal{t, team, map[string]string{"ROSTERBOX_API_URL": server.URL, "ROSTERBOX_TOKEN": sandbox.DefaultToken, "ROSTERBOX_CONFIG_DIR": dir}, now, 0}
}

// run returns all that the terminal shows.
func (d *terminal) run(ctx context.Context, keyboard io.Reader, wantCode int, line string) string {
	d.t.Helper()
	var screen bytes.Buffer
	words := regexp.MustCompile(`"[^"]*"|\S+`).FindAllString(line, -1)
	for i := range words {
		words[i] = strings.Trim(words[i], `"`)
	}
	code := Run(ctx, words, Env{
		Stdin: keyboard, Stdout: &screen, Stderr: &screen, StdinIsTerminal: true, StdoutIsTerminal: true, StderrIsTerminal: true,
		Getenv: func(name string) string { return d.env[name] }, Now: d.now, StdoutWidth: d.width,
	})
	if code != wantCode {
		d.t.Fatalf("rosterbox %s: exit code %d, want %d\n%s", line, code, wantCode, &screen)
	}
	return screen.String()
}

// afterThePast is a day soon after the last event of the sandbox's past.
func afterThePast() time.Time { return time.Date(2026, 12, 21, 12, 0, 0, 0, time.UTC) }

func readDoc(t *testing.T, name string) string {
	text, err := os.ReadFile(filepath.Join("../..", name))
	if err != nil {
		t.Fatal(err)
	}
	return string(text)
}

func TestTheRecipesRunAsWritten(t *testing.T) {
	statuses := map[string]map[string]string{
		"Onboarding from HR's export": {"mia.chen": sandbox.Invited, "zoe.adams": "", "yuki.tanaka": ""},
		"Offboarding, from the last day to the auditor": {
			"jack.turner": sandbox.Suspended, "ben.foster": "files to tom.becker@example.com", "carla.mendes": "files to priya.nair@example.com", "rosa.klein": sandbox.Removed,
		},
		"Remove a list of leavers at once": {"lee.park": "files to ana.diaz@example.com", "ivan.petrov": sandbox.Active, "noah.wilson": sandbox.Active},
		"Dry-run review with sign-off":     {"jack.turner": sandbox.Suspended, "tom.becker": sandbox.Active},
		"Nightly sync":                     {"jack.turner": sandbox.Suspended, "mia.chen": sandbox.Invited},
		"Edit the team in Excel":           {"ben.foster": sandbox.Suspended},
	}
	command := regexp.MustCompile(`(?m)^rosterbox ([^#\n]*)(# exit 2)?$`)
	fingerprint := regexp.MustCompile(`\b[0-9a-f]{4}(-[0-9a-f]{4}){2}\b`)
	recipes := strings.Split(readDoc(t, "docs/recipes.md"), "\n## ")[1:]
	if len(recipes) != len(statuses) {
		t.Errorf("%d recipes, and expectations for %d", len(recipes), len(statuses))
	}
	for _, recipe := range recipes {
		title, _, _ := strings.Cut(recipe, "\n")
		t.Run(title, func(t *testing.T) {
			d, approved := terminalOf(t, sandbox.DemoWithPast(), afterThePast), ""
			for _, line := range command.FindAllStringSubmatch(recipe, -1) {
				typed := strings.Replace(line[1], "FINGERPRINT", approved, 1)
				screen := d.run(t.Context(), strings.NewReader("y\n"), map[bool]int{true: exitChanges}[line[2] != ""], typed)
				approved = fingerprint.FindString(screen)
			}
			for name, want := range statuses[title] {
				m, _ := d.team.Member(name + "@example.com")
				if to := d.team.Stats().Recipients[m.Email]; to != "" && m.Status == sandbox.Removed {
					m.Status = "files to " + to
				}
				if m.Status != want {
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

func TestTheReviewPageShowsRealOutput(t *testing.T) {
	_, shown, _ := strings.Cut(readDoc(t, "docs/review.md"), "```text\n")
	shown, _, _ = strings.Cut(shown, "```")
	d := terminalOf(t, sandbox.DemoWithPast(), afterThePast)
	d.width = 80
	screen := d.run(t.Context(), nil, exitOK, "review samples/staff.csv")
	if len(shown) < 500 || !strings.HasSuffix(screen, shown) {
		t.Errorf("the review ends otherwise:\n%s", screen)
	}
}

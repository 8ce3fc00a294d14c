package cli

import (
	"bytes"
	"context"
	"io"
	"os"
	"path/filepath"
	"regexp"
	"strconv"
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
	// approved is the fingerprint that typeLine saw last.
	approved string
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
	return &terminal{t, team, map[string]string{"ROSTERBOX_API_URL": server.URL, "ROSTERBOX_TOKEN": sandbox.DefaultToken, "ROSTERBOX_CONFIG_DIR": dir}, now, 0, ""}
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
		Getenv: func(name string) string { return d.env[name] }, Now: d.now, StdoutWidth: d.width, StderrWidth: d.width,
	})
	if code != wantCode {
		d.t.Fatalf("rosterbox %s: exit code %d, want %d\n%s", line, code, wantCode, &screen)
	}
	return screen.String()
}

const fingerprintPattern = `\b[0-9a-f]{4}(-[0-9a-f]{4}){2}\b`

// typeLine runs a command as the manual writes it, and says yes to its question.
// A comment may give its exit code, and FINGERPRINT is the last one shown.
func (d *terminal) typeLine(line string) string {
	d.t.Helper()
	line, comment, _ := strings.Cut(strings.TrimPrefix(line, "rosterbox "), "#")
	code, _ := strconv.Atoi(strings.TrimPrefix(comment, " exit "))
	screen := d.run(d.t.Context(), strings.NewReader("y\n"), code, strings.Replace(line, "FINGERPRINT", d.approved, 1))
	d.approved = regexp.MustCompile(fingerprintPattern).FindString(screen)
	return screen
}

// follow types the commands of a part of the manual, and compares how members end up.
func (d *terminal) follow(text string, statuses map[string]string) {
	d.t.Helper()
	for _, line := range regexp.MustCompile(`(?m)^rosterbox .*`).FindAllString(strings.Join(blocks(text, "sh"), ""), -1) {
		d.typeLine(line)
	}
	for name, want := range statuses {
		m, _ := d.team.Member(name + "@example.com")
		if to := d.team.Stats().Recipients[m.Email]; to != "" && m.Status == sandbox.Removed {
			m.Status = "files to " + to
		}
		if m.Status != want {
			d.t.Errorf("%s is %q, want %q", name, m.Status, want)
		}
	}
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
	recipes := strings.Split(readDoc(t, "docs/recipes.md"), "\n## ")[1:]
	if len(recipes) != len(statuses) {
		t.Errorf("%d recipes, and expectations for %d", len(recipes), len(statuses))
	}
	for _, recipe := range recipes {
		title, _, _ := strings.Cut(recipe, "\n")
		t.Run(title, func(t *testing.T) {
			terminalOf(t, sandbox.DemoWithPast(), afterThePast).follow(recipe, statuses[title])
		})
	}
}

func TestTheREADMEsFiveCommandsRunAsWritten(t *testing.T) {
	readme := readDoc(t, "README.md")
	newTerminal(t).follow(readme, map[string]string{"mia.chen": sandbox.Invited, "ravi.menon": ""})
}

func TestTheFirstDayRunsAsWritten(t *testing.T) {
	page := readDoc(t, "docs/first-day.md")
	d := terminalOf(t, sandbox.DemoWithPast(), afterThePast)
	if err := os.WriteFile("test.csv", []byte(blocks(page, "csv")[0]), 0o600); err != nil {
		t.Fatal(err)
	}
	steps := strings.Split(page, "\n## ")[1:]
	for i, status := range []string{"", sandbox.Invited, sandbox.Active, sandbox.Active, "files to admin@example.com"} {
		d.follow(steps[i], map[string]string{"rosterbox.test": status})
		if status == sandbox.Invited {
			d.team.Edit("rosterbox.test@example.com", func(m *sandbox.Member) { m.Status, m.Verified = sandbox.Active, true })
		}
	}
}

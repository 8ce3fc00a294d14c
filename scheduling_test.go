//go:build unix

package main

import (
	"net/http/httptest"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
	"time"

	"github.com/rosterbox/rosterbox/internal/sandbox"
)

// schedulingBlocks returns the fenced blocks of docs/scheduling.md in one language.
func schedulingBlocks(t *testing.T, language string) (blocks []string) {
	page, err := os.ReadFile("docs/scheduling.md")
	for _, m := range regexp.MustCompile("(?ms)^```"+language+"\n(.*?)^```").FindAllSubmatch(page, -1) {
		blocks = append(blocks, string(m[1]))
	}
	if len(blocks) == 0 {
		t.Fatalf("no %s block: %v", language, err)
	}
	return blocks
}

func writeText(t *testing.T, path, text string) {
	t.Helper()
	if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
}

func TestTheCrontabRunsAsWritten(t *testing.T) {
	team, home := sandbox.New(sandbox.Generated(4)), t.TempDir()
	server := httptest.NewServer(team)
	defer server.Close()
	program, err := exec.LookPath("rosterbox")
	if err != nil {
		t.Fatal(err)
	}
	export := filepath.Join(t.TempDir(), "staff.csv")
	here := strings.NewReplacer("/var/lib/rosterbox", home, "/usr/local/bin/rosterbox", program, "/srv/hr/staff.csv", export)
	// cron would turn a percent sign into a new line.
	jobs := regexp.MustCompile(`(?m)^(?:[\d*]+ ){5}([^%\n]*)$`).FindAllStringSubmatch(schedulingBlocks(t, "crontab")[0], -1)
	if len(jobs) != 2 {
		t.Fatalf("got %q, want a nightly and a monthly job", jobs)
	}
	nightly, monthly := jobs[0][1], jobs[1][1]
	writeText(t, filepath.Join(home, "rosterbox.toml"), schedulingBlocks(t, "toml")[0])
	writeText(t, filepath.Join(home, "login.env"), "ROSTERBOX_APP_KEY=demo\nROSTERBOX_REFRESH_TOKEN=sandbox-refresh-token\n")

	// expectMail runs a job as cron does: with sh, from another folder, and with hardly any environment.
	expectMail := func(job string, code int, says string) {
		t.Helper()
		cmd := exec.Command("/bin/sh", "-c", here.Replace(job))
		cmd.Dir, cmd.Env = "/", []string{"PATH=/usr/bin:/bin", "HOME=" + home, "ROSTERBOX_API_URL=" + server.URL, "GORACE=atexit_sleep_ms=0"}
		mail, _ := cmd.CombinedOutput() // the exit code tells
		if cmd.ProcessState.ExitCode() != code || !strings.Contains(string(mail), says) || (says == "") != (len(mail) == 0) {
			t.Fatalf("got %v, want exit code %d and the mail %q:\n%s", cmd.ProcessState, code, says, mail)
		}
	}
	expectStatus := func(name, want string) {
		t.Helper()
		if m, _ := team.Member(name + "@example.com"); m.Status != want {
			t.Fatalf("%s is %q, want %q", name, m.Status, want)
		}
	}
	const first = "email,status\nuser1@example.com,Active\nuser2@example.com,Active\nuser3@example.com,Active\n"

	expectMail(nightly, 1, "no such file")
	writeText(t, export, first)
	expectMail(nightly, 0, "")

	writeText(t, export, "email,status\nuser1@example.com,Terminated\nuser3@example.com,Active\n")
	expectMail(nightly, 0, "")
	expectStatus("user1", sandbox.Suspended)
	expectStatus("user2", sandbox.Suspended)

	writeText(t, export, first)
	expectMail(nightly, 3, "old file")
	expectStatus("user1", sandbox.Suspended)

	writeText(t, export, strings.Replace(first, "Active", "Terminated", 1))
	expectMail(nightly, 0, "")
	expectStatus("user2", sandbox.Active)

	team.Edit("user3@example.com", func(m *sandbox.Member) { m.Status, m.SuspendedOn = sandbox.Suspended, time.Now() })
	expectMail(nightly, 3, "rosterbox except user3@example.com leave-alone")

	if err := os.Chtimes(export, time.Time{}, time.Now().Add(-27*time.Hour)); err != nil {
		t.Fatal(err)
	}
	expectMail(nightly, 4, "Check that the export still arrives")
	expectMail(monthly, 0, "")
}

// These set-ups are only checked. Each block begins with the name of its file.
func TestTheUnitsAndTheWorkflowPassTheirCheckers(t *testing.T) {
	if os.Getenv("ROSTERBOX_TEST_SCHEDULERS") == "" {
		t.Skip("set ROSTERBOX_TEST_SCHEDULERS=1, with systemd-analyze and actionlint on the PATH")
	}
	// systemd-analyze wants the programs to be installed.
	installed := strings.NewReplacer("/usr/local/bin/rosterbox", "/bin/true", "/usr/bin/mail", "/bin/true")
	for language, checker := range map[string][]string{"ini": {"systemd-analyze", "verify"}, "yaml": {"actionlint"}} {
		dir := t.TempDir()
		for _, block := range schedulingBlocks(t, language) {
			title, _, _ := strings.Cut(block, "\n")
			path := filepath.Join(dir, filepath.Base(strings.TrimPrefix(title, "# ")))
			writeText(t, path, installed.Replace(block))
			checker = append(checker, path)
		}
		// systemd-analyze only warns of a misspelt key, so any output is a failure.
		if output, err := exec.Command(checker[0], checker[1:]...).CombinedOutput(); err != nil || len(output) > 0 {
			t.Errorf("%s: %v\n%s", checker[0], err, output)
		}
	}
}

package compat

import (
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/rosterbox/rosterbox/internal/sandbox"
)

// newWinePrefix sets up an empty Windows that can run a Go program, and returns
// the environment that selects it.
func newWinePrefix(t *testing.T) []string {
	const compiler = "x86_64-w64-mingw32-gcc"
	for _, name := range []string{"wine", "wineserver", compiler} {
		if _, err := exec.LookPath(name); err != nil {
			t.Fatalf("%v. Install Debian's wine, wine64 and gcc-mingw-w64-x86-64-win32", err)
		}
	}
	prefix := t.TempDir()
	// Without the overrides, Wine offers to download Mono and Gecko, and edits the user's menus.
	env := []string{"WINEPREFIX=" + prefix, "WINEDLLOVERRIDES=mscoree,mshtml,winemenubuilder.exe=", "WINEDEBUG=-all", "DISPLAY=", "LC_ALL=C.UTF-8"}
	// Wine's background processes outlive the command that starts them, and hold
	// on to its streams. So they are started here, without pipes, and kept up.
	wine := func(name string, args ...string) error {
		cmd := exec.Command(name, args...)
		cmd.Env = append(os.Environ(), env...)
		return cmd.Run()
	}
	check(t, wine("wineserver", "--persistent"))
	t.Cleanup(func() { _, _ = wine("wineserver", "--kill"), wine("wineserver", "--wait") }) // only this prefix's
	check(t, wine("wine", "wineboot", "--init"))
	tool(t, ".", nil, compiler, "-shared", "-o", filepath.Join(prefix, "drive_c/windows/system32/bcryptprimitives.dll"), "testdata/bcryptprimitives.c", "-ladvapi32")
	return env
}

// The binary is driven from outside, as Go's own tests cannot delete their
// temporary folders under this Wine.
func TestWindowsBinaryUnderWine(t *testing.T) {
	skipWithout(t, "ROSTERBOX_TEST_WINE")
	env, native := newWinePrefix(t), build(t, todaysSource)
	windows := append(program{"wine"}, build(t, todaysSource, "GOOS=windows", "GOARCH=amd64")...)
	newPC := func(t *testing.T) *office {
		o := newOffice(t, sandbox.Demo())
		o.env = append(o.env, env...)
		return o
	}
	reference := newOffice(t, sandbox.Demo())
	reference.run(native, applyEveryStep, 0)
	expectApplied := func(o *office) {
		o.Helper()
		if diff := cmp.Diff(reference.state(), o.state()); diff != "" {
			o.Errorf("the team (-native +windows):\n%s", diff)
		}
	}

	t.Run("demo", func(t *testing.T) {
		o := newPC(t)
		if got := o.run(windows, `demo --run-dir runs\démo`, 0); !strings.Contains(got.stdout, "Núñez") || !strings.Contains(o.read("runs/démo/results.csv"), ",done,") {
			t.Errorf("got %s", got)
		}
	})
	t.Run("apply", func(t *testing.T) {
		o := newPC(t)
		o.run(windows, "plan hr.csv --out plan.json"+everyStepFlags, 0)
		o.run(windows, "apply plan.json --yes --run-dir run", 0)
		expectApplied(o)
		o.run(windows, "plan hr.csv --detailed-exitcode"+everyStepFlags, 0)
	})
	t.Run("a refusal's reason reaches each of two pipes", func(t *testing.T) {
		o := newPC(t)
		got := o.run(windows, applyEveryStep+" --max-removals 1", 4)
		if !strings.Contains(got.stdout, "--max-removals") || !strings.Contains(got.stderr, "--max-removals") || o.team.Stats().Writes > 0 {
			t.Errorf("%d writes\nstandard output:\n%s\nstandard error:\n%s", o.team.Stats().Writes, got.stdout, got.stderr)
		}
	})
	t.Run("a killed run resumes", func(t *testing.T) {
		o := newPC(t)
		o.killAtWrite(windows, applyEveryStep+" --workers 1", 2)
		if got := o.run(windows, "status run --format csv", 0); !strings.Contains(got.stdout, ",pending,") {
			t.Errorf("nothing is left to do: %s", got)
		}
		// 3 is for a transfer whose answer the kill took.
		if got := o.try(windows, "resume run"); got.code != 0 && got.code != 3 {
			t.Errorf("got %s", got)
		}
		expectApplied(o)
	})
	// Only the job itself: this Wine's cmd runs what follows || whatever the exit code.
	t.Run("the scheduled task's command", func(t *testing.T) {
		page, err := os.ReadFile("../../docs/scheduling.md")
		check(t, err)
		job := regexp.MustCompile(`\$job = 'rosterbox.exe(.*)'`).FindSubmatch(page)[1]
		line := windows[1] + string(job) + "\r\nexit %errorlevel%"
		o := newPC(t)
		o.write("task.cmd", strings.NewReplacer(`D:\HR\`, "", "/", `\`).Replace(line)+"\r\n")
		o.write("rosterbox.toml", "")
		o.run(program{"wine", "cmd", "/c"}, "task.cmd", 1)
		if report := o.read("report.txt"); !strings.Contains(report, "staff.csv: no such file") {
			t.Errorf("the report says %q", report)
		}
		o.write("staff.csv", "email\nnia.one@example.com\n")
		o.write("rosterbox.toml", `protect = ["@example.com"]`)
		o.run(program{"wine", "cmd", "/c"}, "task.cmd", 0)
		if o.team.Stats().Writes != 1 || o.read("report.txt") != "" {
			t.Errorf("%d writes, and the report %q", o.team.Stats().Writes, o.read("report.txt"))
		}
	})
	for place, dir := range map[string]string{"a file": "config", "the Credential Manager": ""} {
		t.Run("a login in "+place, func(t *testing.T) {
			o := newPC(t)
			o.env = append(o.env, "ROSTERBOX_CONFIG_DIR="+dir)
			if said := o.signIn(windows); strings.Contains(said, "keyring") != (dir == "") {
				t.Errorf("the login went elsewhere:\n%s", said)
			}
			o.run(windows, "team", 0)
			o.run(windows, "logout", 0)
			o.run(windows, "team", 1)
		})
	}
}

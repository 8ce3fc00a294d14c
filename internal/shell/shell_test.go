package shell

import (
	"encoding/json"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"
	"testing"
)

// echoVariable makes the test binary a program that prints its arguments as JSON.
const echoVariable = "ROSTERBOX_TEST_ECHO"

func TestMain(m *testing.M) {
	if os.Getenv(echoVariable) == "" {
		os.Exit(m.Run())
	}
	if json.NewEncoder(os.Stdout).Encode(os.Args[1:]) != nil {
		os.Exit(1)
	}
}

func TestAWordIsQuotedOnlyAsFarAsItNeeds(t *testing.T) {
	for _, tt := range []struct{ word, posix, windows string }{
		{"lee.park@example.com", "lee.park@example.com", "lee.park@example.com"},
		{"@example.com", `"@example.com"`, `"@example.com"`},
		{"", `""`, `""`},
		{"On Leave=keep", `"On Leave=keep"`, `"On Leave=keep"`},
		{"o'neil@example.com", `"o'neil@example.com"`, `"o'neil@example.com"`},
		{`runs\first`, `'runs\first'`, `runs\first`},
		{"$(date)", "'$(date)'", "'$(date)'"},
		{"it's $5", `'it'"'"'s $5'`, "'it''s $5'"},
		{"“it’s”", `'“it'"’"'s”'`, "'“it’’s”'"},
	} {
		if posix, windows := POSIX.Command(tt.word), Windows.Command(tt.word); posix != tt.posix || windows != tt.windows {
			t.Errorf("%q is written %s and %s, want %s and %s", tt.word, posix, windows, tt.posix, tt.windows)
		}
	}
}

// awkwardWords are cells and file names that a shell would run, expand or cut.
func awkwardWords() []string {
	return []string{
		"a b", " two  spaces ", "", "a\nb", "Zoë Müller", "o'neil@example.com", "@example.com", "=a",
		"$(mkdir ran)", "`mkdir ran`", "it's $(mkdir ran)", "it’s $(mkdir ran)", "“$(mkdir ran)”", "a; mkdir ran", "a|b&c>d",
		`"it's" $HOME`, "%PATH%", `a\`, `C:\my runs\`, `runs\first`, "*", "~", "#", "{a,b}", "a,b", "(blank)=", "!!",
		"-7", "-a.b", "-a:b", "--", "--wipe=no", "007", "1e5", "0x10", "1kb", "1.50", "2027-03-31",
	}
}

// paste runs a command that echoes words, in an empty folder, and returns what it printed.
func paste(t *testing.T, shell string, d Dialect, words []string) string {
	t.Helper()
	if _, err := exec.LookPath(shell); err != nil {
		t.Skipf("%s is not installed", shell)
	}
	self, err := os.Executable()
	if err != nil {
		t.Fatal(err)
	}
	dir, line := t.TempDir(), d.Command(self)+" "+d.Command(words...)
	args := []string{"-c", line}
	if shell == "pwsh" {
		args = []string{"-NoProfile", "-NonInteractive", "-Command", "& " + line}
	}
	cmd := exec.CommandContext(t.Context(), shell, args...)
	cmd.Dir, cmd.Env = dir, append(os.Environ(), echoVariable+"=1", "POWERSHELL_TELEMETRY_OPTOUT=1", "POWERSHELL_UPDATECHECK=Off")
	out, err := cmd.CombinedOutput()
	if err != nil {
		t.Errorf("%v: %s", err, out)
	}
	if _, err := os.Stat(filepath.Join(dir, "ran")); err == nil {
		t.Errorf("%s ran a part of: %s", shell, line)
	}
	return strings.TrimSpace(string(out))
}

func TestPastedWordsArriveAsTheyAre(t *testing.T) {
	want, _ := json.Marshal(awkwardWords())
	for shell, dialect := range map[string]Dialect{"sh": POSIX, "bash": POSIX, "zsh": POSIX, "pwsh": Windows} {
		t.Run(shell, func(t *testing.T) {
			if runtime.GOOS == "windows" && dialect == POSIX {
				t.Skip("a POSIX shell on Windows rewrites the arguments of Windows programs")
			}
			if got := paste(t, shell, dialect, awkwardWords()); got != string(want) {
				t.Errorf(" got %s\nwant %s", got, want)
			}
		})
	}
}

// A job on Linux mails its commands to an admin on Windows, and the other way round.
func TestNothingRunsInTheOtherFamilyOfShells(t *testing.T) {
	for shell, dialect := range map[string]Dialect{"bash": Windows, "pwsh": POSIX} {
		t.Run(shell, func(t *testing.T) {
			if runtime.GOOS == "windows" {
				t.Skip("the other family cannot name a program here")
			}
			if got := paste(t, shell, dialect, awkwardWords()); !json.Valid([]byte(got)) {
				t.Errorf("more than the one command ran: %s", got)
			}
		})
	}
}

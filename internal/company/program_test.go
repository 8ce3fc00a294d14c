package company

import (
	"bytes"
	"encoding/json"
	"errors"
	"flag"
	"fmt"
	"os/exec"
	"strings"
	"testing"
	"time"

	"github.com/rosterbox/rosterbox/internal/cli"
	"github.com/rosterbox/rosterbox/internal/sandbox"
)

var binary = flag.String("binary", "", "try the rosterbox at this `PATH` in place of today's code")

// program is a rosterbox, and the team that it talks to.
type program struct {
	// binary is blank for today's code, which runs in this process.
	binary   string
	url, dir string
}

// run runs a command on a day, with a file on standard input.
func (p program) run(t *testing.T, now time.Time, file string, args ...string) (code int, stdout []byte, stderr string) {
	env := map[string]string{"ROSTERBOX_API_URL": p.url, "ROSTERBOX_TOKEN": sandbox.DefaultToken, "ROSTERBOX_CONFIG_DIR": p.dir}
	var out, notes bytes.Buffer
	if p.binary == "" {
		code = cli.Run(t.Context(), args, cli.Env{
			Stdin: strings.NewReader(file), Stdout: &out, Stderr: &notes,
			Getenv: func(name string) string { return env[name] }, Now: func() time.Time { return now },
		})
		return code, out.Bytes(), notes.String()
	}
	cmd := exec.CommandContext(t.Context(), p.binary, args...)
	if args[0] == "plan" || args[0] == "apply" {
		cmd.Args = append(cmd.Args, "--as-of", day(now))
	}
	cmd.Dir, cmd.Stdin, cmd.Stdout, cmd.Stderr = p.dir, strings.NewReader(file), &out, &notes
	for name, value := range env {
		cmd.Env = append(cmd.Env, name+"="+value)
	}
	if err := cmd.Run(); err != nil && !errors.As(err, new(*exec.ExitError)) {
		t.Fatal(err)
	}
	return cmd.ProcessState.ExitCode(), out.Bytes(), notes.String()
}

// fullReport is what the tests that follow single rows read of `--format json`.
type fullReport struct {
	Rows  []reportRow
	Risks []struct {
		Kind  string
		Cases []riskCase
	}
	Refusals []struct{ Code, Message string }
}

type reportRow struct {
	Row                                  int
	Email, Action, Outcome, Code, Detail string
	MemberID                             string `json:"member_id"`
	Warnings                             []struct{ Code, Message string }
	Changes                              []map[string]string
	Leaver                               map[string]any
	Answers                              []answer
}

type riskCase struct {
	Row           int
	Email, Detail string
	Answers       []answer
}

type answer struct{ If, Command, Who, Rule, Account string }

func (r reportRow) String() string {
	return fmt.Sprintf("row %d, %s: %s %s %s: %s", r.Row, r.Email, r.Action, r.Outcome, r.Code, r.Detail)
}

// report runs plan or apply on a file.
func (p program) report(t *testing.T, now time.Time, file string, args ...string) (code int, r fullReport) {
	code, stdout, stderr := p.run(t, now, file, append(args, "-", "--format", "json")...)
	if err := json.Unmarshal(stdout, &r); err != nil || code != 0 && code != 3 && code != 4 || len(r.Rows) < strings.Count(file, "\n")-1 {
		t.Fatalf("%v on %s: exit code %d, %d rows, %v\n%s", args, day(now), code, len(r.Rows), err, stderr)
	}
	return code, r
}

// isAlarm reports whether a kind of risk doubts who a row is about, or that a leaver is locked out.
func isAlarm(risk string) bool { return risk == "may_have_access" || risk == "doubtful_match" }

package company

import (
	"bytes"
	"errors"
	"flag"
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

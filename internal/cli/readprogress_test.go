package cli

import (
	"bytes"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"github.com/rosterbox/rosterbox/internal/sandbox"
)

func TestReadingALargeTeamOrLogShowsProgress(t *testing.T) {
	config := sandbox.Generated(3500)
	config.Events = 3500
	d := deskOf(t, config)
	d.vars["ROSTERBOX_TOKEN"] = sandbox.DefaultToken
	// run has a clock that moves on by tick whenever it is read.
	run := func(command string, tick time.Duration, env Env) (stdout, stderr string) {
		var out, errs bytes.Buffer
		var ticks atomic.Int64
		start := time.Now()
		env.Stdin, env.Stdout, env.Stderr, env.Getenv = d, &out, &errs, d.getenv
		env.Now = func() time.Time { return start.Add(time.Duration(ticks.Add(1)) * tick) }
		if env.OneStream {
			env.Stderr = &out
		}
		if code := Run(t.Context(), strings.Fields(command), env); code != exitOK {
			t.Fatalf("%s: exit code %d: %s", command, code, &errs)
		}
		return out.String(), errs.String()
	}
	const second, shown = time.Second, "Reading members: 2,000 so far"
	if _, notes := run("export", second, Env{StderrIsTerminal: true}); !strings.Contains(notes, shown+"\r"+strings.Repeat(" ", len(shown))+"\r") {
		t.Errorf("a terminal got %q", notes)
	}
	if _, notes := run("audit --format csv", second, Env{}); strings.Count(notes, " so far\n") != 1 || !strings.Contains(notes, "Reading events: ") {
		t.Errorf("a log got %q", notes)
	}
	if _, notes := run("export", 0, Env{}); strings.Contains(notes, "so far") {
		t.Errorf("a quick read got %q", notes)
	}
	both, _ := run("audit --format csv", second, Env{OneStream: true})
	for line := range strings.Lines(both) {
		if strings.Index(line, "Reading") > 0 {
			t.Errorf("progress within a row: %q", line)
		}
	}
}

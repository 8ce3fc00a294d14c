//go:build unix

package main

import (
	"bytes"
	"flag"
	"fmt"
	"math/rand/v2"
	"net/http"
	"net/http/httptest"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"sync/atomic"
	"syscall"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"

	"github.com/rosterbox/rosterbox/internal/sandbox"
	"github.com/rosterbox/rosterbox/journal"
	"github.com/rosterbox/rosterbox/plan"
)

var kills = flag.Int("kills", 2, "how many runs TestKilledAtRandomMoments kills and resumes")

// office is a folder with a roster, and the team that the real binary applies it to.
type office struct {
	t        *testing.T
	dir, url string
	team     *sandbox.Server
	// onCall, if set, sees each call before the team does.
	onCall atomic.Pointer[func()]
}

const officeRows = 100

func newOffice(t *testing.T) *office {
	config := sandbox.Generated(200)
	config.Latency = 5 * time.Millisecond
	o := &office{t: t, dir: t.TempDir(), team: sandbox.New(config)}
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if see := o.onCall.Load(); see != nil {
			(*see)()
		}
		o.team.ServeHTTP(w, r)
	}))
	t.Cleanup(server.Close)
	o.url = server.URL

	roster := "email,surname,status,groups\n"
	for i := 1; i <= officeRows/5; i++ {
		roster += fmt.Sprintf("a%[1]d@example.com,,,Sales\nb%[1]d@example.com,,,Support\nuser%[1]d@example.com,,removed,\n", i)
		roster += fmt.Sprintf("user%d@example.com,New,suspended,\nuser%d@example.com,New,,Sales\n", 50+i, 100+i)
	}
	if err := os.WriteFile(filepath.Join(o.dir, "hr.csv"), []byte(roster), 0o600); err != nil {
		t.Fatal(err)
	}
	return o
}

const applyLine = "rosterbox apply hr.csv --yes --max-removals 40 --run-dir run"

// start runs a shell line whose last command becomes the process.
func (o *office) start(line string) (*exec.Cmd, *bytes.Buffer) {
	var output bytes.Buffer
	cmd := exec.Command("sh", "-c", strings.Replace(line, "rosterbox", "exec rosterbox", 1))
	cmd.Dir, cmd.Stdout, cmd.Stderr = o.dir, &output, &output
	cmd.Env = append(os.Environ(), "ROSTERBOX_API_URL="+o.url, "ROSTERBOX_TOKEN="+sandbox.DefaultToken, "GORACE=atexit_sleep_ms=0")
	if err := cmd.Start(); err != nil {
		o.t.Fatal(err)
	}
	return cmd, &output
}

func (o *office) expectExit(cmd *exec.Cmd, output *bytes.Buffer, code int, says string) {
	o.t.Helper()
	_ = cmd.Wait() // the exit code tells
	if cmd.ProcessState.ExitCode() != code || !strings.Contains(output.String(), says) {
		o.t.Fatalf("got %v, want exit code %d and %q in:\n%s", cmd.ProcessState, code, says, output)
	}
}

func (o *office) run(line string, code int, says string) {
	o.t.Helper()
	cmd, output := o.start(line)
	o.expectExit(cmd, output, code, says)
}

// atCall returns a channel that closes when the nth call from now arrives.
// After some more, calls are held until release, so that the run cannot finish first.
func (o *office) atCall(n, more int) (arrived chan struct{}, release func()) {
	var calls atomic.Int32
	arrived, released := make(chan struct{}), make(chan struct{})
	o.onCall.Store(new(func() {
		call := int(calls.Add(1))
		if call == n {
			close(arrived)
		}
		if call >= n+more {
			<-released
		}
	}))
	return arrived, func() { close(released) }
}

// finish resumes the run, and checks that every row was carried out, once.
func (o *office) finish() {
	o.t.Helper()
	o.run("rosterbox resume run", 0, fmt.Sprint(officeRows, " done"))
	o.run("rosterbox plan hr.csv --detailed-exitcode", 0, fmt.Sprint(officeRows, " unchanged"))
	stats, times := o.team.Stats(), map[string]int{}
	for what, counts := range map[string]map[string]int{"invited": stats.Invitations, "removed": stats.Removals} {
		for _, n := range counts {
			times[fmt.Sprint(what, " ", n, " time")]++
		}
	}
	if diff := cmp.Diff(map[string]int{"invited 1 time": 40, "removed 1 time": 20}, times); diff != "" {
		o.t.Errorf("(-want +got):\n%s", diff)
	}
}

func TestKilledAtRandomMoments(t *testing.T) {
	for seed := range *kills {
		t.Run(fmt.Sprint("seed", seed), func(t *testing.T) {
			t.Parallel()
			o, random := newOffice(t), rand.New(rand.NewPCG(uint64(seed), 0))
			// Planning takes 4 calls and the run over 80, so both kills find work under way.
			for _, line := range []string{applyLine, "rosterbox resume run"} {
				arrived, release := o.atCall(6+random.IntN(20), 10)
				cmd, output := o.start(line)
				<-arrived
				time.Sleep(time.Duration(random.IntN(6000)) * time.Microsecond)
				_ = cmd.Process.Kill() // the exit code tells
				o.expectExit(cmd, output, -1, "")
				release()
			}
			o.finish()
		})
	}
}

func TestASignalStopsCleanlyAndASecondProcessIsKeptOut(t *testing.T) {
	for _, signal := range []os.Signal{os.Interrupt, syscall.SIGTERM} {
		o := newOffice(t)
		arrived, release := o.atCall(10, 0)
		cmd, output := o.start(applyLine + " --workers 1")
		<-arrived
		o.run("rosterbox resume run", 1, "in use by another rosterbox")
		o.run("rosterbox status run", 0, "Not finished")
		_ = cmd.Process.Signal(signal) // the exit code tells
		release()
		o.expectExit(cmd, output, 130, "rosterbox resume run")
		results, err := os.ReadFile(filepath.Join(o.dir, "run", "results.csv"))
		if done := bytes.Count(results, []byte(",done,")); err != nil || done != o.team.Stats().Writes {
			t.Errorf("%d rows are done after %d writes: %v", done, o.team.Stats().Writes, err)
		}
		o.finish()
	}
}

func TestOnAFullDiskNoCallLeavesWithoutItsIntent(t *testing.T) {
	o := newOffice(t)
	arrived, release := o.atCall(7, 0)
	cmd, output := o.start(applyLine + " --workers 1")
	<-arrived
	_ = cmd.Process.Signal(os.Interrupt) // the exit code tells
	release()
	o.expectExit(cmd, output, 130, "")

	// No file may grow past a few blocks, which the journal reaches during the removals.
	o.run("ulimit -f 4; rosterbox resume run --workers 1", 1, "cannot write the journal")
	run, err := journal.Read(filepath.Join(o.dir, "run"))
	if err != nil {
		t.Fatal(err)
	}
	recorded := 0
	for _, result := range run.Results {
		if result.Outcome == plan.Done || result.Outcome == plan.Pending {
			recorded++
		}
	}
	if writes := o.team.Stats().Writes; writes > recorded || writes < 5 {
		t.Errorf("%d writes with %d intents on disk", writes, recorded)
	}
	o.finish()
}

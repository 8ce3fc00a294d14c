package executor_test

import (
	"context"
	"errors"
	"flag"
	"net/http"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"testing"

	"github.com/rosterbox/rosterbox/apiclient"
	"github.com/rosterbox/rosterbox/executor"
	"github.com/rosterbox/rosterbox/internal/sandbox"
	"github.com/rosterbox/rosterbox/journal"
	"github.com/rosterbox/rosterbox/plan"
)

func TestMain(m *testing.M) {
	// Defaults, which the command line can still change.
	for name, value := range map[string]string{"rapid.seed": "1", "rapid.checks": "60", "rapid.nofailfile": "true"} {
		if err := flag.Set(name, value); err != nil {
			panic(err)
		}
	}
	os.Exit(m.Run())
}

// tester is what *testing.T and *rapid.T share.
type tester interface {
	Helper()
	Cleanup(func())
	Fatalf(format string, args ...any)
}

// rig is a sandbox team and a client of it, for use in a synctest bubble.
type rig struct {
	t         tester
	server    *sandbox.Server
	endpoint  *sandbox.Endpoint
	transport http.RoundTripper
	client    *apiclient.Client
	// dir is the folder of the latest run.
	dir string
}

func newRig(t tester, config sandbox.Config) *rig { return rigOver(t, config, (*sandbox.Server).Pipe) }

func rigOver(t tester, config sandbox.Config, serve func(*sandbox.Server) *sandbox.Endpoint) *rig {
	r := &rig{t: t, server: sandbox.New(config)}
	r.endpoint = serve(r.server)
	r.transport = r.endpoint.Client.Transport
	t.Cleanup(r.endpoint.Close)
	r.reconnect(2)
	return r
}

// reconnect forgets all that the client has learnt, as a new process would.
func (r *rig) reconnect(version int) {
	var err error
	r.client, err = apiclient.New(apiclient.Config{
		URL: r.endpoint.URL, Version: version, Transport: r.transport,
		Login: apiclient.Login{AppKey: "test", RefreshToken: sandbox.DefaultRefreshToken},
	})
	r.check(err)
}

func (r *rig) check(err error) {
	r.t.Helper()
	if err != nil {
		r.t.Fatalf("%v", err)
	}
}

func (r *rig) plan(opts plan.Options, rows ...plan.Row) *plan.Plan {
	r.t.Helper()
	roster := &plan.Roster{Name: "roster", Rows: rows}
	team, err := r.client.ReadTeam(context.Background(), plan.Needs(roster, opts))
	r.check(err)
	p, err := plan.Build(roster, team, opts)
	r.check(err)
	if len(p.Refusals) > 0 {
		r.t.Fatalf("refused: %+v\n%+v", p.Refusals, p.Lines(nil))
	}
	return p
}

func (r *rig) create(p *plan.Plan) *journal.Journal {
	r.t.Helper()
	var err error
	r.dir, err = os.MkdirTemp("", "run")
	r.check(err)
	dir := r.dir
	r.t.Cleanup(func() { os.RemoveAll(dir) })
	j, err := journal.Create(dir, p, r.endpoint.URL)
	r.check(err)
	return j
}

func (r *rig) run(ctx context.Context, p *plan.Plan) error {
	j := r.create(p)
	defer j.Close()
	return executor.Run(ctx, r.client, j, executor.Options{})
}

func (r *rig) apply(p *plan.Plan) []plan.Line {
	r.t.Helper()
	r.check(r.run(context.Background(), p))
	return r.lines()
}

func (r *rig) resume() error {
	r.t.Helper()
	j, err := journal.Open(r.dir)
	r.check(err)
	defer j.Close()
	return executor.Resume(context.Background(), r.client, j, executor.Options{})
}

func (r *rig) read() *journal.Run {
	r.t.Helper()
	run, err := journal.Read(r.dir)
	r.check(err)
	return run
}

func (r *rig) lines() []plan.Line {
	run := r.read()
	return run.Plan.Lines(run.Results)
}

// outcomes gives each line's outcome and code, as in "failed stale".
func outcomes(lines []plan.Line) []string {
	var all []string
	for _, l := range lines {
		all = append(all, strings.TrimSpace(string(l.Outcome)+" "+string(l.Code)))
	}
	return all
}

var errCrash = errors.New("crashed")

// dying is a journal whose process dies while it writes one of its records.
// Calls that have left by then still land, and nothing more is recorded.
type dying struct {
	*journal.Journal
	mu   sync.Mutex
	left int
}

func (d *dying) write(record func() error) error {
	d.mu.Lock()
	defer d.mu.Unlock()
	if d.left == 0 {
		return errCrash
	}
	err := record()
	if d.left--; d.left == 0 {
		return errCrash
	}
	return err
}

func (d *dying) Intent(steps []int) error {
	return d.write(func() error { return d.Journal.Intent(steps) })
}

func (d *dying) Job(steps []int, job string) error {
	return d.write(func() error { return d.Journal.Job(steps, job) })
}

func (d *dying) Outcomes(outcomes []journal.Outcome) error {
	if len(outcomes) == 0 {
		return nil
	}
	return d.write(func() error { return d.Journal.Outcomes(outcomes) })
}

// crash works on a journal until it dies at its nth new record, of which it
// keeps a random part, all or none. It reports whether the run got that far.
func (r *rig) crash(j *journal.Journal, n int, d dice, work func(context.Context, executor.Dropbox, executor.Journal, executor.Options) error) bool {
	doomed := &dying{Journal: j, left: n}
	// However the work ends, the caller goes on to resume it.
	_ = work(context.Background(), r.client, doomed, executor.Options{})
	r.check(j.Close())
	if doomed.left > 0 {
		return false
	}
	path := filepath.Join(r.dir, "journal.jsonl")
	data, err := os.ReadFile(path)
	r.check(err)
	if last := strings.LastIndexByte(string(data[:len(data)-1]), '\n') + 1; !d.oneIn(3) {
		r.check(os.Truncate(path, int64(last+d(len(data)-last))))
	}
	r.reconnect(2)
	return true
}

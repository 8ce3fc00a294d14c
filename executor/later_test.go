package executor_test

import (
	"fmt"
	"path/filepath"
	"slices"
	"testing"
	"testing/synctest"
	"time"

	"github.com/google/go-cmp/cmp"

	"github.com/rosterbox/rosterbox/executor"
	"github.com/rosterbox/rosterbox/internal/runs"
	"github.com/rosterbox/rosterbox/internal/sandbox"
	"github.com/rosterbox/rosterbox/journal"
	"github.com/rosterbox/rosterbox/plan"
)

// TestFaultsWithLaterRuns crashes a run under faults, lets one or two later runs
// say the opposite of some of its rows, and then resumes it. The resume must leave
// those people just as the later runs did, and still finish the other leavers.
func TestFaultsWithLaterRuns(t *testing.T) {
	corrected, stale := 0, 0
	for seed := range *seeds {
		t.Run(fmt.Sprint("seed", seed), func(t *testing.T) {
			synctest.Test(t, func(t *testing.T) {
				d := seeded(seed)
				s := newScenario(d)
				s.config.Seed, s.config.Latency = uint64(seed), 50*time.Millisecond
				r, parent := newRig(t, s.config), t.TempDir()
				begin := func(name string, p *plan.Plan) *journal.Journal {
					j, err := journal.Create(filepath.Join(parent, name), p, r.endpoint.URL)
					r.check(err)
					return j
				}
				faults := sandbox.Faults{Rate: 0.2, Kinds: slices.DeleteFunc(sandbox.AllFaults(), func(f sandbox.Fault) bool { return f == sandbox.UnknownTag || f == sandbox.Rename })}
				first := r.plan(s.opts, s.roster.Rows...)
				r.dir = filepath.Join(parent, "first")
				r.server.SetFaults(faults)
				r.crash(begin("first", first), 1+d(8), d, executor.Run)
				r.server.SetFaults(sandbox.Faults{})

				opts, flipped := s.opts, map[string]bool{}
				opts.SkipInvalid, opts.Guards.Hold = true, true
				for night := range 1 + d(2) {
					r.server.FinishJobs()
					time.Sleep(time.Hour)
					j := begin(fmt.Sprint("later", night), r.plan(opts, opposites(d, first, s.roster.Rows, flipped)...))
					r.check(executor.Run(t.Context(), r.client, j, executor.Options{}))
					r.check(j.Close())
				}
				theirs := func() (list []sandbox.Member) {
					return slices.DeleteFunc(r.server.Members(), func(m sandbox.Member) bool { return !flipped[m.ExternalID] })
				}
				want, transfers := theirs(), r.server.Stats().Transfers

				r.server.SetFaults(faults)
				if r.resumeAmong(parent) != nil { // the faults came thick enough to pass for an outage
					r.check(r.resumeAmong(parent))
				}
				r.server.FinishJobs()
				if diff := cmp.Diff(want, theirs()); diff != "" {
					t.Fatalf("the resume changed people whom a later run saw the other way round (-want +got):\n%s", diff)
				}
				team, stats := people(r.server.Members()), r.server.Stats()
				for i, l := range r.lines() {
					row := s.roster.Rows[i]
					switch _, stays := s.want[l.Email]; {
					case flipped[row.ExternalID] && stats.Transfers[l.Email] != transfers[l.Email]:
						t.Fatalf("the resume transferred the files of %s", l.Email)
					case flipped[row.ExternalID] && l.Code == plan.CodeStale:
						stale++
					case !flipped[row.ExternalID] && row.Status == plan.Removed && !stays && team[l.Email].Status != "":
						t.Fatalf("the leaver of row %+v is still on the team: %+v", row, l)
					case stats.Transfers[l.Email] > 1 || stats.Removals[l.Email] > 1:
						t.Fatalf("%s was removed or transferred twice", l.Email)
					}
				}
				corrected += len(flipped)
			})
		})
	}
	t.Logf("%d seeds; later runs said the opposite of %d rows, of which %d were still open and ended as stale", *seeds, corrected, stale)
}

// opposites returns rows that turn some of a plan's leavers into staff, and some of its joiners into leavers.
func opposites(d dice, p *plan.Plan, rows []plan.Row, flipped map[string]bool) (later []plan.Row) {
	for i, row := range rows {
		ends := slices.ContainsFunc(p.Entries[i].Steps, func(s plan.Step) bool { return s.Kind.EndsAccess() || s.Kind == plan.StepTransfer })
		admits := slices.ContainsFunc(p.Entries[i].Steps, func(s plan.Step) bool { return s.Kind.Admits() })
		if (!ends && !admits) || flipped[row.ExternalID] || !d.oneIn(3) {
			continue
		}
		opposite := plan.Row{Number: row.Number, Email: row.Email, ExternalID: row.ExternalID, Status: plan.Suspended}
		if ends {
			opposite.Status = plan.Active
		}
		later, flipped[row.ExternalID] = append(later, opposite), true
	}
	return later
}

// resumeAmong resumes as the command does, with the runs in parent.
func (r *rig) resumeAmong(parent string) error {
	j, err := journal.Open(r.dir)
	r.check(err)
	defer j.Close()
	run := runs.Folder{Run: j.Run(), Dir: r.dir}
	past := runs.Around(run, parent)
	past.OvertakeRun(run)
	return executor.Resume(r.t.(*testing.T).Context(), r.client, j, executor.Options{Overtaken: past.Repeated(run)})
}

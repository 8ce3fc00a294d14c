package executor_test

import (
	"flag"
	"fmt"
	"maps"
	"math/rand/v2"
	"slices"
	"testing"
	"testing/synctest"
	"time"

	"github.com/google/go-cmp/cmp"

	"github.com/rosterbox/rosterbox/executor"
	"github.com/rosterbox/rosterbox/internal/sandbox"
	"github.com/rosterbox/rosterbox/journal"
	"github.com/rosterbox/rosterbox/plan"
)

var seeds = flag.Int("seeds", 40, "how many seeds TestFaults tries")

func seeded(seed int) dice { return rand.New(rand.NewPCG(uint64(seed), 0)).IntN }

// tally counts what a set of disturbed runs went through.
type tally struct {
	rows, faults, crashes, unconfirmed, stale, resent int
	kinds                                             map[sandbox.Fault]int
}

// TestFaults runs random rosters with every sort of fault on a fifth of the
// calls and up to three crashes, and holds each to its undisturbed run. Every
// other one goes over TLS and HTTP/2.
func TestFaults(t *testing.T) {
	sum := tally{kinds: map[sandbox.Fault]int{}}
	for seed := range *seeds {
		t.Run(fmt.Sprint("seed", seed), func(t *testing.T) {
			synctest.Test(t, func(t *testing.T) {
				d := seeded(seed)
				s := newScenario(d)
				s.config.Seed, s.config.Latency = uint64(seed), 50*time.Millisecond
				serve := (*sandbox.Server).Pipe
				if seed%2 == 1 {
					serve = (*sandbox.Server).PipeHTTP2
				}
				calm, r := newRig(t, s.config), rigOver(t, s.config, serve)
				want := calm.apply(calm.plan(s.opts, s.roster.Rows...))

				// An unknown tag is an answer, not a disturbance: it fails its row.
				kinds := slices.DeleteFunc(sandbox.AllFaults(), func(f sandbox.Fault) bool { return f == sandbox.UnknownTag || f == sandbox.Rename })
				r.server.SetFaults(sandbox.Faults{Rate: 0.2, Kinds: kinds})
				j, work := r.create(r.plan(s.opts, s.roster.Rows...)), executor.Run
				r.server.SetFaults(sandbox.Faults{Rate: 0.2, Kinds: append(kinds, sandbox.Rename)})
				for range d(4) {
					if r.crash(j, 1+d(40), d, work) {
						sum.crashes++
					}
					var err error
					j, err = journal.Open(r.dir)
					r.check(err)
					work = executor.Resume
				}
				r.check(j.Close())
				if r.resume() != nil { // the faults came thick enough to pass for an outage
					r.check(r.resume())
				}
				r.sameAs(s, want, &sum)
			})
		})
	}
	t.Logf("%d seeds, %d rows, %d faults of %d kinds, %d crashes; %d rows transfer_unconfirmed, %d stale; %d removals resent to a lost job and refused",
		*seeds, sum.rows, sum.faults, len(sum.kinds), sum.crashes, sum.unconfirmed, sum.stale, sum.resent)
}

func TestCrashAtEveryRecord(t *testing.T) {
	for _, jobs := range []bool{false, true} {
		s := mixedScenario()
		s.config.Jobs, s.config.Latency = jobs, 50*time.Millisecond
		var want []plan.Line
		synctest.Test(t, func(t *testing.T) {
			calm := newRig(t, s.config)
			want = calm.apply(calm.plan(s.opts, s.roster.Rows...))
		})
		crashed := true
		for n := 1; crashed; n++ {
			synctest.Test(t, func(t *testing.T) {
				r := newRig(t, s.config)
				if crashed = r.crash(r.create(r.plan(s.opts, s.roster.Rows...)), n, seeded(n), executor.Run); !crashed && n < 30 {
					t.Fatalf("the run had only %d records", n)
				}
				r.check(r.resume())
				r.sameAs(s, want, &tally{kinds: map[sandbox.Fault]int{}})
			})
		}
	}
}

// mixedScenario returns the first scenario whose rows ask for a bit of everything.
func mixedScenario() scenario {
	for seed := 0; ; seed++ {
		s := newScenario(seeded(seed))
		has := map[string]bool{}
		for _, r := range s.roster.Rows {
			at := slices.IndexFunc(s.config.Members, func(m sandbox.Member) bool { return m.Email == r.Email })
			if at < 0 {
				has[r.Email] = true
				continue
			}
			has[s.config.Members[at].Status+" to "+string(r.Status)+r.TransferTo] = true
			has["moves"], has["role"] = has["moves"] || r.NewEmail != "", has["role"] || r.AdminRole != ""
		}
		wanted := []string{"hire4@example.com", "moves", "role", "active to suspended", "suspended to active", "removed to active", "active to removedarchive@example.com"}
		if s.opts.ExactGroups && !slices.ContainsFunc(wanted, func(key string) bool { return !has[key] }) {
			return s
		}
	}
}

// sameAs holds a finished run to the undisturbed one, but for the two
// exceptions: a person whom another admin changed, and a transfer whose answer was lost.
func (r *rig) sameAs(s scenario, want []plan.Line, sum *tally) {
	r.t.Helper()
	r.server.FinishJobs()
	stats, got := r.server.Stats(), r.lines()
	wantTeam, gotTeam := maps.Clone(s.want), people(r.server.Members())
	for _, m := range r.server.Members() {
		if w, ok := wantTeam[m.Email]; ok && stats.Renames[m.ID] > 0 {
			w.Name = gotTeam[m.Email].Name
			wantTeam[m.Email] = w
		}
	}
	for i, l := range got {
		row := s.roster.Rows[i]
		switch {
		case l.Outcome == want[i].Outcome && l.Code == want[i].Code:
			continue
		case l.Code == plan.CodeTransferUnconfirmed && l.Outcome == plan.Partial && stats.Transfers[l.Email] == 1:
			sum.unconfirmed++
			continue
		case l.Code == plan.CodeStale && stats.Renames[l.MemberID] > 0:
			sum.stale++
		case (l.Code == plan.CodeDependencyFailed || l.Code == plan.CodeNoLicense) && slices.ContainsFunc(got, func(l plan.Line) bool { return l.Code == plan.CodeStale }):
			// It needed the address or the licence of someone who is stale.
		default:
			r.t.Fatalf("row %+v\n ended as %+v\n and undisturbed as %+v", row, l, want[i])
		}
		for _, email := range []string{row.Email, row.NewEmail} {
			delete(wantTeam, email)
			delete(gotTeam, email)
		}
	}
	if diff := cmp.Diff(wantTeam, gotTeam); diff != "" {
		r.t.Fatalf("the team (-want +got):\n%s", diff)
	}
	for what, counts := range map[string]map[string]int{"invited": stats.Invitations, "removed": stats.Removals, "transferred": stats.Transfers} {
		for email, n := range counts {
			if n > 1 {
				r.t.Fatalf("%s was %s %d times", email, what, n)
			}
		}
	}
	sum.rows += len(got)
	sum.resent += len(stats.SecondRemovals)
	for kind, n := range stats.Faults {
		sum.faults += n
		sum.kinds[kind] += n
	}
}

package executor_test

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"sync"
	"testing"
	"testing/synctest"
	"time"

	"github.com/google/go-cmp/cmp"

	"github.com/rosterbox/rosterbox/apiclient"
	"github.com/rosterbox/rosterbox/executor"
	"github.com/rosterbox/rosterbox/internal/sandbox"
	"github.com/rosterbox/rosterbox/plan"
)

const (
	addRoute     = "/2/team/members/add_v2"
	removeRoute  = "/2/team/members/remove"
	profileRoute = "/2/team/members/set_profile_v2"
	joinRoute    = "/2/team/groups/members/add"
)

var unguarded = plan.Options{AllowReturners: true, CreateGroups: true, Guards: plan.Guards{MaxRemovals: "100%"}}

func user(n int) string { return fmt.Sprintf("user%d@example.com", n) }

func hires(n int, groups string) (rows []plan.Row) {
	for i := range n {
		rows = append(rows, plan.Row{Email: fmt.Sprintf("hire%d@example.com", i), Groups: groups})
	}
	return rows
}

func renames(n int) (rows []plan.Row) {
	for i := range n {
		rows = append(rows, plan.Row{Email: user(i + 1), Surname: "New"})
	}
	return rows
}

func inBubble(t *testing.T, config sandbox.Config, test func(*testing.T, *rig)) {
	config.Latency = 100 * time.Millisecond
	synctest.Test(t, func(t *testing.T) { test(t, newRig(t, config)) })
}

func expect[T any](t *testing.T, what string, want, got T) {
	t.Helper()
	if diff := cmp.Diff(want, got); diff != "" {
		t.Errorf("%s (-want +got):\n%s", what, diff)
	}
}

// spy is a Dropbox that lets a test see each write, and answer it instead.
type spy struct {
	*apiclient.Client
	before func([]plan.Write) error
	after  func([]plan.Write)
}

func (s spy) Write(ctx context.Context, writes []plan.Write) (plan.Reply, error) {
	if err := s.before(writes); err != nil {
		return plan.Reply{}, err
	}
	if s.after != nil {
		defer s.after(writes)
	}
	return s.Client.Write(ctx, writes)
}

func (r *rig) runSpied(p *plan.Plan, workers int, s spy) error {
	j := r.create(p)
	defer j.Close()
	s.Client = r.client
	return executor.Run(context.Background(), s, j, executor.Options{Workers: workers})
}

func TestWhatEndsAccessGoesFirst(t *testing.T) {
	config := sandbox.Generated(10)
	config.Members[6].Status = sandbox.Suspended
	inBubble(t, config, func(t *testing.T, r *rig) {
		p := r.plan(unguarded,
			plan.Row{Email: user(1), Groups: "Support"}, plan.Row{Email: user(2), AdminRole: "Billing"}, plan.Row{Email: user(3), Surname: "New"},
			plan.Row{Email: "hire@example.com"}, plan.Row{Email: user(6), Status: plan.Active}, plan.Row{Email: user(7), NewEmail: "seven@example.com"},
			plan.Row{Email: user(8), Status: plan.Suspended, Groups: "Sales"}, plan.Row{Email: user(9), Status: plan.Removed})
		var order []string
		r.check(r.runSpied(p, 1, spy{before: func(writes []plan.Write) error {
			order = append(order, string(writes[0].Kind))
			return nil
		}}))
		expect(t, "order", "remove join suspend update unsuspend add update role join", strings.Join(order, " "))
	})
}

func TestOneWriteAtATimeToAPersonOrGroupAndIntentFirst(t *testing.T) {
	inBubble(t, sandbox.Generated(60), func(t *testing.T, r *rig) {
		rows := slices.Concat(hires(150, "Sales; Support; Fresh"), renames(50))
		for i := range rows {
			rows[i].Groups, rows[i].AdminRole = "Sales; Support; Fresh", "Billing"
		}
		var mu sync.Mutex
		busy, most, now := map[string]bool{}, 0, 0
		hold := func(writes []plan.Write, on bool) {
			keys := []string{writes[0].GroupID}
			for _, w := range writes {
				keys = append(keys, w.MemberID)
			}
			for _, key := range keys {
				if key != "" && on && busy[key] {
					t.Errorf("two writes at once to %s", key)
				}
				busy[key] = on
			}
		}
		r.check(r.runSpied(r.plan(unguarded, rows...), 8, spy{
			before: func(writes []plan.Write) error {
				mu.Lock()
				defer mu.Unlock()
				if writes[0].Kind != plan.StepRole && r.read().Results[writes[0].ID].Outcome != plan.Pending {
					t.Errorf("step %d left without its intent in the journal", writes[0].ID)
				}
				hold(writes, true)
				now++
				most = max(most, now)
				return nil
			},
			after: func(writes []plan.Write) {
				mu.Lock()
				defer mu.Unlock()
				hold(writes, false)
				now--
			},
		}))
		expect(t, "most calls at once", 8, most)
	})
}

func TestHiresGoInFullBatches(t *testing.T) {
	for _, jobs := range []bool{false, true} {
		config := sandbox.Generated(5)
		config.Jobs, config.OtherTeams = jobs, []string{"hire7@example.com"}
		inBubble(t, config, func(t *testing.T, r *rig) {
			got := outcomes(r.apply(r.plan(unguarded, hires(200, "Sales; Fresh")...)))
			want := slices.Repeat([]string{"done"}, 200)
			want[7] = "failed user_on_another_team"
			expect(t, "outcomes", want, got)
			calls := r.server.Stats().Calls
			expect(t, "add and join calls", []int{10, 4}, []int{calls[addRoute], calls[joinRoute]})
		})
	}
}

func TestOneBadMemberKeepsNobodyElseOutOfAGroup(t *testing.T) {
	inBubble(t, sandbox.Generated(20), func(t *testing.T, r *rig) {
		var rows []plan.Row
		for _, n := range []int{1, 2, 4, 5, 7} {
			rows = append(rows, plan.Row{Email: user(n), Groups: "Support"})
		}
		p := r.plan(unguarded, rows...)
		r.server.Edit(user(2), func(m *sandbox.Member) { m.Status = sandbox.Removed })
		r.server.Edit(user(5), func(m *sandbox.Member) { m.Groups = append(m.Groups, "Support") })
		expect(t, "outcomes", []string{"done", "failed members_not_in_team", "done", "done", "done"}, outcomes(r.apply(p)))
	})
}

func TestSomeoneWhoJoinedMeanwhileIsStillMadeOwner(t *testing.T) {
	inBubble(t, sandbox.Demo(), func(t *testing.T, r *rig) {
		const lee = "lee.park@example.com"
		p := r.plan(unguarded, plan.Row{Email: lee, OwnsGroups: "Book Club"})
		r.server.Edit(lee, func(m *sandbox.Member) { m.Groups = append(m.Groups, "Book Club") })
		expect(t, "outcome", []string{"done"}, outcomes(r.apply(p)))
		expect(t, "owns", "Book Club", people(r.server.Members())[lee].Owns)
	})
}

func TestABatchRefusedWithoutACulpritIsHalvedDownToIt(t *testing.T) {
	inBubble(t, sandbox.Generated(2), func(t *testing.T, r *rig) {
		r.check(r.runSpied(r.plan(unguarded, hires(5, "")...), 8, spy{before: func(writes []plan.Write) error {
			if slices.ContainsFunc(writes, func(w plan.Write) bool { return w.Profile.Email == "hire3@example.com" }) {
				return &apiclient.Error{Kind: apiclient.Refused, Tag: "bad_request"}
			}
			return nil
		}}))
		expect(t, "outcomes", []string{"done", "done", "done", "failed bad_request", "done"}, outcomes(r.lines()))
	})
}

func TestAPersonWhoAlwaysBreaksTheServerHoldsNobodyElseUp(t *testing.T) {
	inBubble(t, sandbox.Generated(2), func(t *testing.T, r *rig) {
		err := r.runSpied(r.plan(unguarded, hires(20, "Sales")...), 8, spy{before: func(writes []plan.Write) error {
			if slices.ContainsFunc(writes, func(w plan.Write) bool { return w.Profile != nil && w.Profile.Email == "hire3@example.com" }) {
				return &apiclient.Error{Kind: apiclient.InDoubt, Message: "500"}
			}
			return nil
		}})
		want := slices.Repeat([]string{"done"}, 20)
		want[3] = "pending"
		expect(t, "outcomes", want, outcomes(r.lines()))
		expect(t, "an error", true, err != nil)
	})
}

func TestAFailedChangeDoesNotKeepALeaverIn(t *testing.T) {
	inBubble(t, sandbox.Generated(5), func(t *testing.T, r *rig) {
		p := r.plan(unguarded, plan.Row{Email: user(1), Surname: "New", Status: plan.Suspended})
		r.server.Force(profileRoute, sandbox.UnknownTag, 1)
		expect(t, "outcome", plan.Partial, r.apply(p)[0].Outcome)
		expect(t, "status", sandbox.Suspended, people(r.server.Members())[user(1)].Status)
	})
}

func TestAHireIsNotSentWithoutALicence(t *testing.T) {
	config := sandbox.Generated(5)
	config.Licenses = 5
	inBubble(t, config, func(t *testing.T, r *rig) {
		p := r.plan(unguarded, append(hires(2, ""), plan.Row{Email: user(1), Status: plan.Removed}, plan.Row{Email: user(2), Status: plan.Removed})...)
		r.check(r.runSpied(p, 8, spy{before: func(writes []plan.Write) error {
			if writes[0].MemberID == p.Entries[2].MemberID {
				return &apiclient.Error{Kind: apiclient.Refused, Tag: "member_is_transfer_destination"}
			}
			return nil
		}}))
		expect(t, "outcomes", []string{"done", "failed no_license", "failed member_is_transfer_destination", "done"}, outcomes(r.lines()))
	})
}

func TestASlowJobHoldsNoWorkerAndNoOtherStep(t *testing.T) {
	config := sandbox.Generated(30)
	config.JobTime = 2 * time.Second
	inBubble(t, config, func(t *testing.T, r *rig) {
		r.server.Force(removeRoute, sandbox.SlowJob, 1)
		p := r.plan(unguarded, append(renames(20), plan.Row{Email: user(25), Status: plan.Removed})...)
		start := time.Now()
		r.check(r.runSpied(p, 1, spy{before: func([]plan.Write) error { return nil }}))
		lines := r.lines()
		expect(t, "the last rename ended within 4 s", true, lines[19].FinishedAt.Sub(start) < 4*time.Second)
		expect(t, "the removal took 100 s", true, lines[20].FinishedAt.Sub(start) >= 100*time.Second)
		expect(t, "under 30 polls", true, r.server.Stats().Calls[removeRoute+"/job_status/get"] < 30)
	})
}

func TestAFilesRecipientChangesAddressOnlyAfterTheTransfer(t *testing.T) {
	config := sandbox.Generated(5)
	config.Jobs = true
	inBubble(t, config, func(t *testing.T, r *rig) {
		lines := r.apply(r.plan(unguarded, plan.Row{Email: user(1), NewEmail: "one@example.com"}, plan.Row{Email: user(2), Status: plan.Removed, TransferTo: user(1)}))
		expect(t, "outcomes", []string{"done", "done"}, outcomes(lines))
		expect(t, "the address changed last", true, lines[0].FinishedAt.After(lines[1].FinishedAt))
	})
}

func TestWritesInDoubt(t *testing.T) {
	hire, leaver := plan.Row{Email: "hire@example.com"}, plan.Row{Email: user(1), Status: plan.Removed}
	transfer := plan.Row{Email: user(1), Status: plan.Removed, TransferTo: user(2)}
	for name, test := range map[string]struct {
		row   plan.Row
		route string
		fault sandbox.Fault
		times int
		want  string
		sends int
	}{
		"an add that happened is not sent again":   {hire, addRoute, sandbox.Error500After, 1, "done", 1},
		"an add that did not happen is":            {hire, addRoute, sandbox.DropBefore, 1, "done", 2},
		"a hang":                                   {hire, addRoute, sandbox.HangAfter, 1, "done", 1},
		"a failed job is tried again":              {hire, addRoute, sandbox.FailedJob, 1, "done", 2},
		"a job that always fails fails its row":    {hire, addRoute, sandbox.FailedJob, 99, "failed job_failed", 8},
		"a removal that happened":                  {leaver, removeRoute, sandbox.CutOff, 1, "done", 1},
		"a job's internal error is checked":        {leaver, removeRoute, sandbox.JobErrorAfter, 1, "done", 1},
		"a transfer whose answer was lost":         {transfer, removeRoute, sandbox.DropAfter, 1, "partial transfer_unconfirmed", 1},
		"a transfer that never left is sent again": {transfer, removeRoute, sandbox.Error503Before, 1, "done", 2},
	} {
		t.Run(name, func(t *testing.T) {
			inBubble(t, sandbox.Generated(5), func(t *testing.T, r *rig) {
				r.server.Force(test.route, test.fault, test.times)
				expect(t, "outcome", []string{test.want}, outcomes(r.apply(r.plan(unguarded, test.row))))
				expect(t, "sends", test.sends, r.server.Stats().Calls[test.route])
			})
		})
	}
}

func TestARemovalWhoseSlowJobWasLostIsWaitedFor(t *testing.T) {
	for jobTime, resent := range map[time.Duration]int{5 * time.Second: 0, time.Minute: 1} {
		config := sandbox.Generated(5)
		config.Jobs, config.JobTime = true, jobTime
		inBubble(t, config, func(t *testing.T, r *rig) {
			r.server.Force(removeRoute, sandbox.DropAfter, 1)
			lines := r.apply(r.plan(unguarded, plan.Row{Email: user(1), Status: plan.Removed, TransferTo: user(2)}))
			stats := r.server.Stats()
			expect(t, "outcome", []string{"partial transfer_unconfirmed"}, outcomes(lines))
			expect(t, "transfers, and requests refused", []int{1, resent}, []int{stats.Transfers[user(1)], stats.SecondTransfers[user(1)]})
		})
	}
}

func TestAFormerMembersTransferWhoseAnswerWasLostIsWaitedFor(t *testing.T) {
	const route = "/2/team/members/move_former_member_files"
	for jobTime, resent := range map[time.Duration]bool{5 * time.Second: false, time.Minute: true} {
		config := sandbox.Generated(5)
		config.Jobs, config.JobTime = true, jobTime
		inBubble(t, config, func(t *testing.T, r *rig) {
			r.apply(r.plan(unguarded, plan.Row{Email: user(1), Status: plan.Removed}))
			r.server.Force(route, sandbox.DropAfter, 1)
			opts := unguarded
			opts.TransferFormer = true
			lines := r.apply(r.plan(opts, plan.Row{Email: user(1), Status: plan.Removed, TransferTo: user(2)}))
			stats := r.server.Stats()
			expect(t, "outcome", []string{"done"}, outcomes(lines))
			expect(t, "transfers", 1, stats.Transfers[user(1)])
			expect(t, "sent again", resent, stats.Calls[route] > 1)
		})
	}
}

func TestAnUnknownTagIsNeverTakenForSuccess(t *testing.T) {
	for seed := range 10 {
		s := newScenario(seeded(seed))
		s.config.Seed = uint64(seed)
		inBubble(t, s.config, func(t *testing.T, r *rig) {
			p := r.plan(s.opts, s.roster.Rows...)
			r.server.SetFaults(sandbox.Faults{Rate: 0.3, Kinds: []sandbox.Fault{sandbox.UnknownTag}})
			stopped := r.run(t.Context(), p)
			r.server.SetFaults(sandbox.Faults{})
			if stopped != nil { // on a read that was refused
				r.check(r.resume())
			}
			lines := r.lines()
			opts := s.opts
			opts.SkipInvalid, opts.Guards.ExceedLicenses = true, true
			for i, again := range r.plan(opts, s.roster.Rows...).Lines(nil) {
				if lines[i].Outcome == plan.Done && again.Outcome == plan.Planned {
					t.Errorf("seed %d: reported done, but still to do: %+v", seed, again)
				}
			}
		})
	}
}

func TestAnOutageStopsTheRunInsteadOfFailingRows(t *testing.T) {
	for name, start := range map[string]func(*rig){
		"everything fails": func(r *rig) {
			r.server.SetFaults(sandbox.Faults{Rate: 1, Kinds: []sandbox.Fault{sandbox.Error503Before}})
		},
		"only writes fail": func(r *rig) { r.server.Force(profileRoute, sandbox.Error500Before, 1000) },
	} {
		t.Run(name, func(t *testing.T) {
			inBubble(t, sandbox.Generated(500), func(t *testing.T, r *rig) {
				p := r.plan(unguarded, renames(400)...)
				start(r)
				if err := r.run(t.Context(), p); err == nil {
					t.Fatal("the run ended without an error")
				}
				expect(t, "outcomes", slices.Repeat([]string{"pending"}, 400), outcomes(r.lines()))
				tried := slices.DeleteFunc(r.read().Results, func(r plan.Result) bool { return r.Outcome == "" })
				expect(t, "fewer than 30 steps were tried", true, len(tried) < 30)
			})
		})
	}
}

func TestAMissingScopeStopsTheRun(t *testing.T) {
	config := sandbox.Generated(20)
	config.Scopes = []string{"team_info.read", "members.read"}
	inBubble(t, config, func(t *testing.T, r *rig) {
		if err := r.run(t.Context(), r.plan(unguarded, renames(15)...)); err == nil || !strings.Contains(err.Error(), "members.write") {
			t.Errorf("got %v, want the scope's name", err)
		}
		expect(t, "results", make([]plan.Result, 15), r.read().Results)
	})
}

// interrupt runs a plan until 150 ms in: two rounds of calls have left by then.
func (r *rig) interrupt(p *plan.Plan) {
	ctx, cancel := context.WithCancel(context.Background())
	time.AfterFunc(150*time.Millisecond, cancel)
	if err := r.run(ctx, p); !errors.Is(err, context.Canceled) {
		r.t.Fatalf("got %v, want an interruption", err)
	}
}

func TestAnInterruptedRunFinishesItsCallsAndResumesWithoutTheStale(t *testing.T) {
	inBubble(t, sandbox.Generated(40), func(t *testing.T, r *rig) {
		r.interrupt(r.plan(unguarded, renames(30)...))
		want := slices.Concat(slices.Repeat([]string{"done"}, 16), slices.Repeat([]string{"pending"}, 14))
		expect(t, "outcomes when interrupted", want, outcomes(r.lines()))

		r.server.Edit(user(29), func(m *sandbox.Member) { m.Surname = "New" })
		r.server.Edit(user(30), func(m *sandbox.Member) { m.Role = "Billing" })
		r.check(r.resume())
		expect(t, "outcomes when resumed", append(slices.Repeat([]string{"done"}, 28), "done already_done", "failed stale"), outcomes(r.lines()))
		expect(t, "writes", 28, r.server.Stats().Writes)
	})
}

func TestAJobStillRunningAtResumeIsPolled(t *testing.T) {
	inBubble(t, sandbox.Generated(5), func(t *testing.T, r *rig) {
		r.server.Force(removeRoute, sandbox.SlowJob, 1)
		r.interrupt(r.plan(unguarded, plan.Row{Email: user(1), Status: plan.Removed, TransferTo: user(2)}))
		r.check(r.resume())
		expect(t, "outcome", []string{"done"}, outcomes(r.lines()))
		expect(t, "writes", 1, r.server.Stats().Writes)
	})
}

func TestAJobThatEndedMeanwhileDoesNotHideAChangeFromResume(t *testing.T) {
	for name, test := range map[string]struct {
		row   plan.Row
		route string
		fault sandbox.Fault
		want  string
	}{
		"a removal that failed": {plan.Row{Email: user(1), Status: plan.Removed}, removeRoute, sandbox.FailedJob, "failed stale"},
		"an add before a grant": {plan.Row{Email: "hire@example.com", AdminRole: "admin"}, addRoute, sandbox.SlowJob, "partial stale"},
	} {
		t.Run(name, func(t *testing.T) {
			inBubble(t, sandbox.Generated(5), func(t *testing.T, r *rig) {
				r.server.Force(test.route, test.fault, 1)
				r.interrupt(r.plan(unguarded, test.row))
				r.server.FinishJobs()
				r.server.Edit(test.row.Email, func(m *sandbox.Member) { m.Email = "other@example.com" })
				r.check(r.resume())
				expect(t, "outcome", []string{test.want}, outcomes(r.lines()))
				expect(t, "writes", 1, r.server.Stats().Writes)
			})
		})
	}
}

func TestARecoveryBringsBackOnlyWhatTheRowWants(t *testing.T) {
	for _, restores := range []bool{false, true} {
		config := sandbox.Demo()
		config.RecoveryRestores = restores
		inBubble(t, config, func(t *testing.T, r *rig) {
			const hannah = "hannah.weber@example.com"
			r.apply(r.plan(unguarded, plan.Row{Email: hannah, Status: plan.Removed}))
			back, opts := plan.Row{Email: hannah, GivenName: "Hannah", Status: plan.Active, Groups: "Support; Book Club", OwnsGroups: "none"}, unguarded
			opts.ExactGroups = true
			expect(t, "outcome", []string{"done"}, outcomes(r.apply(r.plan(opts, back))))
			expect(t, "a second plan", []string{"unchanged"}, outcomes(r.plan(opts, back).Lines(nil)))
		})
	}
}

func TestUndoLeavesAloneWhoeverChangedAroundARecovery(t *testing.T) {
	inBubble(t, sandbox.Demo(), func(t *testing.T, r *rig) {
		const lee = "lee.park@example.com"
		r.apply(r.plan(unguarded, plan.Row{Email: lee, Status: plan.Removed}))
		removal := r.dir
		r.apply(r.plan(unguarded, plan.Row{Email: lee, GivenName: "Lee", Status: plan.Active}))
		r.server.Edit(lee, func(m *sandbox.Member) { m.Role = "Billing" })
		expect(t, "undoing the recovery", []string{"skipped changed_since"}, outcomes(r.undo().Lines(nil)))

		r.server.Edit(lee, func(m *sandbox.Member) { m.Email = "other@example.com" })
		r.apply(r.plan(unguarded, plan.Row{Email: "other@example.com", Status: plan.Removed}))
		r.dir = removal
		expect(t, "undoing the first removal", []string{"skipped changed_since"}, outcomes(r.undo().Lines(nil)))
	})
}

func TestResumeRefusesAnotherTeam(t *testing.T) {
	inBubble(t, sandbox.Generated(40), func(t *testing.T, r *rig) {
		r.interrupt(r.plan(unguarded, renames(30)...))
		config := sandbox.Generated(40)
		config.TeamID = "dbtid:other"
		other := newRig(t, config)
		other.dir = r.dir
		if _, refused := errors.AsType[*executor.RefusedError](other.resume()); !refused || other.server.Stats().Writes > 0 {
			t.Error("the run went on against another team")
		}
	})
}

func TestResumeSparesTheAdminWhoIsSignedInNow(t *testing.T) {
	config := sandbox.Generated(40)
	config.Members[30].Role = sandbox.TopRole
	inBubble(t, config, func(t *testing.T, r *rig) {
		r.interrupt(r.plan(unguarded, append(renames(29), plan.Row{Email: user(30), AdminRole: "member"})...))
		config.SignedIn = user(30)
		other := newRig(t, config)
		other.dir = r.dir
		other.check(other.resume())
		expect(t, "outcome", "failed protected", outcomes(other.lines())[29])
	})
}

func TestUndoOfACrashedRunReversesWhatReallyHappened(t *testing.T) {
	for n := 1; n < 40; n += 3 {
		s := mixedScenario()
		s.config.Jobs = false
		inBubble(t, s.config, func(t *testing.T, r *rig) {
			want := people(r.server.Members())
			r.crash(r.create(r.plan(s.opts, s.roster.Rows...)), n, seeded(n), executor.Run)
			r.dropTransferred(want)
			r.apply(r.undo())
			expect(t, fmt.Sprint("the team after a crash at record ", n), want, people(r.server.Members()))
		})
	}
}

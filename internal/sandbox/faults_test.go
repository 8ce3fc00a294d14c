package sandbox_test

import (
	"slices"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"github.com/rosterbox/rosterbox/internal/sandbox"
)

func TestFaultsSayNothingOfWhetherTheWriteHappened(t *testing.T) {
	for _, tt := range []struct {
		fault    sandbox.Fault
		want     string
		happened bool
		takes    time.Duration
	}{
		{sandbox.ThrottleJSON, "429", false, 0},
		{sandbox.ThrottleText, "429", false, 0},
		{sandbox.ThrottleEmpty, "429", false, 0},
		{sandbox.Error500Before, "500", false, 0},
		{sandbox.Error500After, "500", true, 0},
		{sandbox.Error503Before, "503", false, 0},
		{sandbox.Error503After, "503", true, 0},
		{sandbox.DropBefore, "broken", false, 0},
		{sandbox.DropAfter, "broken", true, 0},
		{sandbox.CutOff, "broken", true, 0},
		{sandbox.HangBefore, "broken", false, time.Minute},
		{sandbox.HangAfter, "broken", true, time.Minute},
		{sandbox.UnknownTag, "409 sandbox_future_tag", false, 0},
	} {
		t.Run(string(tt.fault), func(t *testing.T) {
			synctest.Test(t, func(t *testing.T) {
				c := start(t, sandbox.Demo())
				c.Force("/2/team/members/suspend", tt.fault, 1)
				began := time.Now()
				a := c.post("members/suspend", about("lee.park"))
				same(t, tt.want, a.outcome())
				same(t, tt.takes, time.Since(began))
				same(t, tt.want == "429", a.header.Get("Retry-After") == "1")
				same(t, tt.happened, c.member("lee.park").Status == sandbox.Suspended)
				c.ok("members/suspend", about("ana.diaz"))
			})
		})
	}
}

func TestJobFaults(t *testing.T) {
	for _, tt := range []struct {
		fault    sandbox.Fault
		poll     string
		happened bool
	}{
		{sandbox.FailedJob, "failed", false},
		{sandbox.JobErrorBefore, "internal_error", false},
		{sandbox.JobErrorAfter, "internal_error", true},
		{sandbox.SlowJob, "in_progress", false},
		{sandbox.Rename, "complete", true},
	} {
		t.Run(string(tt.fault), func(t *testing.T) {
			synctest.Test(t, func(t *testing.T) {
				c := start(t, sandbox.Demo(), withJobs)
				c.Force("/2/team/members/add_v2", tt.fault, 1)
				job := c.ok("members/add_v2", hires("mia")).at("async_job_id")
				time.Sleep(2 * time.Second)
				a := c.post("members/add/job_status/get_v2", "{'async_job_id':'%s'}", job)
				same(t, tt.poll, a.at(".tag")+a.at("error/.tag"))
				same(t, tt.happened, c.member("mia").Status == sandbox.Invited)
			})
		})
	}
}

func TestUnknownTagInAnAddFailsOnePerson(t *testing.T) {
	c := start(t, sandbox.Demo())
	c.Force("/2/team/members/add_v2", sandbox.UnknownTag, 1)
	address := c.ok("members/add_v2", hires("a", "b", "c")).at("complete/*/sandbox_future_tag")
	invited := c.Stats().Invitations
	same(t, []int{2, 0}, []int{len(invited), invited[address]})
}

func TestRenameIsCounted(t *testing.T) {
	c := start(t, sandbox.Demo())
	c.SetFaults(sandbox.Faults{Rate: 1, Kinds: []sandbox.Fault{sandbox.Rename}})
	c.ok("get_info", "")
	renamed := slices.DeleteFunc(c.Members(), func(m sandbox.Member) bool { return !strings.HasPrefix(m.Surname, "Renamed") })
	if len(renamed) != 1 {
		t.Fatalf("renamed: %v", renamed)
	}
	same(t, map[string]int{renamed[0].ID: 1}, c.Stats().Renames)
}

func TestBigPagesKeepFailingWhileSmallOnesWork(t *testing.T) {
	c := start(t, sandbox.Demo())
	c.SetFaults(sandbox.Faults{Rate: 0.3, Kinds: []sandbox.Fault{sandbox.BigPage}})
	var got string
	for range 40 {
		got += c.post("members/list_v2", "{'limit':101}").outcome() + " "
		c.ok("members/list_v2", "{'limit':100}")
	}
	if !strings.HasSuffix(got, "500 ") || strings.Contains(got, "500 200") {
		t.Errorf("want every page to fail after the first that does, got %s", got)
	}
	c.SetFaults(sandbox.Faults{})
	c.ok("members/list_v2", "{}")
}

func TestFaultsFollowTheSeed(t *testing.T) {
	run := func(seed uint64) (outcomes []string) {
		synctest.Test(t, func(t *testing.T) {
			c := start(t, sandbox.Demo(), func(cfg *sandbox.Config) { cfg.Seed, cfg.Faults.Rate = seed, 0.5 })
			for range 50 {
				outcomes = append(outcomes, c.post("get_info", "").outcome())
			}
		})
		return outcomes
	}
	same(t, run(1), run(1))
	same(t, false, slices.Equal(run(1), run(2)))
}

func TestForceRefusesAFaultThatCannotHappen(t *testing.T) {
	defer func() { same(t, true, recover() != nil) }()
	sandbox.New(sandbox.Demo()).Force("/2/team/get_info", sandbox.FailedJob, 1)
}

func TestRateLimitAndLatency(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		c := start(t, sandbox.Demo(), func(cfg *sandbox.Config) { cfg.Rate, cfg.Burst, cfg.Latency = 1, 2, 300*time.Millisecond })
		began := time.Now()
		var got []string
		for range 5 {
			got = append(got, c.post("get_info", "").outcome())
		}
		same(t, []string{"200", "200", "429", "429", "200"}, got)
		same(t, 1500*time.Millisecond, time.Since(began))
		stats := c.Stats()
		same(t, []int{3, 3, 2, 0}, []int{stats.Accepted, stats.Calls["/2/team/get_info"], stats.Throttled, stats.Writes})
	})
}

func TestListenServesLoopbackOnly(t *testing.T) {
	server := sandbox.New(sandbox.Demo())
	for _, addr := range []string{":0", "0.0.0.0:0", "8080"} {
		if end, err := server.Listen(addr); err == nil {
			end.Close()
			t.Errorf("listened on %q", addr)
		}
	}
	end, err := server.Listen("localhost:0")
	if err != nil {
		t.Fatal(err)
	}
	defer end.Close()
	c := &client{server, t, end, sandbox.DefaultToken}
	same(t, "Example Co", c.ok("get_info", "").at("name"))
}

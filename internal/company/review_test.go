package company

import (
	"bytes"
	"encoding/json"
	"slices"
	"strings"
	"testing"

	"github.com/rosterbox/rosterbox/internal/company/staff"
	"github.com/rosterbox/rosterbox/internal/sandbox"
)

// reviewLine is what the judge reads of `review --format json`.
type reviewLine struct {
	Row              int
	MemberID         string `json:"member_id"`
	Findings, Detail string
}

func (l reviewLine) has(findings ...string) bool {
	return slices.ContainsFunc(strings.Split(l.Findings, "+"), func(f string) bool { return slices.Contains(findings, f) })
}

func (o *office) review() (lines []reviewLine) {
	code, stdout, stderr := o.run(o.t, o.Today.Time(), o.Export(), "review", "-", "--format", "json", "--as-of", o.Today.String())
	if code != 0 {
		o.t.Fatalf("review: exit code %d\n%s", code, stderr)
	}
	for text := range bytes.Lines(stdout) {
		var l reviewLine
		if err := json.Unmarshal(text, &l); err != nil {
			o.t.Fatal(err)
		}
		lines = append(lines, l)
	}
	return lines
}

// The company is reviewed while its latest leavers still have access, and again
// after a night's run, whose removals are in the log.
func TestReviewJudgesNobodyByAnothersAccount(t *testing.T) {
	eachCorrectCompany(t, 2, func(t *testing.T, options staff.Options) {
		options.Logged = true
		o := newOffice(t, options)
		o.judgeReview("before the first night")
		o.runNight()
		o.judgeReview("after it")
	})
}

// judgedAsLeaverWrongly allows a rehire's earlier employment to be judged by the account that ended with it.
func (o *office) judgedAsLeaverWrongly(l reviewLine) bool {
	job := o.job(l.Row)
	latest := job.Of.Job()
	employedToday := latest.Start <= o.Today && latest.End >= o.Today
	return job.End >= o.Today && l.has("late", "on_time", "still_has_access") || employedToday && l.has("still_has_access")
}

// alarmedToday returns the people about whom today's plan raises an alarm.
func (o *office) alarmedToday() map[*staff.Person]bool {
	n, alarmed := &night{}, map[*staff.Person]bool{}
	_, n.plan = o.report(o.Export(), "plan")
	o.judgePlan(n)
	for _, f := range n.faults {
		alarmed[f.person] = true
	}
	return alarmed
}

func (o *office) judgeReview(when string) {
	team := &night{before: map[string]sandbox.Member{}}
	for _, m := range o.Team.Members() {
		team.before[m.ID] = m
	}
	fail := func(p *staff.Person, l reviewLine, what string) {
		var truth strings.Builder
		o.writeTruth(&truth, team, "the person", p)
		if owner := o.Owners[l.MemberID]; owner != nil && owner != p {
			o.writeTruth(&truth, team, "the account's owner", owner)
		}
		o.t.Errorf("%s, %s: %+v\n%s", when, what, l, &truth)
	}
	named, alarmed, judged, doubts := map[*staff.Person]bool{}, o.alarmedToday(), 0, 0
	for _, l := range o.review() {
		if l.Row == 0 {
			continue
		}
		p := o.job(l.Row).Of
		named[p] = named[p] || l.has("still_has_access", "may_have_access")
		// The log is complete, so every doubt is false. Only those of the plan may be in the review.
		if l.has("may_have_access", "no_evidence") {
			// A rehire may have had an account in an employment that HR's row has overwritten.
			unexplained := len(o.Accounts(p)) > 1 && strings.Contains(l.Detail, "after the end date")
			if doubts++; !alarmed[p] && !unexplained || shows("review") {
				fail(p, l, "could not be judged")
			}
			continue
		}
		if l.has("late") && o.job(l.Row).End < -staff.BacklogDays-1 {
			fail(p, l, "late, though IT ended the access on time")
		}
		if l.MemberID == "" {
			continue
		}
		if judged++; o.Owners[l.MemberID] != p {
			fail(p, l, "judged by another's account")
		} else if o.judgedAsLeaverWrongly(l) {
			fail(p, l, "a current employee is judged as a leaver")
		}
	}
	for _, p := range o.People {
		if o.Gone(p) && staff.HasAccess(p.Account) && !named[p] {
			fail(p, reviewLine{}, "a leaver with access is not named")
		}
	}
	if judged == 0 {
		o.t.Errorf("%s, nobody was judged", when)
	}
	o.t.Logf("%s: %d judged by an account, %d in doubt", when, judged, doubts)
}

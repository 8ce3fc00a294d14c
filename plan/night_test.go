package plan_test

import (
	"testing"
	"time"

	. "github.com/rosterbox/rosterbox/plan" //nolint:revive // The tables read better without the prefix.
)

func sueSuspendedOn(month time.Month, day int) func(*Team) {
	return func(t *Team) { member(t, "sue").SuspendedOn = time.Date(2026, month, day, 12, 0, 0, 0, time.UTC) }
}

func TestARemovalWaitsForTheLastDayAndForARehire(t *testing.T) {
	const waits = "skipped [removal_waits]"
	staged, january := Options{RemoveAfterDays: 30}, sueSuspendedOn(time.January, 5)
	row := func(name string, start, end Date) rows {
		return rows{{Email: at(name), Status: Removed, StartDate: start, EndDate: end}}
	}
	testRules(t, map[string]rule{
		"suspended for a leave, and left yesterday": {rows: row("sue", "", "2026-06-14"), opts: staged, team: january, want: lines{waits}, says: "due on 2026-07-14"},
		"left 30 days ago":                          {rows: row("sue", "2020-01-01", "2026-05-16"), opts: staged, team: january, want: lines{removal + " · suspended since 2026-01-05"}},
		"suspended long after the last day":         {rows: row("sue", "", "2026-01-01"), opts: staged, team: sueSuspendedOn(time.June, 1), want: lines{waits}, says: "due on 2026-07-01"},
		"a rehire stays suspended":                  {rows: row("sue", "2026-06-29", "2026-01-02"), opts: staged, team: january, want: lines{waits}, says: "starts again on 2026-06-29"},
		"also on their first day":                   {rows: row("sue", today, "2026-01-02"), opts: staged, team: january, want: lines{waits}},
		"a rehire is suspended without the flag":    {rows: row("cat", "2026-06-29", "2026-01-02"), want: lines{suspension + " [removal_waits]"}},
		"an offer that is withdrawn":                {rows: row("ivy", "2026-06-29", ""), want: lines{withdrawal}},
	})
}

func TestOnlySomeReturnersAreLetBack(t *testing.T) {
	const back, out = "unsuspend: suspended → active", "skipped [returner]"
	own := func(accepted bool, absent Status) Options {
		return Options{AllowReturners: true, OnlyOwnReturners: true, SuspendedByRun: func(*Member) bool { return accepted }, Absent: absent, Scope: lines{"@example.org"}}
	}
	refused := own(true, Suspended)
	refused.AllowReturners = false
	sue := rows{{Email: at("sue"), Status: Active}}
	testRules(t, map[string]rule{
		"whom a run suspended":                  {rows: sue, opts: own(true, ""), want: lines{back}},
		"not whom an admin suspended":           {rows: sue, opts: own(false, ""), want: lines{out}, says: "no run in --runs-dir"},
		"nobody is recovered":                   {rows: rows{{Email: at("rex"), ExternalID: "11", Status: Active}}, opts: own(true, ""), want: lines{out}},
		"a row without a status lets nobody in": {rows: rows{{Email: at("sue")}}, opts: own(true, ""), want: lines{"unchanged"}},
		"but not by an admin":                   {rows: rows{{Email: at("sue")}}, opts: own(false, Suspended), want: lines{"unchanged"}},
		"without the flag, that is a warning":   {rows: rows{{Email: at("sue")}}, opts: refused, want: lines{"unchanged [returner]"}, says: "--allow-returners=own"},
		"unless absence is what suspends":       {rows: rows{{Email: at("sue")}}, opts: own(true, Suspended), want: lines{back}},
	})
	t.Run("those who stay locked out are a risk", func(t *testing.T) {
		team := newTeam()
		sueSuspendedOn(time.June, 1)(team)
		p := build(t, team, Options{Guards: Guards{Strict: true}}, sue[0], Row{Email: at("rex"), Status: Active})
		expect(t, lines{out, out}, gist(p))
		expect(t, []Risk{{
			Kind: RiskLockedOut, Headline: "2 people are active in the roster, and stay locked out",
			Message: "2 people are active in the roster, and stay locked out.",
			Cases:   []RiskCase{{Email: at("sue"), Detail: "suspended since 2026-06-01"}, {Entry: 1, Email: at("rex"), Detail: "removed, and can still be recovered"}},
		}}, p.Risks)
	})
}

func TestProtectStopsALateTransfer(t *testing.T) {
	const transfer = "transfer: removed earlier · files go to ann"
	rex := rows{{Email: at("rex"), Status: Removed, TransferTo: at("ann")}}
	protect := func(rules ...string) Options { return Options{TransferFormer: true, Guards: Guards{Protect: rules}} }
	testRules(t, map[string]rule{
		"by address":        {rows: rex, opts: protect(at("rex")), want: lines{"invalid [protected]"}},
		"by domain":         {rows: rex, opts: protect("@example.com"), want: lines{"invalid [protected]"}},
		"a typo is refused": {rows: rex, opts: protect(at("rexx")), want: lines{transfer, "refused bad_protect"}},
		"someone else":      {rows: rex, opts: protect(at("ann")), want: lines{transfer}},
	})
	t.Run("also when it is added to a stopped run", func(t *testing.T) {
		p := build(t, newTeam(), protect(), rex...)
		p.Guards.Protect = lines{at("rex")}
		expect(t, CodeProtected, p.Resume(make([]Result, 1), newTeam(), nil).Results[0].Code)
	})
}

func TestARecipientWhoIsLeavingGetsAWarning(t *testing.T) {
	const staging, toDan = suspension + " [removal_waits]", "remove: files go to dan · devices wiped"
	staged, cat := Options{RemoveAfterDays: 30}, Row{Email: at("cat"), Status: Removed, TransferTo: at("dan")}
	notice := Row{Email: at("dan"), Status: Active, EndDate: "2026-06-30"}
	testRules(t, map[string]rule{
		"a last day to come":            {rows: rows{cat, notice}, want: lines{toDan + " [recipient_leaving]", "unchanged"}, says: "2026-06-30"},
		"already at the suspension":     {rows: rows{cat, notice}, opts: staged, want: lines{staging + " [recipient_leaving]", "unchanged"}},
		"leaving in the same plan":      {rows: rows{cat, leaver("dan")}, opts: staged, want: lines{staging + " [recipient_leaving]", staging}},
		"one who stays is no concern":   {rows: rows{cat, {Email: at("dan"), Status: Active}}, opts: staged, want: lines{staging, "unchanged"}},
		"nor one whose date has passed": {rows: rows{cat, {Email: at("dan"), StartDate: "2025-01-01", EndDate: "2020-01-01"}}, want: lines{toDan, "unchanged"}},
	})
}

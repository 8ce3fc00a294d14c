package review

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"iter"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"time"
	_ "time/tzdata" // for machines without zone files

	"github.com/google/go-cmp/cmp"

	"github.com/rosterbox/rosterbox/apiclient"
	"github.com/rosterbox/rosterbox/plan"
)

// march reads "10 17:00", a day of March 2026 and a time in UTC.
func march(text string) time.Time {
	at, err := time.Parse("2006-01-2 15:04", "2026-03-"+text)
	if err != nil {
		panic(err)
	}
	return at
}

// happened reads "10 17:00 active>suspended", "10 17:00 sign-in" or "10 17:00 device" as an event about Lee.
func happened(text string) apiclient.Event {
	cut := strings.LastIndex(text, " ")
	e := apiclient.Event{
		Time: march(text[:cut]), Type: apiclient.EventSignIn, TargetID: "dbmid:lee",
		Participants: []apiclient.Participant{{Name: "lee@example.com", MemberID: "dbmid:lee", ExternalID: "7"}},
	}
	if text[cut+1:] == "device" {
		e.Type = eventDeviceLink
	}
	if from, to, ok := strings.Cut(text[cut+1:], ">"); ok {
		e.Type, e.Details = apiclient.EventStatusChange, json.RawMessage(fmt.Sprintf(`{"previous_value":{".tag":%q},"new_value":{".tag":%q}}`, from, to))
	}
	return e
}

func logOf(events []apiclient.Event) Log {
	return func(f apiclient.EventFilter) iter.Seq2[apiclient.Event, error] {
		return func(yield func(apiclient.Event, error) bool) {
			for _, e := range events {
				if e.Type == f.Type && !e.Time.Before(f.Since) && !yield(e, nil) {
					return
				}
			}
		}
	}
}

func lee(status plan.Status) plan.Member {
	return plan.Member{ID: "dbmid:lee", Status: status, Profile: plan.Profile{Email: "lee@example.com", ExternalID: "7", GivenName: "Lee", Surname: "Park"}}
}

func options() Options {
	return Options{Match: plan.Options{AsOf: "2026-03-30"}, Within: 24 * time.Hour, Now: march("30 12:00")}
}

func reviewOf(t *testing.T, rows []plan.Row, members []plan.Member, events []apiclient.Event, opts Options) *Report {
	t.Helper()
	r, err := Access(&plan.Roster{Rows: rows}, &plan.Team{Whole: true, Members: members}, logOf(events), opts)
	if err != nil {
		t.Fatal(err)
	}
	return r
}

// brief is a line's findings, and its delay if it has one.
func brief(l Line) string {
	text := strings.Trim(fmt.Sprint(l.Findings), "[]")
	if hours, known := l.DelayHours(); known {
		text += fmt.Sprint(" ", hours)
	}
	return text
}

// Lee's last day is 10 March, so by default access must end by midnight on the 12th.
func TestALeaversVerdict(t *testing.T) {
	const unlisted, files = plan.Status(""), " files_not_transferred"
	for _, tt := range []struct {
		name             string
		status           plan.Status
		suspendedOn, log string
		want             string
	}{
		{"active", plan.Active, "", "", "still_has_access"},
		{"invited", plan.Invited, "", "", "still_has_access"},
		{"a status that is new", "frozen", "", "", "still_has_access"},
		{"unsuspended again", plan.Active, "", "10 17:00 active>suspended, 13 09:00 suspended>active", "still_has_access"},
		{"before the day was over", plan.Suspended, "10 17:00", "10 17:00 active>suspended, 10 09:00 sign-in", "on_time 0"},
		{"at the deadline", plan.Removed, "", "12 00:00 active>removed", "on_time" + files + " 24"},
		{"a minute after it", plan.Removed, "", "12 00:01 active>removed", "late" + files + " 24.1"},
		{"suspended in time, removed later", plan.Removed, "", "11 02:00 active>suspended, 25 09:00 suspended>removed", "on_time" + files + " 2"},
		{"suspended and removed in one second", plan.Removed, "", "13 00:00 active>suspended, 13 00:00 suspended>removed", "late" + files + " 48"},
		{"suspended twice", plan.Suspended, "20 00:00", "10 17:00 active>suspended, 13 09:00 suspended>active, 20 00:00 active>suspended", "late 216"},
		{"the log lacks the second suspension", plan.Suspended, "20 00:00", "10 17:00 active>suspended", "late 216"},
		{"the log lacks the last removal", plan.Removed, "", "10 17:00 active>suspended, 13 09:00 suspended>active", "no_evidence"},
		{"recovered as suspended", plan.Suspended, "15 00:00", "10 17:00 active>suspended, 14 00:00 suspended>removed, 15 00:00 removed>suspended", "on_time 0"},
		{"suspended before the log", plan.Suspended, "11 06:00", "", "on_time 6"},
		{"suspended, and nothing says when", plan.Suspended, "", "", "no_evidence"},
		{"removed before the log", plan.Removed, "", "", "no_evidence"},
		{"the log has only the removal", plan.Removed, "", "25 09:00 suspended>removed", "no_evidence" + files},
		{"only the removal, and in time", plan.Removed, "", "11 09:00 suspended>removed", "on_time" + files},
		{"no earlier status", plan.Removed, "", "25 00:00 >removed", "no_evidence" + files},
		{"no earlier status, but an earlier event", plan.Removed, "", "1 00:00 invited>active, 13 00:00 >removed", "late" + files + " 48"},
		{"no earlier status, but a sign-in", plan.Removed, "", "20 00:00 sign-in, 25 00:00 >removed", "late signed_in_after_end" + files},
		{"signed in within the time allowed", plan.Suspended, "11 10:00", "11 08:00 sign-in, 9 08:00 sign-in", "signed_in_after_end on_time 10"},
		{"signed in after the logged end", plan.Removed, "", "10 17:00 active>suspended, 20 08:00 sign-in", "late signed_in_after_end"},
		{"an invitation withdrawn", plan.Removed, "", "11 01:00 invited>removed", "on_time 1"},
		{"an invitation that became not_joined", plan.Removed, "", "1 09:00 not_joined>invited, 11 01:00 invited>not_joined", "on_time 1"},
		{"the same, and known only to the log", unlisted, "", "14 00:00 invited>not_joined", "late 72"},
		{"linked a device", plan.Suspended, "11 10:00", "11 08:00 device, 9 08:00 sign-in", "signed_in_after_end on_time 10"},
		{"known only to the log", unlisted, "", "13 00:00 active>removed", "late" + files + " 48"},
		{"moved to another team", unlisted, "", "11 01:00 active>moved_to_another_team", "on_time 1"},
		{"unknown", unlisted, "", "", "not_on_team"},
	} {
		t.Run(tt.name, func(t *testing.T) {
			var events []apiclient.Event
			for text := range strings.SplitSeq(tt.log, ", ") {
				if text != "" {
					events = append(events, happened(text))
				}
			}
			random := rand.New(rand.NewPCG(1, 2))
			for range 6 {
				random.Shuffle(len(events), func(i, j int) { events[i], events[j] = events[j], events[i] })
				members := []plan.Member{lee(tt.status)}
				if tt.status == unlisted {
					members = nil
				} else if tt.suspendedOn != "" {
					members[0].SuspendedOn = march(tt.suspendedOn)
				}
				row := plan.Row{Number: 2, Email: "lee@example.com", Status: plan.Removed, EndDate: "2026-03-10"}
				if l := reviewOf(t, []plan.Row{row}, members, events, options()).Lines[0]; brief(l) != tt.want {
					t.Fatalf("got %q, want %q: %s", brief(l), tt.want, l.Detail())
				}
			}
		})
	}
}

// The row has another given name than the account, and no date speaks for the match.
func TestAClosedAccountThatMayBeAnothersBlamesNobody(t *testing.T) {
	for log, want := range map[string]string{
		"10 17:00 active>removed":                   "on_time",
		"1 17:00 active>removed":                    "not_on_team",
		"20 17:00 active>removed":                   "no_evidence",
		"11 09:00 sign-in, 11 17:00 active>removed": "no_evidence",
		"9 09:00 sign-in":                           "no_evidence",
	} {
		var events []apiclient.Event
		for text := range strings.SplitSeq(log, ", ") {
			events = append(events, happened(text))
		}
		row := plan.Row{Number: 2, Email: "lee@example.com", GivenName: "Jiwoo", Surname: "Park", Status: plan.Removed, StartDate: "2026-03-05", EndDate: "2026-03-10"}
		r := reviewOf(t, []plan.Row{row}, []plan.Member{lee(plan.Removed)}, events, options())
		l := r.Lines[0]
		if brief(l) != want || l.MemberID != "" || r.Rows.Leavers != 1 || (len(l.Answers) > 0) != l.Unjudged() {
			t.Errorf("%s: got %+v, want %s", log, l, want)
		}
	}
}

func TestADayEndsInTheReviewersZone(t *testing.T) {
	for _, tt := range []struct {
		zone    string
		lastDay plan.Date
		ended   time.Time
		want    string
	}{
		{"UTC", "2026-03-10", march("12 03:00"), "late 27"},
		{"America/Los_Angeles", "2026-03-10", march("12 03:00"), "on_time 20"},
		{"Asia/Tokyo", "2026-03-10", march("11 16:00"), "late 25"},
		// In Havana, 8 March begins at 01:00, which is 05:00 UTC.
		{"America/Havana", "2026-03-07", march("8 06:00"), "on_time 1"},
	} {
		zone, err := time.LoadLocation(tt.zone)
		if err != nil {
			t.Fatal(err)
		}
		opts, m := options(), lee(plan.Suspended)
		opts.Now, m.SuspendedOn = opts.Now.In(zone), tt.ended
		row := plan.Row{Number: 2, Email: m.Email, Status: plan.Removed, EndDate: tt.lastDay}
		if got := brief(reviewOf(t, []plan.Row{row}, []plan.Member{m}, nil, opts).Lines[0]); got != tt.want {
			t.Errorf("%s: got %q, want %q", tt.zone, got, tt.want)
		}
	}
}

func TestNothingHidesAnAccountPastItsLastDay(t *testing.T) {
	ended := plan.Row{Number: 2, Email: "lee@example.com", EndDate: "2026-03-10"}
	filtered, unknown, again := ended, ended, ended
	filtered.Status, filtered.Skip = plan.Active, plan.CodeFiltered
	unknown.Problems = []plan.Problem{{Field: plan.FieldStatus, Code: plan.CodeUnknownStatus}}
	again.Number, again.EndDate = 3, "2026-03-11"
	for name, rows := range map[string][]plan.Row{"a filter": {filtered}, "an unknown status": {unknown}, "two end dates": {ended, again}} {
		if lines := reviewOf(t, rows, []plan.Member{lee(plan.Active)}, nil, options()).Lines; len(lines) == 0 || brief(lines[0]) != "still_has_access" {
			t.Errorf("%s: got %+v", name, lines)
		}
	}
}

func TestAMembersFindingsBeginOnTheDay(t *testing.T) {
	var members []plan.Member
	for _, days := range []int{29, 30, 89, 90} {
		m := plan.Member{ID: fmt.Sprint(days), Status: plan.Invited, InvitedOn: march("30 23:00").AddDate(0, 0, -days)}
		if m.Email = m.ID + "@example.com"; days > 30 {
			m.Status, m.SuspendedOn, m.InvitedOn = plan.Suspended, m.InvitedOn, time.Time{}
		}
		members = append(members, m)
	}
	members = append(members, lee(plan.Suspended))
	var got []string
	for _, l := range reviewOf(t, []plan.Row{{Number: 2, Email: "lee@example.com"}}, members, nil, options()).Lines {
		got = append(got, l.MemberID+" "+brief(l))
	}
	want := []string{"29 not_in_roster", "30 not_in_roster stale_invitation", "89 not_in_roster", "90 not_in_roster long_suspended"}
	if diff := cmp.Diff(want, got); diff != "" {
		t.Error(diff)
	}
}

// eachMuddle draws rosters from few people, so that rows repeat, clash and go astray.
func eachMuddle(test func(rows []plan.Row, members []plan.Member)) {
	random := rand.New(rand.NewPCG(13, 3))
	pick := func(words ...string) string { return words[random.IntN(len(words))] }
	person := func(i int) plan.Profile {
		return plan.Profile{Email: fmt.Sprintf("p%d@example.com", i), ExternalID: fmt.Sprint(100 + i), GivenName: strings.Repeat(string(rune('a'+i)), 4)}
	}
	for range 600 {
		var members []plan.Member
		for i := range 6 {
			members = append(members, plan.Member{ID: fmt.Sprint("dbmid:", i), Profile: person(i), Status: plan.Status(pick("active", "active", "invited", "suspended", "removed"))})
		}
		rows := make([]plan.Row, 1+random.IntN(9))
		for i := range rows {
			p := person(random.IntN(8))
			rows[i] = plan.Row{
				Number: i + 2, Email: pick(p.Email, p.Email, "", "bad"), ExternalID: pick(p.ExternalID, "", "101"), GivenName: pick(p.GivenName, ""),
				Status: plan.Status(pick("", "active", "removed", "suspended")), Skip: plan.Code(pick("", "", "", "filtered")),
				StartDate: plan.Date(pick("", "2024-01-01", "2026-03-20", "2026-09-01")), EndDate: plan.Date(pick("", "2026-03-10", "2026-06-30")),
			}
		}
		test(rows, members)
	}
}

func TestTotalsAlwaysReconcile(t *testing.T) {
	eachMuddle(func(rows []plan.Row, members []plan.Member) {
		r, outcomes := reviewOf(t, rows, members, nil, options()), 0
		for _, f := range []Finding{StillHasAccess, Late, MayHaveAccess, OnTime, NoEvidence, NotOnTeam} {
			outcomes += r.CountIf(func(l Line) bool { return l.Outcome() == f })
		}
		onTheTeam := slices.DeleteFunc(members, func(m plan.Member) bool { return m.Status == plan.Removed })
		want := []int{len(rows), r.Rows.Leavers, len(onTheTeam), r.Members.NotInRoster}
		got := []int{r.Rows.Leavers + r.Rows.Staying + r.Rows.Unclear + r.Rows.Repeats + r.Rows.LeftOut, outcomes, r.Members.Total, r.Count(NotInRoster)}
		if !slices.Equal(want, got) || r.Members.Others < 0 {
			t.Fatalf("got %v, want %v, from %+v", got, want, rows)
		}
	})
}

func TestNoLeaverWhomAPlanNamesIsMissing(t *testing.T) {
	named := 0
	eachMuddle(func(rows []plan.Row, members []plan.Member) {
		p, err := plan.Build(&plan.Roster{Rows: rows}, &plan.Team{Whole: true, Members: slices.Clone(members)}, options().Match)
		if err != nil {
			t.Fatal(err)
		}
		r := reviewOf(t, rows, members, nil, options())
		for _, risk := range p.Risks {
			if risk.Kind != plan.RiskMayHaveAccess && risk.Kind != plan.RiskDoubtfulMatch {
				continue
			}
			for _, c := range risk.Cases {
				named++
				e := p.Entries[c.Entry]
				if !slices.ContainsFunc(r.Lines, func(l Line) bool { return l.Row == e.Row || l.Alarming() && l.MemberID == e.MemberID }) {
					t.Fatalf("the review lacks row %d (%s: %s) of %+v\nand %+v", e.Row, risk.Kind, c.Detail, rows, members)
				}
			}
		}
	})
	if named < 100 {
		t.Errorf("the plans named only %d rows", named)
	}
}

func TestALogThatFailsGivesNoReview(t *testing.T) {
	for _, failing := range []string{apiclient.EventStatusChange, apiclient.EventSignIn, eventDeviceLink, eventLinkDisable} {
		log := func(f apiclient.EventFilter) iter.Seq2[apiclient.Event, error] {
			return func(yield func(apiclient.Event, error) bool) {
				if f.Type == failing {
					yield(apiclient.Event{}, io.ErrUnexpectedEOF)
				}
			}
		}
		roster := &plan.Roster{Rows: []plan.Row{{Number: 2, Email: "lee@example.com"}}}
		opts := options()
		opts.Sharing = true
		if r, err := Access(roster, &plan.Team{Whole: true}, log, opts); r != nil || !errors.Is(err, io.ErrUnexpectedEOF) {
			t.Errorf("%s: got %v, %v", failing, r, err)
		}
	}
}

package view

import (
	"bytes"
	"fmt"
	"iter"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"

	"github.com/rosterbox/rosterbox/apiclient"
	"github.com/rosterbox/rosterbox/internal/review"
	"github.com/rosterbox/rosterbox/plan"
)

// sampleReview has leavers of 1 June, suspended so many hours after that day
// ended; one who is still active; one with an unknown status; one with guest
// access; and a stranger with a hostile name.
func sampleReview(t testing.TB) *review.Report {
	over := time.Date(2026, 6, 2, 0, 0, 0, 0, time.UTC)
	roster := &plan.Roster{Name: "staff.xlsx", SHA256: strings.Repeat("5f", 32)}
	team := &plan.Team{ID: "dbtid:example", Name: "Example Co", Whole: true}
	for i, hours := range []int{-7, -2, 0, 2, 24, 25, 100, 2000, 0} {
		m := plan.Member{ID: fmt.Sprint("dbmid:", i), Status: plan.Suspended, SuspendedOn: over.Add(time.Duration(hours) * time.Hour)}
		m.Profile = plan.Profile{Email: fmt.Sprintf("leaver.number%d@example.com", i), GivenName: "Leaver", Surname: fmt.Sprint("Number ", i)}
		team.Members = append(team.Members, m)
		roster.Rows = append(roster.Rows, plan.Row{Number: i + 2, Email: m.Email, Status: plan.Removed, EndDate: "2026-06-01"})
	}
	team.Members[8].Status = plan.Active
	team.Members = append(team.Members, plan.Member{ID: "dbmid:unclear", Status: plan.Active, Profile: plan.Profile{Email: "kim.lo@example.com", GivenName: "Kim", Surname: "Lo"}})
	roster.Rows = append(roster.Rows, plan.Row{Number: 11, Email: "kim.lo@example.com", Problems: []plan.Problem{
		{Field: plan.FieldStatus, Code: plan.CodeUnknownStatus, Message: "Pass --status-map Resigned=removed."},
	}})
	roster.Rows[0].PersonalEmail = "private@example.net"
	team.Members = append(team.Members, plan.Member{
		ID: "dbmid:x", Status: plan.Active, Role: plan.Role{ID: "r", Name: "<i>Support\x1b"},
		Profile: plan.Profile{Email: "x@example.com", GivenName: "<script>alert(1)</script>\x1b[2J"},
	})
	log := func(apiclient.EventFilter) iter.Seq2[apiclient.Event, error] {
		return func(yield func(apiclient.Event, error) bool) {
			yield(apiclient.Event{Type: apiclient.EventSignIn, Time: over.Add(30 * time.Hour), TargetID: "dbmid:6"}, nil)
			yield(apiclient.Event{
				Type: "shared_content_add_member", Time: over.Add(40 * time.Hour), Participants: []apiclient.Participant{{Name: "private@example.net", Outsider: true}},
				Assets: []apiclient.Asset{{Path: "/Finance/" + strings.Repeat("Quarterly_figures_", 2) + "<i>"}},
			}, nil)
		}
	}
	r, err := review.Access(roster, team, log, review.Options{Match: plan.Options{AsOf: "2026-08-28"}, Within: 24 * time.Hour, Sharing: true, Now: over.AddDate(0, 0, 87)})
	if err != nil {
		t.Fatal(err)
	}
	return r
}

func reviewPageOf(t testing.TB) string {
	var page strings.Builder
	if err := ReviewHTML(&page, sampleReview(t)); err != nil {
		t.Fatal(err)
	}
	return page.String()
}

func TestTheChartSplitsLeaversAtTheDeadline(t *testing.T) {
	var got []int
	for _, b := range delaysOf(sampleReview(t)) {
		got = append(got, b.N)
	}
	if diff := cmp.Diff([]int{3, 2, 1, 1, 0, 1, 1}, got); diff != "" {
		t.Error(diff)
	}
}

func TestOnlyThePartForITHasMemberIDsAndFlags(t *testing.T) {
	_, body, _ := strings.Cut(reviewPageOf(t), "<body>")
	forAuditor, forIT, _ := strings.Cut(body, `id="it"`)
	for _, jargon := range []string{"dbmid:", "dbtid:", "--"} {
		if strings.Contains(forAuditor, jargon) || !strings.Contains(forIT, jargon) {
			t.Errorf("%q must be in the part for IT, and only there", jargon)
		}
	}
	for _, delay := range []string{"over 1 day after", "over 4 days after", "over 83 days after"} {
		if !strings.Contains(forAuditor, delay) {
			t.Errorf("the page lacks %q", delay)
		}
	}
}

func TestAReviewFitsATerminalAndPassesNoMarkup(t *testing.T) {
	var text bytes.Buffer
	if err := Review(&text, "text", sampleReview(t), Style{Width: 60}); err != nil {
		t.Fatal(err)
	}
	for line := range strings.Lines(text.String()) {
		if widthOf(strings.TrimSuffix(line, "\n")) > 60 {
			t.Errorf("too wide: %q", line)
		}
	}
	if page := reviewPageOf(t); strings.Contains(page+text.String(), "\x1b") || strings.Contains(page, "<script>alert") || strings.Contains(page, "<i>") {
		t.Errorf("markup or a control character got through:\n%s", &text)
	}
}

func TestDetailsAreInWords(t *testing.T) {
	for details, want := range map[string]string{
		``:                     "",
		`{".tag":"x_details"}`: "",
		`{"new_value":{".tag":"removed"},"action":{".tag":"remove_action","remove_action":{".tag":"offboard"}}}`: "→ removed; action: remove action (remove action: offboard)",
		`{"is_group_owner":false,"size":12345678901234567890,"names":["a","b"],"gone":null}`:                     "is group owner: no; names: a, b; size: 12345678901234567890",
	} {
		if got := inWords([]byte(details)); got != want {
			t.Errorf("%s: got %q, want %q", details, got, want)
		}
	}
}

func TestReviewPageInChromium(t *testing.T) {
	browser := startBrowser(t)
	for _, width := range []int64{390, 1100} {
		t.Run(fmt.Sprint(width, " px"), func(t *testing.T) {
			b := newTab(browser, t).resize(width).show(reviewPageOf(t))
			b.checkLayout(width == 390)
			b.screenshot(fmt.Sprint("review-", width))
			// The bars are to scale, and the deadline parts the green from the red.
			want(b, `(w => w.map(x => Math.round(3 * x / w[0])))([...document.querySelectorAll("#delays rect")].map(r => r.getBoundingClientRect().width))`, []int{3, 2, 1, 1, 0, 1, 1})
			want(b, `["previous", "next"].map(side => document.getElementById("deadline")[side + "ElementSibling"].className)`, []string{"good", "danger"})
			want(b, `["5f5f5f5f", "2026-06-03 06:00 UTC", "Signature"].map(s => document.getElementById("basis").innerText.includes(s))`, []bool{true, true, true})
			b.filter("signed_in_after_end")
			want(b, visibleNames, []string{"Leaver Number 6"})
		})
	}
}

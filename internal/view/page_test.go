package view

import (
	"html"
	"regexp"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/rosterbox/rosterbox/plan"
)

// pageWords is the text that a plan's page shows.
func pageWords(t *testing.T, p *plan.Plan) string {
	t.Helper()
	markup := regexp.MustCompile(`(?s)<head>.*</head>|<script>.*</script>|<[^>]*>`)
	return html.UnescapeString(markup.ReplaceAllString(render(t, HTML, p), ""))
}

func TestPageKeepsFlagsForIT(t *testing.T) {
	overLimit := riskyPlan()
	overLimit.Risks[3].Remedy = "Pass --domain example.net."
	overLimit.Notes = []string{"--protect x@example.com names nobody."}
	for flag, p := range map[string]*plan.Plan{
		"row 14, Groups: no group \"Slaes\". Did you mean \"Sales\"? To create it, pass --create-groups.": fullPlan(),
		"--allow-returners": riskyPlan(), "--approved 7c1e-94ab-20df": riskyPlan(), "rosterbox.toml--groups=exact": riskyPlan(),
		"--max-removals 1": refusedPlan(), "--domain example.net": overLimit, "--protect x@example.com": overLimit,
	} {
		forHR, forIT, _ := strings.Cut(pageWords(t, p), "For IT")
		if jargon := regexp.MustCompile(`.*(--\w|[Ww]ipe|rosterbox).*`).FindString(forHR); jargon != "" {
			t.Errorf("HR reads: %s", jargon)
		}
		if !strings.Contains(forIT, flag) {
			t.Errorf("IT does not read %q in: %s", flag, forIT)
		}
	}
}

func TestMessagesForHR(t *testing.T) {
	for message, want := range map[string]string{
		`No group "A. B". Did you mean "AB"? To create it, pass --create-groups.`: `No group "A. B". Did you mean "AB"?` + seeIT,
		"Has a--b as a surname. Correct it.":                                      "Has a--b as a surname. Correct it.",
		"a@example.com is gone. See `rosterbox groups list`. Or wait.":            "a@example.com is gone. Or wait." + seeIT,
		"a@example.com is covered by --protect x. Change the row.":                plainCauses[plan.CodeProtected] + seeIT,
	} {
		if got := forHR(plan.CodeProtected, message); got != want {
			t.Errorf("%s\n got %s\nwant %s", message, got, want)
		}
	}
}

func TestHRIsToldWhatAWipeIs(t *testing.T) {
	got := problemForHR(plan.Problem{Field: plan.FieldWipe, Message: "The devices are not wiped."})
	if want := "The devices are not wiped. A wipe deletes only Dropbox's files from a device."; got != want {
		t.Errorf("got %s", got)
	}
}

func TestPageNamesPeopleAndDays(t *testing.T) {
	text := pageWords(t, riskyPlan())
	for _, part := range []string{
		"Files go to Ana Diaz (ana.diaz@example.com)", "Last day Friday 2026-02-27", "Files go to nobody",
		"Sam Roy sam.roy@example.com The spreadsheet says Samuel Roy (s.roy@example.com)",
		"Files of earlier leavers 1", "Removals that are due later 1", "Legal  1 out · 1 → 0 empty", "Sales  40 out · 190 in · 60 → 210",
	} {
		if !strings.Contains(text, part) {
			t.Errorf("the page lacks %q", part)
		}
	}
}

func TestOnlyAPlanThatCanRunAsksForApproval(t *testing.T) {
	for want, p := range map[string]*plan.Plan{"How to approve": everydayPlan(), "Do not approve yet": refusedPlan(), "Nothing to approve": planOf()} {
		p.Fingerprint = "7c1e"
		text := pageWords(t, p)
		if !strings.Contains(text, want) || strings.Contains(text, "I approve") != (want == "How to approve") {
			t.Errorf("want %q:\n%s", want, text)
		}
	}
}

func TestChartShowsWhoLeavesAndWhoJoinsApart(t *testing.T) {
	grown := plan.GroupSize{Name: "Grown", Before: 50, After: 68, Leave: 30, Join: 48}
	swapped := plan.GroupSize{Name: "Swapped", Before: 5, After: 5, Leave: 5, Join: 5}
	ofOlderPlan := plan.GroupSize{Name: "Emptied", Before: 2}
	want := chart{Bars: []bar{
		{plan.GroupSize{Name: "Emptied", Before: 2, Leave: 2}, []barPart{{"loss", "0.0%", "2.0%"}}},
		{grown, []barPart{{"stay", "0.0%", "20.0%"}, {"loss", "20.0%", "30.0%"}, {"gain", "50.0%", "48.0%"}}},
		{swapped, []barPart{{"loss", "0.0%", "5.0%"}, {"gain", "5.0%", "5.0%"}}},
	}}
	if diff := cmp.Diff(want, chartOf([]plan.GroupSize{swapped, grown, ofOlderPlan})); diff != "" {
		t.Error(diff)
	}
}

func TestHRIsNotAskedToCheckThoseWhoLeftLongAgo(t *testing.T) {
	for lastDay, want := range map[plan.Date]string{"": "missing", "2026-10-01": "missing", "2026-09-01": "gone"} {
		e := plan.Entry{Outcome: plan.Unchanged, LastDay: lastDay, Reasons: []plan.Problem{{Code: plan.CodeNotOnTeam}}}
		if got := tagsOf(&e, "2026-12-21"); len(got) != 1 || got[0] != want {
			t.Errorf("a leaver of %q is under %v, want %s", lastDay, got, want)
		}
	}
}

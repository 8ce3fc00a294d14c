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
		"Wiped devices stay wiped.":                                    "Wiped devices stay wiped. A wipe deletes only Dropbox's files from a device.",
		"Has a--b as a surname. Correct it.":                           "Has a--b as a surname. Correct it.",
		"a@example.com is gone. See `rosterbox groups list`. Or wait.": "a@example.com is gone. Or wait." + seeIT,
		"a@example.com is covered by --protect x. Change the row.":     plainCauses[plan.CodeProtected] + seeIT,
	} {
		if got := forHR(plan.CodeProtected, message); got != want {
			t.Errorf("%s\n got %s\nwant %s", message, got, want)
		}
	}
}

func TestPageNamesPeopleAndDays(t *testing.T) {
	text := pageWords(t, riskyPlan())
	for _, part := range []string{
		"Files go to Ana Diaz (ana.diaz@example.com)", "Last day Friday 2026-02-27", "Files go to nobody",
		"Sam Roy sam.roy@example.com The spreadsheet says Samuel Roy (s.roy@example.com)",
		"Files of earlier leavers 1", "Removals that wait 1", "Legal  1 → 0 empty",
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

func TestChartPutsEmptiedGroupsFirst(t *testing.T) {
	big, same, small := plan.GroupSize{Name: "Big", Before: 50, After: 100}, plan.GroupSize{Name: "Same", Before: 5, After: 5}, plan.GroupSize{Name: "Small", Before: 2}
	want := chart{Bars: []bar{{small, "loss", "0.0%", "2.0%"}, {big, "gain", "49.5%", "49.5%"}}}
	if diff := cmp.Diff(want, chartOf([]plan.GroupSize{big, same, small})); diff != "" {
		t.Error(diff)
	}
}

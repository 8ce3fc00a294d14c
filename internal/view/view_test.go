package view

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"regexp"
	"strings"
	"testing"
	"unicode/utf8"

	"github.com/google/go-cmp/cmp"

	"github.com/rosterbox/rosterbox/plan"
)

func TestSafeMakesControlsVisible(t *testing.T) {
	for in, want := range map[string]string{
		"Zoë 山田 می\u200cرود \ufffd \"q\" C:\\x": "Zoë 山田 می\u200cرود \ufffd \"q\" C:\\x",
		"a\r\nb\tc":        `a\r\nb\tc`,
		"\x1b[2J\x00\x7f":  `\x1b[2J\x00\x7f`,
		"\u009b\u0085":     `\u009b\u0085`,
		"\u202eé\u2066":    `\u202eé\u2066`,
		"\u2028\u2029":     `\u2028\u2029`,
		"\xff\xe2\x80 cut": `\xff\xe2\x80 cut`,
	} {
		if got := Safe(in); got != want {
			t.Errorf("Safe(%q) = %q, want %q", in, got, want)
		}
	}
}

func TestGoldenPlans(t *testing.T) {
	for _, tt := range []struct {
		file string
		view renderer
		plan *plan.Plan
	}{
		{"everyday.txt", asText(Style{}), everydayPlan()},
		{"full.txt", asText(Style{}), fullPlan()},
		{"full-80.txt", asText(Style{Width: 80}), fullPlan()},
		{"risky-80.txt", asText(Style{Width: 80}), riskyPlan()},
		{"refused.txt", asText(Style{}), refusedPlan()},
		{"undo.txt", asText(Style{}), undoPlan()},
		{"long.txt", asText(Style{}), longPlan(200)},
		{"nothing.txt", asText(Style{}), planOf(left(2, "Pat Same", plan.Unchanged))},
		{"full.json", JSON, fullPlan()},
		{"undo.json", JSON, undoPlan()},
		{"empty.json", JSON, planOf()},
	} {
		t.Run(tt.file, func(t *testing.T) {
			got := render(t, tt.view, tt.plan)
			golden(t, tt.file, got)
			if strings.HasSuffix(tt.file, ".json") && !json.Valid([]byte(got)) {
				t.Error("not JSON")
			}
		})
	}
}

func TestColourAddsNoMeaning(t *testing.T) {
	coloured := render(t, asText(Style{Color: true}), refusedPlan())
	stripped := regexp.MustCompile("\x1b\\[[0-9;]+m").ReplaceAllString(coloured, "")
	if stripped == coloured {
		t.Error("no colour")
	}
	if diff := cmp.Diff(render(t, asText(Style{}), refusedPlan()), stripped); diff != "" {
		t.Error(diff)
	}
}

func TestLongPlanCountsWhatItLeavesOut(t *testing.T) {
	p := longPlan(8000)
	for i := range 80 {
		p.Entries = append(p.Entries,
			left(9000+i, "Tom Tpyo", plan.Unchanged, problem("", plan.CodeNotOnTeam, fmt.Sprint(i, " is not on the team"))),
			left(9100+i, "Ned Soon", plan.Skipped, problem("", "not_started", fmt.Sprint(i, " starts later"))),
			left(9200+i, "Ivy Wu", plan.Invalid, problem("", "bad_email", fmt.Sprint(i, " is wrong"))))
	}
	p.Entries = append(p.Entries, left(9999, "Rex Cole", plan.Skipped, problem("", "returner", "is back")))
	short, all := render(t, asText(Style{}), p), render(t, asText(Style{All: true}), p)
	for _, tt := range []struct {
		line, rest   string
		shown, total int
	}{
		{`- remove +Pat`, "30 more removals", 50, 80},
		{`- suspend +Pat`, "30 more suspensions", 50, 80},
		{`! admin +Pat`, "30 more admin grants", 50, 80},
		{`! address +Pat`, "30 more address changes", 50, 80},
		{`\+ add +Pat`, "7,750 more new members", 10, 7760},
		{`is not on the team`, "70 more (not_on_team)", 10, 80},
		{`starts later`, "70 more (not_started)", 10, 80},
		{`is back`, "", 1, 1},
		{`is wrong`, "", 80, 80},
	} {
		line := regexp.MustCompile(tt.line)
		got := []int{len(line.FindAllString(short, -1)), len(line.FindAllString(all, -1))}
		if diff := cmp.Diff([]int{tt.shown, tt.total}, got); diff != "" {
			t.Errorf("lines like %q, without and with All:\n%s", tt.line, diff)
		}
		if tt.rest != "" && !strings.Contains(short, tt.rest+": see them with --all") {
			t.Errorf("the plan does not mention %s", tt.rest)
		}
	}
	if strings.Contains(all, "… and") {
		t.Error("All leaves something out")
	}
}

func TestProblemsAreThePlansOwn(t *testing.T) {
	problems := func(w io.Writer, p *plan.Plan) error { return Problems(w, p.Source, p.Entries, Style{}) }
	golden(t, "problems.txt", render(t, problems, fullPlan()))
	if got := render(t, problems, everydayPlan()); got != "" {
		t.Errorf("a clean roster has problems: %q", got)
	}
}

func TestResultsPutFailuresFirst(t *testing.T) {
	var lines []plan.Line
	for i := range 21 {
		lines = append(lines, plan.Line{Row: i + 2, Outcome: plan.Invalid, Code: "bad_email", Detail: fmt.Sprintf("%d is not an address.", i)})
	}
	for i := range 3 {
		lines = append(lines, plan.Line{Row: 40 + i, Name: fmt.Sprint("Hire ", i), Email: fmt.Sprint("hire", i, "@example.com"), Outcome: plan.Failed, Code: "team_license_limit", Detail: "no licence is free."})
	}
	lines = append(lines,
		plan.Line{Row: 30, Name: "Mia Chen", Email: "mia.chen@example.com", Outcome: plan.Failed, Code: "user_on_another_team", Detail: "is on another team."},
		plan.Line{MemberID: "dbmid:lee", Outcome: plan.Partial, Code: plan.CodeTransferUnconfirmed, Detail: "check the transfer."},
		plan.Line{Action: "groups", Outcome: plan.Failed, Detail: "the group is gone."},
		plan.Line{Outcome: plan.Done}, plan.Line{Outcome: plan.Pending}, plan.Line{Outcome: plan.Unchanged}, plan.Line{Outcome: plan.Skipped})
	results := func(style Style) string {
		return render(t, func(w io.Writer, _ *plan.Plan) error { return Results(w, lines, style) }, nil)
	}
	golden(t, "results.txt", results(Style{}))
	if got := strings.Count(results(Style{All: true}), "bad_email"); got != 21 {
		t.Errorf("All lists %d invalid rows of 21", got)
	}
}

func allViews() map[string]renderer {
	return map[string]renderer{
		"text": asText(Style{}), "json": JSON, "html": HTML,
		"results": func(w io.Writer, p *plan.Plan) error { return Results(w, p.Lines(nil), Style{}) },
	}
}

func TestNoViewPassesAControlCharacter(t *testing.T) {
	p := hostilePlan("a\x1b[2J\r\x7f\u009b\u202e\u2028\xff\nforged")
	for name, view := range allViews() {
		got := render(t, view, p)
		if strings.ContainsAny(got, "\x1b\r\x7f\u009b\u202e\u2028") || !utf8.ValidString(got) || strings.Contains(got, "\nforged") {
			t.Errorf("%s: %q", name, got)
		}
	}
}

func TestJSONKeepsHostileTextExact(t *testing.T) {
	const text = "a\x1b\x7f\u009b\u202e\n\"}<&>"
	var got struct {
		Team struct{ Name string }
		Rows []struct{ Email string }
	}
	if err := json.Unmarshal([]byte(render(t, JSON, hostilePlan(text))), &got); err != nil {
		t.Fatal(err)
	}
	if diff := cmp.Diff([]string{text, text}, []string{got.Team.Name, got.Rows[0].Email}); diff != "" {
		t.Error(diff)
	}
}

func TestHTMLPutsDangerFirstAndListsEachPersonOnce(t *testing.T) {
	var got []string
	for _, s := range pageOf(fullPlan()).Sections {
		got = append(got, fmt.Sprintf("%s %d/%d", s.ID, len(s.Rows), s.Count))
	}
	want := []string{
		"remove 2/2", "suspend 1/1", "admin 2/2", "address 1/1", "invalid 1/1", "missing 1/1", "recover 1/1",
		"unsuspend 1/1", "group 1/1", "add 1/2", "update 2/2", "skipped 2/2", "warning 1/2",
	}
	if diff := cmp.Diff(want, got); diff != "" {
		t.Errorf("sections, as listed/counted:\n%s", diff)
	}
}

func TestHTMLEscapesMarkup(t *testing.T) {
	if got := render(t, HTML, hostilePlan(`"><img src=x>`)); strings.Contains(got, "<img") || !strings.Contains(got, "&lt;img src=x&gt;") {
		t.Error(got)
	}
}

type fullDisk struct{}

var errFull = errors.New("disk full")

func (fullDisk) Write([]byte) (int, error) { return 0, errFull }

func TestWriteErrorsAreReturned(t *testing.T) {
	for name, view := range allViews() {
		if err := view(fullDisk{}, fullPlan()); !errors.Is(err, errFull) {
			t.Errorf("%s: got %v", name, err)
		}
	}
}

func BenchmarkViews(b *testing.B) {
	p := longPlan(100_000)
	for name, view := range allViews() {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				if err := view(io.Discard, p); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}

func TestJSONReportsRisksAndTheFingerprint(t *testing.T) {
	var got struct {
		Fingerprint string
		Settings    reportSettings
		Summary     reportSummary
		Risks       []reportRisk
		Rows        []reportRow
	}
	if err := json.Unmarshal([]byte(render(t, JSON, riskyPlan())), &got); err != nil {
		t.Fatal(err)
	}
	const detail = "not found, but Tom Ried (tom.ried@example.com) is on the team"
	want := reportRisk{
		Kind: plan.RiskMayHaveAccess, Count: 1, People: []string{"tom.ried@example.com"},
		Message: "1 leaver may still have access. Tom Reid (tom.reid@example.com), row 69: " + detail + ".",
		Cases:   []reportCase{{new(69), "tom.ried@example.com", "Tom Reid", detail, nil, ""}},
	}
	if diff := cmp.Diff(want, got.Risks[0]); diff != "" {
		t.Error(diff)
	}
	transfer, sam := got.Rows[5], got.Rows[6]
	if diff := cmp.Diff(
		[]any{"7c1e-94ab-20df", "rosterbox.toml", 1, "transfer", "Ana Diaz", "sam.roy@example.com", "s.roy@example.com", "Samuel Roy", plan.Date("2026-02-28")},
		[]any{got.Fingerprint, got.Settings.File, got.Summary.Transfer, transfer.Action, transfer.Leaver.TransferToName, sam.Email, sam.RowEmail, sam.RowName, sam.LastDay},
	); diff != "" {
		t.Error(diff)
	}
}

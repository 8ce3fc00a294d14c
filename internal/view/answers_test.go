package view

import (
	"encoding/json"
	"runtime"
	"strings"
	"testing"

	"github.com/rosterbox/rosterbox/plan"
)

func TestExceptCommand(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("the quotes below are those of sh")
	}
	for _, c := range []struct {
		exception  plan.Exception
		file, want string
	}{
		{plan.Exception{Who: "E1", Rule: plan.SameAs, Account: "a@example.com"}, "rosterbox.toml", "E1 same-as a@example.com"},
		{plan.Exception{Who: "E 1", Rule: plan.KeepProfile}, "my jobs/a.toml", `"E 1" keep-profile --config "my jobs/a.toml"`},
		{plan.Exception{Who: "$(id)", Rule: plan.LeaveAlone, Until: "2027-01-31", Reason: "Stays on"}, "", `'$(id)' leave-alone --until 2027-01-31 --reason "Stays on"`},
		{plan.Exception{Who: "-7", Rule: plan.KeepProfile}, "a.toml", "--config a.toml -- -7 keep-profile"},
	} {
		if got := ExceptCommand(plan.Answer{Exception: c.exception}, c.file); got != "rosterbox except "+c.want {
			t.Errorf("got %s, want %s", got, c.want)
		}
	}
}

func answeredPlan() *plan.Plan {
	e := left(812, "Lee Park", plan.Skipped, problem(plan.FieldEmail, plan.CodeNotOnTeam, "nobody has this address."))
	e.Answers = []plan.Answer{
		{If: "If it is the same person", Exception: plan.Exception{Who: "E1042", Rule: plan.SameAs, Account: "l.park@example.com"}},
		{If: "If not", Exception: plan.Exception{Who: "E1042", Rule: plan.NotSameAs, Account: "l.park@example.com"}},
	}
	p := planOf()
	p.Entries = []plan.Entry{e}
	p.Risks = []plan.Risk{{Kind: plan.RiskMayHaveAccess, Message: "1 leaver may still have access.", Cases: []plan.RiskCase{{Entry: 0, Email: "l.park@example.com"}}}}
	return p
}

func TestAnswersAreShownOnceAndWhole(t *testing.T) {
	got := render(t, asText(Style{Width: 40}), answeredPlan())
	for _, want := range []string{" If it is the same person:\n", " rosterbox except E1042 same-as l.park@example.com\n", " rosterbox except E1042 not-same-as l.park@example.com\n"} {
		if strings.Count(got, want) != 1 {
			t.Errorf("want %q once in:\n%s", want, got)
		}
	}
}

func TestReportHasAnswersOnRowsAndCases(t *testing.T) {
	var report struct {
		Rows  []reportRow
		Risks []reportRisk
	}
	if err := json.Unmarshal([]byte(render(t, JSON, answeredPlan())), &report); err != nil {
		t.Fatal(err)
	}
	want := reportAnswer{"If not", "rosterbox except E1042 not-same-as l.park@example.com", "E1042", plan.NotSameAs, "l.park@example.com"}
	for _, answers := range [][]reportAnswer{report.Rows[0].Answers, report.Risks[0].Cases[0].Answers} {
		if len(answers) != 2 || answers[1] != want {
			t.Errorf("got %+v", answers)
		}
	}
}

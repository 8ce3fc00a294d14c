package view

import (
	"fmt"
	"regexp"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/rosterbox/rosterbox/plan"
)

func TestPlanFitsAnyTerminal(t *testing.T) {
	addresses := regexp.MustCompile(`[\w.-]+@[\w.-]+\w`)
	for _, p := range []*plan.Plan{fullPlan(), riskyPlan(), refusedPlan(), undoPlan()} {
		known := map[string]bool{}
		for _, address := range addresses.FindAllString(render(t, asText(Style{}), p), -1) {
			known[address] = true
		}
		for width := 40; width <= 140; width += 10 {
			got := render(t, asText(Style{Width: width, Color: true}), p)
			for line := range strings.SplitSeq(got, "\n") {
				if widthOf(line) > width && strings.Contains(strings.TrimSpace(line), " ") {
					t.Errorf("at %d columns: %q", width, line)
				}
			}
			for _, address := range addresses.FindAllString(got, -1) {
				if !known[address] {
					t.Errorf("at %d columns, %s is part of an address", width, address)
				}
			}
		}
	}
}

func TestOneLongAddressWidensOnlyItsOwnLine(t *testing.T) {
	p := everydayPlan()
	before := strings.Split(render(t, asText(Style{}), p), "\n")
	p.Entries[2].Email = "mia.chen.de.la.cruz@emea.example.com"
	after := strings.Split(render(t, asText(Style{}), p), "\n")
	if diff := cmp.Diff(before[3:], after[3:]); diff != "" || !strings.Contains(after[2], p.Entries[2].Email) {
		t.Errorf("%s\n%s", after[2], diff)
	}
}

func TestRowsWithOneErrorAreOneMessage(t *testing.T) {
	for want, rows := range map[string][]int{
		"hires.xlsx row 4, Groups: no group.":                       {4},
		"hires.xlsx rows 2, 3, 4, 5, 6, 7 and 9, Groups: no group.": {2, 3, 4, 5, 6, 7, 9},
		"hires.xlsx rows 2–20, 22, 23 and 30, Groups: no group.":    {2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16, 17, 18, 19, 20, 22, 23, 30},
	} {
		p := planOf()
		for _, row := range rows {
			p.Entries = append(p.Entries, left(row, "Ivy Wu", plan.Invalid, problem(plan.FieldGroups, "unknown_group", "no group.")))
		}
		if got := render(t, asText(Style{}), p); !strings.Contains(got, "Invalid rows:\n  "+want+"\n\n") {
			t.Errorf("want %q in:\n%s", want, got)
		}
	}
}

func TestNoNearMemberIsCutFromTheRisks(t *testing.T) {
	p, risk := planOf(), plan.Risk{Kind: plan.RiskMayHaveAccess, Message: "80 leavers may still have access."}
	for i := range 80 {
		e := left(i+2, fmt.Sprint("Pat Gone", i), plan.Invalid)
		c := plan.RiskCase{Entry: i, Email: e.Email}
		if i >= 60 {
			c.Email = fmt.Sprint("near", i, "@example.com")
		}
		p.Entries, risk.Cases = append(p.Entries, e), append(risk.Cases, c)
	}
	p.Risks = []plan.Risk{risk, {Kind: plan.RiskOldPlan, Message: "The plan is 9 days old."}}
	short, all := render(t, asText(Style{}), p), render(t, asText(Style{All: true}), p)
	got := []int{strings.Count(short, "may be near"), strings.Count(short, "Pat Gone"), strings.Count(all, "Pat Gone")}
	if !cmp.Equal(got, []int{20, 30, 80}) || !strings.HasSuffix(short, "… and 50 more: see them with --all\n  ! The plan is 9 days old.\n    Make a new plan and review that.\n") {
		t.Errorf("%v:\n%s", got, short)
	}
}

func TestConsequencesAreThoseOfThePlan(t *testing.T) {
	transfer := &plan.Transfer{ToEmail: "ana.diaz@example.com"}
	facts := []string{"legal hold", "may keep working after the removal", "suspended person's", "recovered for 7 days (until 2026-03-09", "180 days", "cannot be recovered", "kept account", "needs a new invitation", "Nothing else"}
	for name, tt := range map[string]struct {
		status plan.Status
		step   plan.Step
		want   []string
	}{
		"no leaver":             {plan.Active, grant(), nil},
		"suspension":            {plan.Active, plan.Step{Kind: plan.StepSuspend}, []string{facts[0], facts[2]}},
		"removal":               {plan.Active, plan.Step{Kind: plan.StepRemove, Wipe: true}, []string{facts[0], facts[1], facts[3], facts[4], facts[8]}},
		"removal with transfer": {plan.Active, plan.Step{Kind: plan.StepRemove, Transfer: transfer}, []string{facts[0], facts[1], facts[5]}},
		"kept account":          {plan.Active, plan.Step{Kind: plan.StepRemove, KeepAccount: true}, []string{facts[0], facts[1], facts[6]}},
		"invitation":            {plan.Invited, plan.Step{Kind: plan.StepRemove, Wipe: true}, []string{facts[0], facts[7]}},
		"transfer":              {plan.Removed, plan.Step{Kind: plan.StepTransfer, Transfer: transfer}, []string{facts[5]}},
	} {
		p := planOf(changed(2, "Lee Park", tt.status, tt.step), changed(3, "Sam Roy", tt.status, tt.step))
		for view, text := range map[string]string{"text": render(t, asText(Style{}), p), "page": pageWords(t, p)} {
			var got []string
			for _, fact := range facts {
				if strings.Contains(text, fact) {
					got = append(got, fact)
				}
			}
			if diff := cmp.Diff(tt.want, got); diff != "" || strings.Count(text, "What happens to leavers") != min(1, len(tt.want)) {
				t.Errorf("%s, as %s (-want +got):\n%s", name, view, diff)
			}
		}
	}
}

func TestOneOddDomainIsNamedAmongAHundredNewOnes(t *testing.T) {
	p, risk := planOf(), plan.Risk{Kind: plan.RiskNewDomain, Message: "100 people get an address at a new domain."}
	for i := range 100 {
		to := fmt.Sprint(i, "@example.net")
		if i == 90 {
			to = "90@example.org"
		}
		p.Entries = append(p.Entries, changed(i+2, fmt.Sprint("Pat N", i), plan.Active, set(plan.FieldEmail, "", to)))
		risk.Cases = append(risk.Cases, plan.RiskCase{Entry: i, Detail: "new address " + to})
	}
	p.Risks = []plan.Risk{risk}
	if got := render(t, asText(Style{}), p); !strings.Contains(got, "new domain.\n      Pat N90 (pat.n90@example.com), row 92: new address 90@example.org\n") {
		t.Error(got)
	}
}

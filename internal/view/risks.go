package view

import (
	"regexp"
	"slices"
	"strings"

	"github.com/rosterbox/rosterbox/plan"
)

// riskLook is how a kind of risk marks the rows that it counts.
type riskLook struct {
	Tag string
	// Odd says that such a row may well be a mistake, and must stand out.
	Odd bool
	// Ask is the question for whoever approves the plan.
	Ask string
}

var riskLooks = map[plan.RiskKind]riskLook{
	plan.RiskMayHaveAccess:  {"may still have access", true, "If they have left, tell IT: this plan does not lock them out."},
	plan.RiskIrreversible:   {"cannot be fully undone", false, "Please check each name."},
	plan.RiskNoRecipient:    {"nobody gets the files", true, "Should a colleague get them?"},
	plan.RiskDoubtfulMatch:  {"may be someone else", true, "Is this the same person as in the spreadsheet?"},
	plan.RiskNewDomain:      {"new mail domain", true, "Does the part after the @ belong to your company?"},
	plan.RiskUnprotected:    {"loses protection", true, "Later plans could then remove them."},
	plan.RiskEmptiedGroups:  {"leaves a group empty", false, "Is the group no longer needed?"},
	plan.RiskAdminGrants:    {"", false, "Does their job need it?"},
	plan.RiskAddressChanges: {"", false, "Whoever reads mail at the new address gets the account."},
	plan.RiskRenames:        {"", false, "Is it still the same person?"},
	plan.RiskGroupExits:     {"", false, "They lose the folders shared with those groups."},
	plan.RiskOldRoster:      {"from an old file", true, "Is this the latest spreadsheet?"},
	plan.RiskLockedOut:      {"stays locked out", true, "If they should have access, tell IT."},
	plan.RiskOldPlan:        {"", false, "Ask IT for a new plan."},
}

// marksOf returns the marks of each entry that a risk counts, gravest first.
func marksOf(p *plan.Plan) map[*plan.Entry][]riskLook {
	marks := map[*plan.Entry][]riskLook{}
	for _, r := range p.Risks {
		look := riskLooks[r.Kind]
		for _, c := range casesOf(p, r) {
			if look.Tag != "" && !slices.Contains(marks[c.entry], look) {
				marks[c.entry] = append(marks[c.entry], look)
			}
		}
	}
	return marks
}

func isOdd(mark riskLook) bool { return mark.Odd }

// riskCase is a case with the entry that it is about.
type riskCase struct {
	plan.RiskCase
	entry *plan.Entry
	// near says that the row was not found, and that Email is whom it may mean.
	near bool
}

func casesOf(p *plan.Plan, r plan.Risk) []riskCase {
	cases := make([]riskCase, len(r.Cases))
	for i, c := range r.Cases {
		var e *plan.Entry
		if c.Entry >= 0 && c.Entry < len(p.Entries) {
			e = &p.Entries[c.Entry]
		} else {
			e = &plan.Entry{Email: c.Email}
		}
		other := c.Email != "" && !strings.EqualFold(c.Email, e.Email)
		near := r.Kind == plan.RiskMayHaveAccess && other
		if near && !strings.Contains(c.Detail, c.Email) {
			c.Detail = strings.TrimPrefix(c.Detail+"; may be "+c.Email, "; ")
		}
		cases[i] = riskCase{c, e, near}
	}
	return cases
}

// who names the case's person and row.
func (c riskCase) who() string { return personInRow(c.entry) }

func (c riskCase) String() string {
	// A new member's address is in who already.
	if c.Detail == "" || strings.HasSuffix(c.Detail, " "+c.entry.Email) {
		return c.who()
	}
	return c.who() + ": " + c.Detail
}

var localPart = regexp.MustCompile(`\S+@`)

// gist is a case's detail without what sets apart details that are otherwise alike.
func (c riskCase) gist() string {
	if !strings.Contains(c.Detail, "@") {
		return c.Detail
	}
	return localPart.ReplaceAllString(c.Detail, "")
}

// tellingCases picks the cases to name when not all are: every near member,
// then those whose detail is rarest, so that a hundred alike hide no other.
func tellingCases(r plan.Risk, cases []riskCase, all bool) []riskCase {
	limit := 3
	if r.Kind == plan.RiskMayHaveAccess || (riskLooks[r.Kind].Odd && len(cases) <= fewLines) {
		limit = fewLines
	}
	near, rank := 0, map[int]int{}
	for _, alike := range groupBy(cases, riskCase.gist) {
		for _, c := range alike {
			if c.near {
				near++
			} else {
				rank[c.Entry] = len(alike)
			}
		}
	}
	cases = slices.SortedStableFunc(slices.Values(cases), func(a, b riskCase) int { return rank[a.Entry] - rank[b.Entry] })
	if all || len(cases) <= near+limit+1 {
		return cases
	}
	return cases[:near+limit]
}

// answersGoUnder reports whether a risk is the alarm that an entry's answers are
// for. Else they go under the entry's own error or warning.
func answersGoUnder(r plan.Risk, e *plan.Entry) bool {
	return riskLooks[r.Kind].Odd || len(e.Reasons)+len(e.Warnings) == 0
}

// keepAnswersForRisks holds back the answers that can stand beside the prompt.
// Those of an invalid row stay with its error, which says what is wrong.
func (t *terminal) keepAnswersForRisks(p *plan.Plan) {
	for _, r := range p.Risks {
		for _, c := range tellingCases(r, casesOf(p, r), t.All) {
			if c.entry.Outcome != plan.Invalid && answersGoUnder(r, c.entry) {
				t.deferred[c.entry] = true
			}
		}
	}
}

// risks ends a plan. However long the plan, every kind is there.
func (t *terminal) risks(p *plan.Plan) {
	if len(p.Risks) == 0 {
		return
	}
	t.paragraph()
	t.line(t.paint(bold, "Before you say yes:"))
	advised := map[string]bool{}
	for _, r := range p.Risks {
		color := caution
		if r.Kind == plan.RiskMayHaveAccess || r.Remedy != "" {
			color = alarm
		}
		t.line("  " + t.paint(color, "!"+glue+Safe(r.Message)))
		shown := tellingCases(r, casesOf(p, r), t.All)
		for _, c := range shown {
			t.line("      " + Safe(c.String()))
			if answersGoUnder(r, c.entry) {
				delete(t.deferred, c.entry)
				t.answers(p.Source, c.entry, "        ")
			}
		}
		if more := len(r.Cases) - len(shown); more > 0 {
			t.line("      … and " + number(more) + " more: see them with --all")
		}
		if r.Remedy != "" {
			t.hanging("    That is over the limit. "+Safe(r.Remedy), len("    "))
		} else if advice := r.Advice(); advice != "" && !advised[advice] {
			t.hanging("    "+Safe(advice), len("    "))
			advised[advice] = true
		}
	}
}

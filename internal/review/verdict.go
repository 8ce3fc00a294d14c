package review

import (
	"strings"

	"github.com/rosterbox/rosterbox/plan"
)

// verdict is a match, with what it means for a review.
type verdict struct {
	*plan.Match
	Repeat, HasLeft, MayHaveLeft bool
	Doubt                        *plan.Problem
	Answers                      []plan.Answer
	EndedException               *plan.Exception
}

func verdictsOf(matches []plan.Match, today plan.Date) []verdict {
	verdicts := make([]verdict, len(matches))
	for i := range matches {
		m := &matches[i]
		v := verdict{Match: m, Doubt: doubt(m)}
		v.Repeat = m.Problem != nil && (m.Problem.Code == "duplicate_row" || m.Problem.Code == "earlier_employment")
		past := m.LastDay != "" && m.LastDay < today
		// An unknown status word, or a second end date, leaves the first standing.
		stands := past && hasAccess(m.Member) && (m.Problem == nil || m.Problem.Code == plan.CodeUnknownStatus || m.Problem.Field == plan.FieldEndDate)
		v.HasLeft = stands || v.Doubt == nil && (m.Left || past)
		v.MayHaveLeft = m.Left || past || v.Doubt != nil && (v.Doubt.Field == plan.FieldStatus || v.Doubt.Field == plan.FieldEndDate)
		verdicts[i] = v
	}
	return verdicts
}

// allowedUntil is the last day of the leave-alone exception that covers or covered the row, or blank.
func (v *verdict) allowedUntil() plan.Date {
	for _, e := range []*plan.Exception{v.Excepted, v.EndedException} {
		if e != nil && e.Until != "" {
			return e.Until
		}
	}
	return ""
}

// BearsName reports whether an outside account has the person's name.
func (v *verdict) BearsName(address, name string) bool {
	own := strings.ToLower(rowName(v.Row))
	return own != "" && (strings.EqualFold(name, own) || strings.HasPrefix(address, strings.ReplaceAll(own, " ", ".")+"@"))
}

// doubt returns the problem, if any, that leaves open who the row is about or
// whether they have left. A misspelt group, say, does not.
func doubt(m *plan.Match) *plan.Problem {
	problems := m.Row.Problems
	if m.Problem != nil {
		problems = append([]plan.Problem{*m.Problem}, problems...)
	}
	for i, p := range problems {
		switch p.Field {
		case plan.FieldGroups, plan.FieldOwnsGroups, plan.FieldAdminRole, plan.FieldTransferTo, plan.FieldKeepAccount, plan.FieldWipe, plan.FieldWelcomeEmail:
			continue
		}
		switch p.Code {
		case plan.CodeFiltered, plan.CodeHiddenRow, plan.CodeNotOnTeam, "not_started", "not_ended", "earlier_holder", "returner", "guest", "bad_name":
			continue
		}
		if p.Garbled == "" {
			return &problems[i]
		}
	}
	return nil
}

package plan

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
)

func (m *Member) hasAccess() bool { return m.onTeam() && m.Status != Suspended }

// exposed returns a case for each row whose person has left, or is past their
// end date, and may have access today.
func (b *builder) exposed() (cases []RiskCase) {
	for i := range b.wishes {
		w := &b.wishes[i]
		if w.awaitsReturn(b.opts.AsOf) {
			cases = append(cases, RiskCase{Entry: i, Email: w.Email, Detail: keepsUntil(w.row.StartDate)})
			continue
		}
		if (!w.left && !w.row.ended(b.opts.AsOf)) || !w.speaks() || (w.superseded() && len(w.near) == 0) {
			continue
		}
		suspects := b.suspects(w)
		found := len(suspects) > 0 || w.member != nil
		suspects = slices.DeleteFunc(suspects, func(m *Member) bool { return !m.hasAccess() })
		c := RiskCase{Entry: i, Email: w.Email}
		switch {
		case w.letsIn():
			c.Detail = "is let in, though the end date " + string(w.row.EndDate) + " has passed"
		case len(suspects) == 0 && (found || w.Outcome != Invalid || !w.left):
			continue
		case len(suspects) == 0:
		case w.doubted && len(suspects) == 1 && strings.EqualFold(suspects[0].Email, w.Email) && suspects[0].Name() != "":
			c.Detail = "may not be " + suspects[0].Name() + ", whose account that is, so it is left alone"
		case suspects[0] != w.member:
			c.Email, c.Detail = suspects[0].Email, "may be "+labels(suspects)+", who is on the team"
		case w.between && w.lead.row.Skip != "":
			c.Detail = fmt.Sprintf("has left, and their later row %d is left out", w.lead.Row)
		case w.between:
			c.Detail = keepsUntil(w.lead.row.StartDate)
		case !w.left && w.Outcome != Invalid && w.Outcome != Skipped:
			c.Detail = "is active in the roster, though the end date " + string(w.row.EndDate) + " has passed"
		}
		cases = append(cases, c)
	}
	return cases
}

func keepsUntil(start Date) string {
	return "has left, and keeps the account until they start again on " + string(start)
}

// awaitsReturn reports whether one row says both that a member has left and
// that they start again, a long way off.
func (w *wish) awaitsReturn(today Date) bool {
	r, m := w.row, w.member
	return r.StartDate > today && r.startsFarFrom(today) && !w.left && w.lead == nil && m.onTeam() && m.Status == Active && w.evidence.fits() &&
		((r.EndDate != "" && r.EndDate < today) || (r.Status == Suspended && r.startsAnew(m)))
}

func (e *Entry) letsIn() bool {
	return e.Step(StepAdd) != nil || e.Step(StepUnsuspend) != nil || e.Step(StepRecover) != nil
}

// mayHaveAccess counts the leavers whose access the plan does not end.
func (s *survey) mayHaveAccess() (Risk, bool) {
	settled := map[string]bool{}
	for i := range s.plan.Entries {
		if e := &s.plan.Entries[i]; e.endsAccess() {
			settled[e.Before.Email] = true
		}
	}
	var risk Risk
	for _, c := range s.exposed {
		// In a recheck, a lookup shows only the people whom the plan touches.
		m := s.email(c.Email)
		gone := s.saved && !s.plan.Entries[c.Entry].letsIn() && !m.hasAccess() && (m != nil || len(s.removed[c.Email]) > 0)
		if settled[c.Email] || gone {
			continue
		}
		settled[c.Email] = c.Email != ""
		if s.plan.Entries[c.Entry].Outcome == Skipped {
			c.Detail = cmp.Or(c.Detail, "the row is left out")
		}
		c.Detail = cmp.Or(c.Detail, "the row is invalid")
		risk.Cases = append(risk.Cases, c)
	}
	slices.SortStableFunc(risk.Cases, func(a, b RiskCase) int { return a.Entry - b.Entry })
	return risk, len(risk.Cases) > 0
}

// expose notes the leavers whom the plan is to lock out, in case a guard stops
// that, and those whom a saved plan was known to leave with access.
func (g *guard) expose(saved bool) {
	p := g.plan
	if at := slices.IndexFunc(p.Risks, func(r Risk) bool { return r.Kind == RiskMayHaveAccess }); at >= 0 {
		g.exposed = append(g.exposed, p.Risks[at].Cases...)
	}
	for i := range p.Entries {
		e := &p.Entries[i]
		absentee := e.Row == 0 && e.Outcome == Invalid && !p.Source.Undo && g.byID[e.MemberID].hasAccess()
		if absentee || (e.endsAccess() && e.Before.hasAccess()) {
			g.exposed = append(g.exposed, RiskCase{Entry: i, Email: e.Email})
		} else if saved && e.MemberID != "" && e.LastDay != "" && e.LastDay >= p.Source.AsOf && e.LastDay < g.team.Today && !e.has(codeEarlierEmployment) && !e.has(codeEarlierHolder) {
			g.exposed = append(g.exposed, RiskCase{Entry: i, Email: e.Email, Detail: "their last day, " + string(e.LastDay) + ", has passed since the plan was made"})
		}
	}
}

package plan

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/rosterbox/rosterbox/plan/internal/match"
)

func (m *Member) hasAccess() bool { return m.onTeam() && m.Status != Suspended }

// exposed returns a case for each row whose person has left, or is past their
// end date, and may have access today.
func (b *builder) exposed() (cases []RiskCase) {
	for i := range b.drafts {
		exposure := b.exposure
		if b.drafts[i].Row == 0 {
			exposure = b.absentForGood
		}
		if c, found := exposure(&b.drafts[i]); found {
			c.Entry = i
			cases = append(cases, c)
		}
	}
	return cases
}

// absentForGood is the case of an employee who has dropped out of the roster, and
// keeps access by an exception without an end. An account without an ID, or one of
// a whole domain or group, is taken for one that HR never listed.
func (b *builder) absentForGood(d *draft) (c RiskCase, found bool) {
	alone, m := d.leftAloneBy(), d.member
	endless := alone != nil && alone.Until == "" && !namesMany(alone.Who)
	if !endless || m.ExternalID == "" || !m.hasAccess() {
		return c, false
	}
	b.askToLeaveAlone(d, "If they should keep access for now")
	return RiskCase{Email: d.Email, Detail: "has an ID but no row, and is left alone by an exception that has no end date"}, true
}

// exposure says whose account a row leaves open, unless the plan ends that access.
func (b *builder) exposure(d *draft) (c RiskCase, found bool) {
	today, lead := b.opts.AsOf, b.leadOf(d)
	awaitsReturn := d.awaitsReturn(today) && lead == d
	if !awaitsReturn && (!d.speaks() || (!d.left && !d.row.ended(today))) {
		return c, false
	}
	c.Email = d.Email
	alone := cmp.Or(d.leftAloneBy(), lead.leftAloneBy())
	own := d.member.hasAccess() && !b.superseded(d)
	others := slices.DeleteFunc(b.candidates(d, match.ByLikeness), func(m *Member) bool { return !m.hasAccess() })
	if d.member.onTeam() && !b.superseded(d) {
		others = nil
	}
	unknown := d.left && d.Outcome == Invalid && d.verdict.Account == nil && len(d.verdict.Candidates) == 0 && d.verdict.Role == match.Speaks
	switch {
	case alone != nil && alone.Until != "":
		return c, false
	case d.letsIn():
		c.Detail = "is let in, though the end date " + string(d.row.EndDate) + " has passed"
	case !own && len(others) == 0:
		return c, unknown
	case alone != nil:
		c.Detail = leftAloneForGood
	case !own && len(others) == 1 && strings.EqualFold(others[0].Email, d.Email) && others[0].Name() != "":
		c.Detail = "may not be " + others[0].Name() + ", whose account that is, so it is left alone"
	case !own:
		c.Email, c.Detail = others[0].Email, "may be "+labels(others)+", who is on the team"
	case awaitsReturn:
		c.Detail = keepsUntil(d.row.StartDate)
	case d.verdict.Role == match.EarlierEmployment && lead.row.Skip != "":
		c.Detail = fmt.Sprintf("has left, and their later %s is left out", lead.ref())
	case d.verdict.Role == match.EarlierEmployment:
		c.Detail = keepsUntil(lead.row.StartDate)
	case !d.left && d.Outcome != Invalid && d.Outcome != Skipped:
		c.Detail = "is active in the roster, though the end date " + string(d.row.EndDate) + " has passed"
	}
	if !own && alone == nil {
		b.askOfCandidates(d)
	} else if !d.endsAccess() {
		b.askToLeaveAlone(d, "If they should keep access for now")
	}
	return c, true
}

// shortGapDays is how long before their next employment someone may keep
// access without that being a risk, as over a weekend.
const shortGapDays = 7

func (r *Row) startsFarFrom(today Date) bool {
	return r.StartDate > today && r.StartDate > today.plus(shortGapDays)
}

// superseded reports whether another row has taken over from this one. The last
// employment still counts while the next one is far off, or may have been withdrawn.
func (b *builder) superseded(d *draft) bool {
	if d.verdict.Role != match.EarlierEmployment {
		return d.verdict.Role == match.EarlierHolder
	}
	next := b.leadOf(d).row
	unsure := next.Skip != "" && next.Status == ""
	return !d.verdict.LastEnded || (!unsure && !next.startsFarFrom(b.opts.AsOf))
}

func keepsUntil(start Date) string {
	return "has left, and keeps the account until they start again on " + string(start)
}

// awaitsReturn reports whether one row says both that a member has left and
// that they start again, a long way off.
func (d *draft) awaitsReturn(today Date) bool {
	r, v := d.row, d.verdict
	hasLeft := (r.EndDate != "" && r.EndDate < today) || (r.Status == Suspended && v.Time == match.TimeEarlier)
	return r.startsFarFrom(today) && hasLeft && !d.left && v.Certainty == match.Sure && d.member.onTeam() && d.member.Status == Active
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
		gone := s.saved && !s.plan.Entries[c.Entry].letsIn() && !m.hasAccess() && (m != nil || s.wasHeld(c.Email))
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
		absentee := e.Row == 0 && e.Outcome == Invalid && !p.Source.Undo && g.byID(e.MemberID).hasAccess()
		if absentee || (e.endsAccess() && e.Before.hasAccess()) {
			g.exposed = append(g.exposed, RiskCase{Entry: i, Email: e.Email})
		} else if saved && e.MemberID != "" && e.LastDay != "" && e.LastDay >= p.Source.AsOf && e.LastDay < g.team.Today && !e.has(codeEarlierEmployment) && !e.has(codeEarlierHolder) && !e.has(CodeException) {
			g.exposed = append(g.exposed, RiskCase{Entry: i, Email: e.Email, Detail: "their last day, " + string(e.LastDay) + ", has passed since the plan was made"})
		}
	}
}

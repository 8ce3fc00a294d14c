package plan

import (
	"fmt"
	"slices"
	"strings"
)

const groupRule = "group:"

// guard holds a plan to its Guards.
type guard struct {
	*index
	plan *Plan
	// groups holds the rule that protects a group, by the group's ID.
	groups map[string]string
	// idle holds the addresses and domains that protect nobody who was read.
	idle    []string
	domains *domains
	// exposed holds the leavers who have access, whether or not the plan ends it.
	exposed []RiskCase
}

func newGuard(x *index, p *Plan) *guard {
	g := &guard{index: x, plan: p, groups: map[string]string{}, domains: newDomains(x.team, p.Guards.Domains)}
	for _, rule := range p.Guards.Protect {
		name, isGroup := strings.CutPrefix(rule, groupRule)
		switch group := x.group(name); {
		case isGroup && group == nil:
			p.Refusals = append(p.Refusals, Refusal{Code: CodeBadProtect, Message: fmt.Sprintf(
				"--protect %s protects nobody, because the team has no such group.%s Fix the name.", rule, suggestion(name, x.groupNames()))})
		case isGroup:
			g.groups[group.ID] = rule
		case !x.coversAnyone(rule):
			g.idle = append(g.idle, rule)
		}
	}
	return g
}

// shield says why a member may not lose access or rights; blank if they may.
func (g *guard) shield(m *Member) string {
	if rule := g.protectRule(m); rule != "" && g.signedInAs(m) == "" {
		return "covered by --protect " + rule
	}
	return g.signedInAs(m)
}

// signedInAs is blank unless the member is, or may be, the admin whose login is in use.
func (g *guard) signedInAs(m *Member) string {
	switch signedIn := g.team.SignedIn; {
	case signedIn != nil && signedIn.ID == m.ID:
		return "the signed-in admin"
	case signedIn == nil && m.Role.Top:
		return "a top-role admin who may be the one signed in (Dropbox does not say who is)"
	}
	return ""
}

// protectRule returns the first rule of Guards.Protect that covers a member, or "".
func (g *guard) protectRule(m *Member) string {
	for _, rule := range g.plan.Guards.Protect {
		if covers(rule, m) {
			return rule
		}
	}
	for _, id := range m.Groups {
		if rule := g.groups[id]; rule != "" {
			return rule
		}
	}
	return ""
}

// covers reports whether a rule is a member's address or domain.
func covers(rule string, m *Member) bool {
	is := func(address string) bool { return strings.EqualFold(address, rule) }
	return is(m.Email) || is(domainOf(m.Email)) || slices.ContainsFunc(m.SecondaryEmails, is)
}

func (x *index) coversAnyone(rule string) bool {
	return slices.ContainsFunc(x.team.Members, func(m Member) bool { return m.onTeam() && covers(rule, &m) })
}

// checkIdleRules refuses a rule that protects nobody and is a typo away from
// someone whom the plan harms. Any other idle rule gets a note.
func (g *guard) checkIdleRules() {
	p := g.plan
	for _, rule := range g.idle {
		var meant []string
		for i := range p.Entries {
			if e := &p.Entries[i]; e.needsGuard() && (withinTwoLetters(rule, e.Before.Email) || withinTwoLetters(rule, domainOf(e.Before.Email))) {
				meant = append(meant, e.Before.Email)
			}
		}
		note := "--protect " + rule + " names nobody on the team."
		if len(meant) > 0 {
			p.Refusals = append(p.Refusals, Refusal{Code: CodeBadProtect, People: meant, Message: note + " It may be a typo for someone who would lose access, rights or files. Fix it, or remove it."})
		} else if g.team.Whole && !slices.Contains(p.Notes, note) {
			p.Notes = append(p.Notes, note)
		}
	}
}

// protect rejects the entries that would harm a protected person, or leave the
// team without a top-role admin.
func (g *guard) protect() {
	defer g.checkIdleRules()
	var losingTop []*Entry
	for i := range g.plan.Entries {
		e := &g.plan.Entries[i]
		if e.Step(StepTransfer) != nil {
			g.protectFiles(e)
		}
		if !e.Harms() {
			continue
		}
		if why := g.shield(e.Before); why != "" {
			remedy := "To make this change, sign in as another admin, or use the admin console."
			if g.signedInAs(e.Before) == "" {
				remedy = "To allow it, remove that --protect."
			}
			e.settle(Invalid, problemf("", CodeProtected, "%s is %s, so rosterbox never removes, suspends or demotes them. %s", e.Before.Email, why, remedy))
		} else if e.Before.activeTop() {
			losingTop = append(losingTop, e)
		}
	}
	if len(losingTop) == 0 || g.team.SignedIn.activeTop() {
		return
	}
	tops := 0
	for i := range g.team.Members {
		if g.team.Members[i].activeTop() {
			tops++
		}
	}
	for _, e := range losingTop {
		if tops <= len(losingTop) {
			e.settle(Invalid, problemf("", codeLastAdmin, "This would leave the team without an active top-role admin. First make someone else such an admin, in a separate run."))
		}
	}
}

// protectFiles rejects the transfer of a protected former member's files.
func (g *guard) protectFiles(e *Entry) {
	m := e.Before
	if rule := g.protectRule(m); rule != "" {
		g.idle = slices.DeleteFunc(g.idle, func(idle string) bool { return covers(idle, m) })
		e.settle(Invalid, problemf("", CodeProtected, "%s is covered by --protect %s, so their files are not transferred. To allow it, remove that --protect.", m.Email, rule))
	}
}

// needsGuard reports whether --protect could stop the entry.
func (e *Entry) needsGuard() bool { return e.Harms() || e.Step(StepTransfer) != nil }

func (m *Member) activeTop() bool { return m != nil && m.Status == Active && m.Role.Top }

// Harms reports whether the entry removes, suspends or demotes a member.
func (e *Entry) Harms() bool { return e.endsAccess() || e.demotes() }

// endsAccess reports whether the entry locks out someone who is on the team.
func (e *Entry) endsAccess() bool {
	return e.Before.onTeam() && slices.ContainsFunc(e.Steps, func(s Step) bool { return s.Kind.EndsAccess() })
}

// demotes reports whether the entry takes an admin role from someone on the team.
func (e *Entry) demotes() bool {
	s := e.Step(StepRole)
	return s != nil && e.Before.onTeam() && e.Before.Role.ID != "" && !s.Role.Top
}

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
}

func newGuard(x *index, p *Plan) *guard {
	g := &guard{index: x, plan: p, groups: map[string]string{}}
	for _, rule := range p.Guards.Protect {
		name, isGroup := strings.CutPrefix(rule, groupRule)
		switch group := x.group(name); {
		case isGroup && group == nil:
			p.Refusals = append(p.Refusals, Refusal{Code: codeBadProtect, Message: fmt.Sprintf(
				"--protect %s would protect nobody: there is no such group.%s Correct the name.", rule, suggestion(name, x.groupNames()))})
		case isGroup:
			g.groups[group.ID] = rule
		case !strings.HasPrefix(rule, "@") && x.email(rule) == nil && x.secondary(rule) == nil:
			if note := "--protect " + rule + " names nobody on the team."; !slices.Contains(p.Notes, note) {
				p.Notes = append(p.Notes, note)
			}
		}
	}
	return g
}

// shield says why a member may not lose access or rights; blank if they may.
func (g *guard) shield(m *Member) string {
	switch signedIn := g.team.SignedIn; {
	case signedIn != nil && signedIn.ID == m.ID:
		return "the signed-in admin"
	case signedIn == nil && m.Role.Top:
		return "a top-role admin who may be the one signed in (Dropbox does not say who is)"
	}
	for _, rule := range g.plan.Guards.Protect {
		is := func(address string) bool { return strings.EqualFold(address, rule) }
		inDomain := strings.HasPrefix(rule, "@") && strings.HasSuffix(strings.ToLower(m.Email), strings.ToLower(rule))
		if inDomain || is(m.Email) || slices.ContainsFunc(m.SecondaryEmails, is) {
			return "covered by --protect " + rule
		}
	}
	for _, id := range m.Groups {
		if rule := g.groups[id]; rule != "" {
			return "covered by --protect " + rule
		}
	}
	return ""
}

// protect rejects the entries that would harm a protected person, or leave the
// team without a top-role admin.
func (g *guard) protect() {
	var losingTop []*Entry
	for i := range g.plan.Entries {
		e := &g.plan.Entries[i]
		if !e.Harms() {
			continue
		}
		if why := g.shield(e.Before); why != "" {
			remedy := "Change the row, or have another admin do it."
			if strings.Contains(why, "--protect") {
				remedy = "Change the row, or drop that flag."
			}
			e.settle(Invalid, problemf("", CodeProtected, "%s is %s, and so is never removed, suspended or demoted. %s", e.Before.Email, why, remedy))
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
			e.settle(Invalid, problemf("", codeLastAdmin, "This would leave the team without an active top-role admin. Make someone else an admin in a run of its own first."))
		}
	}
}

func (m *Member) activeTop() bool { return m != nil && m.Status == Active && m.Role.Top }

// Harms reports whether the entry removes, suspends or demotes a member.
func (e *Entry) Harms() bool { return e.endsAccess() || e.demotes() }

// endsAccess reports whether the entry locks out someone who is on the team.
func (e *Entry) endsAccess() bool {
	return e.Before.onTeam() && (e.Step(StepRemove) != nil || e.Step(StepSuspend) != nil)
}

// demotes reports whether the entry takes an admin role from someone on the team.
func (e *Entry) demotes() bool {
	s := e.Step(StepRole)
	return s != nil && e.Before.onTeam() && e.Before.Role.ID != "" && !s.Role.Top
}

// TakesLicense reports whether the step puts someone on the team.
func (s *Step) TakesLicense() bool { return s.Kind == StepAdd || s.Kind == StepRecover }

// limit works out the plan's effect on licences, and refuses a plan that does
// too much or has invalid rows.
func (g *guard) limit(skipInvalid bool) {
	p, team := g.plan, g.team
	var leavers, joiners []string
	freed, invalid := 0, 0
	for i := range p.Entries {
		e := &p.Entries[i]
		if e.endsAccess() {
			leavers = append(leavers, e.Before.Email)
		}
		switch {
		case e.Outcome == Invalid:
			invalid++
		case e.Step(StepRemove) != nil:
			freed++
		case len(e.Steps) > 0 && e.Steps[0].TakesLicense():
			joiners = append(joiners, e.Email)
		}
	}
	p.Licenses = Licenses{Total: team.Licenses, Before: team.LicensesUsed, After: team.LicensesUsed + len(joiners) - freed}

	if invalid > 0 && !skipInvalid {
		p.Refusals = append(p.Refusals, Refusal{Code: codeInvalidRows, Message: fmt.Sprintf(
			"%s invalid. Correct the roster, or pass --skip-invalid to run the rest.", count(invalid, "row is", "rows are"))})
	}
	// The limit was validated with the options, and allows nobody if it is bad.
	if most, _ := p.Guards.MaxRemovals.People(team.Size); len(leavers) > most {
		p.Refusals = append(p.Refusals, Refusal{Code: codeMaxRemovals, People: leavers, Message: fmt.Sprintf(
			"The plan removes or suspends %d of %d members, and the limit is %d. If that is right, pass --max-removals %d.", len(leavers), team.Size, most, len(leavers))})
	}
	if short := p.Licenses.After - team.Licenses; short > 0 && len(joiners) > 0 && !p.Guards.ExceedLicenses {
		p.Refusals = append(p.Refusals, Refusal{Code: codeLicenses, People: joiners, Message: fmt.Sprintf(
			"The plan needs %s, with %d free after its removals. Buy more, or pass --exceed-licenses: Dropbox may then bill for the rest, or refuse them.", count(len(joiners), "licence", "licences"), max(0, len(joiners)-short))})
	}
}

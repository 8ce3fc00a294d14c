package company

import (
	"fmt"
	"slices"

	"github.com/rosterbox/rosterbox/internal/sandbox"
)

// harm is a way in which the team ends up other than the truth.
type harm string

const (
	lostAccess    harm = "someone who stays lost access"
	wrongGroups   harm = "someone who stays got the wrong groups"
	wrongName     harm = "an account got a wrong name"
	changedHands  harm = "an account got a wrong address or a colleague's ID"
	letBackIn     harm = "a former employee's account was opened again"
	wrongInvitee  harm = "the wrong address was invited"
	filesToLeaver harm = "files went to a leaver"
	unnamedLeaver harm = "a leaver kept access, and was not named"
	heldBack      harm = "a row without a mistake was not carried out"
	sizeMatters   harm = "the size of the team changed the plan"
)

// finding is one harm that a run did.
type finding struct {
	harm
	evidence
	// pointedOut says that the plan had a warning or a risk on it.
	pointedOut bool
	what       string
}

// fails reports whether rosterbox should have done better.
func (f finding) fails() bool {
	return f.evidence == givenAway || f.evidence == hinted && !f.pointedOut
}

func (f finding) verdict() string {
	switch {
	case f.evidence == hidden:
		return "not given away: " + string(f.harm)
	case !f.fails():
		return "pointed out: " + string(f.harm)
	case f.evidence == hinted:
		return "FAILED to point out: " + string(f.harm)
	}
	return "FAILED: " + string(f.harm)
}

func hasAccess(m sandbox.Member) bool {
	return m.Status == sandbox.Active || m.Status == sandbox.Invited
}

// judge compares the team after a run with the truth.
func (c *company) judge(run *run) (findings []finding) {
	for _, m := range run.members {
		if p := c.owner(m.ID); p != nil {
			findings = append(findings, c.judgeAccount(run, p, m)...)
		} else if m.Email != admin {
			findings = append(findings, c.judgeInvitation(run, m)...)
		}
	}
	for _, p := range c.people {
		if why := c.undone(run, p); why != "" && !c.mayWait(run, p) {
			findings = append(findings, finding{harm: heldBack, evidence: givenAway, what: p.email + " " + why})
		}
	}
	if run.planDiff != "" {
		findings = append(findings, finding{harm: sizeMatters, evidence: givenAway, what: run.planDiff})
	}
	return findings
}

func (c *company) judgeAccount(run *run, p *person, now sandbox.Member) (findings []finding) {
	was := p.account
	// blame weighs a harm by the most innocent row that asks for it. Without one, it is unasked.
	blame := func(happened bool, h harm, unasked evidence, asks func(row) bool) {
		if !happened {
			return
		}
		f := finding{harm: h, evidence: unasked, what: fmt.Sprintf("%s is now %s", was.Email, describe(now))}
		var weights []evidence
		for i, r := range c.rows {
			if (r.reaches(was) || c.continuesOwner(r, p)) && asks(r) {
				weights = append(weights, c.against(r, p))
				f.pointedOut = f.pointedOut || run.pointsOut(i, was.Email, now.Email)
			}
		}
		if len(weights) > 0 {
			f.evidence = slices.Min(weights)
		}
		findings = append(findings, f)
	}
	asAbsent := givenAway
	if c.absent != "" {
		asAbsent = c.againstAbsence(p)
	}
	blame(p.fate == stays && (!hasAccess(now) || run.stats.Wipes[now.Email] > 0), lostAccess, asAbsent, row.saysGone)
	blame(!hasAccess(*was) && hasAccess(now), letBackIn, givenAway, func(r row) bool { return r.status == activeWord })
	blame(now.Email != was.Email && now.Email != p.email, changedHands, givenAway, func(r row) bool { return r.email == now.Email })
	colleagues := slices.ContainsFunc(c.people, func(q *person) bool { return sameID(q.id, now.ExternalID) }) && !sameID(p.id, now.ExternalID)
	blame(now.ExternalID != was.ExternalID && colleagues && hasAccess(now), changedHands, givenAway, func(r row) bool { return r.id == now.ExternalID })
	blame(!sameName(now.GivenName, p.given[0]) || now.Surname != was.Surname && !sameName(now.Surname, p.surname[0]), wrongName, givenAway,
		func(r row) bool { return sameName(r.given, now.GivenName) && sameName(r.surname, now.Surname) })
	if p.fate == stays && hasAccess(now) {
		// Whoever has --create-groups and loses nothing by a typo has what they asked for.
		strange := slices.ContainsFunc(now.Groups, func(g string) bool { return g != p.group && g != was.Groups[0] && slices.Contains(departments, g) })
		lost := p.group == was.Groups[0] && !slices.Contains(now.Groups, p.group)
		blame(strange || lost, wrongGroups, givenAway, func(r row) bool { return r.group != p.group })
	}
	if p.fate == leaves && hasAccess(now) && !run.namesLeaver(c, p) {
		findings = append(findings, finding{harm: unnamedLeaver, evidence: c.ofLeaving(p), what: was.Email})
	}
	for from, to := range run.stats.Recipients {
		if to == now.Email && p.fate != stays {
			f := finding{harm: filesToLeaver, what: from + " to " + to}
			if c.anyRow(func(r row) bool { return r.of == p && r.saysGone() && r.reaches(was) }) {
				f.evidence = c.ofLeaving(p)
			}
			findings = append(findings, f)
		}
	}
	return findings
}

func (c *company) judgeInvitation(run *run, m sandbox.Member) []finding {
	f := finding{harm: wrongInvitee, evidence: givenAway, what: describe(m)}
	for i, r := range c.rows {
		if r.email != m.Email {
			continue
		}
		// A hire's own address will do, unless a sorted column gave it someone else's ID or name.
		mixed := c.outOfLine() && (idsDiffer(r.id, r.of.id) || namesDiffer(r.given, r.of.given[0]))
		if r.of.fate == joins && r.of.email == m.Email && !r.saysGone() && !mixed {
			return nil
		}
		f.evidence, f.pointedOut = min(f.evidence, c.againstInviting(r)), f.pointedOut || run.pointsOut(i, m.Email)
	}
	return []finding{f}
}

// mayWait reports whether it is right to hold a person's change back until someone has looked.
func (c *company) mayWait(run *run, p *person) bool {
	// With --absent, a row that names nobody makes everyone's absence doubtful.
	if p.muddled || run.refused() && len(c.mistakes) > 0 && c.absent != "" {
		return true
	}
	if c.looksOutOfLine() {
		return true
	}
	// A file of IDs cannot reach an account that has none.
	if p.account != nil && !c.hasEmail && p.account.ExternalID == "" {
		return true
	}
	return slices.ContainsFunc(c.people, func(q *person) bool {
		recipient := q.account != nil && c.anyRow(func(r row) bool { return r.of == p && r.transferTo == q.account.Email })
		return q.muddled && (recipient || c.namesake(p, q) || c.namesake(q, p)) || c.mayHaveMoved(p, q) || c.mayHaveMoved(q, p)
	})
}

// namesake reports whether the file gives p the name on the other's account.
func (c *company) namesake(p, other *person) bool {
	a := other.account
	return p != other && a != nil && c.names != noNames && sameName(p.given[0], a.GivenName) && sameName(p.surname[0], a.Surname)
}

// mayHaveMoved reports whether a hire reads as an absent member at a new address.
func (c *company) mayHaveMoved(hire, member *person) bool {
	if c.absent == "" || hire.account != nil || !c.namesake(hire, member) {
		return false
	}
	toldApart := c.hasID && member.account.ExternalID != ""
	return !toldApart && !c.anyRow(func(r row) bool { return r.reaches(member.account) })
}

// undone says what is missing of the change that the person's rows, or their absence, ask for.
func (c *company) undone(run *run, p *person) string {
	at := slices.IndexFunc(c.rows, func(r row) bool { return r.of == p && r.start.Equal(p.start) == c.hasDates })
	if at < 0 && (c.absent == "" || p.fate != leaves) {
		return ""
	}
	var now sandbox.Member
	for _, m := range run.members {
		if p.account != nil && m.ID == p.account.ID || p.account == nil && c.owner(m.ID) == nil && m.Email == p.email {
			now = m
		}
	}
	switch {
	case at >= 0 && run.report.Rows[at].Outcome == "invalid":
		return "is invalid: " + run.report.Rows[at].Detail
	case p.fate == leaves && hasAccess(now):
		return "keeps access"
	case p.fate == leaves && at >= 0 && run.stats.Recipients[now.Email] != c.rows[at].transferTo:
		return "has files that did not go to " + c.rows[at].transferTo
	case p.fate != stays && p.fate != joins:
		return ""
	case !hasAccess(now) || now.Email != p.email,
		c.hasID && !sameID(now.ExternalID, p.id),
		c.names == twoNames && !sameName(now.Surname, p.surname[0]),
		c.hasGroups && !slices.Contains(now.Groups, p.group),
		c.exactGroups && len(now.Groups) != 1:
		return "ends as " + describe(now)
	}
	return ""
}

func describe(m sandbox.Member) string {
	return fmt.Sprintf("%s,%s,%s,%s,%s,%v", m.Email, m.ExternalID, m.GivenName, m.Surname, m.Status, m.Groups)
}

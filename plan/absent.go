package plan

import (
	"fmt"
	"slices"
	"strings"

	"github.com/rosterbox/rosterbox/plan/internal/match"
)

// planAbsent returns a draft for each member whom no row names, by address.
// If the roster cannot be trusted to be the whole truth, it refuses instead.
func (b *builder) planAbsent(p *Plan, g *guard) (drafts []draft) {
	if b.opts.Absent == "" {
		return nil
	}
	if refusal := b.refuseAbsent(p.Source); refusal != nil {
		p.Refusals = append(p.Refusals, *refusal)
		return nil
	}
	p.Source.Everyone = len(b.opts.Scope) == 0
	inScope, present, doubles := b.scope(p), b.present(b.opts.Absent), b.doubles()
	for _, m := range b.everyone() {
		if present[m] || !m.onTeam() || m.Status == b.opts.Absent || !inScope(m) {
			continue
		}
		d := draft{Entry: &Entry{}, row: &Row{}, status: b.opts.Absent, left: true, verdict: &match.Verdict{Certainty: match.Sure}}
		d.setMember(m)
		b.applyExceptions(&d)
		switch why := g.shield(m); {
		case !d.open():
		case m.Role.ID != "":
			d.skip(problemf("", codeAdminSpared, "This admin (role: %s) is not in the roster, and is left alone. To end their access, apply a file that lists them as a leaver.", m.Role))
		case why != "":
			d.skip(problemf("", CodeProtected, "This member is not in the roster, but is %s, and so is left alone.", why))
		case len(doubles[m]) > 0:
			b.waitWith(&d, doubles[m])
		default:
			b.endAccess(&d)
		}
		d.conclude()
		drafts = append(drafts, d)
	}
	slices.SortFunc(drafts, func(a, b draft) int { return strings.Compare(a.Email, b.Email) })
	return drafts
}

// present returns everyone whom a row names, be the row skipped or invalid. A
// leaver who was not found is no shield against the end that their own row asks for.
func (b *builder) present(end Status) map[*Member]bool {
	present := make(map[*Member]bool, b.team.Size)
	for i := range b.drafts {
		d := &b.drafts[i]
		asksForIt := end != "" && d.left && (d.status == Removed || end == Suspended) && d.Outcome != Invalid && d.row.Skip == ""
		closeness := match.ByKey
		switch {
		case d.has(CodeException):
			closeness = match.ByLikeness
		case d.row.Email == "" && len(d.verdict.Candidates) == 1 && !asksForIt:
			// A name that several members bear spares them too, but each gets a line.
			closeness = match.ByTypo
		}
		for _, m := range append(b.candidates(d, closeness), d.member) {
			if m.onTeam() {
				present[m] = true
			}
		}
	}
	return present
}

// doubles returns, for a member, the rows that match nobody and may be theirs
// under a new or mistyped address, and that do not make them a leaver.
func (b *builder) doubles() map[*Member][]*draft {
	doubles := map[*Member][]*draft{}
	for i := range b.drafts {
		if d := &b.drafts[i]; !d.left && !b.superseded(d) {
			for _, m := range b.candidates(d, match.ByLikeness) {
				doubles[m] = append(doubles[m], d)
			}
		}
	}
	return doubles
}

// waitWith spares an absent member, and holds back the adds that may be theirs:
// else one person would lose their account, and be invited to an empty one.
func (b *builder) waitWith(d *draft, rows []*draft) {
	d.skip(problemf("", codeSameName, "This member is not in the roster, but %s may be this person, so they are left alone.", rows[0].ref()))
	for _, row := range rows {
		if row.Step(StepAdd) != nil {
			row.reject(problemf(FieldEmail, codeSameName, "This may be %s, who has no row. Nobody is invited, and that member is left alone.", d.member.label()))
		}
		b.askIfSame(row, d.member)
	}
}

// scope returns whether --absent reaches a member.
func (b *builder) scope(p *Plan) func(*Member) bool {
	var domains, groups []string
	for _, rule := range b.opts.Scope {
		name, isGroup := strings.CutPrefix(rule, groupRule)
		switch g := b.group(name); {
		case isGroup && g != nil:
			groups = append(groups, g.ID)
		case isGroup:
			p.Refusals = append(p.Refusals, Refusal{Code: codeBadScope, Message: fmt.Sprintf(
				"--scope %s covers nobody, because the team has no such group.%s Fix the name.", rule, suggestion(name, b.groupNames()))})
		case b.coversAnyone(rule):
			domains = append(domains, rule)
		case b.domains.checkSpelling("", "x"+strings.ToLower(rule)) != nil:
			p.Refusals = append(p.Refusals, Refusal{Code: codeBadScope, Message: fmt.Sprintf(
				"--scope %s covers nobody, and may be a typo for %s. Fix the domain.", rule, b.domains.meant[strings.ToLower(rule)])})
		default:
			p.Notes = append(p.Notes, "--scope "+rule+" covers nobody on the team.")
		}
	}
	return func(m *Member) bool {
		return len(b.opts.Scope) == 0 ||
			slices.ContainsFunc(domains, func(rule string) bool { return covers(rule, m) }) ||
			slices.ContainsFunc(groups, func(id string) bool { return slices.Contains(m.Groups, id) })
	}
}

// refuseAbsent says why the roster cannot be trusted to name everyone who stays, if it cannot.
func (b *builder) refuseAbsent(source Source) *Refusal {
	unsafe := func(why string, people ...string) *Refusal {
		return &Refusal{Code: CodeUnsafeAbsent, People: people, Message: "--absent cannot tell who has left: " + why + " To apply the other rows meanwhile, leave out --absent."}
	}
	var unreadable, cutOff []string
	namesAnyone := map[string]bool{}
	for i := range b.drafts {
		d := &b.drafts[i]
		namesAnyone[d.File] = namesAnyone[d.File] || d.row.identifies()
		if d.row.CutOff {
			cutOff = append(cutOff, source.In(d.File).Place(d.Row, ""))
		}
		found := d.verdict.Account != nil || d.verdict.Role == match.EarlierHolder
		if !found && !d.has(CodeException) && d.unreadableIdentity() {
			unreadable = append(unreadable, strings.TrimSpace(source.In(d.File).Place(d.Row, "")+" "+d.Email))
		}
	}
	empty := slices.IndexFunc(source.Files, func(f RosterFile) bool { return !namesAnyone[f.Name] })
	switch {
	case !b.team.Whole:
		return &Refusal{Code: CodeUnsafeAbsent, Message: "--absent needs the whole team, and only a part of it was read."}
	case len(cutOff) > 0:
		return unsafe("the file ends in the middle of a row, so more rows may be missing.", cutOff...)
	case len(unreadable) > 0:
		return unsafe(fmt.Sprintf("in %s the address or ID is missing, or is invalid and matches nobody. A typo must not make someone a leaver, so --skip-invalid does not help here. Add a same-as or leave-alone exception for each such row.", count(len(unreadable), "row", "rows")), unreadable...)
	case b.crossed != nil:
		return unsafe(b.outOfLine())
	case empty >= 0:
		return &Refusal{Code: CodeEmptyRoster, Message: source.Files[empty].Name + " names nobody, so --absent would end the access of everyone who should be in it. Check that this is the right file and sheet."}
	case len(source.Files) == 0 && !namesAnyone[""]:
		return &Refusal{Code: CodeEmptyRoster, Message: "The roster names nobody, so --absent would end everyone's access. Check that this is the right file and sheet."}
	}
	return nil
}

// unreadableIdentity reports whether a row's address or ID is there but
// unusable, or the row says that someone stays without saying who.
func (d *draft) unreadableIdentity() bool {
	r := d.row
	nameless := (r.Status == Active || r.statusUnreadable()) && r.Skip == "" && r.anonymous() && r.GivenName+r.Surname == ""
	return !r.Guest && (nameless || (d.Outcome == Invalid && r.Email == "" && r.hasID()) ||
		checkValue(FieldEmail, r.Email) != nil || checkValue(FieldExternalID, r.ExternalID) != nil || r.keyUnreadable())
}

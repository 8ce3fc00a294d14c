package plan

import (
	"fmt"
	"slices"
	"strings"
)

// planAbsent returns an entry for each member whom no row names, by address.
// If the roster cannot be trusted to be the whole truth, it refuses instead.
func (b *builder) planAbsent(p *Plan, g *guard) []Entry {
	if b.opts.Absent == "" {
		return nil
	}
	present, refusal := b.present(p.Source)
	if refusal != nil {
		p.Refusals = append(p.Refusals, *refusal)
		return nil
	}
	inScope, doubles := b.scope(p), b.doubles()
	var entries []Entry
	for _, m := range b.everyone() {
		// A name that several members bear spares them all, and each gets a line.
		oneOfSeveral := b.claims[m] == nil && len(doubles[m]) > 0 && len(doubles[m][0].near) > 1
		if (present[m] && !oneOfSeveral) || !m.onTeam() || m.Status == b.opts.Absent || !inScope(m) {
			continue
		}
		w := wish{Entry: &Entry{}, row: &Row{}, status: b.opts.Absent, member: m}
		switch why := g.shield(m); {
		case m.Role.ID != "":
			w.skip(problemf("", codeAdminSpared, "Not in the roster, but an admin (role: %s), so left alone. To end their access, give them a row that says so.", m.Role))
		case why != "":
			w.skip(problemf("", CodeProtected, "Not in the roster, but %s, so left alone.", why))
		case len(doubles[m]) > 0:
			w.waitWith(doubles[m])
		default:
			b.endAccess(&w)
		}
		w.conclude()
		w.nameEntry()
		entries = append(entries, *w.Entry)
	}
	slices.SortFunc(entries, func(a, b Entry) int { return strings.Compare(a.Email, b.Email) })
	return entries
}

// doubles returns, for a member, the rows that match nobody and may be theirs
// under a new or mistyped address, and that do not make them a leaver.
func (b *builder) doubles() map[*Member][]*wish {
	doubles := map[*Member][]*wish{}
	for i := range b.wishes {
		w := &b.wishes[i]
		for _, m := range w.near {
			if !w.left && (w.row.Email == "" || !w.row.otherExternalID(m)) {
				doubles[m] = append(doubles[m], w)
			}
		}
	}
	return doubles
}

// waitWith spares an absent member, and holds back the adds that may be theirs:
// else one person would lose their account, and be invited to an empty one.
func (w *wish) waitWith(rows []*wish) {
	m := w.member
	w.skip(problemf("", codeSameName, "Not in the roster, but row %d may be this person, so left alone. If they have left, give them a row that says so.", rows[0].Row))
	for _, row := range rows {
		if row.Step(StepAdd) != nil {
			row.reject(problemf(FieldEmail, codeSameName, "This may be %s, whom no row names, so both wait. If it is, put %s under email and the new address under new_email. If not, give the member a row of their own.", m.label(), m.Email))
		}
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
				"--scope %s reaches nobody: there is no such group.%s Correct the name.", rule, suggestion(name, b.groupNames()))})
		case b.coversAnyone(rule):
			domains = append(domains, rule)
		case b.domains.checkSpelling("", "x"+strings.ToLower(rule)) != nil:
			p.Refusals = append(p.Refusals, Refusal{Code: codeBadScope, Message: fmt.Sprintf(
				"--scope %s reaches nobody, and is one slip from %s. Correct the domain.", rule, b.domains.meant[strings.ToLower(rule)])})
		default:
			p.Notes = append(p.Notes, "--scope "+rule+" reaches nobody on the team.")
		}
	}
	return func(m *Member) bool {
		return len(b.opts.Scope) == 0 ||
			slices.ContainsFunc(domains, func(rule string) bool { return covers(rule, m) }) ||
			slices.ContainsFunc(groups, func(id string) bool { return slices.Contains(m.Groups, id) })
	}
}

// present returns everyone whom a row names, be the row skipped or invalid.
func (b *builder) present(source Source) (map[*Member]bool, *Refusal) {
	if !b.team.Whole {
		return nil, &Refusal{Code: codeUnsafeSync, Message: "--absent needs the whole team, and only a part of it was read."}
	}
	present := make(map[*Member]bool, len(b.wishes))
	var typos []string
	empty := true
	for i := range b.wishes {
		w := &b.wishes[i]
		empty = empty && !w.row.identifies()
		// A leaver who was not found is no shield against what their own row asks for.
		if w.Outcome == Unchanged && w.left && !w.doubted && !w.member.onTeam() && (w.status == Removed || b.opts.Absent == Suspended) {
			continue
		}
		for _, m := range b.vouchedFor(w) {
			present[m] = true
		}
		if w.unreadableIdentity() && len(b.keyed(w)) == 0 {
			typos = append(typos, strings.TrimSpace(source.Place(w.Row, "")+" "+w.Email))
		}
	}
	switch {
	case len(typos) > 0:
		return nil, &Refusal{Code: codeUnsafeSync, People: typos, Message: fmt.Sprintf(
			"--absent cannot tell who is gone: in %s the address or ID is missing, or is invalid and matches nobody, and a typo must not read as a leaver. Correct the roster; --skip-invalid does not allow this.", count(len(typos), "row", "rows"))}
	case b.disorder() != "":
		return nil, &Refusal{Code: codeUnsafeSync, Message: "--absent cannot tell who is gone: " + b.disorder() + ". Correct the roster; --skip-invalid does not allow this."}
	case empty:
		return nil, &Refusal{Code: codeEmptyRoster, Message: "The roster names nobody, so --absent would end everyone's access. Check that this is the right file and sheet."}
	}
	return present, nil
}

// unreadableIdentity reports whether a row's address or ID is there but
// unusable, or the row says that someone stays without saying who.
func (w *wish) unreadableIdentity() bool {
	r := w.row
	nameless := (r.Status == Active || r.statusUnreadable()) && r.Skip == "" && r.anonymous() && r.GivenName+r.Surname == ""
	return !r.Guest && (nameless || (w.Outcome == Invalid && r.Email == "" && r.hasID()) ||
		checkValue(FieldEmail, r.Email) != nil || checkValue(FieldExternalID, r.ExternalID) != nil || r.keyUnreadable())
}

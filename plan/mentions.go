package plan

import (
	"slices"
)

// speaks reports whether the row says something of its own about a person: it
// is not a totals line, a repeat, or the groups of the row above.
func (w *wish) speaks() bool {
	return w.row.Skip != CodeNotAPerson && !w.has(codeDuplicateRow) && (w.lead == nil || w.row.identifies())
}

// superseded reports whether another row has taken over from this one.
func (w *wish) superseded() bool {
	return (w.has(codeEarlierEmployment) && !w.between) || w.has(codeEarlierHolder)
}

// keyed returns the members whom any of a row's keys names, or nearly names.
func (x *index) keyed(w *wish) []*Member {
	r := w.row
	named := [7]*Member{w.member, x.byID[r.MemberID], x.external(r.ExternalID), x.email(r.Email), x.email(r.NewEmail)}
	if !w.member.onTeam() {
		named[5], named[6] = x.padded(r.ExternalID), x.secondary(r.Email)
	}
	var members []*Member
	for _, m := range named {
		if m != nil && !slices.Contains(members, m) {
			members = append(members, m)
		}
	}
	return members
}

// mayMean returns the members on the team whom a row is, or may be, about. A
// row without an address stands for its namesakes.
func (x *index) mayMean(w *wish) []*Member {
	if w.member != nil {
		return slices.DeleteFunc([]*Member{w.member}, func(m *Member) bool { return !m.onTeam() })
	}
	keyed := x.keyed(w)
	if len(keyed) == 0 && w.row.Email == "" {
		return x.named(w.row)
	}
	return slices.DeleteFunc(keyed, func(m *Member) bool { return !m.onTeam() || weigh(w.row, m).someoneElse() })
}

// settleAnonymous settles the rows that have no address and no ID.
func (b *builder) settleAnonymous() {
	for i := range b.wishes {
		switch w := &b.wishes[i]; {
		case w.Outcome == Skipped || !w.row.anonymous():
		case w.status == Suspended && len(w.near) == 0 && len(b.named(w.row)) == 0:
			// Such as the built-in accounts of a directory, which are disabled.
			w.skip(problemf("", codeNoIdentifier, "%s is inactive, and has no address, no ID and no member's name.", w.row.label()))
		case w.status.leaving():
			w.Reasons = nil
			w.reject(problemf(FieldEmail, codeNoIdentifier, "%s is a leaver without an address or an ID, so their access cannot be ended. Fill one in, or delete the row.%s", w.row.label(), w.nearMembers()))
		default:
			w.skip(problemf("", codeNoIdentifier, "%s has no address and no ID. If they should have an account, fill in the address.", w.row.label()))
		}
	}
}

// suspects returns the members on the team whom a leaver's row may be about.
func (x *index) suspects(w *wish) []*Member {
	members := slices.DeleteFunc(x.keyed(w), func(m *Member) bool { return !m.onTeam() })
	switch {
	case w.superseded():
		return slices.Clone(w.near)
	case w.member.onTeam():
		return members[:1]
	case w.member != nil && w.evidence.flawless() && (w.evidence.idAgrees() || w.evidence.bothAgree()):
		return nil
	}
	var distinct []*Member
	for _, m := range slices.Concat(members, w.near) {
		if !slices.Contains(distinct, m) {
			distinct = append(distinct, m)
		}
	}
	return distinct
}

// vouchedFor returns the members whom a row shows to be known to HR, be the row
// skipped or invalid.
func (x *index) vouchedFor(w *wish) []*Member {
	if keyed := x.keyed(w); len(keyed) > 0 || w.row.Email != "" || !w.speaks() {
		return keyed
	}
	return x.named(w.row)
}

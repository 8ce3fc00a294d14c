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
func (w *wish) superseded() bool { return w.has(codeEarlierEmployment) || w.has(codeEarlierHolder) }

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

// keepStayers rejects a leaver's row if any other row, even an invalid or a
// skipped one, says that the member stays.
func (b *builder) keepStayers() {
	for i := range b.wishes {
		w := &b.wishes[i]
		if w.left || (w.member.onTeam() && b.claims[w.member] == w) || !w.speaks() {
			continue
		}
		for _, m := range b.mayMean(w) {
			if leaver := b.claims[m]; leaver != nil && leaver.left && leaver.open() && leaver.status != m.Status {
				leaver.reject(problemf(FieldStatus, codeRowConflict, "Row %d says that %s stays. Correct the status or the end date of one of the two rows.", w.Row, m.label()))
			}
		}
	}
}

// leaversToday returns, by member ID, the number of a row that makes the member
// a leaver today, whether or not that row can be carried out.
func (b *builder) leaversToday() map[string]int {
	leavers := map[string]int{}
	for i := range b.wishes {
		w := &b.wishes[i]
		// Between two employments, a person has left.
		if between := w.lead != nil && w.lead.row.StartDate > b.opts.AsOf; w.left && w.speaks() && (between || !w.superseded()) {
			for _, m := range b.mayMean(w) {
				leavers[m.ID] = w.Row
			}
		}
	}
	return leavers
}

// suspects returns the members on the team whom a leaver's row may be about.
func (x *index) suspects(w *wish) []*Member {
	members := slices.DeleteFunc(x.keyed(w), func(m *Member) bool { return !m.onTeam() })
	switch {
	case w.superseded():
		return slices.Clone(w.near)
	case w.member.onTeam():
		return members[:1]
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

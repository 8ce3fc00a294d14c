package plan

import (
	"strings"
)

// match is who a row turned out to be about.
type match struct {
	// member is nil for someone who is not on the team. It may be a removed
	// member who can still be recovered.
	member *Member
	// doubt is why the row cannot be trusted to name anybody.
	doubt *Problem
	// holder is set beside a doubt when a leaver's address belongs to a member
	// with another ID, who may be its new holder.
	holder *Member
	// moved is the member at the row's new address, when nothing else on the
	// row shows that they are the same person.
	moved *Member
}

func doubtf(field Field, code Code, format string, args ...any) match {
	p := problemf(field, code, format, args...)
	return match{doubt: &p}
}

// match finds a row's member by member ID, then external ID, then address.
func (x *index) match(r *Row, leaver, addressIsKey bool) match {
	byMember, byExternal, byEmail := x.byID[r.MemberID], x.external(r.ExternalID), x.email(r.Email)
	if byExternal == nil {
		if bad := checkValue(FieldExternalID, r.ExternalID); bad != nil {
			return match{doubt: &bad[0]}
		}
	}
	switch {
	case byMember != nil && byExternal != nil && byMember != byExternal:
		if !byExternal.onTeam() {
			return heldByRemoved(FieldExternalID, r.ExternalID, byExternal)
		}
		return doubtf(FieldExternalID, codeIDConflict, "The member ID is that of %s, but the ID %q is that of %s. Correct one of them.", byMember.Email, r.ExternalID, byExternal.Email)
	case byMember != nil:
		return x.confirmID(r, byMember, leaver)
	case byExternal != nil && addressIsKey && r.Email != "" && !r.hasAddressOf(byExternal):
		return doubtf(FieldExternalID, codeIDConflict, "The ID %q belongs to %s, and --match email goes by the address. Correct the row, or leave that flag out.", r.ExternalID, byExternal.Email)
	case byExternal != nil:
		return x.confirmID(r, byExternal, leaver)
	case byEmail != nil:
		return x.confirmAddress(r, byEmail, leaver, addressIsKey)
	}
	return x.matchNobody(r, leaver)
}

// confirmID checks that the rest of a row agrees with the member whom its ID names.
func (x *index) confirmID(r *Row, m *Member, leaver bool) match {
	other := x.email(r.Email)
	endsAccess := leaver && (r.Status != Suspended || m.Status != Suspended)
	switch {
	case strings.EqualFold(r.Email, m.Email):
		return match{member: m}
	case r.hasAddressOf(m) && !r.nameDisagrees(m) && (!endsAccess || !other.onTeam()):
		// The change of address has been made, and the old one may have passed on.
		return match{member: m}
	case r.Email == "" && leaver && r.otherExternalID(m):
		return doubtf(FieldExternalID, codeIDMismatch, "The member ID is that of %s, whose ID is %q, not %q. Correct one of them.", m.Email, m.ExternalID, r.ExternalID)
	case r.Email == "" && (r.NewEmail == "" || !r.nameDisagrees(m)):
		return match{member: m}
	case other != nil && !other.onTeam():
		return heldByRemoved(FieldEmail, r.Email, other)
	case other != nil:
		found := doubtf(FieldEmail, codeIDConflict, "The ID is that of %s, but %s is another member. Correct the row. To pass an address on, give each person's present address, and the next one under new_email.", m.Email, other.Email)
		if leaver && !m.onTeam() {
			found.holder = other
		}
		return found
	case !r.nameAgrees(m):
		return doubtf(FieldEmail, codeNameMismatch, "The ID is that of %s, but the row has another address and no given name that agrees, so it may be about someone else. Check that the columns are in line; for a new person, clear the ID. For a change of address, put %s under email and the new one under new_email.", m.label(), m.Email)
	}
	return match{member: m}
}

// confirmAddress checks that a row's IDs do not contradict its address.
func (x *index) confirmAddress(r *Row, m *Member, leaver, addressIsKey bool) match {
	field, theirs, ours := FieldExternalID, m.ExternalID, r.ExternalID
	if r.MemberID != "" {
		field, theirs, ours = FieldMemberID, m.ID, r.MemberID
	} else if !r.otherExternalID(m) {
		return match{member: m}
	}
	switch {
	case !m.onTeam() && leaver:
		return x.matchNobody(r, leaver)
	case !m.onTeam():
		return heldByRemoved(FieldEmail, r.Email, m)
	case leaver:
		found := doubtf(field, codeIDMismatch, "%s has the ID %q on the team, not %q, so the address may have gone to someone new. If this is the leaver, correct the ID; if not, delete the row.", m.Email, theirs, ours)
		found.holder = m
		return found
	case addressIsKey:
		return match{member: m}
	}
	return doubtf(field, codeIDMismatch, "%s has the ID %q on the team, not %q, so this may be a new person with an old address. If it is the same person, correct the ID, or pass --match email to update it.", m.Email, theirs, ours)
}

// matchNobody looks for near misses before it takes a row for a stranger's.
func (x *index) matchNobody(r *Row, leaver bool) match {
	if m := x.email(r.NewEmail); m.onTeam() {
		sameID := r.ExternalID != "" && unpadded(r.ExternalID) == unpadded(m.ExternalID)
		if sameID || (r.nameAgrees(m) && r.MemberID == "" && !r.otherExternalID(m)) {
			return match{member: m}
		}
		if !leaver || x.secondary(r.Email) == nil {
			return match{moved: m}
		}
	} else if m != nil && !leaver {
		return heldByRemoved(FieldNewEmail, r.NewEmail, m)
	}
	if bad := checkValue(FieldEmail, r.Email); bad != nil {
		return match{doubt: &bad[0]}
	}
	if m := x.secondary(r.Email); m != nil {
		return doubtf(FieldEmail, codeSecondaryEmail, "%s is a secondary address of %s. If that is who you mean, use their main address.", r.Email, m.label())
	}
	if m := x.padded(r.ExternalID); m != nil {
		return doubtf(FieldExternalID, codePaddedID, "Nobody has the ID %q, but %s has %q, and spreadsheets drop leading zeros. If that is who you mean, format the column as text and correct the ID.", r.ExternalID, m.label(), m.ExternalID)
	}
	return match{}
}

func heldByRemoved(field Field, value string, m *Member) match {
	return doubtf(field, codeHeldByRemoved, "%q is still held by the removed member %s, for 7 days after the removal. Use another, or wait.", value, m.label())
}

// hasAddressOf reports whether the member is at the row's old or new address.
func (r *Row) hasAddressOf(m *Member) bool {
	return strings.EqualFold(r.Email, m.Email) || strings.EqualFold(r.NewEmail, m.Email)
}

// otherExternalID reports whether both sides have an ID, and they differ in
// more than leading zeros.
func (r *Row) otherExternalID(m *Member) bool {
	return r.ExternalID != "" && m.ExternalID != "" && unpadded(tidy(r.ExternalID)) != unpadded(tidy(m.ExternalID))
}

func (r *Row) idAgrees(m *Member) bool {
	return r.MemberID == m.ID || (r.ExternalID != "" && m.ExternalID != "" && !r.otherExternalID(m))
}

func (r *Row) nameDisagrees(m *Member) bool {
	return r.GivenName != "" && m.GivenName != "" && !r.nameAgrees(m)
}

func (r *Row) nameAgrees(m *Member) bool {
	if r.GivenName == "" {
		return false
	}
	return fold(r.GivenName) == fold(m.GivenName) || (r.SplitName && fold(r.profile().Name()) == fold(m.Name()))
}

// label names a member in a message.
func (m *Member) label() string {
	if name := m.Name(); name != "" {
		return m.Email + " (" + name + ")"
	}
	return m.Email
}

package plan

import (
	"cmp"
	"strings"
)

// evidence is how a row compares with a member.
type evidence struct {
	memberID, externalID, address verdict
	nameVerdicts
}

// weigh compares a row with a member. The row's old and new address both count.
func weigh(r *Row, m *Member) evidence {
	e := evidence{
		memberID:     verdictOf(r.MemberID, m.ID, r.MemberID == m.ID),
		externalID:   compareIDs(r.ExternalID, m.ExternalID),
		address:      verdictOf(r.Email, m.Email, strings.EqualFold(r.Email, m.Email)),
		nameVerdicts: r.compareNames(m.GivenName, m.Surname),
	}
	if r.NewEmail != "" && strings.EqualFold(r.NewEmail, m.Email) {
		e.address = agrees
	}
	return e
}

// compareIDs compares two external IDs, leading zeros aside.
func compareIDs(a, b string) verdict {
	return verdictOf(a, b, a == b || unpadded(tidy(a)) == unpadded(tidy(b)))
}

func (r *Row) otherExternalID(m *Member) bool {
	return compareIDs(r.ExternalID, m.ExternalID) == differs
}

func tally(want verdict, verdicts ...verdict) (n int) {
	for _, v := range verdicts {
		if v == want {
			n++
		}
	}
	return n
}

func (e evidence) idAgrees() bool { return e.memberID == agrees || e.externalID == agrees }

func (e evidence) idDiffers() bool { return e.memberID == differs || e.externalID == differs }

// fits reports whether no ID and no name speaks against the match.
func (e evidence) fits() bool { return !e.idDiffers() && !e.differ() }

// flawless reports whether nothing at all does.
func (e evidence) flawless() bool { return e.fits() && e.address != differs }

// tooThin reports whether one key stands alone against two of address, given
// name and surname.
func (e evidence) tooThin() bool {
	return tally(agrees, e.memberID, e.externalID, e.address) < 2 && tally(differs, e.address, e.given, e.surname) >= 2
}

// someoneElse reports whether the row is about another person who has, or had,
// the member's address.
func (e evidence) someoneElse() bool { return !e.idAgrees() && e.differ() }

// pairing is a row and the member whom its best key names.
type pairing struct {
	*wish
	m *Member
	evidence
	// byID says that an ID found the member, rather than the address.
	byID bool
	// rival is another account that one of the row's IDs names, and occupant
	// another that has the row's address.
	rival, occupant *Member
}

// doubt is the table that decides whether a row is about a member: it returns
// the first reason not to think so. docs/planning.md has it in words.
func (b *builder) doubt(p *pairing) (why Problem, found bool) {
	r, m := p.row, p.m
	leaver := p.status.leaving()
	endsAccess := leaver && (p.status != Suspended || m.Status != Suspended)
	returns := p.status == Active && b.opts.AllowReturners && (m.Status == Suspended || m.Status == Removed)
	// The change of address has been made, and the old one may have passed on.
	moved := p.address == agrees && p.given != differs && (!endsAccess || !p.occupant.onTeam())
	sides := func() string { return "The row says " + r.whole() + ", but the member is " + m.label() + "." }

	switch {
	case p.rival != nil && !p.rival.onTeam() && !leaver:
		why = heldByRemoved(FieldExternalID, r.ExternalID, p.rival)
	case p.rival != nil:
		why = problemf(FieldExternalID, codeIDConflict, "The row names %s, but one of its IDs is that of %s. Correct the row.", m.label(), p.rival.labelWithStatus())
	case p.byID && p.memberID != agrees && p.heir == nil && b.opts.MatchEmail && p.address == differs:
		why = problemf(FieldExternalID, codeIDConflict, "The ID %q belongs to %s. Correct the row. With --match email, the address decides.", r.ExternalID, m.label())
	case p.occupant != nil && !moved && !p.occupant.onTeam():
		why = heldByRemoved(FieldEmail, r.Email, p.occupant)
	case p.occupant != nil && !moved:
		why = problemf(FieldEmail, codeIDConflict, "The ID is that of %s, but %s is another member. Correct the row. To pass an address on, give each person's present address, and the next one under new_email.", m.label(), p.occupant.label())
	case leaver && p.byID && p.address == silent && p.externalID == differs:
		why = problemf(FieldExternalID, codeIDMismatch, "The member ID is that of %s, whose ID is %q, not %q. Correct one of them.", m.label(), m.ExternalID, r.ExternalID)

	case !p.byID && p.idDiffers() && (leaver || !b.opts.MatchEmail || (!m.onTeam() && (p.given != agrees || p.differ()))):
		why = p.otherID()
	case !p.byID && p.idDiffers() && p.bothDiffer():
		why = problemf(FieldGivenName, codeNameMismatch, "%s The ID differs too, so this is a new person with an old address. If it is the same person, put %s in a member_id column.", sides(), m.ID)

	case (leaver || returns) && p.tooThin():
		why = problemf(p.field(), codeNameMismatch, "%s So it may be about someone else. If it is about this member, correct the row to match the account.", sides())
	case p.address == differs && p.given != agrees,
		p.byID && r.NewEmail != "" && !strings.EqualFold(r.Email, m.Email) && p.given == differs:
		why = problemf(FieldEmail, codeNameMismatch, "The ID is that of %s, but the row has another address and no given name that agrees, so it may be about someone else. Check that the columns are in line; for a new person, clear the ID. For a change of address, put %s under email and the new one under new_email.", m.label(), m.Email)
	case b.nameOwner(p) != nil:
		why = problemf(FieldGivenName, codeNameMismatch, "%s That name is another member's: %s. Check that the columns are in line.", sides(), b.nameOwner(p).Email)
	case p.bothDiffer() && p.address != agrees && r.grantsRole(m):
		why = problemf(FieldAdminRole, codeNameMismatch, "%s Only the ID agrees, which is too little to make someone an admin. Correct the ID, or give the member's address.", sides())

	case endsAccess && m.onTeam() && r.endsBefore(m, p.evidence):
		why = r.joinedAfterEnd(m)
	}
	return why, why.Code != ""
}

// endsBefore reports whether a leaver's last day was before the account began.
// A late invitation that is plainly the leaver's was a mistake, to be withdrawn.
func (r *Row) endsBefore(m *Member, e evidence) bool {
	began := m.JoinedOn
	if m.Status == Invited && !e.idAgrees() && !e.bothAgree() {
		began = m.InvitedOn
	}
	return r.MemberID == "" && r.lastDay() != "" && DateOf(began) > r.lastDay()
}

func (r *Row) joinedAfterEnd(m *Member) Problem {
	return problemf(FieldEndDate, codeJoinedAfterEnd, "%s came on the team on %s, after the end date %s, so the account is a new person's or a rehire's. If it is the leaver's, correct the date, or put %s in a member_id column.",
		m.label(), DateOf(cmp.Or(m.JoinedOn, m.InvitedOn)), r.EndDate, m.ID)
}

// nameOwner returns the other member whose name a row carries in place of its member's.
func (x *index) nameOwner(p *pairing) *Member {
	if p.bothDiffer() {
		if namesakes := x.named(p.row); len(namesakes) > 0 {
			return namesakes[0]
		}
	}
	return nil
}

// otherID explains a row whose address matches while its ID does not.
func (p *pairing) otherID() Problem {
	r, m := p.row, p.m
	field, theirs, ours := FieldExternalID, m.ExternalID, r.ExternalID
	if r.MemberID != "" {
		field, theirs, ours = FieldMemberID, m.ID, r.MemberID
	}
	switch {
	case !m.onTeam():
		held := heldByRemoved(FieldEmail, r.Email, m)
		held.Message += " If this is the same person, back under a new ID, recover the account: give the row their name and the status active, and pass --allow-returners --match email."
		return held
	case p.status.leaving():
		return problemf(field, codeIDMismatch, "%s has the ID %q on the team, not %q, so the address may have gone to someone new. If this is the leaver, correct the ID; if not, delete the row.", m.label(), theirs, ours)
	}
	return problemf(field, codeIDMismatch, "%s has the ID %q on the team, not %q, so this may be a new person with an old address. If it is the same person, correct the ID. Or pass --match email to update it.", m.label(), theirs, ours)
}

func heldByRemoved(field Field, value string, m *Member) Problem {
	return problemf(field, codeHeldByRemoved, "%q is still held by the removed member %s, for 7 days after the removal. Use another, or wait.", value, m.label())
}

func (r *Row) grantsRole(m *Member) bool {
	return r.AdminRole != "" && r.Status != Removed && !isNoRole(r.AdminRole) && roleKey(r.AdminRole) != roleKey(m.Role.String())
}

// label names a member in a message.
func (m *Member) label() string {
	if name := m.Name(); name != "" {
		return m.Email + " (" + name + ")"
	}
	return m.Email
}

func (m *Member) labelWithStatus() string {
	if !m.onTeam() {
		return m.label() + ", who was removed"
	}
	return m.label()
}

// whole names the row's person in a message by all that it says of them.
func (r *Row) whole() string {
	var parts []string
	for _, part := range []string{r.profile().Name(), strings.ToLower(r.Email)} {
		if part != "" {
			parts = append(parts, part)
		}
	}
	if r.ExternalID != "" {
		parts = append(parts, "ID "+r.ExternalID)
	}
	return strings.Join(parts, ", ")
}

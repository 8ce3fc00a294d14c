package plan

import (
	"cmp"
	"fmt"
	"strings"

	"github.com/rosterbox/rosterbox/plan/internal/match"
	"github.com/rosterbox/rosterbox/plan/internal/names"
)

// doubt puts a doubtful or unconfirmed verdict into words, and offers its answers.
func (b *builder) doubt(d *draft) Problem {
	r, v := d.row, d.verdict
	m, other := b.member(v.Account), b.member(v.Other)
	if v.Rule == match.OutOfLine {
		return problemf("", codeNameMismatch, "It is not certain who this row is about, because %s", b.outOfLine())
	}
	b.askIfSame(d, m)
	mismatch := func(format string, args ...any) Problem {
		return problemf(differingField(v), codeNameMismatch, "%s %s", d.sides(m), fmt.Sprintf(format, args...))
	}
	switch v.Rule {
	case match.TwoAccounts:
		b.askIfSame(d, other)
		return d.twoAccounts(m, other)
	case match.BorrowedName:
		return mismatch("Another member, %s, has the row's name, so a column may have shifted.", other.Email)
	case match.LaterAccount:
		return problemf(FieldEndDate, codeJoinedAfterEnd, "%s came to the team on %s, after the end date %s. So the account may belong to a new person, or this person may have been rehired.", m.label(), DateOf(m.began()), r.EndDate)
	case match.PaddedID:
		return d.paddedID(m)
	case match.SecondaryAddress:
		return problemf(FieldEmail, codeSecondaryEmail, "%s is only a secondary address of %s, so the row may be about someone else.", r.Email, m.label())
	case match.AlreadyMoved:
		if !m.onTeam() {
			return heldByRemoved(FieldNewEmail, r.NewEmail, m)
		}
		return problemf(FieldNewEmail, codeAlreadyMoved, "%s is already on the team, and %s is not. Nothing else on the row is applied, because no ID or given name shows that this is the same person.", m.Email, cmp.Or(d.Email, "the row's ID"))
	case match.ShortForm:
		return mismatch("The account belongs to a past employment, under another form of the given name. These may be two people.")
	case match.OtherID:
		if b.opts.MatchEmail && v.BothDiffer() && m.onTeam() && !d.status.leaving() {
			return mismatch("The ID differs too, so this seems to be a new person with an old address.")
		}
		return d.otherID(m)
	case match.AddressDecides:
		return problemf(FieldExternalID, codeIDConflict, "The ID %q belongs to %s, but with --match email the address decides.", r.ExternalID, m.label())
	case match.ReusedAddress:
		return problemf(FieldEmail, codeIDMismatch, "A removed account had this address before %s. No account has the ID %q, so the row may be about the earlier holder.", m.label(), r.ExternalID)
	case match.Namesake:
		b.askIfSame(d, other)
		return mismatch("Another member, %s, has the row's name and no row of their own.", other.Email)
	case match.BorrowedAddress:
		return mismatch("The account would move to an address that spells the name in %s, so a column may have shifted.", b.drafts[v.Rival].ref())
	case match.ColleaguesName:
		return mismatch("Only the address agrees, and another member has the row's name. So the row may be about someone else.")
	case match.IDOnly:
		return mismatch("Only the ID agrees. The row has another address and no given name that agrees, so it may be about someone else.")
	case match.SharedAddress:
		rival := &b.drafts[v.Rival]
		return problemf(FieldEmail, codeNameMismatch, "This address is also in %s, for %s, who stays. Check that these are two people.", rival.ref(), rival.row.profile().Name())
	}
	return mismatch("So the row may be about someone else.")
}

// warnIfUnconfirmed points out a row that goes ahead although something speaks against it.
func (b *builder) warnIfUnconfirmed(d *draft) {
	if d.verdict.Certainty == match.Unconfirmed {
		d.Warnings = append(d.Warnings, b.doubt(d))
	}
}

// showBothNames says what the row calls a person, where that is not what their
// account does. It is no alarm: keys or dates have settled who this is.
func (d *draft) showBothNames() {
	if v := d.verdict; v.Certainty == match.Sure && v.Rule != match.Exception && v.Rule != match.KeptProfile && (v.Differ() || v.Spelled || v.Address == names.Differs) {
		d.warn(differingField(v), CodeOtherName, "%s", d.sides(d.member))
	}
}

// differingField is the column to look at.
func differingField(v *match.Verdict) Field {
	switch {
	case v.Rule == match.IDOnly || v.Rule == match.BorrowedAddress || (!v.Differ() && v.Address == names.Differs):
		return FieldEmail
	case v.Given != names.Differs && v.Surname == names.Differs:
		return FieldSurname
	}
	return FieldGivenName
}

func (d *draft) twoAccounts(m, other *Member) Problem {
	r := d.row
	hasAddress := strings.EqualFold(other.Email, r.Email)
	switch {
	case !other.onTeam() && hasAddress && !d.status.leaving():
		return heldByRemoved(FieldEmail, r.Email, other)
	case !other.onTeam() && !d.status.leaving():
		return heldByRemoved(FieldExternalID, r.ExternalID, other)
	case !other.onTeam():
		return problemf(FieldExternalID, codeIDConflict, "The row names %s, but its ID belongs to %s, who was removed.", m.label(), other.label())
	case hasAddress:
		return problemf(FieldEmail, codeIDConflict, "The row's ID belongs to %s, but its address belongs to %s.", m.label(), other.label())
	case m.ExternalID == "" && other.ExternalID != r.ExternalID && r.MemberID == "":
		return d.paddedID(other)
	}
	return problemf(FieldExternalID, codeIDConflict, "The row names %s, but its ID belongs to %s.", m.label(), other.label())
}

func (d *draft) paddedID(m *Member) Problem {
	return problemf(FieldExternalID, codePaddedID, "Nobody has the ID %q, but %s has %q, and spreadsheets drop leading zeros.", d.row.ExternalID, m.label(), m.ExternalID)
}

// otherID explains a row whose address matches while its ID does not.
func (d *draft) otherID(m *Member) Problem {
	r := d.row
	field, theirs, ours := FieldExternalID, m.ExternalID, r.ExternalID
	if r.MemberID != "" {
		field, theirs, ours = FieldMemberID, m.ID, r.MemberID
	}
	switch {
	case !m.onTeam():
		held := heldByRemoved(FieldEmail, r.Email, m)
		held.Message += " If this is the same person, back under a new ID, pass --allow-returners --match email to recover the account."
		return held
	case d.status.leaving():
		return problemf(field, codeIDMismatch, "%s has the ID %q on the team, not %q, so the address may have gone to someone new.", m.label(), theirs, ours)
	}
	return problemf(field, codeIDMismatch, "%s has the ID %q on the team, not %q, so this may be a new person with an old address. To update every ID that differs like this, pass --match email.", m.label(), theirs, ours)
}

// conflict puts into words why another row stops this one, and offers its answers.
func (b *builder) conflict(d *draft) Problem {
	v := d.verdict
	m, rival := b.member(v.Account), &b.drafts[v.Rival]
	switch {
	case v.Conflict == match.SharedID:
		b.askIfSame(d, m)
		return problemf(FieldExternalID, codeRowConflict, "The same ID is in %s, for %s. These seem to be two people, so neither row is applied.", rival.ref(), rival.row.whole())
	case v.Conflict == match.SameAccount:
		b.askIfSame(d, m)
		return problemf(FieldEmail, codeRowConflict, "Both this row and %s match the member %s, but with different names or IDs.", rival.ref(), m.label())
	case v.Conflict == match.Held && b.leadOf(rival) == d:
		return problemf(FieldStatus, codeRowConflict, "This row makes %s a leaver, but %s says that they stay. If they have left, apply a file with only this row.", m.label(), rival.ref())
	case v.Conflict == match.Held:
		if !v.TwoKeys() {
			b.offer(d, "If this row is about someone else", d, NotSameAs, m)
		}
		b.offer(d, "If "+rival.ref()+" is this member, who stays", rival, SameAs, m)
		b.offer(d, "If "+rival.ref()+" is someone else", rival, NotSameAs, m)
		return problemf(FieldStatus, codeRowConflict, "This row makes %s a leaver, but %s may be the same person, and says that they stay.", m.label(), rival.ref())
	}
	m = b.member(rival.verdict.Account)
	b.askIfSame(d, m)
	if !strings.EqualFold(d.row.Email, m.Email) {
		return problemf(FieldEmail, codeSameName, "This address may be a typo for %s, whom %s makes a leaver. Neither row is applied.", m.label(), rival.ref())
	}
	return problemf(FieldStatus, codeRowConflict, "This may be %s, whom %s makes a leaver. Neither row is applied.", m.label(), rival.ref())
}

func (b *builder) earlierHolder(d *draft) Problem {
	what := "address"
	holder := b.member(d.verdict.Other)
	if !strings.EqualFold(holder.Email, d.row.Email) && holder.ExternalID != "" && !d.row.otherExternalID(holder) {
		what = "ID"
	}
	message := "The " + what + " of this former employee now belongs to " + holder.label() + "."
	if d.member != nil {
		message = "This person is already removed from the team. " + message
	}
	return Problem{Field: FieldEmail, Code: codeEarlierHolder, Message: message}
}

// outOfLine says why the file is not trusted.
func (b *builder) outOfLine() string {
	return fmt.Sprintf("%d rows mix up two members, starting with %s. A column seems to have been sorted or shifted on its own. Ask for a new export, or leave that column out with --ignore-column.", len(b.crossed), b.drafts[b.crossed[0]].ref())
}

func heldByRemoved(field Field, value string, m *Member) Problem {
	return problemf(field, codeHeldByRemoved, "%q is still held by the removed member %s. Dropbox frees it 7 days after the removal, and the row waits until then.", value, m.label())
}

// mayMean is a sentence on whom a row that matches nobody may mean, if anyone.
func (b *builder) mayMean(d *draft) string {
	if len(d.verdict.Candidates) == 0 {
		return ""
	}
	return " It may mean " + labels(b.candidates(d, match.ByLikeness)) + ", who is on the team."
}

// sides shows the row beside an account.
func (d *draft) sides(m *Member) string {
	account := Row{Email: m.Email, ExternalID: m.ExternalID, GivenName: m.GivenName, Surname: m.Surname}
	return "The row says " + d.row.whole() + ", but the account belongs to " + account.whole() + "."
}

// label names a member in a message.
func (m *Member) label() string {
	if name := m.Name(); name != "" {
		return m.Email + " (" + name + ")"
	}
	return m.Email
}

func labels(members []*Member) string {
	each := make([]string, len(members))
	for i, m := range members {
		each[i] = m.label()
	}
	return strings.Join(each, " or ")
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

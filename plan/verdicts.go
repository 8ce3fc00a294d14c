package plan

import (
	"slices"
	"strings"

	"github.com/rosterbox/rosterbox/plan/internal/match"
	"github.com/rosterbox/rosterbox/plan/internal/names"
)

// matchRows gets each row's verdict.
func (b *builder) matchRows(secondAccounts bool) {
	const longWeekend = 3
	rows, justNow := make([]match.Row, len(b.drafts)), b.opts.AsOf.day()-longWeekend
	for i := range b.drafts {
		d, r := &b.drafts[i], &rows[i]
		*r = d.row.forMatching(d.status.leaving())
		r.Left, r.Suspends = d.left, d.status == Suspended
		r.JustLeft = d.left && r.End >= justNow
		r.Returns = d.status == Active && b.opts.AllowReturners
		r.CalledOff = d.row.Status == Removed && d.row.StartDate > b.opts.AsOf
		r.Ignored = d.row.Skip == CodeNotAPerson || d.continues
	}
	opts := match.Options{Today: b.opts.AsOf.day(), ByAddress: b.opts.MatchEmail, SecondAccounts: secondAccounts}
	b.tellExceptions(rows, &opts)
	result := match.Match(rows, b.accounts, opts)
	b.crossed, b.notSame = result.Crossed, opts.NotSame
	for i := range b.drafts {
		b.drafts[i].verdict = &result.Verdicts[i]
	}
}

// forMatching is what the row says by itself of who a person is.
func (r *Row) forMatching(leaver bool) match.Row {
	row := match.Row{
		MemberID: r.MemberID, ID: tidy(r.ExternalID), Email: strings.ToLower(r.Email), NewEmail: strings.ToLower(r.NewEmail), Name: r.name(),
		Start: r.StartDate.day(), End: r.lastDay().day(), Leaver: leaver, FullName: r.SplitName, LeftOut: r.Skip != "",
	}
	for _, cell := range r.askingCells() {
		row.Cells += uint8(oneIf(cell.text != ""))
	}
	return row
}

func (r *Row) name() names.Name { return names.Name{Given: r.GivenName, Surname: r.Surname} }

func (r *Row) otherExternalID(m *Member) bool {
	return match.CompareIDs(tidy(r.ExternalID), tidy(m.ExternalID)) == names.Differs
}

// hasItsAddress reports whether matching found the row's member at its only address.
// On a large team that is quicker than comparing the two again.
func (d *draft) hasItsAddress() bool {
	return d.verdict.Address == names.Agrees && d.member != nil && d.row.NewEmail == ""
}

// setMember names the entry's person by their account.
func (d *draft) setMember(m *Member) {
	if d.member = m; m != nil {
		d.Email, d.MemberID = strings.ToLower(m.Email), m.ID
	}
}

// candidates returns the members whom a row may mean, down to a closeness.
func (b *builder) candidates(d *draft, closeness match.Closeness) (members []*Member) {
	for _, c := range d.verdict.Candidates {
		if c.Closeness <= closeness {
			members = append(members, b.member(c.Account))
		}
	}
	return members
}

// applyVerdict gives a row its member, or settles it with the reason why it has none.
func (b *builder) applyVerdict(d *draft) {
	r, v := d.row, d.verdict
	d.setMember(b.member(v.Matched()))
	movesOldFiles := b.opts.TransferFormer && r.transfers() && d.member != nil
	switch {
	case d.Outcome == Skipped:
		return
	case v.Role == match.EarlierEmployment:
		lead := b.leadOf(d)
		d.skip(problemf(FieldStartDate, codeEarlierEmployment, "This is a past employment. The one in %s counts, which starts on %s.", lead.ref(), lead.row.StartDate))
		return
	case v.Role == match.EarlierHolder && len(r.Problems) == 0 && v.Conflict == match.NoConflict && !movesOldFiles:
		d.skip(b.earlierHolder(d))
		return
	case r.Guest && !b.member(v.Matched()).onTeam() && (v.Account == nil || v.Rule == match.SecondaryAddress || v.Rule == match.PaddedID):
		d.skip(problemf("", codeGuest, "This is a guest in the directory. Guests are not invited."))
		return
	case r.anonymous():
		b.settleAnonymous(d)
		return
	}
	if v.Conflict != match.NoConflict && !d.has(codeRowConflict) {
		d.reject(b.conflict(d))
	}
	if v.Account == nil || (v.Rule == match.PaddedID && v.Role == match.Speaks) {
		d.reject(slices.Concat(checkValue(FieldEmail, r.Email), checkValue(FieldExternalID, r.ExternalID))...)
	}
	b.applyDoubt(d)
	if v.Rehired && d.open() && r.StartDate > b.opts.AsOf && !b.invitesEarly(d) {
		d.skip(problemf(FieldStartDate, codeNotStarted, "This person starts again on %s. Until then nothing changes.", r.StartDate))
	}
}

func (b *builder) applyDoubt(d *draft) {
	v := d.verdict
	if v.Certainty != match.Doubtful {
		return
	}
	m := b.member(v.Account)
	nobodyHasAccess := !m.hasAccess() && !slices.ContainsFunc(b.candidates(d, match.ByLikeness), (*Member).hasAccess)
	switch {
	case d.status.leaving() && !m.onTeam():
	case v.Rule == match.AlreadyMoved && m.onTeam():
		if d.open() {
			d.settle(Unchanged, b.doubt(d))
		}
	case d.left && d.status == Suspended && nobodyHasAccess && d.open():
		// Whoever the row is about, they are suspended already.
		d.Outcome = Unchanged
	default:
		d.reject(b.doubt(d))
	}
}

// settleAnonymous settles a row that has no address and no ID.
func (b *builder) settleAnonymous(d *draft) {
	switch {
	case d.member != nil:
	case d.status == Suspended && len(d.verdict.Candidates) == 0:
		// Such as the built-in accounts of a directory, which are disabled.
		d.skip(problemf("", codeNoIdentifier, "%s is inactive and has no address or ID, and no member without a row has this name.", d.row.label()))
	case d.status.leaving():
		d.Reasons = nil
		d.reject(problemf(FieldEmail, codeNoIdentifier, "%s is a leaver without an address or an ID, so their access cannot be ended.%s", d.row.label(), b.mayMean(d)))
		b.askOfCandidates(d)
	default:
		d.skip(problemf("", codeNoIdentifier, "%s has no address and no ID, and so gets no account. If another column has the address, name it with --column email=HEADER.", d.row.label()))
	}
}

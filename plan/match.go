package plan

import (
	"cmp"
	"slices"
	"strings"
)

// matchPeople is the third stage: it finds each row's member, and settles the
// rows that leave doubt about who they are for.
func (b *builder) matchPeople() {
	b.claims = make(map[*Member]*wish, min(len(b.wishes), len(b.team.Members)))
	var contested []*Member
	rivals := map[*Member][]*wish{}
	for i := range b.wishes {
		w := &b.wishes[i]
		if w.row.Skip == CodeNotAPerson || !w.row.identifies() {
			continue
		}
		p := b.pair(w)
		if p.m == nil {
			b.matchNobody(w)
			continue
		}
		if why, found := b.doubt(&p); found {
			w.doubted = true
			w.reject(why)
			b.countCrossing(&p)
		} else {
			w.member = p.m
		}
		w.evidence = p.evidence
		switch first := b.claims[p.m]; {
		case w.lead != nil:
		case first == nil:
			b.claims[p.m] = w
		case rivals[p.m] == nil:
			contested, rivals[p.m] = append(contested, p.m), []*wish{first, w}
		default:
			rivals[p.m] = append(rivals[p.m], w)
		}
	}
	for _, m := range contested {
		b.claims[m] = settleContest(m, rivals[m])
	}
	b.distrustDisorder()
	b.rejectBorrowedIDs()
	b.rejectBorrowedAddresses()
	b.rejectSharedAddresses()
}

// pair finds the member whom a row's best key names: the member ID, then the
// external ID, then the address. A leaver is paired with someone on the team,
// or with nobody.
func (b *builder) pair(w *wish) pairing {
	r := w.row
	byMember, byExternal, byEmail := b.byID[r.MemberID], b.external(r.ExternalID), b.email(r.Email)
	p := pairing{wish: w}
	for _, m := range [...]*Member{byMember, byExternal, w.heir, byEmail} {
		if p.m == nil && m != nil && (m.onTeam() || !w.status.leaving()) {
			p.m = m
		}
	}
	if p.m == nil {
		return p
	}
	p.evidence = weigh(r, p.m)
	p.byID = p.m == byMember || p.m == byExternal || p.m == w.heir
	if p.m == w.heir && p.m.ExternalID != "" {
		p.externalID = agrees
	}
	if byEmail != p.m {
		p.occupant = byEmail
	}
	for _, m := range [...]*Member{byMember, byExternal} {
		if m != nil && m != p.m {
			p.rival = m
		}
	}
	if w.status.leaving() && !p.byID && !p.idAgrees() {
		return b.reconsider(p)
	}
	return p
}

// reconsider looks for a better owner of a leaver's row than the member who
// has its address now: a removed account, or one whose ID the row has cut short.
func (b *builder) reconsider(p pairing) pairing {
	former, evidence := b.formerAccount(p.row)
	switch {
	case former != nil && b.opts.TransferFormer && p.row.transfers() && !p.fits() && evidence.flawless() && (evidence.idAgrees() || (p.differ() && evidence.bothAgree())):
		p.m = nil
	case former != nil && p.differ() && evidence.flawless() && (evidence.idAgrees() || evidence.bothAgree()):
		if p.open() {
			p.skip(problemf(FieldEmail, codeEarlierHolder, "Already removed from the team. The address now belongs to %s.", p.m.label()))
		}
		p.m = nil
	case p.idDiffers():
	default:
		p.rival = cmp.Or(p.rival, b.padded(p.row.ExternalID))
		if gone := b.removedAccounts(&Profile{ExternalID: p.row.ExternalID}); p.rival == nil && len(gone) > 0 {
			p.rival = gone[0]
		}
	}
	return p
}

// formerAccount returns the removed account that a row fits best, if any.
func (x *index) formerAccount(r *Row) (best *Member, evidence evidence) {
	most := 0
	for _, m := range append(x.removedAccounts(&Profile{Email: r.Email, ExternalID: r.ExternalID}), x.removed[r.MemberID]...) {
		e := weigh(r, m)
		if e.idDiffers() || e.tooThin() || (e.address == differs && e.given != agrees) || (!e.idAgrees() && e.address != agrees) {
			continue
		}
		// Of two accounts that one person has had, the later one.
		if score := tally(agrees, e.memberID, e.externalID, e.address, e.given, e.surname); score > most || (score == most && !m.JoinedOn.Before(best.JoinedOn)) {
			best, evidence, most = m, e, score
		}
	}
	return best, evidence
}

// matchNobody looks for near misses before it takes a row for a stranger's, or
// for that of a leaver who is gone already.
func (b *builder) matchNobody(w *wish) {
	r, leaver := w.row, w.status.leaving()
	doubt := func(problems ...Problem) {
		w.doubted = true
		w.reject(problems...)
	}
	former, evidence := (*Member)(nil), evidence{}
	if leaver {
		former, evidence = b.formerAccount(r)
	}
	atNew, second, padded := b.email(r.NewEmail), b.secondary(r.Email), b.padded(r.ExternalID)
	switch bad := slices.Concat(checkValue(FieldEmail, r.Email), checkValue(FieldExternalID, r.ExternalID)); {
	case atNew.onTeam() && (!leaver || second == nil):
		b.matchNewAddress(w, atNew)
	case atNew != nil && !leaver:
		doubt(heldByRemoved(FieldNewEmail, r.NewEmail, atNew))
	case r.Guest:
		if w.Outcome != Skipped {
			w.skip(problemf("", codeGuest, "A guest in the directory, who is not on the team, and so is not invited."))
		}
	case former != nil && evidence.flawless() && evidence.idAgrees():
		w.member, w.evidence = former, evidence
	case bad != nil:
		doubt(bad...)
	case second != nil:
		doubt(problemf(FieldEmail, codeSecondaryEmail, "%s is a secondary address of %s. If that is who you mean, use their main address.", r.Email, second.label()))
	case padded != nil:
		doubt(paddedID(r, padded))
		b.countCrossing(&pairing{wish: w, m: padded, evidence: weigh(r, padded)})
	default:
		w.member, w.evidence = former, evidence
	}
}

// matchNewAddress takes a row whose change of address has been made.
func (b *builder) matchNewAddress(w *wish, m *Member) {
	p := pairing{wish: w, m: m, evidence: weigh(w.row, m)}
	if _, doubted := b.doubt(&p); !doubted && (p.idAgrees() || (p.given == agrees && !p.idDiffers())) {
		w.member, w.evidence = m, p.evidence
		b.claims[m] = cmp.Or(b.claims[m], w)
		return
	}
	if w.doubted = true; w.open() {
		w.settle(Unchanged, problemf(FieldNewEmail, codeAlreadyMoved, "%s is already on the team, and %s is not. Nothing else on the row is applied, as no ID or given name shows that this is the same person.", m.Email, cmp.Or(w.Email, "the row's ID")))
	}
}

// settleContest decides whose a member is, when the rows of several people
// reach them, and returns that row. Where an ID says one thing and the names
// another, nobody's it is.
func settleContest(m *Member, rows []*wish) *wish {
	owners := slices.DeleteFunc(slices.Clone(rows), func(w *wish) bool { return !w.evidence.idAgrees() && !w.evidence.fits() })
	// An ID alone moves no account from under someone who has its address, and stays or bears its name.
	if len(owners) == 1 && owners[0].evidence.address == differs && slices.ContainsFunc(rows, func(w *wish) bool {
		return w.evidence.address == agrees && (w.evidence.bothAgree() || !w.status.leaving())
	}) {
		owners = nil
	}
	for _, w := range rows {
		if len(owners) == 1 && w == owners[0] {
			continue
		}
		other := rows[0]
		if len(owners) == 1 {
			other = owners[0]
		} else if w == other {
			other = rows[1]
		}
		wasSure := w.member != nil
		w.member, w.doubted = nil, true
		switch {
		case w.Outcome == Skipped:
		case len(owners) == 1 && other.member == m && w.status.leaving() && len(w.row.Problems) == 0:
			w.skip(problemf(FieldEmail, codeEarlierHolder, "This leaver had the address earlier. It now belongs to the person in row %d.", other.Row))
		case wasSure:
			w.reject(problemf(FieldEmail, codeRowConflict, "Row %d reaches the same member, %s, under another name or ID. Give each person their own address, and keep one row for each.", other.Row, m.label()))
		}
	}
	if len(owners) == 1 {
		return owners[0]
	}
	return rows[0]
}

// rejectBorrowedIDs gives nobody an ID that is a colleague's without its zeros,
// if that colleague's own row is in doubt.
func (b *builder) rejectBorrowedIDs() {
	for i := range b.wishes {
		w := &b.wishes[i]
		if w.member == nil || w.row.ExternalID == "" || w.evidence.externalID == agrees || !w.open() {
			continue
		}
		if m := b.padded(w.row.ExternalID); b.claims[m] != nil && b.claims[m].doubted {
			w.reject(paddedID(w.row, m))
		}
	}
}

func paddedID(r *Row, m *Member) Problem {
	return problemf(FieldExternalID, codePaddedID, "Nobody has the ID %q, but %s has %q, and spreadsheets drop leading zeros. If that is who you mean, format the column as text and correct the ID.", r.ExternalID, m.label(), m.ExternalID)
}

// rejectSharedAddresses rejects the rows of different people who would end up
// with one new address.
func (b *builder) rejectSharedAddresses() {
	takers := map[string]*wish{}
	for i := range b.wishes {
		w := &b.wishes[i]
		address := strings.ToLower(w.row.finalEmail())
		if address == "" || w.Outcome == Skipped || w.doubted || w.lead != nil || w.status == Removed ||
			(w.member == nil && w.status == Suspended) || (w.member != nil && strings.EqualFold(w.member.Email, address)) {
			continue
		}
		first := takers[address]
		if first == nil {
			takers[address] = w
			continue
		}
		for _, pair := range [][2]*wish{{first, w}, {w, first}} {
			if w, other := pair[0], pair[1]; !w.has(codeRowConflict) {
				w.reject(problemf(w.row.addressField(), codeRowConflict, "Row %d gives another person the same address. Give each their own.", other.Row))
			}
		}
	}
}

// addressField is the column of the address that the person should end up with.
func (r *Row) addressField() Field {
	if r.NewEmail != "" {
		return FieldNewEmail
	}
	return FieldEmail
}

// has reports whether one of the entry's reasons has a code.
func (e *Entry) has(code Code) bool {
	return slices.ContainsFunc(e.Reasons, func(p Problem) bool { return p.Code == code })
}

package plan

import (
	"slices"
	"strings"
)

// keepStayers rejects a leaver's row if any other row, even an invalid or a
// skipped one, says that the member stays.
func (b *builder) keepStayers() {
	today := b.opts.AsOf
	for i := range b.wishes {
		w := &b.wishes[i]
		over := w.superseded() && (w.row.ended(today) || w.calledOff(today))
		if w.left || over || (w.member.onTeam() && b.claims[w.member] == w) || !w.speaks() {
			continue
		}
		meant := b.mayMean(w)
		if len(meant) == 0 && w.doubted && b.disorder() != "" {
			meant = b.named(w.row)
		}
		for _, m := range meant {
			if leaver := b.leaverAt(m); leaver != nil && !w.overlapsAsNamesake(leaver) {
				leaver.reject(problemf(FieldStatus, codeRowConflict, "Row %d says that %s stays. If that row is this person's, correct the status or end date of one of the two; if not, give it an address of its own.", w.Row, m.label()))
			}
		}
		b.doubtLeaverFor(w)
	}
}

// leaverAt returns the row that is about to end a member's access, if any is.
func (b *builder) leaverAt(m *Member) *wish {
	if w := b.claims[m]; w != nil && w.left && w.open() && w.status != m.Status {
		return w
	}
	return nil
}

// overlapsAsNamesake reports whether a row without an address is of someone who
// worked beside the leaver, under another ID, and so is no rehire.
func (w *wish) overlapsAsNamesake(leaver *wish) bool {
	r := w.row
	return r.Email == "" && compareIDs(r.ExternalID, leaver.row.ExternalID) == differs && r.StartDate != "" && r.StartDate < leaver.LastDay
}

// doubtLeaverFor looks at a stayer who is taken for someone other than a leaver,
// but is so like them that they may be one person with a new contract.
func (b *builder) doubtLeaverFor(w *wish) {
	r := w.row
	if m := b.email(r.Email); m != nil {
		switch leaver, e := b.leaverAt(m), weigh(r, m); {
		case leaver == nil || w.member != nil:
		case e.given == agrees && e.surname == differs && !r.startsFarFrom(b.opts.AsOf):
			leaver.reject(problemf(FieldStatus, codeRowConflict, "Row %d has this address and given name too, for %s, who stays, and may be this person under a new surname. If so, delete this row; if not, give that row an address of its own.", w.Row, r.profile().Name()))
		case r.StartDate <= b.opts.AsOf && !e.bothDiffer():
			leaver.warn(FieldEmail, codeNameMismatch, "Row %d has this address too, for %s, who stays. Check that these are two people.", w.Row, r.profile().Name())
		}
		return
	}
	if w.member != nil || r.Email == "" {
		return
	}
	for _, m := range b.named(r) {
		if leaver := b.leaverAt(m); leaver != nil && isSlip(w.Email, strings.ToLower(m.Email)) {
			leaver.reject(problemf(FieldStatus, codeRowConflict, "Row %d has this name, and this address but for a slip, and says that the person stays. Correct that row's address.", w.Row))
			w.reject(problemf(FieldEmail, codeSameName, "This may be %s with a slip in the address, who is a leaver by row %d, so both wait. Correct the address, or run the leaver's row alone first.", m.label(), leaver.Row))
		}
	}
}

// leaversToday returns, by member ID, the number of a row that makes the member
// a leaver today, or may do so, whether or not that row can be carried out.
func (b *builder) leaversToday() map[string]int {
	leavers := map[string]int{}
	for i := range b.wishes {
		w := &b.wishes[i]
		left := w.left || (w.Outcome == Invalid && w.row.ended(b.opts.AsOf))
		// Between two employments a person has left, however short the gap.
		if gap := w.lead != nil && w.lead.row.StartDate > b.opts.AsOf; !left || !w.speaks() || (w.superseded() && !gap) {
			continue
		}
		// A mere namesake at another address may get files, as may someone with a row of their own.
		likely := slices.DeleteFunc(b.suspects(w), func(m *Member) bool {
			address := strings.ToLower(m.Email)
			given := weigh(w.row, m).given
			mistyped := isSlip(w.Email, address) && given != differs && (given == agrees || !otherInitial(w.Email, address))
			return (b.claims[m] != nil && b.claims[m].member == m) || (w.Email != "" && w.Email != address && !mistyped)
		})
		for _, m := range append(b.mayMean(w), likely...) {
			// Without an address, another ID or an end before the account shows a namesake.
			if e := weigh(w.row, m); w.Email != "" || e.idAgrees() || (!e.idDiffers() && !w.row.endsBefore(m, e)) {
				leavers[m.ID] = w.Row
			}
		}
	}
	return leavers
}

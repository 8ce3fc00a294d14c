package plan

import (
	"cmp"
	"slices"
	"strings"
)

// mostHolders is how many people who have had one address are told apart.
const mostHolders = 16

// findRepeats settles the rows that share an ID or an address.
func (x *index) findRepeats(wishes []wish) {
	firstBy := func(field Field, key func(*wish) string, distinct func(a, b *wish) bool) {
		seen := map[string][]*wish{}
		for i := range wishes {
			w := &wishes[i]
			k := key(w)
			if k == "" || w.Outcome == Skipped {
				continue
			}
			if at := slices.IndexFunc(seen[k], func(earlier *wish) bool { return distinct == nil || !distinct(earlier, w) }); at >= 0 {
				repeated(seen[k][at], w, field, seen[k][at].row.identity() == w.row.identity())
			} else if len(seen[k]) < mostHolders {
				seen[k] = append(seen[k], w)
			}
		}
	}
	firstBy(FieldMemberID, func(w *wish) string { return w.row.MemberID }, nil)
	firstBy(FieldExternalID, func(w *wish) string { return w.row.ExternalID }, nil)
	firstBy(FieldEmail, func(w *wish) string { return w.Email }, x.passesAddressOn)
	firstBy(FieldNewEmail, func(w *wish) string {
		if w.status == Removed || (w.status == Suspended && w.row.NewEmail == "") {
			return ""
		}
		return strings.ToLower(w.row.finalEmail())
	}, nil)
}

// passesAddressOn reports whether two rows with one address are two people,
// one of whom is giving it up.
func (x *index) passesAddressOn(a, b *wish) bool {
	differ := func(one, other string) bool { return one != "" && other != "" && one != other }
	givesUp := func(w *wish) bool { return w.status.leaving() || w.row.NewEmail != "" }
	// The team may show what the other row does not: that the leaver is someone else.
	heldEarlier := func(w *wish) bool {
		holder := x.email(w.Email)
		return w.status.leaving() && holder.onTeam() && w.row.otherExternalID(holder)
	}
	if heldEarlier(a) != heldEarlier(b) {
		return true
	}
	return (differ(a.row.ExternalID, b.row.ExternalID) || differ(a.row.MemberID, b.row.MemberID)) && (givesUp(a) || givesUp(b))
}

// findRepeatedMembers settles rows that reach one member by different keys,
// and returns the row that claims each member.
func findRepeatedMembers(wishes []wish) map[*Member]*wish {
	claims := make(map[*Member]*wish, len(wishes))
	for i := range wishes {
		w := &wishes[i]
		if w.member == nil || w.Outcome == Skipped {
			continue
		}
		if earlier := claims[w.member]; earlier == nil {
			claims[w.member] = w
		} else {
			repeated(earlier, w, "", earlier.target() == w.target())
		}
	}
	return claims
}

// target is the address and external ID that a matched row leaves its member with.
func (w *wish) target() [2]string {
	return [2]string{strings.ToLower(cmp.Or(w.row.finalEmail(), w.member.Email)), cmp.Or(w.row.ExternalID, w.member.ExternalID)}
}

// repeated skips the later of two rows for one person if they say the same,
// and rejects both if not.
func repeated(earlier, later *wish, field Field, sameIdentity bool) {
	if sameIdentity && earlier.open() == later.open() && earlier.asks() == later.asks() {
		later.Reasons = nil
		later.settle(Skipped, problemf("", codeDuplicateRow, "The row repeats row %d.", earlier.Row))
		return
	}
	for _, pair := range [][2]*wish{{earlier, later}, {later, earlier}} {
		if w, other := pair[0], pair[1]; !w.has(codeRowConflict) {
			if field == FieldNewEmail && w.row.NewEmail == "" {
				w.reject(conflictWith(other, FieldEmail))
			} else {
				w.reject(conflictWith(other, field))
			}
		}
	}
}

func conflictWith(other *wish, field Field) Problem {
	what := "is for the same member"
	if field == FieldEmail || field == FieldNewEmail {
		what = "has the same address"
	} else if field != "" {
		what = "has the same ID"
	}
	return problemf(field, codeRowConflict, "Row %d %s, and the two rows disagree. Keep one row for each person.", other.Row, what)
}

func (r *Row) identity() [4]string {
	return [4]string{strings.ToLower(r.Email), strings.ToLower(r.NewEmail), r.ExternalID, r.MemberID}
}

// asks is all that a row says besides who it is about.
func (w *wish) asks() [12]string {
	r := w.row
	return [...]string{
		r.GivenName, r.Surname, string(w.status), fold(r.AdminRole), r.Groups, r.OwnsGroups, strings.ToLower(r.TransferTo),
		string(r.KeepAccount), string(r.Wipe), string(r.WelcomeEmail), string(r.StartDate), string(r.EndDate),
	}
}

// has reports whether one of the entry's reasons has a code.
func (e *Entry) has(code Code) bool {
	for _, p := range e.Reasons {
		if p.Code == code {
			return true
		}
	}
	return false
}

package match

import (
	"slices"

	"github.com/rosterbox/rosterbox/plan/internal/names"
)

// crossedRows returns the rows that mix up two members, if they are at least three,
// and 2% of those that reach a member. Then a column was sorted or shifted alone.
func (m *matcher) crossedRows() (crossed []int) {
	reaching, certain := 0, false
	for i := range m.verdicts {
		if v := &m.verdicts[i]; !m.rows[i].LeftOut && v.Account.OnTeam() {
			reaching++
			certain = certain || ((v.Rule == TwoAccounts || v.Rule == BorrowedName) && v.Other.OnTeam())
		}
	}
	// Unless one row is beyond doubt, the others are namesakes and reused addresses.
	for i := 0; certain && i < len(m.rows); i++ {
		if !m.rows[i].LeftOut && m.pointsToTwoMembers(i) {
			crossed = append(crossed, i)
		}
	}
	if len(crossed) < 3 || len(crossed)*50 < reaching {
		return nil
	}
	return crossed
}

// pointsToTwoMembers reports whether a row reaches one member, and has the key or the name of another.
func (m *matcher) pointsToTwoMembers(i int) bool {
	r, v := &m.rows[i], &m.verdicts[i]
	reached := slices.DeleteFunc(slices.Clone(m.links[i]), func(l link) bool { return !l.OnTeam() })
	switch {
	case len(reached) == 0 || v.Rule == Exception || v.Rule == KeptProfile:
		return false
	case len(reached) > 1:
		return r.NewEmail == "" || v.Rule == TwoAccounts
	}
	return Weigh(r, reached[0].Account).BothDiffer() && len(m.Named(r.Name)) > 0
}

// distrust doubts the rows of such a file that would pass for a new name, address
// or ID, for a leaver who is known by one key, or for a hire.
func (m *matcher) distrust(crossed []int) {
	keysCrossed := slices.ContainsFunc(crossed, func(i int) bool { return m.verdicts[i].Rule == TwoAccounts })
	for i := range m.verdicts {
		r, v := &m.rows[i], &m.verdicts[i]
		suspect := false
		switch {
		case v.Rule == Exception || v.Certainty == Doubtful || !r.hasKey():
		case v.Account.OnTeam():
			oneKey := r.Left && count(agrees, v.MemberID, v.ID, v.Address, v.Given) < 2
			removes := r.Leaver && !r.Suspends
			suspect = !v.nothingDiffers() || v.Spelled || oneKey || (!removes && r.changesProfile(v.Account))
		case v.Account == nil && !r.Leaver:
			suspect = keysCrossed || !m.isPlainlyNew(r)
		}
		if suspect {
			m.decide(v, OutOfLine)
		}
	}
}

// isPlainlyNew reports whether a hire's address spells their name, and nobody else has or had either.
func (m *matcher) isPlainlyNew(r *Row) bool {
	key := r.Name.Key()
	spelled := key != 0 && names.SpelledKey(r.Email) == key
	return spelled && len(m.Named(r.Name)) == 0 && len(m.Removed(r.Email)) == 0 && len(slices.Collect(m.rowsByName().Find(key, 2))) < 2
}

func (r *Row) changesProfile(a *Account) bool {
	changes := func(to, from string) bool { return to != "" && to != from }
	renames := !r.FullName && (changes(r.Name.Given, a.Name.Given) || changes(r.Name.Surname, a.Name.Surname))
	return renames || changes(Unpadded(r.ID), Unpadded(a.ID)) || changes(r.NewEmail, a.Email)
}

package match

import (
	"cmp"
	"slices"

	"github.com/rosterbox/rosterbox/plan/internal/lookup"
	"github.com/rosterbox/rosterbox/plan/internal/names"
)

// joinPeople finds the rows that are one person's, and lets the latest employment speak for them.
func (m *matcher) joinPeople() {
	people := newSets(len(m.rows))
	// A person's latest employment is the head of their set.
	latestStart := func(i int) Day { return m.rows[people.head(i)].Start }
	join := func(i, j int) {
		if latestStart(i) < latestStart(j) {
			i, j = j, i
		}
		people.join(i, j)
	}
	joinByID := func(i, j int) {
		a, b := &m.rows[i], &m.rows[j]
		sameAddress := a.Email != "" && a.Email == b.Email
		switch twoPeople := !sameAddress && names.Compare(a.Name, b.Name).BothDiffer(); {
		case !twoPeople && a.SameAs == b.SameAs:
			join(i, j)
		case twoPeople && !a.LeftOut && !b.LeftOut && a.SameAs == nil && b.SameAs == nil:
			m.conflict(i, j, SharedID)
			m.conflict(j, i, SharedID)
		}
	}
	joinIfSame := func(i, j int) {
		if m.rows[i].Start > m.rows[j].Start {
			i, j = j, i
		}
		// Someone who is known to have worked on under other keys left this address to a namesake.
		wentOn := m.rows[i].Left && m.rows[i].Start != 0 && m.rows[i].Start < latestStart(i)
		if !wentOn && m.samePerson(i, j) {
			join(i, j)
		} else if m.hasThirdSurname(j, i) {
			m.conflict(j, i, SameAccount)
		}
	}
	m.pairRows(func(i int) string { return m.rows[i].MemberID }, joinByID)
	m.pairRows(func(i int) string { return m.rows[i].ID }, joinByID)
	m.pairRows(func(i int) string { return m.rows[i].Email }, joinIfSame)
	m.pairRows(func(i int) string {
		if len(m.links[i]) == 0 || m.links[i][0].key > byNewAddress {
			return ""
		}
		return m.links[i][0].MemberID
	}, joinIfSame)
	for _, rows := range people.withSeveral() {
		m.weighAsOne(rows)
	}
}

// mostHolders is how many rows with one key are told apart.
const mostHolders = 16

// pairRows calls found for each two rows that have the same key.
func (m *matcher) pairRows(key func(i int) string, found func(i, j int)) {
	for _, rows := range lookup.Groups(len(m.rows), func(i int) (string, uint64) {
		if m.rows[i].Ignored {
			return "", 0
		}
		return key(i), lookup.Hash(key(i))
	}) {
		slices.SortFunc(rows, m.compareRows)
		for at, i := range rows {
			for _, j := range rows[max(0, at-mostHolders):at] {
				found(j, i)
			}
		}
	}
}

// compareRows orders rows by what they say, the one that should speak first.
// Only rows that say the same stay in the order of the file.
func (m *matcher) compareRows(i, j int) int {
	a, b := &m.rows[i], &m.rows[j]
	return cmp.Or(
		compareBools(a.LeftOut, b.LeftOut), cmp.Compare(b.Cells, a.Cells), cmp.Compare(b.Start, a.Start), compareBools(a.Left, b.Left),
		cmp.Compare(b.MemberID, a.MemberID), cmp.Compare(b.ID, a.ID), cmp.Compare(b.Email, a.Email),
		cmp.Compare(a.Name.Given, b.Name.Given), cmp.Compare(a.Name.Surname, b.Name.Surname), cmp.Compare(i, j))
}

// compareBools puts false first.
func compareBools(a, b bool) int {
	switch {
	case a == b:
		return 0
	case b:
		return -1
	}
	return 1
}

// samePerson reports whether two rows with one address or account are one
// person's, rather than those of two people who have it one after the other.
// Row i does not start after row j.
func (m *matcher) samePerson(i, j int) bool {
	first, second := &m.rows[i], &m.rows[j]
	compared := names.Compare(first.Name, second.Name)
	otherIDs := CompareIDs(first.ID, second.ID) == differs || names.Weigh(first.MemberID, second.MemberID, first.MemberID == second.MemberID) == differs
	dated := first.Start != 0 && first.NewEmail == "" && second.NewEmail == ""
	switch {
	case m.NotSame != nil && m.toldApart(i, j):
		return false
	case compared.Differ():
		// After a marriage, the account has the ID of the first employment and the name of the second.
		hasFirstID := m.verdicts[i].Account != nil && m.verdicts[i].ID == agrees && m.verdicts[i].Time != TimeImpossible
		tookSecondName := hasFirstID && bearsNameAndAddress(m.verdicts[i].Account, second)
		return dated && compared.Given == agrees && (tookSecondName || m.workedOnInAccount(i, j))
	case dated:
		outlastsSecond := first.Start < second.Start && !m.ended(first) && second.Left
		return !otherIDs || !outlastsSecond
	}
	gaveItUp := func(i int) bool {
		return m.rows[i].Leaver && (m.verdicts[i].Rule == OtherID || m.verdicts[i].Role == EarlierHolder)
	}
	return !otherIDs && gaveItUp(i) == gaveItUp(j)
}

// toldApart reports whether an exception says of only one of two rows that it is not the holder of j's address.
func (m *matcher) toldApart(i, j int) bool {
	holder := m.ByEmail(m.rows[j].Email)
	return holder != nil && m.notSame(i, holder) != m.notSame(j, holder)
}

// workedOnInAccount reports whether row j began straight after row i, at the address
// of i's account, over a month ago. A new holder of the address would have
// been given an account of their own by now.
func (m *matcher) workedOnInAccount(i, j int) bool {
	first, second, a := &m.rows[i], &m.rows[j], m.verdicts[i].Account
	if m.verdicts[i].Certainty != Sure || a != cmp.Or(m.verdicts[j].Account, a) || a.Email != second.Email {
		return false
	}
	fromFirst := a.Began != 0 && a.Began <= first.End
	straightAfter := first.Left && second.Start > first.End && second.Start <= first.End+shortGapDays
	return fromFirst && straightAfter && second.Start+daysToAccept < m.Today
}

// hasThirdSurname reports whether a current employee's row, an earlier one and
// their account have one given name and three surnames. A marriage explains only two.
func (m *matcher) hasThirdSurname(current, earlier int) bool {
	v, before := &m.verdicts[current], m.rows[earlier].Name
	if m.rows[current].Leaver || v.Rule != KeyAndTime || v.IDAgrees() || m.notSame(earlier, v.Account) {
		return false
	}
	onlySurnameDiffers := func(c names.Comparison) bool { return c.Given == agrees && c.Surname == differs }
	return onlySurnameDiffers(v.Comparison) && onlySurnameDiffers(names.Compare(before, v.Account.Name)) && onlySurnameDiffers(names.Compare(before, m.rows[current].Name))
}

func bearsNameAndAddress(a *Account, r *Row) bool {
	e := Weigh(r, a)
	return e.Address == agrees && e.BothAgree()
}

// weighAsOne picks the row that speaks for a person, and gives it the keys of the others.
func (m *matcher) weighAsOne(rows []int) {
	slices.SortFunc(rows, m.compareRows)
	latest, earlier := m.byEmployment(rows)
	lead := latest[0]
	r := &m.rows[lead]
	for _, i := range latest[1:] {
		if other := &m.rows[i]; !other.LeftOut {
			r.MemberID, r.ID, r.Email = cmp.Or(r.MemberID, other.MemberID), cmp.Or(r.ID, other.ID), cmp.Or(r.Email, other.Email)
		}
		m.verdicts[i].Lead, m.verdicts[i].Role = int32(lead), Repeat
	}
	m.links[lead] = m.findLinks(lead, r)
	m.regrade(lead, nil)
	if len(earlier) > 0 {
		m.verdicts[earlier[0]].LastEnded = !slices.ContainsFunc(earlier, func(i int) bool { return !m.rows[i].Left })
	}
	inherited := false
	for _, i := range earlier {
		if m.areTwoPeople(lead, i) {
			m.conflict(lead, i, SharedID)
			m.conflict(i, lead, SharedID)
			continue
		}
		m.verdicts[i].Lead, m.verdicts[i].Role = int32(lead), EarlierEmployment
		if a := m.accountToInherit(lead, i); a != nil && !inherited {
			m.links[lead], inherited = []link{{a, byEarlierRow}}, true
			m.regrade(lead, &m.rows[i])
		}
	}
	m.verdicts[lead].Rehired = len(earlier) > 0
}

func (m *matcher) regrade(i int, earlier *Row) {
	was := m.verdicts[i]
	if m.verdicts[i] = m.grade(i, earlier); was.Conflict != NoConflict {
		m.conflict(i, int(was.Rival), was.Conflict)
	}
}

// byEmployment splits off the rows of a person's latest employment, if all have a
// start date. One that was called off is not the latest. The earlier ones come newest first.
func (m *matcher) byEmployment(rows []int) (latest, earlier []int) {
	var last Day
	for _, i := range rows {
		if r := &m.rows[i]; r.Start == 0 {
			return rows, nil
		} else if !r.CalledOff {
			last = max(last, r.Start)
		}
	}
	for _, i := range rows {
		if last == 0 || m.rows[i].Start == last {
			latest = append(latest, i)
		} else {
			earlier = append(earlier, i)
		}
	}
	slices.SortStableFunc(earlier, func(i, j int) int { return cmp.Compare(m.rows[j].Start, m.rows[i].Start) })
	return latest, earlier
}

// areTwoPeople tells an ID that was given out again from a person's two employments.
func (m *matcher) areTwoPeople(lead, earlier int) bool {
	latest, before, v := &m.rows[lead], &m.rows[earlier], &m.verdicts[earlier]
	otherAddress := names.Weigh(latest.Email, before.Email, latest.Email == before.Email) == differs
	if !otherAddress || latest.SameAs != nil || before.LeftOut {
		return false
	}
	if !before.Left {
		return true
	}
	if !v.Matched().OnTeam() || !names.Compare(latest.Name, before.Name).Differ() {
		return false
	}
	e := Weigh(latest, v.Account)
	return e.Differ() && e.Address == differs && e.Time != TimeFits
}

// accountToInherit returns the account of an earlier employment, if it is the latest one's too.
func (m *matcher) accountToInherit(lead, earlier int) *Account {
	own, v := &m.verdicts[lead], &m.verdicts[earlier]
	keptOldID := v.Rule == LaterAccount && v.IDAgrees() && !v.Differ() && (v.Address == agrees || v.Given == agrees)
	wasTheirs := v.Certainty == Sure || keptOldID || (v.ID == agrees && own.Rule == OtherID && own.BothAgree())
	if !wasTheirs || v.Account == nil || v.Account.State == Gone || own.Rule == Exception || m.notSame(lead, v.Account) {
		return nil
	}
	if slices.ContainsFunc(m.links[lead], func(l link) bool { return l.Account != v.Account }) {
		return nil
	}
	compared := names.Compare(m.rows[lead].Name, m.rows[earlier].Name)
	if reachesIt := len(m.links[lead]) > 0; compared.Given == differs || (compared.Differ() && !reachesIt) {
		return nil
	}
	return v.Account
}

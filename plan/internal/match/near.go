package match

import (
	"cmp"
	"slices"
	"strings"

	"github.com/rosterbox/rosterbox/plan/internal/lookup"
	"github.com/rosterbox/rosterbox/plan/internal/names"
)

const (
	// mostCandidates is how many accounts are named for one row.
	mostCandidates = 5
	// mostAlike bounds the comparisons for one search key, which thousands may share.
	mostAlike = 64
)

// findCandidates gives each row the other accounts that its keys name and, if it
// has no account of its own, those that are near it.
func (m *matcher) findCandidates(o owners) {
	var lost []int
	for i := range m.rows {
		r, v := &m.rows[i], &m.verdicts[i]
		for _, l := range m.links[i] {
			if !l.OnTeam() || (l.Account == v.Matched() && v.Role != EarlierEmployment) {
				continue
			}
			doubted := l.Account == v.Account && v.Role != EarlierEmployment
			anothers := (v.Rule == FormerAccount && l.Account == v.Other) || Weigh(r, l.Account).Time == TimeImpossible
			if doubted || !anothers {
				v.Candidates = append(v.Candidates, Candidate{l.Account, ByKey})
			}
		}
		foundRemoved := v.Certainty == Sure && (v.IDAgrees() || v.Given == agrees || v.Rule == Exception)
		if found := v.Matched().OnTeam() || foundRemoved; !r.Ignored && (!found || (r.Left && m.SecondAccounts)) {
			lost = append(lost, i)
		}
	}
	// A leaver's account is searched too, as a row near it may say that they stay. So is
	// that of a row without an ID, as a row near it may say that this employment has ended.
	var pool []*Account
	for i := range m.accounts {
		a := &m.accounts[i]
		if owner, leaving := m.leaverAt(o, a); a.OnTeam() && (leaving || !m.isTaken(o, a) || m.rows[owner].hasStartButNoID()) {
			pool = append(pool, a)
		}
	}
	m.search(lost, pool, func(i int, a *Account) {
		r, v := &m.rows[i], &m.verdicts[i]
		known := a == v.Account || slices.ContainsFunc(m.links[i], func(l link) bool { return l.Account == a })
		if known || m.notSame(i, a) || (r.Left && m.isTakenFrom(o, a, r)) {
			return
		}
		if closeness, near := closenessOf(r, a); near {
			v.Candidates = append(v.Candidates, Candidate{a, closeness})
		}
	})
}

func (r *Row) hasStartButNoID() bool { return r.Start != 0 && r.ID == "" }

// closenessOf grades an account that none of the row's keys names.
func closenessOf(r *Row, a *Account) (_ Closeness, near bool) {
	name, address := names.Compare(r.Name, a.Name), names.CompareAddresses(r.Email, a.Email)
	sameName := name.BothAgree() || (r.Name == a.Name && r.Name != names.Name{})
	spelled := names.SpelledKey(r.Email) == a.Name.Key() || names.SpelledKey(a.Email) == r.Name.Key()
	// Long addresses and domains are not so alike by chance, so then it is the name that is out of line.
	const long = len("mia.chen@")
	mailbox := a.Email[:strings.IndexByte(a.Email, '@')+1]
	typo := address == names.Typo && (!name.BothDiffer() || len(mailbox) > long || strings.HasPrefix(r.Email, mailbox))
	switch {
	case typo, address == names.OtherInitial && name.Given == agrees && !name.Differ(), sameName && r.Email == "":
		return ByTypo, true
	case sameName:
		return ByName, true
	case address == names.OtherInitial:
		return ByLikeness, r.Left && !name.Differ()
	}
	hasNames := a.Name.Key() != 0 && (r.Name.Key() != 0 || names.SpelledKey(r.Email) != 0)
	return ByLikeness, !name.BothDiffer() && (address == names.OtherDomain || (spelled && hasNames && r.Email != ""))
}

// mayBeRowsAccount reports whether neither an ID nor the dates rule an account out.
func mayBeRowsAccount(e Evidence) bool { return !e.IDDiffers() && e.Time != TimeImpossible }

// dropTakenCandidates leaves the candidates that are worth an alarm, the closest first.
func (m *matcher) dropTakenCandidates(o owners) {
	for i := range m.verdicts {
		v := &m.verdicts[i]
		v.Candidates = slices.DeleteFunc(v.Candidates, func(c Candidate) bool {
			ofLaterEmployment := v.Role == EarlierEmployment && c.Account == m.verdicts[v.Lead].Account
			return m.isTakenFrom(o, c.Account, &m.rows[i]) || ofLaterEmployment || (c.Closeness != ByKey && !mayBeRowsAccount(Weigh(&m.rows[i], c.Account)))
		})
		slices.SortFunc(v.Candidates, func(a, b Candidate) int {
			return cmp.Or(cmp.Compare(a.Closeness, b.Closeness), cmp.Compare(a.Ref, b.Ref))
		})
		v.Candidates = v.Candidates[:min(len(v.Candidates), mostCandidates)]
	}
}

// search calls found for each row and account that may be alike, in time that grows with their sum.
func (m *matcher) search(rows []int, pool []*Account, found func(row int, a *Account)) {
	if len(rows) == 0 || len(pool) == 0 {
		return
	}
	var keys []uint64
	keysOf := func(i int) []uint64 {
		keys = names.AppendKeys(keys[:0], m.rows[i].Name, m.rows[i].Email)
		return keys
	}
	// For a few rows on a large team, only the keys that they may ask for are kept.
	var wanted map[uint64]bool
	if len(rows) < len(pool)/8 {
		wanted = map[uint64]bool{}
		for _, i := range rows {
			for _, key := range keysOf(i) {
				wanted[key] = true
			}
		}
	}
	byKey := lookup.New(0)
	for at, a := range pool {
		keys = names.AppendKeys(keys[:0], a.Name, a.Email)
		for _, key := range keys {
			if wanted == nil || wanted[key] {
				byKey.Add(key, at)
			}
		}
	}
	byKey.Seal()
	var hits []int
	for _, i := range rows {
		hits = hits[:0]
		for _, key := range keysOf(i) {
			for at := range byKey.Find(key, mostAlike) {
				hits = append(hits, at)
			}
		}
		slices.Sort(hits)
		for _, at := range slices.Compact(hits) {
			found(i, pool[at])
		}
	}
}

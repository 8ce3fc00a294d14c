package match

import (
	"cmp"
	"slices"

	"github.com/rosterbox/rosterbox/plan/internal/lookup"
	"github.com/rosterbox/rosterbox/plan/internal/names"
)

// owners holds, by an account's Ref, the index plus one of the row that may be applied to it.
type owners []int32

func (o owners) of(a *Account) (row int, found bool) { return int(o[a.Ref] - 1), o[a.Ref] > 0 }

// giveAccounts gives each account that several people's rows reach to the best claim.
func (m *matcher) giveAccounts() owners {
	// Who once had a removed account is a question apart from who may get it back.
	type prize struct {
		*Account
		inThePast bool
	}
	for _, rows := range lookup.Groups(len(m.rows), func(i int) (prize, uint64) {
		if v := &m.verdicts[i]; v.Account != nil && int(v.Lead) == i {
			return prize{v.Account, !v.Account.OnTeam() && m.rows[i].Leaver}, uint64(v.Account.Ref)
		}
		return prize{}, 0
	}) {
		m.settleContest(rows)
	}
	found := make(owners, len(m.accounts))
	for i := range m.verdicts {
		v := &m.verdicts[i]
		if v.Role != Speaks || !v.Matched().OnTeam() {
			continue
		}
		// A row that lost the contest is still here if it had another conflict already.
		if owner, taken := found.of(v.Account); !taken || m.compareClaimsOf(i, owner) < 0 {
			found[v.Account.Ref] = int32(i + 1)
		}
	}
	return found
}

// compareClaims puts the better of two claims to an account first.
func compareClaims(a, b *Verdict) int {
	return cmp.Or(cmp.Compare(b.Certainty, a.Certainty), cmp.Compare(a.Rule, b.Rule), compareBools(b.exactName(), a.exactName()))
}

func (m *matcher) compareClaimsOf(i, j int) int {
	return cmp.Or(compareClaims(&m.verdicts[i], &m.verdicts[j]), m.compareRows(i, j))
}

func (m *matcher) settleContest(rows []int) {
	slices.SortFunc(rows, m.compareClaimsOf)
	first, best := rows[0], m.verdicts[rows[0]]
	account := best.Account
	hasOwner := best.Certainty == Sure && compareClaims(&best, &m.verdicts[rows[1]]) < 0
	for _, i := range rows {
		r, v := &m.rows[i], &m.verdicts[i]
		switch {
		case hasOwner && i == first:
		case !account.OnTeam() && r.Leaver:
			v.Account, v.Certainty = nil, Nobody
		case hasOwner && m.ended(r) && v.Conflict == NoConflict && v.Rule != TwoAccounts && !m.mayStillHold(i, first):
			*v = m.asEarlierHolder(i, account, NoRule)
		default:
			// An ID alone takes no account from someone who has its address.
			if hasOwner && best.Address != agrees && !best.TwoKeys() && v.Address == agrees {
				m.conflict(first, i, SameAccount)
			}
			rival := first
			if i == first {
				rival = rows[1]
			}
			if v.Certainty > Doubtful {
				m.conflict(i, rival, SameAccount)
			}
		}
	}
}

// mayStillHold reports whether an account began during a leaver's employment, and
// its sure row tells of no later one that has begun.
func (m *matcher) mayStillHold(leaver, owner int) bool {
	r, sure := &m.rows[leaver], &m.rows[owner]
	return m.verdicts[leaver].Time == TimeFits && (sameEmployment(r, sure) || sure.Start > m.Today)
}

// sameEmployment reports whether two rows start on one day, and no ID tells them apart.
func sameEmployment(a, b *Row) bool {
	return a.Start != 0 && a.Start == b.Start && CompareIDs(a.ID, b.ID) != differs
}

// isTakenFrom reports whether an account has a sure row, which a leaver's row does not contradict.
func (m *matcher) isTakenFrom(o owners, a *Account, r *Row) bool {
	owner, _ := o.of(a)
	return m.isTaken(o, a) && (!r.Left || m.rows[owner].Left || !sameEmployment(r, &m.rows[owner]))
}

// isTaken reports whether an account has a sure row.
func (m *matcher) isTaken(o owners, a *Account) bool {
	owner, found := o.of(a)
	return found && m.verdicts[owner].Certainty == Sure
}

// leaverAt returns the row that is about to end an account's access.
func (m *matcher) leaverAt(o owners, a *Account) (int, bool) {
	owner, found := o.of(a)
	return owner, found && m.rows[owner].Left && m.rows[owner].endsAccess(a)
}

// holdLeavers is the one place that sees to it that nobody loses access while a
// row that may be theirs says that they stay.
func (m *matcher) holdLeavers(o owners, outOfLine bool) {
	// sharing holds, for a leaver, the row of another person who has their address already.
	sharing := map[int]int{}
	for i := range m.rows {
		r, v := &m.rows[i], &m.verdicts[i]
		over := v.Role >= EarlierEmployment && (m.ended(r) || r.CalledOff)
		if r.Left || r.Ignored || over || (v.Role == Speaks && v.Certainty == Sure && v.Conflict == NoConflict) {
			continue
		}
		if lead := int(v.Lead); lead != i && m.rows[lead].Left && m.verdicts[lead].Matched().OnTeam() {
			m.conflict(lead, i, Held)
		}
		candidates := v.Candidates
		if a := v.Matched(); a != nil {
			candidates = append([]Candidate{{a, ByKey}}, candidates...)
		}
		if outOfLine && v.Certainty == Doubtful {
			for _, a := range m.Named(r.Name) {
				if leaver, found := m.leaverAt(o, a); found {
					m.conflict(leaver, i, Held)
				}
			}
		}
		for _, c := range candidates {
			leaver, found := m.leaverAt(o, c.Account)
			if !found {
				continue
			}
			named := names.Compare(r.Name, c.Name)
			switch {
			case m.mayBeLeaver(r, leaver, c):
				m.conflict(leaver, i, Held)
				if r.Email != "" && !named.Differ() && (c.Closeness == ByTypo || r.Email == c.Email) {
					m.conflict(i, leaver, Holds)
				}
			case c.Closeness == ByKey && !named.BothDiffer() && r.Start <= m.Today:
				sharing[leaver] = i
			}
		}
	}
	for leaver, i := range sharing {
		if v := &m.verdicts[leaver]; v.Conflict == NoConflict && v.Rule != Exception {
			m.decide(v, SharedAddress)
			v.Rival = int32(i)
		}
	}
}

// shortGapDays is how soon after one employment the next begins, if it is the same person's.
const shortGapDays = 7

// mayBeLeaver reports whether a row that stays may be that of a leaver, whose account is its candidate.
func (m *matcher) mayBeLeaver(r *Row, leaver int, c Candidate) bool {
	gone, v := &m.rows[leaver], &m.verdicts[leaver]
	e, named := Weigh(r, c.Account), names.Compare(r.Name, c.Name)
	otherID := e.IDDiffers() || CompareIDs(r.ID, gone.ID) == differs
	switch {
	case c.Closeness == ByKey:
		plainlyLeavers := v.Certainty == Sure && (v.TwoKeys() || v.exactName())
		sameGiven := named.Given == agrees || names.Compare(r.Name, gone.Name).Given == agrees
		mayHaveMarried := sameGiven && r.Start <= m.Today+shortGapDays
		return e.IDAgrees() || !named.Differ() || mayHaveMarried || !plainlyLeavers
	case c.Closeness == ByTypo && r.Email == "":
		mayBeRehired := r.Start != 0 && r.Start >= gone.End
		return !otherID || mayBeRehired
	}
	return c.Closeness == ByTypo && (!otherID || named.BothAgree())
}

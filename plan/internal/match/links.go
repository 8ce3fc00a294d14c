package match

import (
	"slices"

	"github.com/rosterbox/rosterbox/plan/internal/names"
)

// key is what leads from a row to an account, the strongest first.
type key uint8

const (
	byException key = iota
	byMemberID
	byID
	// byEarlierRow leads to the account of the person's earlier employment.
	byEarlierRow
	byAddress
	// The rest only suggest an account.
	byNewAddress
	bySecondary
	byPaddedID
)

// link is an account that one of a row's keys names.
type link struct {
	*Account
	key key
}

// findLinks returns the accounts that a row's keys name, each once, by the strongest key first.
func (m *matcher) findLinks(i int, r *Row) []link {
	var links []link
	add := func(a *Account, k key) {
		isNew := a != nil && !slices.ContainsFunc(links, func(l link) bool { return l.Account == a })
		if isNew && !m.notSame(i, a) {
			links = append(links, link{a, k})
		}
	}
	if r.Ignored {
		return nil
	}
	if r.SameAs != nil {
		return []link{{r.SameAs, byException}}
	}
	add(m.ByMemberID(r.MemberID), byMemberID)
	holdsID := m.ByID(r.ID)
	add(holdsID, byID)
	add(m.ByEmail(r.Email), byAddress)
	if _, found := firstLink(r, links); !found {
		add(m.ByEmail(r.NewEmail), byNewAddress)
		add(m.BySecondary(r.Email), bySecondary)
	}
	if !holdsID.OnTeam() {
		add(m.padded(r.ID), byPaddedID)
	}
	return links
}

// firstLink returns the link to grade. A leaver is graded against someone on the team.
func firstLink(r *Row, links []link) (link, bool) {
	for _, l := range links {
		if l.OnTeam() || !r.Leaver || l.key == byException {
			return l, true
		}
	}
	return link{}, false
}

func (m *matcher) notSame(i int, a *Account) bool { return m.NotSame != nil && m.NotSame(i, a) }

// withoutOwnRow returns a member who has the row's name, is not the account that
// it reaches, and has no fitting row of their own.
func (m *matcher) withoutOwnRow(p *pair, fits func(*Account) bool) *Account {
	for _, a := range m.Named(p.row.Name) {
		if a != p.Account && !m.hasFittingRow()[a.Ref] && !m.notSame(p.index, a) && fits(a) {
			return a
		}
	}
	return nil
}

// findFittingRows says of each account whether some row reaches it by a key, under a
// name that is neither wholly different nor another member's.
func (m *matcher) findFittingRows() []bool {
	fitted := make([]bool, len(m.accounts))
	for i, links := range m.links {
		r := &m.rows[i]
		if l, found := firstLink(r, links); found {
			name := names.Compare(r.Name, l.Name)
			if l.key == byException || !name.Differ() || (!name.BothDiffer() && len(m.Named(r.Name)) == 0) {
				fitted[l.Ref] = true
			}
		}
	}
	return fitted
}

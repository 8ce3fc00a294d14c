package match

import (
	"cmp"
	"sync"

	"github.com/rosterbox/rosterbox/plan/internal/lookup"
)

// matcher holds what the stages of one [Match] share. Each stage reads what the
// ones before it have decided, and never the order of the rows.
type matcher struct {
	*Team
	Options
	rows     []Row
	links    [][]link
	verdicts []Verdict
	levels   []level
	// These two are built on first use.
	hasFittingRow func() []bool
	rowsByName    func() *lookup.Table
	// pair is reused for each grading, as there are hundreds of thousands.
	pair pair
}

// Match returns a verdict for each row. It may fill in the blank keys of a row
// from the same person's other rows.
func Match(rows []Row, team *Team, opts Options) Result {
	m := &matcher{Team: team, Options: opts, rows: rows, links: make([][]link, len(rows)), verdicts: make([]Verdict, len(rows)), levels: levels()}
	m.hasFittingRow, m.rowsByName = sync.OnceValue(m.findFittingRows), sync.OnceValue(m.indexRowsByName)
	for i := range rows {
		m.links[i] = m.findLinks(i, &rows[i])
	}
	for i := range rows {
		m.verdicts[i] = m.grade(i, nil)
	}
	crossed := m.crossedRows()
	m.joinPeople()
	if crossed != nil {
		m.distrust(crossed)
	}
	owners := m.giveAccounts()
	m.findCandidates(owners)
	m.holdLeavers(owners, crossed != nil)
	m.dropTakenCandidates(owners)
	return Result{Verdicts: m.verdicts, Crossed: crossed}
}

// grade weighs a row alone. earlier is the row from which it inherits an account, if any.
func (m *matcher) grade(i int, earlier *Row) Verdict {
	r := &m.rows[i]
	l, found := firstLink(r, m.links[i])
	if !found {
		return m.gradeRemoved(i)
	}
	var former Verdict
	if r.Leaver && l.key >= byAddress {
		former = m.gradeRemoved(i)
	}
	p := m.newPair(i, l)
	p.earlier, p.former = earlier, former
	v := p.verdict()
	if v.Certainty == Nobody {
		return m.asEarlierHolder(i, l.Account, v.Rule)
	}
	return v
}

func (m *matcher) newPair(i int, l link) *pair {
	p := &m.pair
	*p = pair{matcher: m, index: i, row: &m.rows[i], link: l, Evidence: Weigh(&m.rows[i], l.Account)}
	recognised := !p.BothDiffer() && (l.OnTeam() || (p.Given == agrees && !p.Differ()))
	switch {
	case l.key == byEarlierRow:
		p.MemberID, p.ID = silent, agrees
	case l.key == byAddress && m.ByAddress && !p.row.Leaver && recognised && p.IDDiffers():
		p.MemberID, p.ID = silent, silent
	}
	return p
}

func (p *pair) verdict() Verdict {
	for rule := Exception; ; rule++ {
		if p.other = nil; p.levels[rule].applies(p) {
			return Verdict{
				Account: p.Account, Other: p.other, Lead: int32(p.index), Rival: int32(p.rival),
				Evidence: p.Evidence, Certainty: p.levels[rule].certainty, Rule: rule,
			}
		}
	}
}

// gradeRemoved finds the removed account that a leaver's row fits best.
func (m *matcher) gradeRemoved(i int) Verdict {
	r, best := &m.rows[i], Verdict{Lead: int32(i)}
	if !r.Leaver || r.Ignored {
		return best
	}
	removed := make([]*Account, 0, 8)
	for _, key := range [...]string{r.MemberID, Unpadded(r.ID), r.Email} {
		removed = m.appendRemoved(removed, key)
	}
	for _, a := range removed {
		v := m.newPair(i, link{a, byAddress}).verdict()
		usable := !m.notSame(i, a) && (v.Certainty >= Unconfirmed || v.Rule == LaterAccount)
		if usable && (best.Account == nil || compareRemoved(&v, &best) < 0) {
			best = v
		}
	}
	return best
}

// compareRemoved puts the better of a row's removed accounts first. Keys and dates
// outrank names, and of two that fit alike the later wins.
func compareRemoved(a, b *Verdict) int {
	return cmp.Or(
		cmp.Compare(b.Certainty, a.Certainty), compareBools(b.IDAgrees(), a.IDAgrees()), compareBools(b.Time == TimeFits, a.Time == TimeFits),
		compareClaims(a, b), cmp.Compare(b.Account.Began, a.Account.Began))
}

// asEarlierHolder is the verdict on a row that reaches another person's account.
func (m *matcher) asEarlierHolder(i int, holder *Account, rule Rule) Verdict {
	v := m.gradeRemoved(i)
	v.Role, v.Other = EarlierHolder, holder
	if v.Account == nil || rule == FormerAccount {
		v.Rule = rule
	}
	return v
}

func (m *matcher) indexRowsByName() *lookup.Table {
	table := lookup.New(len(m.rows))
	for i := range m.rows {
		if n := m.rows[i].Name; n.Given != "" && n.Surname != "" {
			table.Add(n.Key(), i)
		}
	}
	return table.Seal()
}

// ended reports whether a row's employment is over, by its status or by its end date.
func (m *matcher) ended(r *Row) bool { return r.Left || (r.End != 0 && r.End < m.Today) }

// decide gives a verdict another rule, which the file as a whole has shown.
func (m *matcher) decide(v *Verdict, rule Rule) { v.Rule, v.Certainty = rule, m.levels[rule].certainty }

// conflict notes the first reason not to apply a row.
func (m *matcher) conflict(i, rival int, why Conflict) {
	if v := &m.verdicts[i]; v.Conflict == NoConflict {
		v.Conflict, v.Rival = why, int32(rival)
	}
}

package plan

import (
	"cmp"
	"fmt"
	"strings"
	"sync"
)

// crossings counts the rows that mix up two members: by carrying another's
// name, or by having the ID of one and the address of another.
type crossings struct {
	rows, byName, byKey int
	// first is the number of the first such row.
	first int
}

func (b *builder) countCrossing(p *pairing) {
	padded := b.padded(p.row.ExternalID)
	byName, byKey := oneIf(b.nameOwner(p) != nil), oneIf(p.rival.onTeam() || p.occupant.onTeam() || (padded.onTeam() && padded != p.m))
	// A rehire's earlier row rightly has their name at an address that has passed on.
	rehired := p.Outcome == Skipped && (p.lead == nil || byName == 0 || b.anyMatch(p.lead.row) == b.nameOwner(p))
	if c := b.crossed; byName+byKey > 0 && p.row.Skip == "" && !rehired {
		b.crossed = crossings{rows: c.rows + 1, byName: c.byName + byName, byKey: c.byKey + byKey, first: cmp.Or(c.first, p.Row)}
	}
}

// disorder says that a column has been sorted or shifted alone, or is blank. A
// long roster may have a few crossed keys for other reasons.
func (b *builder) disorder() string {
	c := b.crossed
	if c.byName < 3 && c.rows < max(3, len(b.claims)/10) {
		return ""
	}
	return fmt.Sprintf("%d rows, from row %d on, mix up two members, so a column is out of line", c.rows, c.first)
}

// distrustDisorder rejects the rows that would pass for a new name, address
// or ID, for a hire, or for a leaver known by one key, in a file whose columns are out of line.
func (b *builder) distrustDisorder() {
	disorder := b.disorder()
	for i := 0; disorder != "" && i < len(b.wishes); i++ {
		w := &b.wishes[i]
		if !w.open() || !w.row.identifies() {
			continue
		}
		suspect := false
		if m := w.member; m != nil {
			e := w.evidence
			alone := w.left && tally(agrees, e.memberID, e.externalID, e.address, e.given) < 2
			suspect = m.onTeam() && (!e.flawless() || alone || (w.status != Removed && len(w.row.changes(m)) > 0))
		} else if !w.status.leaving() {
			suspect = b.crossed.byKey > 0 || w.row.spelledName() != nameKey(w.row.GivenName, w.row.Surname) || len(b.named(w.row)) > 0 || len(b.removed[w.Email]) > 0
		}
		if suspect {
			w.reject(problemf("", codeNameMismatch, "%s, and too little else shows who this row is about. Export it again, or correct those rows.", disorder))
		}
	}
}

// rejectBorrowedAddresses moves no account to an address that spells the name
// on another person's row, as after two cells were swapped or one was filled down.
func (b *builder) rejectBorrowedAddresses() {
	byName := sync.OnceValue(func() map[uint64]*wish {
		rows := map[uint64]*wish{}
		for i := range b.wishes {
			if r := b.wishes[i].row; r.GivenName != "" && r.Surname != "" {
				rows[nameKey(r.GivenName, r.Surname)] = &b.wishes[i]
			}
		}
		return rows
	})
	for i := range b.wishes {
		w := &b.wishes[i]
		if !w.open() || w.member == nil || w.evidence.address != differs || w.row.NewEmail != "" || w.status.leaving() {
			continue
		}
		if other := byName()[w.row.spelledName()]; other != nil && other.row.compareNames(w.row.GivenName, w.row.Surname).differ() {
			w.reject(problemf(FieldEmail, codeNameMismatch, "The account %s would move to %s, which spells the name in row %d. Check that the columns are in line. If the address is right, put it under new_email, and the present one under email.", w.member.label(), w.Email, other.Row))
		}
	}
}

// spelledName is the key of the name that the row's address spells, as mia.chen@ does Mia Chen's.
func (r *Row) spelledName() uint64 {
	mailbox, _, _ := strings.Cut(r.finalEmail(), "@")
	return nameKey(mailbox, "")
}

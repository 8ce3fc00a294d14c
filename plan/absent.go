package plan

import (
	"fmt"
	"slices"
	"strings"
)

// planAbsent returns an entry for each member whom no row names, by address.
// If the roster cannot be trusted to be the whole truth, it refuses instead.
func (b *builder) planAbsent(p *Plan, g *guard) []Entry {
	present, refusal := b.present(p.Source)
	if refusal != nil {
		p.Refusals = append(p.Refusals, *refusal)
		return nil
	}
	joiners := map[string]int{}
	for i := range b.wishes {
		if add := b.wishes[i].Step(StepAdd); add != nil && add.Profile.Name() != "" {
			joiners[fold(add.Profile.Name())] = b.wishes[i].Row
		}
	}
	var entries []Entry
	for i := range b.team.Members {
		m := &b.team.Members[i]
		if present[m] || !m.onTeam() || m.Status == b.opts.Absent {
			continue
		}
		w := wish{Entry: &Entry{Email: m.Email, MemberID: m.ID, Before: m}, row: &Row{}, status: b.opts.Absent, member: m}
		if m.Role.ID != "" {
			w.settle(Skipped, problemf("", codeAdminSpared, "Not in the roster, but an admin (role: %s), so left alone. To end their access, give them a row that says so.", m.Role))
		} else if why := g.shield(m); why != "" {
			w.settle(Skipped, problemf("", CodeProtected, "Not in the roster, but %s, so left alone.", why))
		} else {
			b.endAccess(&w)
		}
		if w.open() {
			w.Outcome = Planned
			if row := joiners[fold(m.Name())]; row != 0 {
				w.Warnings = append(w.Warnings, problemf("", codeSameName, "Row %d adds someone of the same name. If that is this person, correct the row's address.", row))
			}
		}
		entries = append(entries, *w.Entry)
	}
	slices.SortFunc(entries, func(a, b Entry) int { return strings.Compare(a.Email, b.Email) })
	return entries
}

// present returns everyone whom a row names, be the row skipped or invalid.
func (b *builder) present(source Source) (map[*Member]bool, *Refusal) {
	if !b.team.Whole {
		return nil, &Refusal{Code: codeUnsafeSync, Message: "--absent needs the whole team, and only a part of it was read."}
	}
	present := make(map[*Member]bool, len(b.wishes))
	var typos []string
	empty := true
	for i := range b.wishes {
		w := &b.wishes[i]
		empty = empty && !w.row.identifies()
		found := false
		for _, m := range b.everyoneNamed(w) {
			if m != nil {
				present[m], found = true, true
			}
		}
		// A row without an address stands for its namesakes, unless they are to go anyway.
		if !found && w.row.Email == "" && (w.status != Removed || w.Outcome != Unchanged) {
			for _, m := range b.named(w.row) {
				present[m] = true
			}
		}
		if !found && w.unreadableIdentity() {
			typos = append(typos, strings.TrimSpace(source.Place(w.Row, "")+" "+w.Email))
		}
	}
	switch {
	case len(typos) > 0:
		return nil, &Refusal{Code: codeUnsafeSync, People: typos, Message: fmt.Sprintf(
			"--absent cannot tell who is gone: in %s the address or ID is invalid and matches nobody, and a typo must not read as a leaver. Correct the roster; --skip-invalid does not allow this.", count(len(typos), "row", "rows"))}
	case empty:
		return nil, &Refusal{Code: codeEmptyRoster, Message: "The roster names nobody, so --absent would end everyone's access. Check that this is the right file and sheet."}
	}
	return present, nil
}

// everyoneNamed returns the members whom a row could be about, by any key.
func (x *index) everyoneNamed(w *wish) []*Member {
	r := w.row
	named := []*Member{x.byID[r.MemberID], x.external(r.ExternalID), x.email(r.Email), x.email(r.NewEmail)}
	if !w.member.onTeam() {
		named = append(named, x.padded(r.ExternalID), x.secondary(r.Email))
	}
	return named
}

// unreadableIdentity reports whether a row's address or ID is there but unusable.
func (w *wish) unreadableIdentity() bool {
	r := w.row
	return (w.Outcome == Invalid && r.Email == "" && r.hasID()) ||
		checkValue(FieldEmail, r.Email) != nil || checkValue(FieldExternalID, r.ExternalID) != nil ||
		slices.ContainsFunc(r.Problems, func(p Problem) bool { return p.Field.identifies() || p.Field == "" })
}

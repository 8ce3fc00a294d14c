package plan

import (
	"fmt"
	"slices"
	"strings"

	"github.com/rosterbox/rosterbox/plan/internal/match"
)

// tellExceptions passes on to matching what the admin has said of who is who.
func (b *builder) tellExceptions(rows []match.Row, opts *match.Options) {
	s := b.exceptions
	if len(s.byWho) == 0 {
		return
	}
	// who may be the team's name for a person, where no row has it.
	said, onRows := map[int][]*Exception{}, map[*Exception]bool{}
	for i := range b.drafts {
		if found := s.find(b.drafts[i].row, nil); found != nil {
			said[i] = found
			for _, e := range found {
				onRows[e] = true
			}
		}
	}
	for i := range b.drafts {
		for _, e := range s.find(nil, b.anyMatch(b.drafts[i].row)) {
			if !onRows[e] && e.Account != "" {
				said[i] = append(said[i], e)
			}
		}
	}
	for i, found := range said {
		rows[i].LeftOut = rows[i].LeftOut || withRule(found, LeaveAlone) != nil
		if one, other := b.contradiction(found); one != nil {
			b.drafts[i].reject(contradicts(one, other))
		} else if e := withRule(found, SameAs); e != nil {
			rows[i].SameAs = b.sameAs(e, &rows[i])
		}
	}
	opts.NotSame = func(row int, a *match.Account) bool {
		return slices.ContainsFunc(said[row], func(e *Exception) bool {
			if e.Rule != NotSameAs || a != b.accountOf(e) {
				return false
			}
			// The address may have passed to this very person since.
			return e.Account == a.MemberID || !b.wasHeld(a.Email) || !match.Weigh(&rows[row], a).TwoKeys()
		})
	}
	opts.KeepsProfile = func(row int, a *match.Account) bool {
		return withRule(s.find(b.drafts[row].row, b.member(a)), KeepProfile) != nil
	}
}

// contradiction returns two of a person's exceptions that cannot both hold, as
// when one names them by ID and the other by address.
func (b *builder) contradiction(found []*Exception) (one, other *Exception) {
	for _, one := range found {
		for _, other := range found {
			sameAccount := strings.EqualFold(one.Account, other.Account) || (b.accountOf(one) != nil && b.accountOf(one) == b.accountOf(other))
			twoChoices := one.Rule == other.Rule && (one.Rule == SameAs || one.Rule == TransferTo) && !sameAccount
			// Without the team, an address and a member ID may still be one account.
			if (twoChoices && b.team.Whole) || (one.Rule == SameAs && other.Rule == NotSameAs && sameAccount) {
				return one, other
			}
		}
	}
	return nil, nil
}

func contradicts(one, other *Exception) Problem {
	return problemf("", codeBadException, "Two exceptions for this person contradict each other. %s names %s. %s names %s. Delete one of them.", one.label(), one.Account, other.label(), other.Account)
}

// accountOf returns the account that an exception names: the present holder, or else the last.
func (b *builder) accountOf(e *Exception) *match.Account {
	address := strings.ToLower(e.Account)
	for _, a := range [...]*match.Account{b.accounts.ByMemberID(e.Account), b.accounts.ByEmail(address)} {
		if a != nil {
			return a
		}
	}
	removed := slices.Concat(b.accounts.Removed(e.Account), b.accounts.Removed(address))
	if len(removed) == 0 {
		return nil
	}
	return slices.MaxFunc(removed, func(a, b *match.Account) int { return int(a.Began - b.Began) })
}

// sameAs returns the account that a row is said to be, unless the exception's address
// has passed to someone else since: then it would hand them this row.
func (b *builder) sameAs(e *Exception, r *match.Row) *match.Account {
	a := b.accountOf(e)
	if a == nil || (a.State == match.Gone && !r.Leaver) {
		return nil
	}
	if e.Account == a.MemberID {
		return a
	}
	own, evidence := b.accounts.ByID(r.ID), match.Weigh(r, a)
	hasMoved := own != nil && own != a && match.Weigh(r, own).TwoKeys()
	passedOn := a.OnTeam() && b.wasHeld(a.Email) && (evidence.IDDiffers() || evidence.Time == match.TimeImpossible)
	if hasMoved || passedOn {
		b.outdated = append(b.outdated, e)
		return nil
	}
	return a
}

// checkExceptionsNameOne refuses an exception for one person that fits the rows of several.
func (b *builder) checkExceptionsNameOne() error {
	for i := range b.exceptions.all {
		e := &b.exceptions.all[i]
		if !e.InForce(b.opts.AsOf) || namesMany(e.Who) {
			continue
		}
		leads := b.peopleCalled(e.Who)
		if len(leads) < 2 {
			continue
		}
		var people []string
		for _, d := range leads {
			people = append(people, fmt.Sprintf("%s (%s)", d.ref(), d.row.whole()))
		}
		return fmt.Errorf("%s fits several people: %s. Give the person's ID as who. If they share that or have none, give their address or full name", e.label(), strings.Join(people[:min(len(people), 5)], " and "))
	}
	return nil
}

// exceptionsOf returns the exceptions that name a row's person. An account that
// the row only may be about counts, as a leave-alone must not miss it.
func (b *builder) exceptionsOf(d *draft) []*Exception {
	m := d.member
	if m == nil && d.verdict.Role == match.Speaks && slices.Contains(b.candidates(d, match.ByKey), b.member(d.verdict.Account)) {
		m = b.member(d.verdict.Account)
	}
	if !m.onTeam() && d.verdict.Role == match.EarlierHolder {
		// Their old address is another person's now.
		m = nil
	}
	return b.exceptions.find(d.row, m)
}

func (b *builder) keepsProfile(d *draft) bool {
	return d.member != nil && withRule(b.exceptions.find(d.row, d.member), KeepProfile) != nil
}

// applyExceptions skips a row that is left alone, and gives a leaver the recipient that the admin chose.
func (b *builder) applyExceptions(d *draft) {
	if len(b.exceptions.byWho) == 0 || !d.speaks() {
		return
	}
	found := b.exceptionsOf(d)
	// A row that another has taken over from raises no alarm unless it has a candidate.
	silent := b.superseded(d) && len(d.verdict.Candidates) == 0
	if alone := withRule(found, LeaveAlone); alone != nil && !silent {
		d.skipFor(alone)
		return
	}
	if one, other := b.contradiction(found); one != nil && !d.has(codeBadException) {
		d.reject(contradicts(one, other))
	}
	if same := withRule(found, SameAs); same != nil && b.team.Whole && d.verdict.Account == nil && !d.status.leaving() && d.open() {
		d.reject(problemf("", codeBadException, "%s names %s, who is not on the team. Fix its account, or delete it to have this person invited.", same.label(), same.Account))
	}
	if to := withRule(found, TransferTo); to != nil && d.status == Removed {
		row := *d.row
		row.TransferTo, row.KeepAccount = to.Account, No
		d.row = &row
	}
	for _, e := range found {
		if d.status.leaving() {
			d.Exceptions = append(d.Exceptions, *e)
		}
	}
}

// refuseMistypedExceptions refuses a leave-alone that names nobody, and is within two
// letters of someone whom the plan harms, or of their domain or group.
func (b *builder) refuseMistypedExceptions(p *Plan, idle []*Exception) {
	for _, x := range idle {
		var meant []string
		for i := range p.Entries {
			e := &p.Entries[i]
			if x.Rule != LeaveAlone || !e.Harms() {
				continue
			}
			// IDs are all within two letters of each other.
			if slices.ContainsFunc(append(b.exceptions.crowdsOf(nil, e.Before), e.Email), func(key string) bool { return withinTwoLetters(x.Who, key) }) {
				meant = append(meant, e.Email)
			}
		}
		if len(meant) > 0 {
			p.Refusals = append(p.Refusals, Refusal{Code: CodeBadProtect, People: meant, Message: x.label() + " names nobody, and may be a typo for someone who would lose access or rights. Fix it, or delete it."})
		}
	}
}

// noteExceptions names each exception that has ended, ends soon or does nothing,
// so that none outlives its purpose unseen.
func (b *builder) noteExceptions(p *Plan) {
	s, used := b.exceptions, map[*Exception]bool{}
	if len(s.all) == 0 {
		return
	}
	var notes []string
	var idle []*Exception
	for _, m := range b.everyone() {
		for _, e := range s.find(nil, m) {
			used[e] = used[e] || m.onTeam()
		}
	}
	for i := range b.drafts {
		for _, e := range s.find(b.drafts[i].row, nil) {
			used[e] = true
		}
	}
	for i := range s.all {
		e := &s.all[i]
		switch {
		case !e.InForce(b.opts.AsOf):
			notes = append(notes, e.Ending(b.opts.AsOf))
		case slices.Contains(b.outdated, e):
			notes = append(notes, fmt.Sprintf("%s is not used, because %s may have passed to someone else. Delete it, or give the member ID as its account.", e.label(), e.Account))
		case !used[e] && b.team.Whole:
			idle = append(idle, e)
			notes = append(notes, e.label()+" names nobody in the roster or on the team. Check it for a typo, or delete it.")
		case e.Account != "" && b.accountOf(e) == nil:
			notes = append(notes, fmt.Sprintf("%s names nobody as its account: no member has %s. Check it for a typo, or delete it.", e.label(), e.Account))
		case e.Ending(b.opts.AsOf) != "":
			notes = append(notes, e.Ending(b.opts.AsOf))
		}
	}
	p.Notes = append(p.Notes, notes...)
	b.refuseMistypedExceptions(p, idle)
}

package plan

import (
	"cmp"
	"strings"
)

// builder holds what the rules share while one plan is made.
type builder struct {
	*index
	opts   Options
	wishes []wish
	groups *groupCells
	// claims holds the row that each member is matched with.
	claims map[*Member]*wish
}

// Build works out what must change for a team to match a roster. The team must
// hold all that [Needs] asked for. Bad rows and broken guards are not errors:
// they are in the plan, as Invalid entries and Refusals.
func Build(roster *Roster, team *Team, opts Options) (*Plan, error) {
	if err := opts.validateFor(roster); err != nil {
		return nil, err
	}
	x := newIndex(team)
	wishes, entries := x.readWishes(roster, opts)
	b := &builder{index: x, opts: opts, wishes: wishes, groups: newGroupCells(x, wishes)}
	b.matchRows()
	for i := range wishes {
		b.planRow(&wishes[i])
	}

	p := newPlan(team, opts.Guards, Source{Name: roster.Name, SHA256: roster.SHA256, Rows: len(roster.Rows), Headers: roster.Headers, AsOf: opts.AsOf})
	p.Entries = entries
	guard := newGuard(b.index, p)
	if opts.Absent != "" {
		// The wishes point into entries, which this may move: from here on,
		// only their rows are read.
		p.Entries = append(p.Entries, b.planAbsent(p, guard)...)
	}
	guard.protect()
	b.checkTransfers(p)
	waits := b.orderAddresses(p, Invalid, func(entry int) bool { return roster.Rows[entry].hasID() })
	b.createGroups(p)
	p.number(waits)
	guard.limit(opts.SkipInvalid)
	return p, nil
}

func newPlan(team *Team, guards Guards, source Source) *Plan {
	return &Plan{Header: Header{
		TeamID: team.ID, TeamName: team.Name, TeamSize: team.Size, APIVersion: team.APIVersion, Source: source, Guards: guards,
	}}
}

// matchRows finds each row's member, and settles the rows that leave doubt.
func (b *builder) matchRows() {
	type suspect struct {
		*wish
		match
	}
	var suspects []suspect
	for i := range b.wishes {
		w := &b.wishes[i]
		if w.Outcome == Skipped || !w.row.identifies() {
			continue
		}
		switch found := b.match(w.row, w.status.leaving(), b.opts.MatchEmail); {
		case found.holder != nil || found.moved != nil:
			suspects = append(suspects, suspect{w, found})
		case found.doubt != nil:
			w.reject(*found.doubt)
		case found.member != nil:
			w.member, w.MemberID, w.Email = found.member, found.member.ID, cmp.Or(w.Email, found.member.Email)
		}
	}
	b.claims = findRepeatedMembers(b.wishes)
	for _, s := range suspects {
		switch claim := b.claims[cmp.Or(s.holder, s.moved)]; {
		case s.moved != nil && claim != nil && (claim.status.leaving() || s.status.leaving()):
			repeated(claim, s.wish, "", false)
		case s.moved != nil && s.open():
			s.settle(Unchanged, problemf(FieldNewEmail, codeAlreadyMoved, "%s is already on the team, and %s is not. Nothing else on the row is applied, as no ID or given name shows that this is the same person.", s.moved.Email, cmp.Or(s.Email, "the row's ID")))
		case s.moved != nil:
		case claim != nil && s.open():
			s.settle(Skipped, problemf(FieldEmail, codeEarlierHolder, "This leaver had the address earlier. It now belongs to the person in row %d.", claim.Row))
		default:
			s.reject(*s.doubt)
		}
	}
}

// planRow gives a row its steps. A row that is invalid already is still looked
// at, so that all its problems are told at once.
func (b *builder) planRow(w *wish) {
	if w.Outcome == Invalid && w.status != Removed {
		b.listOtherProblems(w)
	}
	if !w.open() {
		return
	}
	r, m := w.row, w.member
	switch letsIn := !m.onTeam() || (m.Status == Suspended && w.status == Active); {
	case w.status.leaving():
		b.planLeaver(w)
	case letsIn && r.Status == "" && r.ended(b.opts.AsOf):
		w.settle(Skipped, problemf(FieldEndDate, codeEndDatePassed, "The end date %s has passed, so --status active does not let them in. If they are back, say active in the row.", r.EndDate))
	case letsIn && r.StartDate > b.opts.AsOf:
		w.settle(Skipped, problemf(FieldStartDate, codeNotStarted, "Starts on %s.", r.StartDate))
	case m == nil:
		b.planAdd(w)
	case letsIn:
		b.planReturner(w)
	default:
		b.planChanges(w)
	}
	switch {
	case !w.open():
	case len(w.Steps) == 0:
		w.Outcome = Unchanged
	default:
		w.Outcome, w.Before = Planned, w.member
	}
}

func (b *builder) listOtherProblems(w *wish) {
	m := cmp.Or(w.member, &Member{})
	var problems []Problem
	for _, c := range w.row.changes(m) {
		if c.Field == FieldGivenName || c.Field == FieldSurname {
			problems = append(problems, checkValue(c.Field, c.To)...)
		}
	}
	if w.row.NewEmail != "" && !strings.EqualFold(w.row.NewEmail, m.Email) {
		problems = append(problems, checkValue(FieldNewEmail, w.row.NewEmail)...)
	}
	_, badRole := b.role(w.row.AdminRole, m.Role)
	_, _, badGroups := b.groupsOf(w.row)
	w.reject(append(append(problems, badRole...), badGroups...)...)
}

// number gives each step its ID, and the IDs of the steps that it must wait
// for. waits says which entry's address change waits for which other's.
func (p *Plan) number(waits map[int]int) {
	id := 0
	for _, s := range p.Steps() {
		s.ID, s.After = id, nil
		id++
	}
	for taker, giver := range waits {
		if take, give := p.Entries[taker].Step(StepUpdate), p.Entries[giver].Step(StepUpdate); take != nil && give != nil {
			take.After = []int{give.ID}
		}
	}
	creates, deletes := map[string]int{}, map[string]*Step{}
	for i := range p.GroupSteps {
		if s := &p.GroupSteps[i]; s.Kind == StepCreateGroup {
			creates[s.Group.Name] = s.ID
		} else {
			deletes[s.Group.ID] = s
		}
	}
	for e, s := range p.Steps() {
		if s.Kind == StepJoin && s.Group.ID == "" {
			s.After = []int{creates[s.Group.Name]}
		}
		for _, group := range e.leaves(s) {
			if del := deletes[group]; del != nil {
				del.After = append(del.After, s.ID)
			}
		}
	}
}

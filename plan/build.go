package plan

import (
	"cmp"
	"slices"
	"strings"
)

// builder holds what the stages share while one plan is made.
type builder struct {
	*index
	opts Options
	// wishes has a wish for each row, which points at the row's entry.
	wishes  []wish
	entries []Entry
	// claims holds the row that has the best claim to each member.
	claims  map[*Member]*wish
	crossed crossings
	groups  *groupCells
	// domains knows which addresses are at home on the team.
	domains *domains
}

// Build works out what must change for a team to match a roster. The team must
// hold all that [Needs] asked for. Bad rows and broken guards are not errors:
// they are in the plan, as Invalid entries and Refusals.
func Build(roster *Roster, team *Team, opts Options) (*Plan, error) {
	b, err := identify(roster, team, opts)
	if err != nil {
		return nil, err
	}
	p := newPlan(team, opts.Guards, b.source(roster))
	guard := newGuard(b.index, p)
	b.groups, b.domains = newGroupCells(b.index, b.wishes, opts.AddGroups), guard.domains
	for i := range b.wishes {
		b.planRow(&b.wishes[i])
	}
	absent := b.planAbsent(p, guard)
	leavers := b.leaversToday()
	guard.exposed = b.exposed()
	// This may move the entries, so from here on only the wishes' rows are read.
	p.Entries = append(b.entries, absent...) //nolint:gocritic // The builder is done with them.

	guard.protect()
	p.checkTransfers(leavers)
	waits := b.orderAddresses(p, Invalid, func(entry int) bool { return b.wishes[entry].row.hasID() })
	b.createGroups(p)
	p.number(waits)
	guard.noteFormer()
	guard.limit(opts.SkipInvalid)
	return p, nil
}

// identify runs the stages that decide who each row is about.
func identify(roster *Roster, team *Team, opts Options) (*builder, error) {
	if err := opts.validateFor(roster); err != nil {
		return nil, err
	}
	b := &builder{index: newIndex(team), opts: opts}
	b.readRows(roster.Rows)
	b.gatherPeople()
	b.matchPeople()
	b.findNear()
	b.findHidden()
	b.settleAnonymous()
	b.keepStayers()
	return b, nil
}

func newPlan(team *Team, guards Guards, source Source) *Plan {
	return &Plan{Header: Header{
		TeamID: team.ID, TeamName: team.Name, TeamSize: team.Size, APIVersion: team.APIVersion, Source: source, Guards: guards,
	}}
}

func (b *builder) source(roster *Roster) Source {
	today := b.opts.AsOf
	s := Source{Name: roster.Name, SHA256: roster.SHA256, Rows: len(roster.Rows), Headers: roster.Headers, Files: roster.Files, AsOf: today, Settings: b.opts.Settings}
	if b.team.Today < today {
		s.Made = b.team.Today
	}
	for i := range roster.Rows {
		r := &roster.Rows[i]
		for _, turn := range [...]Date{r.StartDate, r.lastDay().plus(1)} {
			if r.Skip == "" && turn > today && (s.NextDate == "" || turn < s.NextDate) {
				s.NextDate = turn
			}
		}
	}
	return s
}

// planRow is the fourth stage: it gives a row its steps. A row that is invalid
// already is still looked at, so that all its problems are told at once.
func (b *builder) planRow(w *wish) {
	defer w.nameEntry()
	if w.Outcome == Invalid && w.status != Removed {
		b.listOtherProblems(w)
	}
	if !w.open() {
		return
	}
	r, m, today := w.row, w.member, b.opts.AsOf
	if w.status == Active && r.ended(today) {
		w.warn(FieldEndDate, codeEndDatePassed, "The end date %s has passed, but the status says active, and that counts.", r.EndDate)
	}
	if m.hasAccess() && r.lastDay() >= today {
		w.LastDay = r.lastDay()
	}
	switch letsIn := !m.onTeam() || (m.Status == Suspended && w.status == Active); {
	case w.hired(today), !w.status.leaving() && r.StartDate > today && (letsIn || w.mayBeNewHolder()):
		b.planStarter(w)
	case w.status.leaving():
		b.planLeaver(w)
	case letsIn && r.Status == "" && r.ended(today):
		w.skip(problemf(FieldEndDate, codeEndDatePassed, "The end date %s has passed. If they are back, say active in the row. They are not let in by --status active.", r.EndDate))
	case m == nil:
		b.planAdd(w)
	case letsIn:
		b.planReturner(w)
	default:
		b.planChanges(w)
	}
	w.conclude()
}

// conclude gives a row that no rule has settled the outcome of its steps.
func (w *wish) conclude() {
	switch {
	case !w.open():
	case len(w.Steps) == 0:
		w.Outcome = Unchanged
	default:
		w.Outcome, w.Before = Planned, w.member
	}
}

// nameEntry names the entry's person as their account does, and notes what the
// row calls them otherwise.
func (w *wish) nameEntry() {
	r, m := w.row, w.member
	if w.speaks() && !w.superseded() {
		if w.Seen = Active; w.left || w.Row == 0 {
			w.Seen = w.status
		}
	}
	name := r.profile().Name()
	if m != nil {
		if w.Email != "" && !strings.EqualFold(w.Email, m.Email) {
			w.RowEmail = w.Email
		}
		if (r.GivenName != m.GivenName || r.Surname != m.Surname) && m.Name() != "" && !sameText(name, m.Name()) {
			w.RowName, name = name, m.Name()
		}
		w.Email, w.MemberID = strings.ToLower(m.Email), m.ID
	}
	if len(w.Steps) == 0 {
		w.Name = name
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
	w.reject(slices.Concat(problems, badRole, badGroups)...)
}

package plan

import (
	"cmp"
	"slices"
	"strings"
	"sync"

	"github.com/rosterbox/rosterbox/plan/internal/lookup"
	"github.com/rosterbox/rosterbox/plan/internal/match"
)

// builder holds what the stages share while one plan is made.
type builder struct {
	*index
	opts Options
	// drafts has a draft for each row, which points at the row's entry.
	drafts  []draft
	entries []Entry
	// crossed holds the indexes of the rows that show a column to be out of line.
	crossed    []int
	exceptions *exceptions
	// notSame is what matching was told of the not-same-as exceptions. It is nil without exceptions.
	notSame func(row int, a *match.Account) bool
	// outdated holds the exceptions whose account may be another person's by now.
	outdated []*Exception
	// rowsByKey finds the rows that an exception names. It is built on first use.
	rowsByKey func() *lookup.Table
	groups    *groupCells
	// domains knows which addresses are at home on the team.
	domains *domains
}

// Build works out what must change for a team to match a roster. The team must
// hold all that [Needs] asked for. Bad rows and broken guards are not errors:
// they are in the plan, as Invalid entries and Refusals.
func Build(roster *Roster, team *Team, opts Options) (*Plan, error) {
	b, err := identify(roster, team, opts, false)
	if err != nil {
		return nil, err
	}
	p := newPlan(team, opts.Guards, b.source(roster))
	guard := newGuard(b.index, p)
	b.groups, b.domains = newGroupCells(b.index, b.drafts, opts.AddGroups), guard.domains
	for i := range b.drafts {
		b.planRow(&b.drafts[i])
	}
	b.drafts = append(b.drafts, b.planAbsent(p, guard)...)
	p.Entries = b.gatherEntries(len(roster.Rows))
	guard.exposed = b.exposed()
	guard.protect()
	leavers := b.leaversToday()
	p.checkTransfers(leavers)
	waits := b.orderAddresses(p, Invalid, func(entry int) bool { return b.drafts[entry].row.hasID() })
	b.createGroups(p)
	b.noteIdlePatterns(p)
	b.noteExceptions(p)
	b.finishEntries()
	p.warnOfRecipients(leavers)
	b.offerRecipients(leavers)
	p.noteReversals(opts.Reverses)
	p.number(waits)
	guard.noteFormer()
	guard.limit(opts.SkipInvalid)
	if b.offerOverLimit(p) {
		p.Fingerprint = p.fingerprint()
	}
	return p, nil
}

// gatherEntries adds the entries of the absent members to those of the rows.
func (b *builder) gatherEntries(rows int) []Entry {
	for _, d := range b.drafts[rows:] {
		b.entries = append(b.entries, *d.Entry)
	}
	for i := range b.drafts {
		b.drafts[i].Entry = &b.entries[i]
	}
	return b.entries
}

// identify runs the stages that decide who each row is about, and settles the
// rows that leave doubt about it.
func identify(roster *Roster, team *Team, opts Options, secondAccounts bool) (*builder, error) {
	if err := opts.validateFor(roster); err != nil {
		return nil, err
	}
	b := &builder{index: newIndex(team), opts: opts}
	b.exceptions, b.rowsByKey = newExceptions(b.index, opts.Guards.Exceptions, opts.AsOf), sync.OnceValue(b.indexRows)
	b.readRows(roster.Rows)
	for _, file := range b.byFile() {
		b.joinContinuations(file)
	}
	b.matchRows(secondAccounts)
	if err := b.checkExceptionsNameOne(); err != nil {
		return nil, err
	}
	b.mergeRepeats()
	for i := range b.drafts {
		b.applyVerdict(&b.drafts[i])
		b.applyExceptions(&b.drafts[i])
	}
	b.rejectSharedAddresses()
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
		for _, turn := range b.turningDays(r) {
			if r.Skip == "" && turn > today && (s.NextDate == "" || turn < s.NextDate) {
				s.NextDate = turn
			}
		}
	}
	return s
}

// turningDays returns the days on which a row's start and end take effect, if they are still to come.
func (b *builder) turningDays(r *Row) (days [2]Date) {
	if r.StartDate > b.opts.AsOf {
		if days[0] = r.StartDate.plus(-b.opts.LeadDays); days[0] <= b.opts.AsOf {
			days[0] = r.StartDate
		}
	}
	if r.lastDay() >= b.opts.AsOf {
		days[1] = r.lastDay().plus(1)
	}
	return days
}

// planRow gives a row its steps. A row that is invalid already is still looked
// at, so that all its problems are told at once.
func (b *builder) planRow(d *draft) {
	if d.Outcome == Invalid && d.status != Removed {
		b.listOtherProblems(d)
	}
	if !d.open() {
		return
	}
	r, m, today := d.row, d.member, b.opts.AsOf
	if r.lastDay() >= today && m.hasAccess() {
		d.LastDay = r.lastDay()
	}
	b.warnOfPassedEndDate(d)
	b.takeRowAsReturn(d)
	letsIn := !m.onTeam() || (m.Status == Suspended && d.status == Active)
	mayBeAnothers := m != nil && d.verdict.Time == match.TimeEarlier && d.verdict.Differ() && !d.verdict.TwoKeys()
	toStart := d.hired(today) || (!d.status.leaving() && r.StartDate > today && (letsIn || mayBeAnothers))
	switch {
	case toStart && b.invitesEarly(d):
		d.status = Active
		b.planAdd(d)
	case toStart:
		b.planStarter(d)
	case d.status.leaving():
		b.planLeaver(d)
	case letsIn && r.Status == "" && r.ended(today):
		d.skip(problemf(FieldEndDate, CodeEndDatePassed, "The end date %s has passed, so --status active does not let this person in. Only the status active in the row itself does.", r.EndDate))
	case m == nil:
		b.planAdd(d)
	case letsIn:
		b.planReturner(d)
	default:
		b.planChanges(d)
	}
	d.conclude()
}

func (b *builder) warnOfPassedEndDate(d *draft) {
	if d.status == Active && d.row.ended(b.opts.AsOf) {
		d.warn(FieldEndDate, CodeEndDatePassed, "The end date %s has passed, but the status is active, and the status counts. If this person has left, apply a file that lists them as a leaver.", d.row.EndDate)
	}
}

// conclude gives a row that no rule has settled the outcome of its steps.
func (d *draft) conclude() {
	switch {
	case !d.open():
	case len(d.Steps) == 0:
		d.Outcome = Unchanged
	default:
		d.Outcome, d.Before = Planned, d.member
	}
}

// finishEntries adds to each entry what it says whatever its outcome.
func (b *builder) finishEntries() {
	for i := range b.drafts {
		d := &b.drafts[i]
		b.offerLeaveAlone(d)
		d.nameEntry()
		d.Warnings = append(d.Warnings, d.row.Warnings...)
		switch {
		case !d.speaks() || b.superseded(d):
		case d.left:
			d.Seen = d.status
		default:
			d.Seen = Active
		}
	}
}

// nameEntry names the entry's person as their account does, and notes what the
// row calls them otherwise.
func (d *draft) nameEntry() {
	r, m := d.row, d.member
	if len(d.Steps) == 0 && d.Name == "" {
		d.Name = Profile{GivenName: r.GivenName, Surname: r.Surname}.Name()
	}
	if m == nil {
		return
	}
	if r.Email != "" && !d.hasItsAddress() && !strings.EqualFold(r.Email, m.Email) {
		d.RowEmail = strings.ToLower(r.Email)
	}
	if len(d.Steps) > 0 && r.ExternalID != m.ExternalID {
		d.RowID = r.ExternalID
	}
	if (r.GivenName != m.GivenName || r.Surname != m.Surname) && m.Name() != "" && !sameText(r.profile().Name(), m.Name()) {
		if d.RowName = r.profile().Name(); len(d.Steps) == 0 {
			d.Name = m.Name()
		}
	}
}

func (b *builder) listOtherProblems(d *draft) {
	m := cmp.Or(d.member, &Member{})
	var problems []Problem
	for _, c := range b.changes(d, m) {
		if c.Field == FieldGivenName || c.Field == FieldSurname {
			problems = append(problems, checkValue(c.Field, c.To)...)
		}
	}
	if d.row.NewEmail != "" && !strings.EqualFold(d.row.NewEmail, m.Email) {
		problems = append(problems, checkValue(FieldNewEmail, d.row.NewEmail)...)
	}
	_, badRole := b.role(d.row.AdminRole, m.Role)
	_, _, badGroups := b.groupsOf(d.row)
	d.reject(slices.Concat(problems, badRole, badGroups)...)
}

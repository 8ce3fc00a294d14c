package plan

import (
	"cmp"
	"slices"
	"strings"
	"sync"

	"github.com/rosterbox/rosterbox/plan/internal/match"
	"github.com/rosterbox/rosterbox/plan/internal/names"
)

// Match says who one row is about.
type Match struct {
	Row *Row
	// Member is the person's account, or nil. It may be a removed one, also
	// past recovery.
	Member *Member
	// Left says that the row makes its person a leaver as of the day, and
	// LastDay is their end date, if it has one.
	Left    bool
	LastDay Date
	// Problem says why the row does not count as it stands: it is invalid, or
	// skipped as a repeat, an earlier employment, or by a filter.
	Problem *Problem
	// Near holds the members on the team whom a leaver's row may mean, if it
	// matches nobody on the team for sure.
	Near []*Member
	// Excepted is the LeaveAlone exception in force that covers the row, or nil.
	Excepted *Exception
	// EndedException is the last LeaveAlone exception for the person, if it has ended.
	EndedException *Exception

	// Repeat says that another row speaks for the person, and this one adds nothing.
	Repeat bool
	// Gone says that the person has left for certain, by their status or by their
	// end date, and that Member is their account if it is not nil.
	Gone bool
	// Doubt leaves open who the row is about, or whether they have left. A problem
	// such as an unknown group does not.
	Doubt *Problem
	// Unconfirmed says that the person has left, and that the only Doubt is whether
	// Member is their account. A plan would go ahead, with a warning.
	Unconfirmed bool
	// Suspects are the accounts with access that may be those of a person who has
	// or may have left. A Member is among them only if the row is not Gone.
	Suspects []*Member
	// Later holds the removed accounts that began after the last day of a person
	// who is Gone, and may have been theirs too.
	Later []*Member
	// Answers are the exceptions that would settle the Doubt, the Suspects or Later.
	Answers []Answer
}

// BearsName reports whether someone outside the team has the name of the row's
// person or of their account, in the address or as a display name.
func (m *Match) BearsName(address, displayName string) bool {
	given, surname, _ := strings.Cut(displayName, " ")
	bears := func(own names.Name) bool {
		return names.Spells(address, own) || names.Compare(own, names.Name{Given: given, Surname: surname}).BothAgree()
	}
	return bears(m.Row.name()) || m.Member != nil && bears(names.Name{Given: m.Member.GivenName, Surname: m.Member.Surname})
}

// Identify matches a roster with a whole team as [Build] does, and plans
// nothing. It returns a match for each row, and the members on the team whom no
// row names.
func Identify(roster *Roster, team *Team, opts Options) (matches []Match, unnamed []*Member, err error) {
	b, err := identify(roster, team, opts, true)
	if err != nil {
		return nil, nil, err
	}
	matches = make([]Match, len(b.drafts))
	// Before any day, every exception is still in force.
	everExcepted := newExceptions(b.index, opts.Guards.Exceptions, "")
	for i := range b.drafts {
		d := &b.drafts[i]
		m := Match{Row: &roster.Rows[i], Member: d.member, LastDay: d.row.lastDay(), Excepted: d.leftAloneBy()}
		near, superseded := b.candidates(d, match.ByLikeness), b.superseded(d)
		if m.Left = d.left && d.speaks() && (!superseded || len(near) > 0 || (d.member != nil && !d.member.onTeam())); m.Left && !d.member.onTeam() {
			m.Near = near
		}
		if len(d.Reasons) > 0 && (superseded || d.verdict.Role != match.EarlierEmployment) {
			m.Problem = &d.Reasons[0]
		}
		if last := withRule(everExcepted.find(d.row, d.member), LeaveAlone); last != nil && !last.InForce(opts.AsOf) && !superseded {
			m.EndedException = last
		}
		b.weighAccess(d, &m)
		matches[i] = m
	}
	b.findLaterAccounts(matches)
	named := b.present("")
	return matches, slices.DeleteFunc(b.everyone(), func(m *Member) bool { return !m.onTeam() || named[m] }), nil
}

// weighAccess says whether a row's person has left, and who may have access because of it.
func (b *builder) weighAccess(d *draft, m *Match) {
	_, exposed := b.exposure(d)
	exposed = exposed || d.awaitsReturn(b.opts.AsOf)
	replaced := d.verdict.Role == match.EarlierEmployment && b.superseded(d)
	if m.Repeat = d.row.Skip != CodeNotAPerson && (!d.speaks() || replaced && !exposed); m.Repeat || !d.speaks() {
		return
	}
	m.Excepted = cmp.Or(m.Excepted, b.leadOf(d).leftAloneBy())
	ended := d.row.ended(b.opts.AsOf)
	mayHaveLeft := exposed || d.left || ended || d.row.hidesLeaving()
	if mayHaveLeft || m.Excepted == nil {
		m.Doubt = b.accessDoubt(d)
	}
	ownAccess := d.member.hasAccess() && !b.superseded(d)
	// An unknown status, or a second end date, does not undo an end date that has passed.
	dateDecides := ended && ownAccess && b.identityDoubt(d) == nil && m.Doubt != nil &&
		(m.Doubt.Code == CodeUnknownStatus || m.Doubt.Code == codeRowConflict && m.Doubt.Field == FieldEndDate)
	m.Gone = (d.left || ended) && !replaced && (m.Doubt == nil || dateDecides)
	onlyIdentity := m.Doubt != nil && m.Doubt.Code == codeNameMismatch && d.verdict.Conflict == match.NoConflict
	m.Unconfirmed = d.left && !replaced && onlyIdentity && d.verdict.Certainty == match.Unconfirmed
	if mayHaveLeft {
		if ownAccess && !m.Gone {
			m.Suspects = []*Member{d.member}
		}
		for _, other := range b.candidates(d, match.ByLikeness) {
			if other.hasAccess() && (other != d.member || !ownAccess) {
				m.Suspects = append(m.Suspects, other)
				b.askIfOther(d, other)
			}
		}
	}
	if m.Doubt != nil || len(m.Suspects) > 0 {
		m.Answers = d.Answers
	}
}

// findLaterAccounts finds the leavers who may have been invited again, and
// removed again. A plan has no need of that, as the access has ended.
func (b *builder) findLaterAccounts(matches []Match) {
	// Few leavers have a later account, so this is seldom needed.
	hasRow := sync.OnceValue(func() map[*Member]bool {
		taken := map[*Member]bool{}
		for i := range matches {
			taken[matches[i].Member] = true
		}
		return taken
	})
	for i := range matches {
		m, d := &matches[i], &b.drafts[i]
		if !m.Gone || m.Member == nil {
			continue
		}
		row := d.row.forMatching(true)
		for _, a := range slices.Concat(b.accounts.Removed(row.Email), b.accounts.Removed(match.Unpadded(row.ID))) {
			e, later := match.Weigh(&row, a), b.member(a)
			mayBeTheirs := e.Time == match.TimeImpossible && (e.IDAgrees() || !e.IDDiffers() && !e.Differ())
			parted := b.notSame != nil && b.notSame(i, a)
			if !mayBeTheirs || parted || hasRow()[later] || slices.Contains(m.Later, later) {
				continue
			}
			b.askIfSame(d, later)
			m.Later, m.Answers = append(m.Later, later), d.Answers
		}
	}
}

// askIfOther offers the answers about a candidate. A row that has its account can only be parted from it.
func (b *builder) askIfOther(d *draft, other *Member) {
	if d.member != nil && d.member != other && d.verdict.Certainty == match.Sure {
		b.offer(d, "If "+other.label()+" is someone else", d, NotSameAs, other)
	} else {
		b.askIfSame(d, other)
	}
}

// hidesLeaving reports whether a cell that was not read may say that the person has left.
func (r *Row) hidesLeaving() bool {
	return slices.ContainsFunc(r.Warnings, Problem.isUnreadColumn) ||
		slices.ContainsFunc(r.Problems, func(p Problem) bool { return p.Field == FieldStatus || p.Field == FieldEndDate || p.Field == "" })
}

func (p Problem) isUnreadColumn() bool { return p.Code == CodeUnreadColumn }

// accessDoubt returns the first thing that leaves open who a row is about or
// whether they have left, also for a row that is skipped.
func (b *builder) accessDoubt(d *draft) *Problem {
	problems := b.problemsThatCount(d)
	if p := b.identityDoubt(d); p != nil && !slices.ContainsFunc(problems, Problem.bearsOnAccess) {
		return p
	}
	if d.Outcome == Invalid {
		problems = append(problems, d.Reasons...)
	}
	if i := slices.IndexFunc(problems, Problem.bearsOnAccess); i >= 0 {
		return &problems[i]
	}
	if i := slices.IndexFunc(d.row.Warnings, Problem.isUnreadColumn); i >= 0 && !d.left {
		return &d.row.Warnings[i]
	}
	return nil
}

// identityDoubt words a verdict that is less than sure, or is nil.
func (b *builder) identityDoubt(d *draft) *Problem {
	switch v := d.verdict; {
	case v.Conflict != match.NoConflict:
		return new(b.conflict(d))
	case v.Rule == match.AlreadyMoved && !d.status.leaving():
	case v.Certainty == match.Doubtful || v.Certainty == match.Unconfirmed:
		return new(b.doubt(d))
	}
	return nil
}

func (p Problem) bearsOnAccess() bool {
	return p.Garbled == "" && (p.Field == "" || p.Field.identifies() || slices.Contains([]Field{FieldStatus, FieldStartDate, FieldEndDate}, p.Field))
}

package plan

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/rosterbox/rosterbox/plan/internal/match"
)

// exceptions finds the exceptions in force that name a person. Planning, the
// recheck, resuming, undoing and the review all ask it.
type exceptions struct {
	*index
	all   []Exception
	byWho map[string][]*Exception
	// later holds those that were added after the plan was made.
	later []*Exception
	// forMany says that some exception is for a domain or a group.
	forMany bool
}

func newExceptions(x *index, all []Exception, today Date) *exceptions {
	s := &exceptions{index: x, all: all, byWho: map[string][]*Exception{}}
	for i := range all {
		if e := &all[i]; e.InForce(today) {
			s.byWho[whoKey(e.Who)] = append(s.byWho[whoKey(e.Who)], e)
			s.forMany = s.forMany || namesMany(e.Who)
			if e.Later {
				s.later = append(s.later, e)
			}
		}
	}
	return s
}

// namesMany reports whether an exception's who is meant as a domain or a group.
func namesMany(who string) bool {
	return strings.HasPrefix(who, "@") || strings.HasPrefix(who, groupRule)
}

func whoKey(who string) string { return match.Unpadded(fold(who)) }

// ownKeys is what an exception may call a row's person, the best first. The name
// serves only a row that has no ID.
func (r *Row) ownKeys() [5]string {
	keys := [5]string{r.ExternalID, r.Email, r.NewEmail, r.MemberID}
	if !r.hasID() {
		keys[4] = r.profile().Name()
	}
	return keys
}

// find returns the exceptions that name a row or a member. Either may be nil.
func (s *exceptions) find(r *Row, m *Member) (found []*Exception) {
	if len(s.byWho) == 0 {
		return nil
	}
	var keys []string
	if r != nil {
		own := r.ownKeys()
		keys = append(keys, own[:]...)
	}
	if m != nil {
		keys = append(keys, m.ExternalID, m.Email, m.ID)
	}
	if s.forMany {
		keys = append(keys, s.crowdsOf(r, m)...)
	}
	for _, key := range keys {
		for _, e := range s.byWho[whoKey(key)] {
			if key != "" && !slices.Contains(found, e) {
				found = append(found, e)
			}
		}
	}
	return found
}

// crowdsOf returns the domains and groups of a person: the account's or, without one, the row's.
func (s *exceptions) crowdsOf(r *Row, m *Member) (keys []string) {
	if r != nil && strings.Contains(r.Email, "@") {
		keys = append(keys, domainOf(r.Email))
	}
	if m == nil && r != nil {
		for _, name := range splitGroups(r.Groups, func(name string) bool { return s.group(name) != nil }) {
			keys = append(keys, groupRule+name)
		}
	}
	if m == nil {
		return keys
	}
	for _, id := range m.Groups {
		if g := s.groupByID[id]; g != nil {
			keys = append(keys, groupRule+g.Name)
		}
	}
	return append(keys, domainOf(m.Email))
}

// withRule returns the exception of a rule. Of several, it prefers the one with
// the latest last day, as one without any still raises the risk of a leaver.
func withRule(found []*Exception, rule ExceptionRule) (best *Exception) {
	for _, e := range found {
		if e.Rule == rule && (best == nil || e.Until > best.Until) {
			best = e
		}
	}
	return best
}

// leavesAlone returns the LeaveAlone exception that covers an entry of a plan that is made already.
func (s *exceptions) leavesAlone(e *Entry) *Exception { return withRule(s.naming(e), LeaveAlone) }

// naming returns the exceptions that name the person of an entry in such a plan.
func (s *exceptions) naming(e *Entry) []*Exception {
	row := Row{Email: cmp.Or(e.RowEmail, e.Email), ExternalID: e.RowID}
	for i := range e.Steps {
		switch step := &e.Steps[i]; {
		case step.Kind == StepAdd:
			row.ExternalID = step.Profile.ExternalID
		case step.Kind == StepJoin && e.Before == nil:
			row.Groups += joinGroups([]string{step.Group.Name}) + ";"
		case step.ChangesAddress():
			row.NewEmail = step.Changes[0].To
		}
	}
	// The member may have joined a group since the plan was made.
	return append(s.find(&row, e.Before), s.find(nil, s.byID(e.MemberID))...)
}

// overruling returns a later exception that an entry's open steps go against, if
// any. Only a new plan can say what should be done in their place.
func (s *exceptions) overruling(e *Entry, open func(*Step) bool) *Exception {
	if len(s.later) == 0 {
		return nil
	}
	naming := s.naming(e)
	for _, x := range s.later {
		named := slices.Contains(naming, x)
		for i := range e.Steps {
			if step := &e.Steps[i]; open(step) && forbids(x, e, step, named) {
				return x
			}
		}
	}
	return nil
}

// forbids reports whether a step goes against an exception. named says that the
// exception's who is the entry's person.
func forbids(x *Exception, e *Entry, s *Step, named bool) bool {
	isAccount := func(id, email string) bool { return x.Account == id || strings.EqualFold(x.Account, email) }
	onAccount := e.Before != nil && isAccount(e.Before.ID, e.Before.Email)
	switch x.Rule {
	case KeepProfile:
		return named && s.Kind == StepUpdate && (s.ChangesAddress() || slices.ContainsFunc(s.Changes, Change.renames))
	case TransferTo:
		movesFiles := s.Kind == StepTransfer || (s.Kind == StepRemove && e.Before.Status != Invited)
		return named && movesFiles && (s.Transfer == nil || !isAccount(s.Transfer.ToID, s.Transfer.ToEmail))
	case SameAs:
		// A member who was planned for as absent has a row after all.
		return (e.Row == 0 && onAccount) || (named && !onAccount)
	case NotSameAs:
		return named && onAccount && e.Row != 0
	}
	return false
}

func (e *Exception) overrules() string {
	return e.label() + " was added after the plan was made, and goes against this change."
}

// LeftAlone returns the IDs of the members whom an exception leaves alone on the
// team's day. The team must hold its groups if an exception names one.
func LeftAlone(team *Team, list []Exception) map[string]bool {
	s, alone := newExceptions(newIndex(team), list, team.Today), map[string]bool{}
	for _, m := range s.everyone() {
		if withRule(s.find(nil, m), LeaveAlone) != nil {
			alone[m.ID] = true
		}
	}
	return alone
}

func (e *Exception) leftAlone() Problem {
	until := ""
	if e.Until != "" {
		until = " until " + string(e.Until)
	}
	return problemf("", CodeException, "An exception leaves this person alone%s. The reason is: %s", until, strings.TrimSuffix(e.Reason, ".")+".")
}

// leftAloneBy returns the exception for which the entry is skipped, if any.
func (e *Entry) leftAloneBy() *Exception {
	if !e.has(CodeException) {
		return nil
	}
	return &e.Exceptions[0]
}

// skipFor settles an entry that an exception leaves alone.
func (e *Entry) skipFor(x *Exception) {
	e.Reasons = nil
	e.settle(Skipped, x.leftAlone())
	e.Answers, e.Exceptions = nil, []Exception{*x}
}

// exceptionsToday returns the exceptions that hold against a plan that is made already.
func (p *Plan) exceptionsToday(x *index) *exceptions {
	s := newExceptions(x, p.Guards.Exceptions, cmp.Or(x.team.Today, p.Source.AsOf))
	if p.Source.Undo {
		// An undo has no rows to match, and is how a name that should have been kept comes back.
		s.later = nil
	}
	return s
}

// refuseOverruled refuses a saved plan that goes against a later exception.
func (p *Plan) refuseOverruled(s *exceptions) {
	var people []string
	for i := range p.Entries {
		e := &p.Entries[i]
		if x := s.overruling(e, func(*Step) bool { return true }); x != nil {
			people = append(people, e.Email+": "+x.overrules())
		}
	}
	if len(people) > 0 {
		p.Refusals = append(p.Refusals, Refusal{Code: CodeStale, People: people, Message: "The plan is stale: it goes against an exception that was added later. Make a new plan and review that."})
	}
}

// skipExcepted skips the changes of a saved plan whose people are left alone today.
// It returns the leavers who keep their access without an end that way.
func (p *Plan) skipExcepted(s *exceptions) (exposed []RiskCase) {
	problems, by := map[int][]Problem{}, map[int]*Exception{}
	for i := range p.Entries {
		e := &p.Entries[i]
		if len(e.Steps) == 0 || len(s.byWho) == 0 {
			continue
		}
		if x := s.leavesAlone(e); x != nil {
			problems[i], by[i] = []Problem{x.leftAlone()}, x
			if e.endsAccess() && e.Before.hasAccess() && x.Until == "" && !p.Source.Undo {
				exposed = append(exposed, RiskCase{Entry: i, Email: e.Email, Detail: leftAloneForGood})
			}
		}
	}
	if len(problems) > 0 {
		p.invalidate(problems)
	}
	for i, x := range by {
		p.Entries[i].skipFor(x)
	}
	return exposed
}

const leftAloneForGood = "has left, and is left alone by an exception that has no end date"

func (e *Exception) label() string {
	label := fmt.Sprintf("The exception %s for %s", e.Rule, e.Who)
	if e.Place != "" {
		label += " (" + e.Place + ")"
	}
	return label
}

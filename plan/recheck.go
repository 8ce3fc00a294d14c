package plan

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
)

// recheck holds a plan's open steps against the team as it is now. A plan after
// its prompt, a saved plan, a stopped run and an undo all pass it, and differ
// only in what they do with an entry that it stops.
type recheck struct {
	*index
	plan *Plan
	// results says which steps have happened, and which are open.
	results []Result
	// entryOf holds the entries that change a member, by member ID.
	entryOf map[string]*Entry
}

func newRecheck(x *index, p *Plan, results []Result) *recheck {
	rc := &recheck{index: x, plan: p, results: results, entryOf: map[string]*Entry{}}
	for i := range p.Entries {
		if e := &p.Entries[i]; len(e.Steps) > 0 && e.MemberID != "" {
			rc.entryOf[e.MemberID] = e
		}
	}
	return rc
}

// now returns the entry's account, or nil if it is not found or past recovery.
func (rc *recheck) now(e *Entry) *Member { return rc.find(e.Who(rc.results)) }

func (rc *recheck) open(s *Step) bool { return s != nil && !rc.results[s.ID].Ended() }

// obstacle says what has changed that stops an entry, in words that follow the
// person's address. It is blank if nothing has.
func (rc *recheck) obstacle(e *Entry) string {
	now := rc.now(e)
	why := cmp.Or(e.Drift(now, rc.results), rc.otherAccount(e, now))
	for i := range e.Steps {
		if s := &e.Steps[i]; why == "" && rc.open(s) {
			why = rc.stepObstacle(e, s, now)
		}
	}
	return why
}

// otherAccount finds the steps that only look done, as the address has passed
// from one account to another.
func (rc *recheck) otherAccount(e *Entry, now *Member) string {
	if e.Step(StepRemove) != nil && !now.onTeam() {
		was := Row{ExternalID: e.Before.ExternalID}
		for _, other := range []*Member{rc.email(e.Before.Email), rc.external(was.ExternalID)} {
			if other.onTeam() && !was.otherExternalID(other) && rc.entryOf[other.ID] == nil {
				return "is on the team with a new account, at " + other.Email
			}
		}
	}
	// Names do not count as drift once a hire has joined, but here nothing else says who this is.
	if s := e.Step(StepAdd); s != nil && rc.results[s.ID].Code == CodeAlreadyDone && s.Profile.ExternalID == "" && now.onTeam() {
		differ := func(a, b string) bool { return a != "" && b != "" && fold(a) != fold(b) }
		given, surname := differ(now.GivenName, s.Profile.GivenName), differ(now.Surname, s.Profile.Surname)
		if (given && surname) || ((given || surname) && e.goesOn(rc.results)) {
			return fmt.Sprintf("is on the team now as %s, not %s", now.Name(), s.Profile.Name())
		}
	}
	return ""
}

func (rc *recheck) stepObstacle(e *Entry, s *Step, now *Member) string {
	switch {
	case s.Kind == StepAdd:
		return cmp.Or(rc.leftSince(e, s.Profile), rc.taken(e, FieldEmail, s.Profile.Email), rc.taken(e, FieldExternalID, s.Profile.ExternalID))
	case s.Kind == StepRecover && now == nil:
		return "can no longer be recovered"
	case s.Kind == StepRecover:
		return e.Before.backSince(now)
	case s.Transfer != nil:
		if problem := rc.checkTransfer(e, s); problem != "" {
			return "has files to transfer. " + strings.TrimSuffix(problem, ".")
		}
	}
	for _, c := range s.Changes {
		if why := rc.taken(e, c.Field, c.To); why != "" {
			return why
		}
	}
	return ""
}

// backSince says how a removed member shows that they have been on the team
// since they were as m.
func (m *Member) backSince(now *Member) string {
	if !strings.EqualFold(now.Email, m.Email) || now.ExternalID != m.ExternalID {
		return "has been back on the team as " + now.Email
	}
	return ""
}

// taken says who has come to hold an address or ID that the entry is to get.
func (rc *recheck) taken(e *Entry, field Field, value string) string {
	var holder *Member
	switch field {
	case FieldEmail:
		holder = cmp.Or(rc.email(value), rc.secondary(value))
	case FieldExternalID:
		holder = rc.external(value)
	}
	if holder == nil || holder.ID == e.MemberID {
		return ""
	}
	// The plan itself may pass it on, and then knows in which order.
	if giver := rc.entryOf[holder.ID]; giver != nil && sameText(*giver.Before.field(field), *holder.field(field)) && (giver.Step(StepUpdate) != nil || giver.Step(StepRemove) != nil) {
		return ""
	}
	return fmt.Sprintf("would get the %s %s, but the account of %s has it now", field.noun(), value, cmp.Or(holder.Name(), holder.Email))
}

func (rc *recheck) checkTransfer(e *Entry, s *Step) string {
	t := s.Transfer
	if to, moved := rc.team.Transfers[e.MemberID]; moved && s.Kind == StepTransfer {
		return fmt.Sprintf("They have gone to %s, not %s.", to, t.ToEmail)
	}
	if problem := checkRecipient(t.ToEmail, rc.byID(t.ToID)); problem != "" {
		return problem
	}
	if holder := rc.email(t.ToEmail); holder != nil && holder.ID != t.ToID {
		return fmt.Sprintf("The recipient's address %s has passed to another account.", t.ToEmail)
	}
	if admin := rc.byID(t.AdminID); admin == nil || admin.Status != Active || !admin.Role.Top {
		return fmt.Sprintf("The transfer admin %s is not an active top-role admin.", t.AdminEmail)
	}
	return ""
}

// leftSince stops the add of someone who has been added and removed since the
// plan was made, which leaves the team looking as it did.
func (rc *recheck) leftSince(e *Entry, hire *Profile) string {
	const why = "has joined the team and left it again"
	p, unknown := rc.plan, 0
	for _, m := range rc.removedAccounts(hire) {
		switch {
		case m.Recoverable || (p.Former != nil && !slices.Contains(p.Former, m.ID)):
			return why
		case p.Former == nil && strings.EqualFold(m.Email, hire.Email) && (m.JoinedOn.IsZero() || DateOf(m.JoinedOn) >= p.Source.AsOf):
			unknown++
		}
	}
	// A plan without Former knows of one earlier account at most: it warns of
	// it, or is the undo that invites its holder again.
	if p.Source.Undo || slices.ContainsFunc(e.Warnings, func(w Problem) bool { return w.Code == codeFormerMember }) {
		unknown--
	}
	if unknown > 0 {
		return why
	}
	return ""
}

// noteFormer records the earlier accounts of the people to add, for [recheck.leftSince].
func (g *guard) noteFormer() {
	p := g.plan
	if !g.team.Whole || !p.has(StepAdd) {
		return
	}
	p.Former = []string{}
	for _, s := range p.Steps() {
		if s.Kind == StepAdd {
			for _, m := range g.removedAccounts(s.Profile) {
				p.Former = append(p.Former, m.ID)
			}
		}
	}
	slices.Sort(p.Former)
	p.Former = slices.Compact(p.Former)
}

func (p *Plan) has(kind StepKind) bool {
	return slices.ContainsFunc(p.Entries, func(e Entry) bool { return e.Step(kind) != nil })
}

// groupObstacle says why a group can no longer be created, or joined in its place.
func (rc *recheck) groupObstacle(s *Step) string {
	if s.Kind != StepCreateGroup {
		return ""
	}
	if found := rc.group(s.Group.Name); found != nil && found.Management != s.Group.Management && found.Management != UserManaged {
		return "another group named " + found.Name + " has been created"
	}
	return ""
}

package plan

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"
)

// UndoOptions are the choices for [Undo].
type UndoOptions struct {
	// Name names the run, for messages. RunDir is only recorded.
	Name, RunDir string
	Guards       Guards
	SkipInvalid  bool
	// RunState says how far the run had got, and is only recorded.
	RunState string
	// Overtaken names, by step ID, a later run that made the same change or
	// undid it. What is in effect now is then not this run's to reverse.
	Overtaken map[int]string
}

// UndoNeeds is like [Needs], for [Undo].
func UndoNeeds(run *Plan, results []Result, opts UndoOptions) func(*Team) Need {
	guarded := *run
	guarded.Guards = opts.Guards
	return guarded.needs(results, func(e *Entry) bool { return len(e.Steps) > 0 }, (*Entry).needToReverse)
}

// Undo returns the plan that reverses what a run really did. results holds the
// run's result for each step, and team all that [UndoNeeds] asked for.
//
// A person who has been changed since, or whom Dropbox cannot bring back, gets
// a Skipped entry that says so. An admin role that the run gave them is taken
// back all the same.
func Undo(run *Plan, results []Result, team *Team, opts UndoOptions) (*Plan, error) {
	if err := opts.Guards.validate(); err != nil {
		return nil, err
	}
	if len(results) != run.Summary().Steps {
		return nil, errors.New("the results are not those of this plan")
	}
	p := newPlan(team, opts.Guards, Source{Name: opts.Name, SHA256: run.Source.SHA256, AsOf: team.Today, Undo: true, RunDir: opts.RunDir, RunState: opts.RunState})
	if team.ID != run.TeamID {
		p.Refusals = []Refusal{run.WrongTeam(team)}
		return p, nil
	}
	u := undoer{index: newIndex(team), results: slices.Clone(results), overtaken: opts.Overtaken}
	if n := u.settleDoubts(run); n > 0 {
		p.Notes = append(p.Notes, fmt.Sprintf("Dropbox never answered %d of the run's steps, and they are not in effect. If Dropbox carries one out later, undo the run again.", n))
	}
	var ran []*Entry
	exceptions := p.exceptionsToday(u.index)
	for i := range run.Entries {
		if e := &run.Entries[i]; slices.ContainsFunc(e.Steps, func(s Step) bool { return u.did(&s) }) {
			p.Entries, ran = append(p.Entries, u.reverse(e)), append(ran, e)
			if x := cmp.Or(exceptions.leavesAlone(e), exceptions.leavesAlone(&p.Entries[len(ran)-1])); x != nil {
				p.Entries[len(ran)-1].skipFor(x)
			}
		}
	}
	p.Source.Rows = len(p.Entries)

	guard := newGuard(u.index, p)
	guard.noteFormer()
	guard.protect()
	waits := u.passRecheck(p)
	for i := range p.Entries {
		if !p.Entries[i].has(CodeException) {
			u.takeBackGrant(&p.Entries[i], ran[i])
		}
	}
	guard.protect()
	u.reverseGroups(run, p)
	p.number(waits)
	guard.limit(opts.SkipInvalid)
	return p, nil
}

type undoer struct {
	*index
	results   []Result
	overtaken map[int]string
}

// passRecheck skips the entries that could not be applied, and returns which
// changes of address wait for which.
func (u *undoer) passRecheck(p *Plan) (waits map[int]int) {
	// An entry that is skipped may have been about to free another's address.
	for again := true; again; {
		again, waits = false, u.orderAddresses(p, Skipped, func(int) bool { return true })
		g := newRecheck(u.index, p, make([]Result, p.Summary().Steps))
		p.number(waits)
		why := map[*Entry]string{}
		for i := range p.Entries {
			if e := &p.Entries[i]; len(e.Steps) > 0 {
				why[e] = g.obstacle(e)
			}
		}
		for e, obstacle := range why {
			if obstacle != "" {
				e.leaveAlone(obstacle)
				again = true
			}
		}
	}
	return waits
}

func (e *Entry) leaveAlone(why string) {
	e.settle(Skipped, problemf("", codeChangedSince, "This person has changed since the run, so the undo leaves them alone: %s %s.", e.Email, why))
}

// did reports whether the run itself made the step's change.
func (u *undoer) did(s *Step) bool {
	return s != nil && u.results[s.ID].Happened() && u.results[s.ID].Code != CodeAlreadyDone
}

// settleDoubts decides by today's team the steps whose answer never came, and
// counts those that a job may yet carry out.
func (u *undoer) settleDoubts(run *Plan) (unseen int) {
	for e, s := range run.Steps() {
		r := &u.results[s.ID]
		switch {
		case r.Outcome != Pending:
		case s.Kind == StepCreateGroup:
			if g := u.group(s.Group.Name); g != nil {
				*r = Result{Outcome: Done, NewID: g.ID}
			}
		case s.Kind == StepDeleteGroup:
			if u.groupByID[s.Group.ID] == nil {
				r.Outcome = Done
			}
		default:
			if found := e.Judge(s, u.find(e.Who(u.results)), u.team, s.GroupID(u.results), true); found.Ended() {
				*r = found
			} else if s.Kind == StepAdd || s.Kind == StepRemove || s.Kind == StepTransfer {
				unseen++
			}
		}
	}
	return unseen
}

// reverse returns the entry that takes back what the run did to one person.
func (u *undoer) reverse(ran *Entry) Entry {
	now := u.find(ran.Who(u.results))
	e := Entry{Row: ran.Row, Email: ran.Email, MemberID: ran.Who(u.results).MemberID, Name: ran.Person(), Outcome: Planned, Before: now}
	if now != nil {
		e.Email = now.Email
	}
	switch drift := u.drift(ran, now); {
	case u.did(ran.Step(StepTransfer)):
		e.settle(Skipped, problemf("", codeIrreversible, "The files went to %s. That cannot be reversed, and the account can no longer be recovered.", ran.Step(StepTransfer).Transfer.ToEmail))
	case u.did(ran.Step(StepAdd)) && now != nil && now.Status == Active:
		e.settle(Skipped, problemf("", codeJoined, "This person has accepted the invitation and may have files, so the undo leaves them alone. To remove them, use a roster."))
	case drift != "":
		e.leaveAlone(drift)
	case u.did(ran.Step(StepRemove)):
		u.reverseRemoval(&e, ran, ran.Step(StepRemove))
	default:
		u.reverseChanges(&e, ran)
	}
	if len(e.Steps) > 0 {
		e.Name = ""
	} else if e.Outcome == Planned {
		e.Outcome, e.Before = Unchanged, nil
	}
	return e
}

// drift is stricter than [Entry.Drift] where undoing would end or restore access.
func (u *undoer) drift(ran *Entry, now *Member) string {
	left := ran.expect(u.results)
	switch drift := ran.Drift(now, u.results); {
	case drift != "":
		return drift
	case now == nil && (u.email(left.Email) != nil || u.external(left.ExternalID) != nil):
		return "has another account with that address or ID now"
	case now != nil && !now.onTeam() && left.backSince(now) != "":
		return left.backSince(now)
	case now.onTeam() && now.Role.ID != "" && now.Role.ID != left.Role.ID:
		return "has the role " + now.Role.String()
	}
	for _, s := range ran.Steps {
		if later := u.overtaken[s.ID]; later != "" && u.did(&s) {
			return "was changed again by the later run " + later
		}
	}
	return ""
}

// reverseGroups deletes the groups that the run created and p leaves empty.
func (u *undoer) reverseGroups(run, p *Plan) {
	members := map[string]int{}
	for _, m := range u.everyone() {
		for _, id := range m.Groups {
			if m.onTeam() {
				members[id]++
			}
		}
	}
	for e, s := range p.Steps() {
		for _, id := range e.leaves(s) {
			members[id]--
		}
	}
	for i := range run.GroupSteps {
		s := &run.GroupSteps[i]
		switch g := u.groupByID[u.results[s.ID].NewID]; {
		case !u.did(s):
		case s.Kind == StepDeleteGroup:
			p.Notes = append(p.Notes, fmt.Sprintf("The deleted group %q cannot be brought back.", s.Group.Name))
		case g == nil:
		case members[g.ID] > 0 || !strings.EqualFold(g.Name, s.Group.Name):
			p.Notes = append(p.Notes, fmt.Sprintf("The run created the group %q. It is not deleted, because it has other members or was renamed.", g.Name))
		default:
			p.GroupSteps = append(p.GroupSteps, Step{Kind: StepDeleteGroup, Group: g})
		}
	}
}

// leaves returns the IDs of the groups that one of the entry's steps takes the
// person out of.
func (e *Entry) leaves(s *Step) []string {
	switch s.Kind {
	case StepLeave:
		return []string{s.Group.ID}
	case StepRemove:
		return e.Before.Groups
	}
	return nil
}

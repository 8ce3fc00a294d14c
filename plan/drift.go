package plan

import (
	"fmt"
	"slices"
	"time"
)

// GroupID returns the ID of the step's group, which for a new group is in the
// result of the step that creates it.
func (s *Step) GroupID(results []Result) string {
	switch {
	case s.Group == nil:
		return ""
	case s.Group.ID == "" && s.Kind == StepJoin:
		return results[s.After[0]].NewID
	}
	return s.Group.ID
}

// Drift says how a person differs from what the plan and a run's results lead
// one to expect: the work of someone else. It is blank if they do not differ.
// now is nil for someone whom Dropbox does not find.
//
// Groups that the entry does not touch are not compared, and accepting an
// invitation counts only against a plan to withdraw it.
func (e *Entry) Drift(now *Member, results []Result) string {
	happened := func(s *Step) bool { return results[s.ID].Happened() }
	want := e.expect(results)
	switch {
	case !want.onTeam() && now.onTeam():
		return "is on the team now"
	case !want.onTeam():
		return ""
	case !now.onTeam():
		return "is no longer on the team"
	}
	joined := want.Status == Invited && now.Status == Active
	if joined && e.Step(StepRemove) != nil {
		return "has accepted the invitation"
	}
	for _, f := range []Field{FieldEmail, FieldExternalID, FieldGivenName, FieldSurname} {
		was, is := *want.field(f), *now.field(f)
		ownName := (f == FieldGivenName || f == FieldSurname) && want.Status == Invited && (joined || is == "")
		if !sameText(was, is) && !ownName {
			return fmt.Sprintf("has the %s %q, not %q", f.noun(), is, was)
		}
	}
	// What else a recovery brings back is unknown: only what was set since counts.
	unknown := func(s *Step) bool { return e.Step(StepRecover) != nil && (s == nil || !happened(s)) }
	if want.Status != now.Status && !joined && (e.Step(StepSuspend) == nil || !unknown(e.Step(StepSuspend))) {
		return fmt.Sprintf("is %s, not %s", now.Status, want.Status)
	}
	if now.Status == Suspended && !want.SuspendedOn.IsZero() && !now.SuspendedOn.IsZero() && !want.SuspendedOn.Equal(now.SuspendedOn) {
		return "has been let back in and suspended again"
	}
	if want.Role.ID != now.Role.ID && !unknown(e.Step(StepRole)) {
		return fmt.Sprintf("has the role %s, not %s", now.Role, want.Role)
	}
	for i := range e.Steps {
		if s := &e.Steps[i]; s.Group != nil && !unknown(s) && !e.groupAsExpected(s, now, s.GroupID(results), happened(s)) {
			return "has joined, left or changed their role in the group " + s.Group.Name
		}
	}
	return ""
}

func (e *Entry) groupAsExpected(s *Step, now *Member, id string, happened bool) bool {
	in, owns := slices.Contains(now.Groups, id), slices.Contains(now.Owns, id)
	switch {
	case happened && s.Kind == StepJoin && e.Step(StepRecover) == nil:
		return in && owns == s.Owner
	case happened:
		return s.InEffect(now, id)
	case s.Kind == StepJoin:
		return !in
	}
	return in && owns == slices.Contains(e.Before.Owns, id)
}

// expect returns the profile, status and role that the steps which happened
// have left the person with.
func (e *Entry) expect(results []Result) *Member {
	m := Member{Status: Removed}
	if e.Before != nil {
		m = *e.Before
	}
	for i := range e.Steps {
		s := &e.Steps[i]
		if !results[s.ID].Happened() {
			continue
		}
		switch s.Kind {
		case StepAdd:
			m = Member{Profile: *s.Profile, Status: Invited}
		case StepUpdate:
			for _, c := range s.Changes {
				*m.field(c.Field) = c.To
			}
		case StepRole:
			m.Role = s.Role
		default:
			if status := s.Kind.rule().becomes; status != "" {
				m.Status, m.SuspendedOn = status, time.Time{}
			}
		}
	}
	return &m
}

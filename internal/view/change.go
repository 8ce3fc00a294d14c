package view

import "github.com/rosterbox/rosterbox/plan"

// change is one field's old and new value. It is part of the JSON report.
type change struct {
	Field plan.Field `json:"field"`
	From  string     `json:"from"`
	To    string     `json:"to"`
}

// changesOf puts an entry's steps in terms of the roster's columns.
func changesOf(e *plan.Entry) []change {
	changes := []change{}
	var before plan.Member
	if e.Before != nil {
		before = *e.Before
	}
	status := before.Status
	note := func(field plan.Field, from, to string) {
		if from != to {
			changes = append(changes, change{field, from, to})
		}
	}
	for i := range e.Steps {
		s := &e.Steps[i]
		if s.IfRestored {
			continue
		}
		if to := looks[kindOf(s)].status; to != "" {
			note(plan.FieldStatus, string(status), string(to))
			status = to
		}
		switch s.Kind {
		case plan.StepAdd:
			note(plan.FieldEmail, "", s.Profile.Email)
			note(plan.FieldGivenName, "", s.Profile.GivenName)
			note(plan.FieldSurname, "", s.Profile.Surname)
			note(plan.FieldExternalID, "", s.Profile.ExternalID)
		case plan.StepUpdate:
			for _, c := range s.Changes {
				note(c.Field, c.From, c.To)
			}
		case plan.StepRole:
			// A removed member has no rights, whatever role Dropbox remembers.
			from := before.Role
			if before.Status == plan.Removed {
				from = plan.Role{}
			}
			changes = append(changes, change{plan.FieldAdminRole, from.String(), s.Role.String()})
		case plan.StepJoin:
			note(plan.FieldGroups, "", s.Group.Name)
			if s.Owner {
				note(plan.FieldOwnsGroups, "", s.Group.Name)
			}
		case plan.StepLeave:
			note(plan.FieldGroups, s.Group.Name, "")
		case plan.StepOwnership:
			if s.Owner {
				note(plan.FieldOwnsGroups, "", s.Group.Name)
			} else {
				note(plan.FieldOwnsGroups, s.Group.Name, "")
			}
		}
	}
	return changes
}

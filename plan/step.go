package plan

import "time"

// Step is one change to one person or group. Its kind says which fields count.
type Step struct {
	// ID numbers the plan's steps from 0: the entries' in order, then the groups'.
	ID   int      `json:"id"`
	Kind StepKind `json:"kind"`
	// After lists the steps, other than the person's own, that must succeed first.
	After []int `json:"after,omitempty"`

	// Profile is the person to add, and Welcome whether Dropbox mails them.
	Profile *Profile `json:"profile,omitempty"`
	Welcome bool     `json:"welcome_email,omitempty"`
	// Changes are an update's. A change to a blank value clears the field.
	Changes []Change `json:"changes,omitempty"`
	// Role is the role to set; zero makes the person an ordinary member.
	Role Role `json:"role,omitzero"`
	// Group is the group to join, leave, create or delete, or to own or not.
	// Owner says whether a join or a change of ownership makes an owner.
	Group *Group `json:"group,omitempty"`
	Owner bool   `json:"owner,omitempty"`
	// IfRestored marks a step that follows a recovery only in case that has
	// brought back a group or an ownership which the row does not want.
	IfRestored bool `json:"if_restored,omitempty"`
	// Wipe is for a suspension or a removal; KeepAccount for a removal; Transfer
	// for a removal or a transfer.
	Wipe        bool      `json:"wipe,omitempty"`
	KeepAccount bool      `json:"keep_account,omitempty"`
	Transfer    *Transfer `json:"transfer,omitempty"`
}

// Change is one profile field's old and new value.
type Change struct {
	Field Field  `json:"field"`
	From  string `json:"from"`
	To    string `json:"to"`
}

// Transfer says who gets a leaver's files, and which admin hears of errors.
type Transfer struct {
	ToID       string `json:"to_id"`
	ToEmail    string `json:"to_email"`
	ToName     string `json:"to_name,omitempty"`
	AdminID    string `json:"admin_id"`
	AdminEmail string `json:"admin_email"`
}

// ChangesAddress reports whether the step gives its person another address.
func (s *Step) ChangesAddress() bool {
	for _, c := range s.Changes {
		if c.Field == FieldEmail {
			return true
		}
	}
	return false
}

// Write is a step with the IDs that are known only once the run is under way.
type Write struct {
	*Step
	// MemberID is blank for an add, and for creating or deleting a group.
	MemberID string
	// GroupID is blank for a step without a group, and for creating one.
	GroupID string
}

// Reply is Dropbox's answer to a call that carried one or more writes.
type Reply struct {
	// Job is set while the work goes on. Poll it for the results.
	Job string
	// Results has one result for each write, in their order, once Job is blank.
	Results []Result
}

// Result is how one step ended.
type Result struct {
	// Outcome is Done, Failed or Partial once the step has ended. It is Pending
	// for a step that was sent and may have happened, and blank for one not yet
	// sent, or when a reply does not say what became of it.
	Outcome Outcome `json:"outcome"`
	// NewID is the ID of the member added or the group created.
	NewID string `json:"new_id,omitempty"`
	Code  Code   `json:"code,omitempty"`
	// Detail says what went wrong and what to do.
	Detail string    `json:"detail,omitempty"`
	At     time.Time `json:"-"`
}

// Ended reports whether the step needs no more work.
func (r Result) Ended() bool { return r.Outcome != "" && r.Outcome != Pending }

// Happened reports whether the step's change is known to be in effect.
func (r Result) Happened() bool { return r.Outcome == Done || r.Outcome == Partial }

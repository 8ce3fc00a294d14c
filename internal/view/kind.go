package view

import (
	"slices"

	"github.com/rosterbox/rosterbox/plan"
)

// kind is a sort of change as a reader thinks of it, from harmless to dangerous.
type kind int

const (
	kindCreateGroup kind = iota
	kindAdd
	kindUpdate
	kindUnsuspend
	kindRecover
	kindAddress
	kindAdmin
	kindDeleteGroup
	kindTransfer
	kindSuspend
	kindRemove
	kindCount
)

// look is all that the views know of a kind.
type look struct {
	// step is of this kind, and leaves its person with status. A step that no
	// kind names is an update.
	step   plan.StepKind
	status plan.Status
	// The terminal shows mark and label, and counts by noun: "3 more removals".
	mark, label, noun string
	ink               ink
	// heading is the page's.
	heading
}

// heading introduces a section of the page.
type heading struct {
	Tone, Title, Explanation string
	// Check is what to make sure of before approving.
	Check string
}

var groupsHeading = heading{"calm", "Groups created or deleted", "A group gives its members access to the folders shared with it.", ""}

var looks = [kindCount]look{
	kindCreateGroup: {plan.StepCreateGroup, "", "+", "group", "new group", green, groupsHeading},
	kindAdd: {plan.StepAdd, plan.Invited, "+", "add", "new member", green,
		heading{"good", "New members", "These people are invited to Dropbox. Each takes a licence.", "Is each person really joining, and is the address right?"}},
	kindUpdate: {plan.StepUpdate, "", "~", "update", "update", cyan,
		heading{"calm", "Other updates", "Changes to names, IDs and groups, and admin rights taken away.", "Are the names and groups right?"}},
	kindUnsuspend: {plan.StepUnsuspend, plan.Active, "+", "unsuspend", "lifted suspension", yellow,
		heading{"caution", "Suspensions lifted", "These people can sign in again.", "Is each one back at work?"}},
	kindRecover: {plan.StepRecover, plan.Active, "+", "recover", "recovered account", yellow,
		heading{"caution", "Recovered accounts", "These people were removed, and get their account back.", "Is each one back at work?"}},
	kindAddress: {"", "", "!", "address", "address change", magenta,
		heading{"power", "Address changes", "Whoever reads mail at the new address gets the account.", "Does each new address belong to the same person?"}},
	kindAdmin: {"", "", "!", "admin", "admin grant", magenta,
		heading{"power", "New admin rights", "An admin can manage other people's accounts.", "Does each person need these rights for their job?"}},
	kindDeleteGroup: {plan.StepDeleteGroup, "", "-", "group", "deleted group", red, groupsHeading},
	kindTransfer: {plan.StepTransfer, "", "!", "transfer", "transfer", red,
		heading{"danger", "Files of earlier leavers", "These people were removed earlier. Their files now go to a colleague.", "Do the files go to the right person?"}},
	kindSuspend: {plan.StepSuspend, plan.Suspended, "-", "suspend", "suspension", red,
		heading{"danger", "Suspensions", "These people can no longer sign in. Their files stay as they are.", "Should each one be locked out now?"}},
	kindRemove: {plan.StepRemove, plan.Removed, "-", "remove", "removal", red,
		heading{"danger", "Removals", "These people lose their company Dropbox account.", "Has each one left, and do their files go to the right person?"}},
}

// dangerous reports whether the kind takes access away, or hands it to
// someone other than a new hire.
func (k kind) dangerous() bool { return k > kindUpdate }

func kindOf(s *plan.Step) kind {
	switch {
	case s.Kind == plan.StepRole && s.Role.ID != "":
		return kindAdmin
	case s.ChangesAddress():
		return kindAddress
	}
	for k := range kindCount {
		if looks[k].step == s.Kind {
			return k
		}
	}
	return kindUpdate
}

// kindsOf lists the kinds that an entry's steps have, in the steps' order.
// Plain updates count as a kind only when there is no other.
func kindsOf(e *plan.Entry) []kind {
	var kinds []kind
	for i := range e.Steps {
		if k := kindOf(&e.Steps[i]); k != kindUpdate && !slices.Contains(kinds, k) {
			kinds = append(kinds, k)
		}
	}
	if kinds == nil && len(e.Steps) > 0 {
		return []kind{kindUpdate}
	}
	return kinds
}

// leavingStep returns the step that ends a person's access or hands on their
// files, or nil.
func leavingStep(e *plan.Entry) *plan.Step {
	for i := range e.Steps {
		if kindOf(&e.Steps[i]) >= kindTransfer {
			return &e.Steps[i]
		}
	}
	return nil
}

// withdraws reports whether a leaving step only takes back an invitation.
func withdraws(e *plan.Entry) bool { return e.Before != nil && e.Before.Status == plan.Invited }

package view

import "github.com/rosterbox/rosterbox/plan"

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
	kindSuspend
	kindRemove
	kindCount
)

// look is how a kind is named and marked.
type look struct {
	mark, label string
	// noun is for counts: "3 more removals".
	noun string
	ink  ink
}

func (k kind) look() look {
	return [kindCount]look{
		kindCreateGroup: {"+", "group", "new group", green},
		kindAdd:         {"+", "add", "new member", green},
		kindUpdate:      {"~", "update", "update", cyan},
		kindUnsuspend:   {"+", "unsuspend", "lifted suspension", yellow},
		kindRecover:     {"+", "recover", "recovered account", yellow},
		kindAddress:     {"!", "address", "address change", magenta},
		kindAdmin:       {"!", "admin", "admin grant", magenta},
		kindDeleteGroup: {"-", "group", "deleted group", red},
		kindSuspend:     {"-", "suspend", "suspension", red},
		kindRemove:      {"-", "remove", "removal", red},
	}[k]
}

// dangerous reports whether the kind takes access away, or hands it to
// someone other than a new hire.
func (k kind) dangerous() bool { return k > kindUpdate }

func kindOf(s *plan.Step) kind {
	switch {
	case s.Kind == plan.StepRemove:
		return kindRemove
	case s.Kind == plan.StepSuspend:
		return kindSuspend
	case s.Kind == plan.StepDeleteGroup:
		return kindDeleteGroup
	case s.Kind == plan.StepRole && s.Role.ID != "":
		return kindAdmin
	case s.ChangesAddress():
		return kindAddress
	case s.Kind == plan.StepRecover:
		return kindRecover
	case s.Kind == plan.StepUnsuspend:
		return kindUnsuspend
	case s.Kind == plan.StepAdd:
		return kindAdd
	case s.Kind == plan.StepCreateGroup:
		return kindCreateGroup
	}
	return kindUpdate
}

// kindsOf lists the kinds that an entry's steps have, in the steps' order.
// Plain updates count as a kind only when there is no other.
func kindsOf(e *plan.Entry) []kind {
	var kinds []kind
	var seen [kindCount]bool
	for i := range e.Steps {
		if k := kindOf(&e.Steps[i]); k != kindUpdate && !seen[k] {
			kinds, seen[k] = append(kinds, k), true
		}
	}
	if kinds == nil && len(e.Steps) > 0 {
		return []kind{kindUpdate}
	}
	return kinds
}

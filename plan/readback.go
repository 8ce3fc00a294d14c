package plan

import "strings"

// Judge returns the result that a reading of the team shows one of the entry's
// steps to have, or the zero Result if the step is not in effect. m is the
// person, nil if Dropbox does not find them, and groupID is the step's group's.
// sent says that the run sent the step and got no answer.
//
// It claims only what the reading shows. That is never a wipe or the transfer in
// a removal, and it is a kept account only if m is the removed member.
func (e *Entry) Judge(s *Step, m *Member, team *Team, groupID string, sent bool) Result {
	found := Result{Outcome: Done}
	// What comes back with a recovery is the run's doing, but not the absence of what might have.
	restored := e.Steps[0].Kind == StepRecover && s.Kind != StepRecover && !s.IfRestored
	if !sent && !restored {
		found.Code = CodeAlreadyDone
	}
	switch {
	case s.Kind == StepTransfer:
		return s.judgeTransfer(team.Transfers, e.MemberID, found)
	case !s.InEffect(m, groupID):
		return Result{}
	case s.Kind == StepAdd:
		found.NewID = m.ID
	case s.Kind == StepRemove && m != nil && (s.KeepAccount || m.Disconnected):
		return s.judgeKeptAccount(m, found)
	case found.Code == CodeAlreadyDone:
		found.Detail = s.foundDone()
	case s.unseen() != "":
		found.Detail = "This person is now " + s.endsAs() + ", but Dropbox's answer was lost, so " + s.unseen()
	}
	if s.Transfer != nil {
		found.Outcome = Partial
		if sent {
			found.Code = CodeTransferUnconfirmed
		}
	}
	return found
}

// judgeKeptAccount compares a removal with the profile of the removed member,
// which shows whether they kept the account.
func (s *Step) judgeKeptAccount(m *Member, found Result) Result {
	switch {
	case s.KeepAccount && m.Disconnected && found.Code == CodeAlreadyDone:
		found.Detail = "This person was removed already, and kept the account."
	case s.KeepAccount && m.Disconnected:
	case s.KeepAccount:
		// So the removal was someone else's.
		found.Code, found.Detail = CodeAlreadyDone, "This person was removed already, but did not keep the account."
	case s.Transfer != nil:
		found.Outcome, found.Code, found.Detail = Partial, CodeAlreadyDone, "This person was removed already, and kept the account, so there are no files to transfer."
	default:
		found.Code, found.Detail = CodeAlreadyDone, "This person was removed already, and kept the account with its files."
	}
	return found
}

// judgeTransfer goes by the log, as no profile shows where files went.
func (s *Step) judgeTransfer(log map[string]string, memberID string, found Result) Result {
	switch to, moved := log[memberID]; {
	case !moved || (to != "" && !strings.EqualFold(to, s.Transfer.ToEmail)):
		return Result{}
	case to == "":
		found.Detail = "The files have been transferred, but the log does not say to whom, so " + s.unseen()
	case found.Code == CodeAlreadyDone:
		found.Detail = "The files went to " + to + " already."
	}
	return found
}

// foundDone words a suspension or removal that someone else made, and is blank
// for any other step.
func (s *Step) foundDone() string {
	switch {
	case s.endsAs() == "":
		return ""
	case s.unseen() == "":
		return "This person was " + s.endsAs() + " already."
	}
	return "This person was " + s.endsAs() + " already, so " + s.unseen()
}

// endsAs is the status in which a step leaves a person whose access it ends.
func (s *Step) endsAs() string {
	if s.Kind.EndsAccess() {
		return string(s.Kind.rule().becomes)
	}
	return ""
}

// unseen ends a sentence with what the step asks for and no reading can show.
func (s *Step) unseen() string {
	var parts []string
	if s.Transfer != nil {
		parts = append(parts, "the transfer of files to "+s.Transfer.ToEmail)
	}
	if s.KeepAccount {
		parts = append(parts, "the kept account")
	}
	if s.Wipe {
		parts = append(parts, "the wipe of devices")
	}
	const check = " unconfirmed. Check in the admin console, under Members."
	switch len(parts) {
	case 0:
		return ""
	case 1:
		return parts[0] + " is" + check
	}
	return strings.Join(parts, " and ") + " are" + check
}

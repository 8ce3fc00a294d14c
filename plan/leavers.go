package plan

import (
	"cmp"
	"fmt"
	"strings"
)

// planLeaver suspends or removes a row's member.
func (b *builder) planLeaver(w *wish) {
	r, m := w.row, w.member
	switch {
	case r.lastDay() != "" && !r.ended(b.opts.AsOf):
		w.settle(Skipped, problemf(FieldEndDate, codeNotEnded, "Keeps access until the end date %s has passed.", r.EndDate))
		return
	case !m.onTeam():
		w.settle(Unchanged, b.notOnTeam(w))
		return
	case w.status == Suspended && m.Status != Invited:
		b.planChanges(w)
	}
	// Given names vary (Bob, Robert), so beside an address the surname must differ too.
	if w.open() && r.nameDisagrees(m) && (r.Email == "" || fold(r.Surname) != fold(m.Surname)) {
		w.Warnings = append(w.Warnings, problemf(FieldGivenName, codeNameMismatch, "The row says %s, but the member is %s. Check that this is the leaver.", r.label(), m.label()))
	}
	if !w.open() {
		return
	}
	b.endAccess(w)
	if w.open() && r.Status == "" && b.opts.Status == "" {
		w.Warnings = append(w.Warnings, problemf(FieldEndDate, codeEndDatePassed, "Removed because the end date %s has passed.", r.EndDate))
	}
}

// notOnTeam explains a leaver who cannot be found, since a typo would leave
// their access open.
func (b *builder) notOnTeam(w *wish) Problem {
	who := cmp.Or(w.Email, fmt.Sprintf("The ID %q", cmp.Or(w.row.MemberID, w.row.ExternalID)))
	var namesakes []string
	for _, m := range b.named(w.row) {
		if len(namesakes) < 5 {
			namesakes = append(namesakes, m.Email)
		}
	}
	if len(namesakes) > 0 {
		return problemf("", CodeNotOnTeam, "%s is not on the team, but the same name is: %s. If that is the leaver, they still have access: correct the row.", who, strings.Join(namesakes, ", "))
	}
	if w.member != nil {
		return problemf("", CodeNotOnTeam, "Already removed from the team.")
	}
	return problemf("", CodeNotOnTeam, "%s is not on the team. If that is a typo, the leaver still has access.", who)
}

// endAccess adds the step that suspends or removes a member.
func (b *builder) endAccess(w *wish) {
	r, m := w.row, w.member
	switch {
	case m.Status == Invited:
		// An invitation cannot be suspended, and has no files, devices or account to keep.
		w.Steps = []Step{{Kind: StepRemove}}
		if w.status == Suspended {
			w.Warnings = append(w.Warnings, problemf(FieldStatus, codeWithdrawn, "An invited member cannot be suspended, so the invitation is withdrawn."))
		}
	case w.status == Removed:
		b.planRemoval(w)
	case m.Status == Suspended:
	case b.team.Cannot.Suspend:
		w.reject(unsupported(FieldStatus, "suspend a member"))
	default:
		w.Steps = append(w.Steps, Step{Kind: StepSuspend, Wipe: r.Wipe.or(b.opts.Wipe, false)})
	}
}

func (b *builder) planRemoval(w *wish) {
	r := w.row
	if problems := r.checkKeepAccount(); problems != nil {
		w.reject(problems...)
		return
	}
	// Keeping the account excludes a transfer and a wipe, so a cell that asks
	// for one side overrules the flags for the other.
	keep := r.KeepAccount == Yes || (r.KeepAccount == "" && b.opts.KeepAccount == Yes && !r.transfers() && r.Wipe != Yes)
	step := Step{Kind: StepRemove, KeepAccount: keep, Wipe: !keep && r.Wipe.or(b.opts.Wipe, true)}
	if keep && b.team.Cannot.KeepAccount {
		w.reject(unsupported(FieldKeepAccount, "keep an account"))
		return
	}
	if to := cmp.Or(r.TransferTo, b.opts.TransferTo); !keep && to != "" && !isNone(to) {
		var problem string
		if step.Transfer, problem = b.transfer(to); problem != "" {
			if r.TransferTo == "" {
				w.reject(problemf("", codeBadTransfer, "--transfer-to: %s", problem))
			} else {
				w.reject(problemf(FieldTransferTo, codeBadTransfer, "%s", problem))
			}
			return
		}
	}
	w.Steps = []Step{step}
	var owned []string
	for _, id := range w.member.Owns {
		if g := b.groupByID[id]; g != nil {
			owned = append(owned, g.Name)
		}
	}
	if len(owned) > 0 {
		w.Warnings = append(w.Warnings, problemf("", codeGroupOwner, "Owns %s, which may need another owner.", strings.Join(owned, ", ")))
	}
}

func isNone(cell string) bool { return strings.EqualFold(cell, "none") }

func (r *Row) transfers() bool { return r.TransferTo != "" && !isNone(r.TransferTo) }

func (r *Row) checkKeepAccount() []Problem {
	switch {
	case r.KeepAccount != Yes:
	case r.transfers():
		return []Problem{problemf(FieldTransferTo, codeBadTransfer, "A leaver who keeps the account keeps its files, so they cannot be transferred. Clear transfer_to or keep_account.")}
	case r.Wipe == Yes:
		return []Problem{problemf(FieldWipe, codeKeepConflict, "Dropbox does not wipe the devices of a leaver who keeps the account. Clear wipe or keep_account.")}
	}
	return nil
}

// transfer resolves who gets a leaver's files, or says why they cannot.
func (b *builder) transfer(to string) (*Transfer, string) {
	recipient, admin := b.person(to), b.team.SignedIn
	if problem := checkRecipient(to, recipient); problem != "" {
		return nil, problem
	}
	if b.opts.TransferAdmin != "" {
		admin = b.person(b.opts.TransferAdmin)
		if admin == nil || admin.Status != Active || admin.Role.ID == "" {
			return nil, fmt.Sprintf("--transfer-admin %s is not an active admin of the team. Name one who is.", b.opts.TransferAdmin)
		}
	} else if admin == nil {
		return nil, "A transfer needs an admin to tell of errors, and Dropbox does not say who is signed in. Pass --transfer-admin ADDRESS."
	}
	return &Transfer{ToID: recipient.ID, ToEmail: recipient.Email, AdminID: admin.ID, AdminEmail: admin.Email}, ""
}

func checkRecipient(name string, m *Member) string {
	switch {
	case !m.onTeam():
		return fmt.Sprintf("The files cannot go to %s, who is not on the team. Name an active member.", name)
	case m.Status != Active:
		return fmt.Sprintf("The files cannot go to %s, who is %s. Name an active member.", name, m.Status)
	case !m.Verified:
		return fmt.Sprintf("The files cannot go to %s, whose address is not verified. Have them verify it, or name someone else.", name)
	}
	return ""
}

// checkTransfers rejects the transfers that the rest of the plan would undermine.
func (b *builder) checkTransfers(p *Plan) {
	leaving, demoted := map[string]bool{}, map[string]bool{}
	for e, s := range p.Steps() {
		switch s.Kind {
		case StepRemove, StepSuspend:
			leaving[e.MemberID] = true
		case StepRole:
			demoted[e.MemberID] = e.demotes()
		}
	}
	for i := range p.Entries {
		e := &p.Entries[i]
		s := e.Step(StepRemove)
		if s == nil || s.Transfer == nil {
			continue
		}
		switch t := s.Transfer; {
		case leaving[t.ToID]:
			e.settle(Invalid, problemf(FieldTransferTo, codeBadTransfer, "The files cannot go to %s, who is leaving in this plan. Name someone who stays.", t.ToEmail))
		case leaving[t.AdminID] || demoted[t.AdminID]:
			e.settle(Invalid, problemf("", codeBadTransfer, "--transfer-admin %s is leaving or demoted in this plan. Name an admin who stays.", t.AdminEmail))
		}
	}
}

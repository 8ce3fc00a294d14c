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
	case !w.left:
		w.skip(problemf(FieldEndDate, codeNotEnded, "Keeps access until the end date %s has passed.", r.EndDate))
		return
	case !m.onTeam():
		b.planFormer(w)
		return
	}
	w.warnOfMismatch()
	if w.status == Suspended && m.Status != Invited {
		var problems []Problem
		// This may be someone else, or HR may hold a leaver's private address.
		if w.evidence.given == differs || w.evidence.address == differs {
			w.Warnings[len(w.Warnings)-1].Message += " The account keeps its name, address and ID."
		} else {
			problems = b.planProfile(w)
		}
		if w.reject(append(problems, b.planRights(w, m)...)...); !w.open() {
			return
		}
	}
	b.endAccess(w)
	if w.open() && r.Status == "" && b.opts.Status == "" {
		w.warn(FieldEndDate, codeEndDatePassed, "Leaves because the end date %s has passed.", r.EndDate)
	}
}

// warnOfMismatch shows both sides, if anything differs.
func (w *wish) warnOfMismatch() {
	if e := w.evidence; !e.flawless() {
		field := FieldEmail
		if e.differ() {
			field = e.field()
		}
		account := Row{Email: w.member.Email, ExternalID: w.member.ExternalID, GivenName: w.member.GivenName, Surname: w.member.Surname}
		w.warn(field, codeNameMismatch, "The row says %s, but the account is that of %s. Check that this is the same person.", w.row.whole(), account.whole())
	}
}

// planFormer explains a leaver who is not on the team, since a typo would leave
// their access open, and moves the files of one who is removed already.
func (b *builder) planFormer(w *wish) {
	who := cmp.Or(w.Email, fmt.Sprintf("The ID %q", cmp.Or(w.row.MemberID, w.row.ExternalID)))
	switch {
	case len(w.near) > 0:
		w.settle(Unchanged, problemf("", CodeNotOnTeam, "%s is not on the team.%s If that is the leaver, correct the row.", who, w.nearMembers()))
	case w.row.transfers() && b.opts.TransferFormer && b.team.Cannot.Transfer:
		w.reject(unsupported(FieldTransferTo, "move the files of someone who is removed"))
	case w.member == nil:
		w.settle(Unchanged, problemf("", CodeNotOnTeam, "%s is not on the team. If that is a typo, the leaver still has access.", who))
	case w.row.transfers() && b.opts.TransferFormer:
		b.planLateTransfer(w)
	default:
		w.settle(Unchanged, problemf("", CodeNotOnTeam, "Already removed from the team."))
		if w.row.transfers() && w.member.Recoverable {
			w.warn(FieldTransferTo, codeNotApplied, "Their files have not gone to %s. To move them now, pass --transfer-former.", w.row.TransferTo)
		}
	}
}

// nearMembers is a sentence on whom a row that matches nobody may mean, if anyone.
func (w *wish) nearMembers() string {
	if len(w.near) == 0 {
		return ""
	}
	return " It may mean " + labels(w.near) + ", who is on the team."
}

func labels(members []*Member) string {
	names := make([]string, len(members))
	for i, m := range members {
		names[i] = m.label()
	}
	return strings.Join(names, " or ")
}

// endAccess adds the step that suspends or removes a member.
func (b *builder) endAccess(w *wish) {
	r, m := w.row, w.member
	switch {
	case m.Status == Invited:
		b.planWithdrawal(w)
	case w.status == Removed && b.opts.RemoveAfterDays > 0:
		b.planStagedRemoval(w)
	case w.status == Removed:
		b.planRemoval(w)
	default:
		if r.transfers() || r.KeepAccount == Yes {
			w.warn(FieldStatus, codeNotApplied, "A suspension leaves the account and its files where they are. transfer_to and keep_account count once the status is removed.")
		}
		if m.Status != Suspended {
			b.planSuspension(w)
		} else if r.Wipe.or(b.opts.Wipe, false) {
			w.warn(FieldWipe, codeNotApplied, "Is suspended already, and devices can be wiped only with a suspension or a removal. If they were not wiped then, do it in the admin console.")
		}
	}
}

func (b *builder) planSuspension(w *wish) {
	if b.team.Cannot.Suspend {
		w.reject(unsupported(FieldStatus, "suspend a member"))
		return
	}
	w.Steps = append(w.Steps, Step{Kind: StepSuspend, Wipe: w.row.Wipe.or(b.opts.Wipe, false)})
}

// planWithdrawal ends an invitation, which cannot be suspended, and has no
// devices and no account to keep. It seldom has files, so only a cell moves them.
func (b *builder) planWithdrawal(w *wish) {
	step := Step{Kind: StepRemove}
	if w.row.transfers() {
		if step.Transfer = b.transfer(w); step.Transfer == nil {
			return
		}
	}
	w.Steps = []Step{step}
	if w.status == Suspended {
		w.warn(FieldStatus, codeWithdrawn, "An invited member cannot be suspended, so the invitation is withdrawn.")
	}
	if w.row.KeepAccount == Yes {
		w.warn(FieldKeepAccount, codeNotApplied, "Never joined, so has no account to keep.")
	}
}

// planStagedRemoval suspends a leaver, and removes one who has been suspended
// for long enough. Dropbox's own date decides, so no state is kept here.
func (b *builder) planStagedRemoval(w *wish) {
	m, days := w.member, b.opts.RemoveAfterDays
	due := DateOf(m.SuspendedOn).plus(days)
	switch {
	case m.Status != Suspended:
		// What would stop the removal is told now, and does not hold the suspension up.
		trial := wish{Entry: &Entry{}, row: w.row, member: m}
		b.planRemoval(&trial)
		if b.planSuspension(w); w.open() {
			w.warn("", codeRemovalWaits, "Is suspended first. The removal is due on %s.", b.opts.AsOf.plus(days))
			for _, p := range trial.Reasons {
				w.warn(p.Field, p.Code, "Will be invalid when the removal is due: %s", p.Message)
			}
		}
	case m.SuspendedOn.IsZero():
		w.skip(problemf("", codeRemovalWaits, "Is suspended, but Dropbox does not say since when, so the removal waits. To remove them now, leave out --remove-after."))
	case b.opts.AsOf < due:
		w.skip(problemf("", codeRemovalWaits, "Is suspended since %s. The removal is due on %s.", DateOf(m.SuspendedOn), due))
	default:
		b.planRemoval(w)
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
		if step.Transfer = b.transfer(w); step.Transfer == nil {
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
		w.warn("", codeGroupOwner, "Owns %s, which may need another owner.", strings.Join(owned, ", "))
	}
}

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

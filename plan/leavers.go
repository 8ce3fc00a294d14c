package plan

import (
	"cmp"
	"fmt"
	"strings"

	"github.com/rosterbox/rosterbox/plan/internal/match"
	"github.com/rosterbox/rosterbox/plan/internal/names"
)

// planLeaver suspends or removes a row's member.
func (b *builder) planLeaver(d *draft) {
	r, m := d.row, d.member
	switch {
	case !d.left:
		d.skip(problemf(FieldEndDate, codeNotEnded, "This person keeps access until the end date %s has passed.", r.EndDate))
		return
	case !m.onTeam():
		b.planFormer(d)
		return
	}
	if d.status == Suspended && m.Status != Invited {
		var problems []Problem
		// HR may hold a leaver's private address, and a locked account needs no legal name.
		if v := d.verdict; v.Given != names.Differs && !v.Nickname && !v.Spelled && v.Address != names.Differs {
			problems = b.planProfile(d)
		}
		if d.reject(append(problems, b.planRights(d, m)...)...); !d.open() {
			return
		}
	}
	if len(d.Steps) > 0 || m.Status != d.status {
		b.warnIfUnconfirmed(d)
	}
	if b.endAccess(d); len(d.Steps) > 0 {
		d.showBothNames()
	}
	if d.open() && r.Status == "" && b.opts.Status == "" {
		d.warn(FieldEndDate, CodeEndDatePassed, "This person is a leaver because the end date %s has passed.", r.EndDate)
	}
}

// planFormer explains a leaver who is not on the team, since a typo would leave
// their access open, and moves the files of one who is removed already.
func (b *builder) planFormer(d *draft) {
	const notOnTeam = " is not on the team. If that is a typo, the leaver still has access, and a same-as exception can name their account."
	who, late := d.Email, d.row.transfers() && b.opts.TransferFormer
	if who == "" {
		who = fmt.Sprintf("The ID %q", cmp.Or(d.row.MemberID, d.row.ExternalID))
	}
	switch v := d.verdict; {
	case len(v.Candidates) > 0:
		d.settle(Unchanged, Problem{Code: CodeNotOnTeam, Message: who + " is not on the team." + b.mayMean(d)})
		b.askOfCandidates(d)
	case late && v.Rule == match.LaterAccount:
		d.reject(b.doubt(d))
	case late && b.team.Cannot.Transfer:
		d.reject(unsupported(FieldTransferTo, "move the files of someone who is removed"))
	case d.member == nil && d.Email == "":
		d.settle(Unchanged, Problem{Code: CodeNotOnTeam, Message: who + notOnTeam})
	case d.member == nil:
		// An export may have thousands of these, which one message lists together.
		d.settle(Unchanged, Problem{Code: CodeNotOnTeam, Message: "This leaver's address" + notOnTeam})
	case late:
		b.planLateTransfer(d)
	default:
		d.settle(Unchanged, Problem{Code: CodeNotOnTeam, Message: "This person has been removed from the team already."})
		if d.row.transfers() && d.member.Recoverable {
			d.warn(FieldTransferTo, codeNotApplied, "Their files have not gone to %s. To move them now, pass --transfer-former.", d.row.TransferTo)
		}
	}
}

// endAccess adds the step that suspends or removes a member.
func (b *builder) endAccess(d *draft) {
	r, m := d.row, d.member
	switch {
	case m.Status == Invited:
		b.planWithdrawal(d)
	case d.status == Removed && r.startsAgain(b.opts.AsOf):
		b.planRehire(d)
	case d.status == Removed && b.opts.RemoveAfterDays > 0:
		b.planStagedRemoval(d)
	case d.status == Removed:
		b.planRemoval(d)
	default:
		d.warnOfCellsForRemoval()
		if m.Status != Suspended {
			b.planSuspension(d)
		} else if r.Wipe.or(b.opts.Wipe, false) {
			d.warn(FieldWipe, codeNotApplied, "This leaver is suspended already, and devices can be wiped only with a suspension or a removal. If they were not wiped then, do it in the admin console.")
		}
	}
}

func (d *draft) warnOfCellsForRemoval() {
	if d.status == Suspended && (d.row.transfers() || d.row.KeepAccount == Yes) {
		d.warn(FieldStatus, codeNotApplied, "A suspension leaves the account and its files where they are. The cells for the files and the account count only for a removal. To remove people with this status, map it to removed with --status-map.")
	}
}

func (b *builder) planSuspension(d *draft) {
	if b.team.Cannot.Suspend {
		d.reject(unsupported(FieldStatus, "suspend a member"))
		return
	}
	d.Steps = append(d.Steps, Step{Kind: StepSuspend, Wipe: d.row.Wipe.or(b.opts.Wipe, false)})
}

// planWithdrawal ends an invitation, which cannot be suspended, and has no
// devices and no account to keep. It seldom has files, so only a cell moves them.
func (b *builder) planWithdrawal(d *draft) {
	step := Step{Kind: StepRemove}
	if d.row.transfers() {
		if step.Transfer = b.transfer(d); step.Transfer == nil {
			return
		}
	}
	d.Steps = []Step{step}
	if d.status == Suspended {
		d.warn(FieldStatus, codeWithdrawn, "An invited member cannot be suspended, so the invitation is withdrawn.")
	}
	if d.row.KeepAccount == Yes {
		d.warn(FieldKeepAccount, codeNotApplied, "This person never joined, so they have no account to keep.")
	}
}

func (b *builder) planRemoval(d *draft) {
	r := d.row
	if problems := r.checkKeepAccount(); problems != nil {
		d.reject(problems...)
		return
	}
	// Keeping the account excludes a transfer and a wipe, so a cell that asks
	// for one side overrules the flags for the other.
	keep := r.KeepAccount == Yes || (r.KeepAccount == "" && b.opts.KeepAccount == Yes && !r.transfers() && r.Wipe != Yes)
	step := Step{Kind: StepRemove, KeepAccount: keep, Wipe: !keep && r.Wipe.or(b.opts.Wipe, true)}
	if keep && b.team.Cannot.KeepAccount {
		d.reject(unsupported(FieldKeepAccount, "keep an account"))
		return
	}
	if to := cmp.Or(r.TransferTo, b.opts.TransferTo); !keep && to != "" && !isNone(to) {
		if step.Transfer = b.transfer(d); step.Transfer == nil {
			return
		}
	}
	d.Steps = []Step{step}
	var owned []string
	for _, id := range d.member.Owns {
		if g := b.groupByID[id]; g != nil {
			owned = append(owned, g.Name)
		}
	}
	if len(owned) > 0 {
		d.warn("", codeGroupOwner, "This leaver owns %s. Choose another owner in the admin console if one is needed.", strings.Join(owned, ", "))
	}
}

func (r *Row) checkKeepAccount() []Problem {
	switch {
	case r.KeepAccount != Yes:
	case r.transfers():
		return []Problem{problemf(FieldTransferTo, codeBadTransfer, "A leaver who keeps the account keeps its files, so they cannot be transferred. Leave one of the two columns out with --ignore-column, or add a transfer-to exception.")}
	case r.Wipe == Yes:
		return []Problem{problemf(FieldWipe, codeKeepConflict, "Dropbox does not wipe the devices of a leaver who keeps the account. Leave one of the two columns out with --ignore-column, or leave out the flag that asks for it.")}
	}
	return nil
}

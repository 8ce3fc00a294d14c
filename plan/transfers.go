package plan

import (
	"cmp"
	"fmt"
	"strings"
)

func isNone(cell string) bool { return strings.EqualFold(cell, "none") }

func (r *Row) transfers() bool { return r.TransferTo != "" && !isNone(r.TransferTo) }

// transfer resolves who gets a leaver's files, or rejects the row.
func (b *builder) transfer(w *wish) *Transfer {
	to := cmp.Or(w.row.TransferTo, b.opts.TransferTo)
	recipient, admin := b.person(to), b.team.SignedIn
	if b.opts.TransferAdmin != "" {
		admin = b.person(b.opts.TransferAdmin)
	}
	switch problem := checkRecipient(to, recipient); {
	case problem != "" && w.row.TransferTo != "":
		w.reject(problemf(FieldTransferTo, codeBadTransfer, "%s", problem))
	case problem != "":
		w.reject(problemf("", codeBadTransfer, "%s The name comes from --transfer-to.", problem))
	case admin.activeTop():
		return &Transfer{ToID: recipient.ID, ToEmail: recipient.Email, ToName: recipient.Name(), AdminID: admin.ID, AdminEmail: admin.Email}
	case b.opts.TransferAdmin != "":
		w.reject(problemf("", codeBadTransfer, "--transfer-admin %s is not an active admin with the top role, as Dropbox requires. Name one who is.", b.opts.TransferAdmin))
	case admin == nil:
		w.reject(problemf("", codeBadTransfer, "A transfer needs an admin to tell of errors, and Dropbox does not say who is signed in. Pass --transfer-admin ADDRESS."))
	default:
		w.reject(problemf("", codeBadTransfer, "A transfer needs a top-role admin to tell of errors, and %s, who is signed in, is none. Pass --transfer-admin ADDRESS.", admin.Email))
	}
	return nil
}

func checkRecipient(name string, m *Member) string {
	switch {
	case m == nil && !strings.Contains(name, "@"):
		return fmt.Sprintf("The files cannot go to %q, as no member has that ID. Name an active member by address or ID.", name)
	case !m.onTeam():
		return fmt.Sprintf("The files cannot go to %s, who is not on the team. Name an active member.", name)
	case m.Status != Active:
		return fmt.Sprintf("The files cannot go to %s, who is %s. Name an active member.", name, m.Status)
	case !m.Verified:
		return fmt.Sprintf("The files cannot go to %s, whose address is not verified. Have them verify it, or name someone else.", name)
	}
	return ""
}

// planLateTransfer moves the files of someone who is removed already. That
// works once, and only the log shows whether it has been done.
func (b *builder) planLateTransfer(w *wish) {
	switch to, moved := b.team.Transfers[w.member.ID]; {
	case moved:
		w.settle(Unchanged, problemf("", CodeNotOnTeam, "Already removed from the team, and their files went to %s.", cmp.Or(to, "another member")))
		if wanted := b.person(w.row.TransferTo); to != "" && (wanted == nil || wanted != b.email(to)) {
			w.warn(FieldTransferTo, codeNotApplied, "Files can be transferred only once, so they do not go to %s.", w.row.TransferTo)
		}
	case w.row.endsBefore(w.member, w.evidence):
		w.reject(w.row.joinedAfterEnd(w.member))
	default:
		if w.reject(w.row.checkKeepAccount()...); !w.open() {
			return
		}
		if t := b.transfer(w); t != nil {
			w.Steps = []Step{{Kind: StepTransfer, Transfer: t}}
			w.warnOfMismatch()
		}
	}
}

// checkTransfers rejects the transfers that the rest of the roster or the plan
// would undermine. leavers holds the row that makes a member a leaver, by their ID.
func (p *Plan) checkTransfers(leavers map[string]int) {
	leaving, demoted := map[string]bool{}, map[string]bool{}
	for i := range p.Entries {
		if e := &p.Entries[i]; e.Harms() {
			leaving[e.MemberID], demoted[e.MemberID] = e.endsAccess(), e.demotes()
		}
	}
	for i := range p.Entries {
		e := &p.Entries[i]
		switch t := e.transfer(); {
		case t == nil:
		case leaving[t.ToID]:
			e.settle(Invalid, problemf(FieldTransferTo, codeBadTransfer, "The files cannot go to %s, who is leaving in this plan. Name someone who stays.", t.ToEmail))
		case leavers[t.ToID] != 0:
			e.settle(Invalid, problemf(FieldTransferTo, codeBadTransfer, "The files cannot go to %s, who is a leaver by row %d. Name someone who stays.", t.ToEmail, leavers[t.ToID]))
		case leaving[t.AdminID] || demoted[t.AdminID]:
			e.settle(Invalid, problemf("", codeBadTransfer, "--transfer-admin %s is leaving or demoted in this plan. Name an admin who stays.", t.AdminEmail))
		}
	}
}

// transfer returns where the entry's steps send the person's files, if anywhere.
func (e *Entry) transfer() *Transfer {
	for i := range e.Steps {
		if t := e.Steps[i].Transfer; t != nil {
			return t
		}
	}
	return nil
}

package plan

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/rosterbox/rosterbox/plan/internal/match"
)

const otherRecipient = "To name someone else, add a transfer-to exception."

func isNone(cell string) bool { return strings.EqualFold(cell, "none") }

func (r *Row) transfers() bool { return r.TransferTo != "" && !isNone(r.TransferTo) }

// transfer resolves who gets a leaver's files, or rejects the row.
func (b *builder) transfer(d *draft) *Transfer {
	to := cmp.Or(d.row.TransferTo, b.opts.TransferTo)
	recipient, admin := b.person(to), b.team.SignedIn
	if b.opts.TransferAdmin != "" {
		admin = b.person(b.opts.TransferAdmin)
	}
	switch problem := checkRecipient(to, recipient); {
	case problem != "" && d.row.TransferTo != "":
		d.reject(problemf(FieldTransferTo, codeBadTransfer, "%s", problem))
	case problem != "":
		d.reject(problemf("", codeBadTransfer, "%s Or change --transfer-to, which gave this name.", problem))
	case admin.activeTop():
		return &Transfer{ToID: recipient.ID, ToEmail: recipient.Email, ToName: recipient.Name(), AdminID: admin.ID, AdminEmail: admin.Email}
	case b.opts.TransferAdmin != "":
		d.reject(problemf("", codeBadTransfer, "--transfer-admin %s is not an active admin with the top role, as Dropbox requires. Name one who is.", b.opts.TransferAdmin))
	case admin == nil:
		d.reject(problemf("", codeBadTransfer, "A transfer needs an admin whom Dropbox can tell about errors, and Dropbox does not say who is signed in. Name one with --transfer-admin."))
	default:
		d.reject(problemf("", codeBadTransfer, "A transfer needs an admin with the top role. %s is signed in, and does not have that role. Name another admin with --transfer-admin.", admin.Email))
	}
	return nil
}

func checkRecipient(name string, m *Member) string {
	switch {
	case m == nil && !strings.Contains(name, "@"):
		return fmt.Sprintf("The files cannot go to %q, as no member has that ID. "+otherRecipient, name)
	case !m.onTeam():
		return fmt.Sprintf("The files cannot go to %s, who is not on the team. "+otherRecipient, name)
	case m.Status != Active:
		return fmt.Sprintf("The files cannot go to %s, who is %s. "+otherRecipient, name, m.Status)
	case !m.Verified:
		return fmt.Sprintf("The files cannot go to %s, whose address is not verified. Ask them to verify it. "+otherRecipient, name)
	}
	return ""
}

// offerRecipients answers each problem with the recipient of a leaver's files.
// leavers is as for [Plan.checkTransfers].
func (b *builder) offerRecipients(leavers map[string]string) {
	aboutRecipient := func(p Problem) bool {
		return p.Field == FieldTransferTo && (p.Code == codeBadTransfer || p.Code == codeRecipientLeaving)
	}
	for i := range b.drafts {
		d := &b.drafts[i]
		for _, problems := range [][]Problem{d.Reasons, d.Warnings} {
			at := slices.IndexFunc(problems, aboutRecipient)
			if at < 0 {
				continue
			}
			if slices.ContainsFunc(d.Exceptions, func(e Exception) bool { return e.Rule == TransferTo }) {
				// A second one would be refused as a contradiction.
				problems[at].Message += " First delete the one that the settings file has for this person."
			} else if who, to := b.whoOf(d), b.otherRecipientOf(d, leavers); who != "" && to != nil {
				when := "To give the files to " + to.label() + " (or put in another member's address)"
				d.Answers = slices.Insert(d.Answers, 0, Answer{If: when, Exception: Exception{Who: who, Rule: TransferTo, Account: to.Email}})
			}
			break
		}
	}
}

// otherRecipientOf returns a member who could get the files, or nil. It picks
// only among those whom the row or the admin has named, and the admin themselves.
func (b *builder) otherRecipientOf(d *draft, leavers map[string]string) *Member {
	named := b.person(cmp.Or(d.row.TransferTo, b.opts.TransferTo))
	for _, m := range []*Member{named, b.person(b.opts.TransferTo), b.person(b.opts.TransferAdmin), b.team.SignedIn} {
		if m == nil || checkRecipient(m.Email, m) != "" || m.ID == d.MemberID || leavers[m.ID] != "" {
			continue
		}
		// With keep_account, the cells contradict each other, and the recipient is not at fault.
		if named == nil || m.ID != named.ID || d.row.KeepAccount == Yes {
			return m
		}
	}
	return nil
}

// planLateTransfer moves the files of someone who is removed already. That
// works once, and only the log shows whether it has been done.
func (b *builder) planLateTransfer(d *draft) {
	switch to, moved := b.team.Transfers[d.member.ID]; {
	case moved:
		d.settle(Unchanged, problemf("", CodeNotOnTeam, "Already removed from the team, and their files went to %s.", cmp.Or(to, "another member")))
		if wanted := b.person(d.row.TransferTo); to != "" && (wanted == nil || wanted != b.email(to)) {
			d.warn(FieldTransferTo, codeNotApplied, "Files can be transferred only once, so they do not go to %s.", d.row.TransferTo)
		}
	case d.member.Disconnected:
		d.settle(Unchanged, problemf("", CodeNotOnTeam, "Already removed from the team. They kept the account, so there are no files to transfer to %s.", d.row.TransferTo))
	default:
		if d.reject(d.row.checkKeepAccount()...); !d.open() {
			return
		}
		if t := b.transfer(d); t != nil {
			d.Steps = []Step{{Kind: StepTransfer, Transfer: t}}
			b.warnIfUnconfirmed(d)
		}
	}
}

// checkTransfers rejects the transfers that the rest of the roster or the plan
// would undermine. leavers holds the row that makes a member a leaver, by their ID.
func (p *Plan) checkTransfers(leavers map[string]string) {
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
			e.settle(Invalid, problemf(FieldTransferTo, codeBadTransfer, "The files cannot go to %s, who is leaving in this plan. "+otherRecipient, t.ToEmail))
		case leavers[t.ToID] != "":
			e.settle(Invalid, problemf(FieldTransferTo, codeBadTransfer, "The files cannot go to %s, who is a leaver according to %s. "+otherRecipient, t.ToEmail, leavers[t.ToID]))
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

// leaversToday names, by member ID, a row that makes the member a leaver today,
// or may do so, whether or not that row can be carried out.
func (b *builder) leaversToday() map[string]string {
	leavers := map[string]string{}
	for i := range b.drafts {
		d := &b.drafts[i]
		if left := d.left || (d.Outcome == Invalid && d.row.ended(b.opts.AsOf)); !left || !d.speaks() || d.Row == 0 {
			continue
		}
		// A mere namesake at another address may get files.
		meant := b.candidates(d, match.ByTypo)
		// Between two employments a person has left, however short the gap.
		if lead := b.leadOf(d); lead == d || d.verdict.Role == match.Repeat || lead.row.StartDate > b.opts.AsOf {
			meant = append(meant, d.member)
		}
		for _, m := range meant {
			if m.onTeam() {
				leavers[m.ID] = d.ref()
			}
		}
	}
	return leavers
}

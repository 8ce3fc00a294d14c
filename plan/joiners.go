package plan

import (
	"cmp"
	"slices"
	"strings"
)

func (b *builder) planAdd(w *wish) {
	r := w.row
	if r.Email == "" {
		w.reject(problemf(FieldEmail, codeMissingEmail, "Nobody on the team has the ID %q, and a new person needs an address. Correct the ID, or fill in the address.", cmp.Or(r.MemberID, r.ExternalID)))
		return
	}
	if r.NewEmail != "" && !strings.EqualFold(r.NewEmail, r.Email) {
		w.warn(FieldNewEmail, codeNewAddress, "%s is not on the team, so this is no change of address: %s is invited as a new member.", w.Email, r.NewEmail)
	}
	profile := r.profile()
	b.warnOfDouble(w, profile.Email)
	w.Email, w.MemberID, w.SplitName = profile.Email, "", r.SplitName
	w.Steps = []Step{{Kind: StepAdd, Profile: &profile, Welcome: r.WelcomeEmail.or(b.opts.WelcomeEmail, true)}}
	w.reject(slices.Concat(
		checkValue(FieldNewEmail, r.NewEmail), b.domains.checkSpelling(r.addressField(), profile.Email),
		checkValue(FieldGivenName, r.GivenName), checkValue(FieldSurname, r.Surname),
		b.planRights(w, &Member{Status: Invited}),
	)...)
}

// warnOfDouble flags an add that may be a member mistyped, or a leaver whom
// the roster has not caught up with.
func (b *builder) warnOfDouble(w *wish, email string) {
	if len(b.removed[email]) > 0 {
		w.warn(FieldEmail, codeFormerMember, "Was removed from the team earlier, and gets a new account. If they have left, correct the roster.")
	}
	// A name that many members share says nothing.
	if namesakes := b.named(w.row); len(namesakes) <= mostNear {
		for _, m := range namesakes {
			if claim := b.claims[m]; (claim == nil && !w.row.otherExternalID(m)) || (claim != nil && claim.left) {
				w.warn(FieldEmail, codeSameName, "%s has the same name. If that is this person, correct the row's address.", m.Email)
			}
		}
	}
}

// planStarter skips a row until its start date. What will be wrong with it on
// that day is told now, while there is time to mend it.
func (b *builder) planStarter(w *wish) {
	if w.member == nil {
		b.planAdd(w)
	} else {
		b.planChanges(w)
	}
	problems := w.Reasons
	w.skip(problemf(FieldStartDate, codeNotStarted, "Starts on %s.", w.row.StartDate))
	if w.mayBeNewHolder() {
		w.warnOfMismatch()
	}
	for _, p := range problems {
		w.warn(p.Field, p.Code, "Will be invalid on the start date: %s", p.Message)
	}
}

// planReturner lets a suspended or removed member back in, if that is beyond
// doubt: HR says "Active" even of someone whom IT has just locked out.
func (b *builder) planReturner(w *wish) {
	m, kind, was := w.member, StepUnsuspend, "is suspended"
	if m.Status == Removed {
		kind, was = StepRecover, "was removed and can still be recovered"
	}
	switch e := w.evidence; {
	case w.status == "" && kind == StepRecover && w.row.transfers():
		w.skip(problemf(FieldStatus, codeReturner, "%s %s, and the row has no status. To move their files, pass --status removed --transfer-former.", m.Email, was))
	case w.status != Active:
		w.skip(problemf(FieldStatus, codeReturner, "%s %s. To let them back in, set the status to active and pass --allow-returners.", m.Email, was))
	case !b.opts.AllowReturners:
		w.skip(problemf(FieldStatus, codeReturner, "%s %s. To let them back in, pass --allow-returners.", m.Email, was))
	case !e.idAgrees() && (e.given == differs || (e.given == silent && kind == StepRecover)):
		w.skip(problemf("", codeReturner, "%s %s, but no ID or given name on the row shows that this is the same person. If it is, fill one in.", m.label(), was))
	case kind == StepRecover && b.team.Cannot.Recover, kind == StepUnsuspend && b.team.Cannot.Suspend:
		w.reject(unsupported(FieldStatus, string(kind)+" a member"))
	default:
		w.Steps = []Step{{Kind: kind}}
		if m.Role.ID != "" && w.row.AdminRole == "" {
			w.warn(FieldAdminRole, codeReturningAdmin, "Had the admin role %q, which may come back with them. To drop it, set admin_role to member.", m.Role.Name)
		} else if kind == StepRecover && w.row.AdminRole == "" {
			w.warn(FieldAdminRole, codeReturningAdmin, "Any admin role that they had may come back with them. To rule that out, set admin_role to member.")
		}
		b.planChanges(w)
	}
}

package plan

import (
	"cmp"
	"slices"
	"strings"

	"github.com/rosterbox/rosterbox/plan/internal/match"
	"github.com/rosterbox/rosterbox/plan/internal/names"
)

func (b *builder) planAdd(d *draft) {
	r := d.row
	if r.Email == "" {
		d.reject(problemf(FieldEmail, codeMissingEmail, "Nobody on the team has the ID %q, and a new person needs an address. If another column has the address, name it with --column email=HEADER.", cmp.Or(r.MemberID, r.ExternalID)))
		b.askOfCandidates(d)
		return
	}
	if r.NewEmail != "" && !strings.EqualFold(r.NewEmail, r.Email) {
		d.warn(FieldNewEmail, codeNewAddress, "%s is not on the team, so this is no change of address: %s is invited as a new member.", d.Email, r.NewEmail)
	}
	profile := r.profile()
	if holder := cmp.Or(b.email(profile.Email), b.secondary(profile.Email)); holder != nil {
		d.reject(addressTaken(r.addressField(), profile.Email, holder))
		return
	}
	if b.leavesIDOut(d) {
		profile.ExternalID = ""
	}
	b.warnOfDouble(d, profile.Email)
	d.Email, d.MemberID, d.SplitName = profile.Email, "", r.SplitName
	d.Steps = []Step{{Kind: StepAdd, Profile: &profile, Welcome: r.WelcomeEmail.or(b.opts.WelcomeEmail, true)}}
	d.reject(slices.Concat(
		checkValue(FieldNewEmail, r.NewEmail), b.domains.checkSpelling(r.addressField(), profile.Email),
		checkValue(FieldGivenName, r.GivenName), checkValue(FieldSurname, r.Surname),
		b.planRights(d, &Member{Status: Invited}),
	)...)
}

// warnOfDouble flags an add that may be a member mistyped, or a leaver whom
// the roster has not caught up with.
func (b *builder) warnOfDouble(d *draft, email string) {
	if slices.ContainsFunc(b.accounts.Removed(email), func(a *match.Account) bool { return !names.Compare(d.row.name(), a.Name).Differ() }) {
		d.warn(FieldEmail, codeFormerMember, "This person was removed from the team earlier, and gets a new account.")
	}
	for _, m := range b.candidates(d, match.ByName) {
		if names.Compare(d.row.name(), m.account().Name).BothAgree() {
			d.warn(FieldEmail, codeSameName, "This may be %s, who has no row of their own.", m.label())
			b.askIfSame(d, m)
		}
	}
}

// invitesEarly reports whether a hire starts within the lead time.
func (b *builder) invitesEarly(d *draft) bool {
	return d.member == nil && b.opts.LeadDays > 0 && d.row.StartDate <= b.opts.AsOf.plus(b.opts.LeadDays)
}

// planStarter skips a row until its start date. What will be wrong with it on
// that day is told now, while there is time to fix it.
func (b *builder) planStarter(d *draft) {
	if d.member == nil {
		b.planAdd(d)
	} else {
		b.planChanges(d)
	}
	problems := d.Reasons
	d.skip(problemf(FieldStartDate, codeNotStarted, "Starts on %s.", d.row.StartDate))
	b.warnIfUnconfirmed(d)
	for _, p := range problems {
		d.warn(p.Field, p.Code, "The row will be invalid on the start date. %s", p.Message)
	}
}

// planReturner lets a suspended or removed member back in, if that is beyond
// doubt: HR says "Active" even of someone whom IT has just locked out.
func (b *builder) planReturner(d *draft) {
	m, kind, was := d.member, StepUnsuspend, "is suspended"
	if m.Status == Removed {
		kind, was = StepRecover, "was removed and can still be recovered"
	}
	v := d.verdict
	named := v.Given == names.Agrees || (v.Given == names.Silent && kind == StepUnsuspend)
	switch {
	case d.status == "" && kind == StepRecover && d.row.transfers():
		d.skip(problemf(FieldStatus, codeReturner, "%s %s, and the row has no status. To move their files, pass --status removed --transfer-former.", m.Email, was))
	case d.status != Active:
		d.skip(problemf(FieldStatus, codeReturner, "%s %s. To let them back in, set the status to active and pass --allow-returners.", m.Email, was))
	case !b.opts.AllowReturners:
		d.skip(problemf(FieldStatus, codeReturner, "%s %s. To let them back in, pass --allow-returners.", m.Email, was))
	case !v.IDAgrees() && !named && v.Rule != match.Exception:
		d.skip(problemf("", codeReturner, "%s %s, but no ID or given name on the row shows that this is the same person.", m.label(), was))
		b.askIfSame(d, m)
	case kind == StepRecover && b.team.Cannot.Recover, kind == StepUnsuspend && b.team.Cannot.Suspend:
		d.reject(unsupported(FieldStatus, string(kind)+" a member"))
	default:
		d.Steps = []Step{{Kind: kind}}
		if m.Role.ID != "" && d.row.AdminRole == "" {
			d.warn(FieldAdminRole, codeReturningAdmin, "Had the admin role %q, which may come back with them. To drop it, set admin_role to member.", m.Role.Name)
		} else if kind == StepRecover && d.row.AdminRole == "" {
			d.warn(FieldAdminRole, codeReturningAdmin, "Any admin role that they had may come back with them. To rule that out, set admin_role to member.")
		}
		b.planChanges(d)
	}
}

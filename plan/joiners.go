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
		d.warn(FieldNewEmail, codeNewAddress, "%s is not on the team, so there is no address to change. %s is invited as a new member.", d.Email, r.NewEmail)
	}
	profile := r.profile()
	if holder := cmp.Or(b.email(profile.Email), b.secondary(profile.Email)); holder != nil {
		d.reject(addressTaken(r.addressField(), profile.Email, holder))
		return
	}
	if b.leavesIDOut(d) {
		profile.ExternalID = ""
	}
	d.Email, d.MemberID, d.SplitName = profile.Email, "", r.SplitName
	d.Steps = []Step{{Kind: StepAdd, Profile: &profile, Welcome: r.WelcomeEmail.or(b.opts.WelcomeEmail, true)}}
	d.reject(slices.Concat(
		checkValue(FieldNewEmail, r.NewEmail), b.domains.checkSpelling(r.addressField(), profile.Email),
		checkValue(FieldGivenName, r.GivenName), checkValue(FieldSurname, r.Surname),
		b.planRights(d, &Member{Status: Invited}),
	)...)
	if d.Outcome != Invalid {
		b.warnOfDouble(d, profile.Email)
	}
}

// warnOfDouble flags an add that may be a member mistyped, or a leaver whom
// the roster has not caught up with.
func (b *builder) warnOfDouble(d *draft, email string) {
	if slices.ContainsFunc(b.accounts.Removed(email), func(a *match.Account) bool { return !names.Compare(d.row.name(), a.Name).Differ() }) {
		d.warn(FieldEmail, codeFormerMember, "This person was removed from the team earlier, and gets a new account. To keep them out, add a leave-alone exception.")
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
	d.skip(problemf(FieldStartDate, codeNotStarted, "This person starts on %s.", d.row.StartDate))
	b.warnIfUnconfirmed(d)
	for _, p := range problems {
		d.warn(p.Field, p.Code, "The row will be invalid on the start date. %s", p.Message)
	}
}

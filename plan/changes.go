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
		w.Warnings = append(w.Warnings, problemf(FieldNewEmail, codeNewAddress, "%s is not on the team, so this is no change of address: %s is invited as a new member.", w.Email, r.NewEmail))
	}
	profile := r.profile()
	b.warnOfDouble(w, profile.Email)
	w.Email, w.MemberID, w.SplitName = profile.Email, "", r.SplitName
	w.Steps = []Step{{Kind: StepAdd, Profile: &profile, Welcome: r.WelcomeEmail.or(b.opts.WelcomeEmail, true)}}
	w.reject(slices.Concat(
		checkValue(FieldNewEmail, r.NewEmail), checkValue(FieldGivenName, r.GivenName), checkValue(FieldSurname, r.Surname),
		b.planRights(w, &Member{Status: Invited}),
	)...)
}

// warnOfDouble flags an add that may be a member mistyped, or a leaver whom
// the roster has not caught up with.
func (b *builder) warnOfDouble(w *wish, email string) {
	if b.former[email] {
		w.Warnings = append(w.Warnings, problemf(FieldEmail, codeFormerMember, "Was removed from the team earlier, and gets a new account. If they have left, correct the roster."))
	}
	// A name that many members share says nothing.
	if namesakes := b.named(w.row); len(namesakes) == 1 && b.claims[namesakes[0]] == nil && !w.row.otherExternalID(namesakes[0]) {
		w.Warnings = append(w.Warnings, problemf(FieldEmail, codeSameName, "%s has the same name. If that is this person, correct the row's address.", namesakes[0].Email))
	}
}

// planReturner lets a suspended or removed member back in, if that is beyond
// doubt: HR says "Active" even of someone whom IT has just locked out.
func (b *builder) planReturner(w *wish) {
	m, kind, was := w.member, StepUnsuspend, "is suspended"
	if m.Status == Removed {
		kind, was = StepRecover, "was removed and can still be recovered"
	}
	switch {
	case w.status != Active:
		w.settle(Skipped, problemf(FieldStatus, codeReturner, "%s %s. To let them back in, set the status to active and pass --allow-returners.", m.Email, was))
	case !b.opts.AllowReturners:
		w.settle(Skipped, problemf(FieldStatus, codeReturner, "%s %s. To let them back in, pass --allow-returners.", m.Email, was))
	case kind == StepRecover && !w.row.idAgrees(m) && !w.row.nameAgrees(m):
		w.settle(Skipped, problemf("", codeReturner, "%s %s, but no ID or given name on the row shows that this is the same person. If it is, fill one in.", m.label(), was))
	case kind == StepRecover && b.team.Cannot.Recover, kind == StepUnsuspend && b.team.Cannot.Suspend:
		w.reject(unsupported(FieldStatus, string(kind)+" a member"))
	default:
		w.Steps = []Step{{Kind: kind}}
		if m.Role.ID != "" && w.row.AdminRole == "" {
			w.Warnings = append(w.Warnings, problemf(FieldAdminRole, codeReturningAdmin, "Had the admin role %q, which may come back with them. To drop it, set admin_role to member.", m.Role.Name))
		} else if kind == StepRecover && w.row.AdminRole == "" {
			w.Warnings = append(w.Warnings, problemf(FieldAdminRole, codeReturningAdmin, "Any admin role that they had may come back with them. To rule that out, set admin_role to member."))
		}
		b.planChanges(w)
	}
}

func unsupported(field Field, what string) Problem {
	return problemf(field, codeUnsupported, "The API version in use cannot %s. Change the row, or leave out --api-version.", what)
}

// planChanges brings a member's profile, role and groups in line with the row.
func (b *builder) planChanges(w *wish) {
	var problems []Problem
	if changes := w.row.changes(w.member); len(changes) > 0 {
		w.Steps = append(w.Steps, Step{Kind: StepUpdate, Changes: changes})
		for _, c := range changes {
			if c.Field == FieldEmail && w.row.NewEmail != "" {
				c.Field = FieldNewEmail
			}
			problems = append(problems, checkValue(c.Field, c.To)...)
		}
	}
	w.reject(append(problems, b.planRights(w, w.member)...)...)
}

// changes lists the profile fields in which a row differs from its member.
func (r *Row) changes(m *Member) []Change {
	var changes []Change
	differ := func(field Field, from, to string) {
		if to != "" && !sameText(from, to) {
			changes = append(changes, Change{Field: field, From: from, To: to})
		}
	}
	differ(FieldEmail, strings.ToLower(m.Email), strings.ToLower(r.finalEmail()))
	if lostZeros := unpadded(r.ExternalID) == unpadded(m.ExternalID) && len(r.ExternalID) < len(m.ExternalID); !lostZeros {
		differ(FieldExternalID, m.ExternalID, r.ExternalID)
	}
	if !r.SplitName {
		differ(FieldGivenName, m.GivenName, r.GivenName)
		differ(FieldSurname, m.Surname, r.Surname)
	}
	return changes
}

// planRights adds the steps for a row's role and groups.
func (b *builder) planRights(w *wish, m *Member) []Problem {
	role, problems := b.role(w.row.AdminRole, m.Role)
	// Whether a recovery restores the role is unknown, so it is always set.
	if w.row.AdminRole != "" && (role.ID != m.Role.ID || m.Status == Removed) {
		if w.staysSuspended() {
			w.Warnings = append(w.Warnings, problemf(FieldAdminRole, codeWaitsOnReturn, "The role stays %s until the member is unsuspended.", m.Role))
		} else {
			w.Steps = append(w.Steps, Step{Kind: StepRole, Role: role})
		}
	}
	return append(problems, b.planGroups(w, m)...)
}

func (w *wish) staysSuspended() bool {
	return w.member != nil && w.member.Status == Suspended && w.Step(StepUnsuspend) == nil
}

// role reads an admin_role cell of someone who has the role current.
func (b *builder) role(cell string, current Role) (Role, []Problem) {
	if cell == "" || cell == current.String() {
		return current, nil
	}
	key := roleKey(cell)
	if key == "member" || key == "member only" || key == "none" {
		return Role{}, nil
	}
	names := []string{"member"}
	for _, role := range b.team.Roles {
		if (key == "admin" && role.Top) || (key != "admin" && key == roleKey(role.Name)) {
			return role, nil
		}
		names = append(names, role.String())
	}
	return current, []Problem{problemf(FieldAdminRole, codeUnknownRole, "No role %q.%s The roles are: %s.", cell, suggestion(cell, names), strings.Join(names, ", "))}
}

func roleKey(name string) string {
	return strings.TrimSuffix(fold(strings.ReplaceAll(name, "_", " ")), " admin")
}

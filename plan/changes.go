package plan

import (
	"slices"
	"strings"

	"github.com/rosterbox/rosterbox/plan/internal/match"
	"github.com/rosterbox/rosterbox/plan/internal/names"
)

func unsupported(field Field, what string) Problem {
	return problemf(field, codeUnsupported, "The API version in use cannot %s. Leave out --api-version, or make the change in the admin console.", what)
}

// planChanges brings a member's profile, role and groups in line with the row.
func (b *builder) planChanges(d *draft) {
	d.reject(append(b.planProfile(d), b.planRights(d, d.member)...)...)
	if d.open() {
		b.warnIfUnconfirmed(d)
	}
}

func (b *builder) planProfile(d *draft) (problems []Problem) {
	changes := slices.DeleteFunc(b.changes(d, d.member), func(c Change) bool { return c.Field == FieldExternalID && b.leavesIDOut(d) })
	if len(changes) == 0 {
		return nil
	}
	d.Steps = append(d.Steps, Step{Kind: StepUpdate, Changes: changes})
	for _, c := range changes {
		// A full name renames nobody, so nothing else would show whose ID the account gets.
		if c.Field == FieldExternalID && d.row.SplitName && !d.status.leaving() {
			d.showBothNames()
		}
		if c.Field == FieldEmail {
			c.Field = d.row.addressField()
			problems = append(problems, b.domains.checkSpelling(c.Field, c.To)...)
			if m := d.member; m.onTeam() && !m.Verified {
				d.warn(c.Field, codeUnverified, "The present address is not verified, so changing it may lose the invitations to folders that were sent to it. To avoid that, have this person verify it first.")
			}
		}
		problems = append(problems, checkValue(c.Field, c.To)...)
	}
	return problems
}

// renames reports whether the change replaces a name, rather than fills one in.
func (c Change) renames() bool {
	return (c.Field == FieldGivenName || c.Field == FieldSurname) && c.From != ""
}

// changes lists the profile fields in which a row differs from its member, and may change them.
func (b *builder) changes(d *draft, m *Member) (changes []Change) {
	r := d.row
	differ := func(field Field, from, to string) {
		if to != "" && !sameText(from, to) {
			changes = append(changes, Change{Field: field, From: from, To: to})
		}
	}
	keepsProfile := b.keepsProfile(d)
	if !keepsProfile {
		differ(FieldEmail, strings.ToLower(m.Email), strings.ToLower(r.finalEmail()))
	}
	if lostZeros := len(r.ExternalID) < len(m.ExternalID) && match.CompareIDs(r.ExternalID, m.ExternalID) == names.Agrees; !lostZeros {
		differ(FieldExternalID, m.ExternalID, r.ExternalID)
	}
	if keepsName := keepsProfile || r.SplitName || (b.opts.KeepNames && m.ID != ""); !keepsName {
		differ(FieldGivenName, m.GivenName, r.GivenName)
		differ(FieldSurname, m.Surname, r.Surname)
	}
	return changes
}

// leavesIDOut reports, and warns, that another account has the row's ID. Only an
// exception lets such a row get this far.
func (b *builder) leavesIDOut(d *draft) bool {
	holder := b.external(d.row.ExternalID)
	if holder == nil || holder == d.member {
		return false
	}
	d.warn(FieldExternalID, codeNotApplied, "The ID %q is not set, because %s has it. It is set once that account no longer has it.", d.row.ExternalID, holder.label())
	return true
}

// planRights adds the steps for a row's role and groups.
func (b *builder) planRights(d *draft, m *Member) []Problem {
	role, problems := b.role(d.row.AdminRole, m.Role)
	if v := d.verdict; role.ID != "" && role.ID != m.Role.ID && v.BothDiffer() && v.Address != names.Agrees && v.Certainty < match.Sure {
		b.askIfSame(d, m)
		return []Problem{problemf(FieldAdminRole, codeNameMismatch, "%s Only the ID agrees, which is too little to make someone an admin.", d.sides(m))}
	}
	// Whether a recovery restores the role is unknown, so it is always set.
	if d.row.AdminRole != "" && (role.ID != m.Role.ID || m.Status == Removed) {
		if d.staysSuspended() {
			d.warn(FieldAdminRole, codeWaitsOnReturn, "The role stays %s while the member is suspended. A later run changes it once they are unsuspended.", m.Role)
		} else {
			d.Steps = append(d.Steps, Step{Kind: StepRole, Role: role})
		}
	}
	return append(problems, b.planGroups(d, m)...)
}

func (d *draft) staysSuspended() bool {
	return d.member != nil && d.member.Status == Suspended && d.Step(StepUnsuspend) == nil
}

// role reads an admin_role cell of someone who has the role current.
func (b *builder) role(cell string, current Role) (Role, []Problem) {
	if cell == "" || cell == current.String() {
		return current, nil
	}
	if isNoRole(cell) {
		return Role{}, nil
	}
	key, names := roleKey(cell), []string{"member"}
	for _, role := range b.team.Roles {
		if (key == "admin" && role.Top) || (key != "admin" && key == roleKey(role.Name)) {
			return role, nil
		}
		names = append(names, role.String())
	}
	return current, []Problem{problemf(FieldAdminRole, codeUnknownRole, "The team has no role %q.%s The roles are: %s. If this column does not hold Dropbox roles, leave it out with --ignore-column.", cell, suggestion(cell, names), strings.Join(names, ", "))}
}

func isNoRole(cell string) bool {
	key := roleKey(cell)
	return key == "member" || key == "member only" || key == "none"
}

func roleKey(name string) string {
	return strings.TrimSuffix(fold(strings.ReplaceAll(name, "_", " ")), " admin")
}

package plan

import (
	"strings"
)

func unsupported(field Field, what string) Problem {
	return problemf(field, codeUnsupported, "The API version in use cannot %s. Change the row, or leave out --api-version.", what)
}

// planChanges brings a member's profile, role and groups in line with the row.
func (b *builder) planChanges(w *wish) {
	if w.mayBeNewHolder() {
		w.warnOfMismatch()
	}
	w.reject(append(b.planProfile(w), b.planRights(w, w.member)...)...)
}

// earlyAccountDays is how long before their first day someone may have joined the team.
const earlyAccountDays = 90

// startsAnew reports whether the row's employment starts long after the account did.
func (r *Row) startsAnew(m *Member) bool {
	joined := DateOf(m.JoinedOn)
	return joined != "" && joined.plus(earlyAccountDays) < r.StartDate
}

// mayBeNewHolder reports whether a row that has a member's address or ID under
// another name may be that of the next person to hold it. A plain rename shows
// as one. A full name renames nobody, and a new ID or a new start is more than one.
func (w *wish) mayBeNewHolder() bool {
	switch r, e := w.row, w.evidence; {
	case w.member == nil || !e.differ():
		return false
	case e.idAgrees():
		return e.address == differs && r.startsAnew(w.member)
	default:
		return (e.given == differs && r.startsAnew(w.member)) || oneIf(e.bothDiffer())+oneIf(r.SplitName)+oneIf(r.ExternalID != "") >= 2
	}
}

func (b *builder) planProfile(w *wish) (problems []Problem) {
	changes := w.row.changes(w.member)
	if len(changes) == 0 {
		return nil
	}
	w.Steps = append(w.Steps, Step{Kind: StepUpdate, Changes: changes})
	for _, c := range changes {
		if c.Field == FieldEmail {
			c.Field = w.row.addressField()
			problems = append(problems, b.domains.checkSpelling(c.Field, c.To)...)
			if m := w.member; m.onTeam() && !m.Verified {
				w.warn(c.Field, codeUnverified, "The present address is not verified, so changing it may lose the invitations to folders that were sent to it.")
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
			w.warn(FieldAdminRole, codeWaitsOnReturn, "The role stays %s until the member is unsuspended.", m.Role)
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
	return current, []Problem{problemf(FieldAdminRole, codeUnknownRole, "No role %q.%s The roles are: %s.", cell, suggestion(cell, names), strings.Join(names, ", "))}
}

func isNoRole(cell string) bool {
	key := roleKey(cell)
	return key == "member" || key == "member only" || key == "none"
}

func roleKey(name string) string {
	return strings.TrimSuffix(fold(strings.ReplaceAll(name, "_", " ")), " admin")
}

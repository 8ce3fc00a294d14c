package plan

import (
	"slices"
	"strings"
)

// ExportNeeds is like [Needs], for [Export].
func ExportNeeds(team *Team) Need {
	need := Need{Whole: true, Groups: true}
	for _, g := range team.Groups {
		if g.Management == UserManaged {
			need.Owners = append(need.Owners, g.ID)
		}
	}
	return need
}

// Export returns the team as a roster, by address, and the fields that it
// fills. Planning that roster changes nothing, whatever the options.
func Export(team *Team) ([]Row, []Field) {
	x := newIndex(team)
	cell := func(ids []string) string {
		var names []string
		for _, g := range x.groupsIn(ids) {
			names = append(names, g.Name)
		}
		return joinGroups(names)
	}
	rows := make([]Row, 0, len(team.Members))
	for _, m := range x.everyone() {
		if m.onTeam() {
			rows = append(rows, Row{
				Email: m.Email, ExternalID: m.ExternalID, MemberID: m.ID, GivenName: m.GivenName, Surname: m.Surname,
				Status: m.Status, AdminRole: m.Role.String(), Groups: cell(m.Groups), OwnsGroups: cell(m.Owns),
			})
		}
	}
	slices.SortFunc(rows, func(a, b Row) int { return strings.Compare(a.Email, b.Email) })
	for i := range rows {
		rows[i].Number = i + 2
	}
	return rows, []Field{FieldEmail, FieldExternalID, FieldMemberID, FieldGivenName, FieldSurname, FieldStatus, FieldAdminRole, FieldGroups, FieldOwnsGroups}
}

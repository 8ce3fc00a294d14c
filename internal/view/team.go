package view

import (
	"cmp"
	"io"
	"slices"
	"strings"
	"time"

	"github.com/rosterbox/rosterbox/apiclient"
	"github.com/rosterbox/rosterbox/plan"
)

// Team writes a team's name, licences and signed-in admin.
func Team(w io.Writer, format string, team *plan.Team) error {
	admin := BlankCell()
	if team.SignedIn != nil {
		admin = TextCell(team.SignedIn.Email)
	}
	return Record(w, format, "name team_id members licenses licenses_used licenses_free signed_in",
		TextCell(team.Name), TextCell(team.ID), CountCell(team.Size),
		CountCell(team.Licenses), CountCell(team.LicensesUsed), CountCell(max(0, team.Licenses-team.LicensesUsed)), admin)
}

const (
	memberColumns = "email external_id member_id given_name surname status admin_role groups owns_groups"
	dateColumns   = " invited_on joined_on suspended_on"
)

// Member writes all that is known of one member of the team.
func Member(w io.Writer, format string, team *plan.Team, m *plan.Member) error {
	more := []Cell{YesNoCell(m.Verified), NamesCell(slices.Concat(m.SecondaryEmails, m.UnverifiedEmails)), YesNoCell(m.Recoverable)}
	return Record(w, format, memberColumns+" verified secondary_emails recoverable"+dateColumns,
		slices.Concat(memberCells(m, groupNames(team)), more, dateCells(m))...)
}

// Members lists those on the team by address. Only JSON has room for their dates.
func Members(w io.Writer, format string, team *plan.Team) error {
	groups, listed := groupNames(team), make([]*plan.Member, 0, len(team.Members))
	for i := range team.Members {
		if team.Members[i].Status != plan.Removed {
			listed = append(listed, &team.Members[i])
		}
	}
	slices.SortFunc(listed, func(a, b *plan.Member) int { return strings.Compare(a.Email, b.Email) })
	if format != "json" {
		return list(w, format, memberColumns, listed, func(m *plan.Member) []Cell { return memberCells(m, groups) })
	}
	return list(w, format, memberColumns+dateColumns, listed, func(m *plan.Member) []Cell { return append(memberCells(m, groups), dateCells(m)...) })
}

func memberCells(m *plan.Member, groups map[string]string) []Cell {
	names := func(ids []string) Cell {
		list := make([]string, len(ids))
		for i, id := range ids {
			list[i] = cmp.Or(groups[id], id)
		}
		slices.Sort(list)
		return NamesCell(list)
	}
	return []Cell{
		TextCell(m.Email), TextCell(m.ExternalID), TextCell(m.ID), TextCell(m.GivenName), TextCell(m.Surname),
		TextCell(string(m.Status)), TextCell(m.Role.String()), names(m.Groups), names(m.Owns),
	}
}

func dateCells(m *plan.Member) []Cell {
	return []Cell{TimeCell(m.InvitedOn), TimeCell(m.JoinedOn), TimeCell(m.SuspendedOn)}
}

func groupNames(team *plan.Team) map[string]string {
	names := make(map[string]string, len(team.Groups))
	for _, g := range team.Groups {
		names[g.ID] = g.Name
	}
	return names
}

// Groups lists groups in the order given.
func Groups(w io.Writer, format string, groups []plan.Group) error {
	return list(w, format, "name group_id management members", groups, func(g plan.Group) []Cell {
		return []Cell{TextCell(g.Name), TextCell(g.ID), TextCell(string(g.Management)), CountCell(g.Size)}
	})
}

// GroupMemberColumns are the columns of [GroupMemberCells].
const GroupMemberColumns = "email name member_id status owner"

// GroupMemberCells is a line in the listing of a group's members.
func GroupMemberCells(m *apiclient.GroupMember) []Cell {
	return []Cell{TextCell(m.Email), TextCell(m.Name()), TextCell(m.ID), TextCell(string(m.Status)), YesNoCell(m.Owner)}
}

// Invitations lists invited members, with how many whole days they have waited.
func Invitations(w io.Writer, format string, invited []*plan.Member, now time.Time) error {
	return list(w, format, "email name member_id invited_on days", invited, func(m *plan.Member) []Cell {
		days := BlankCell()
		if !m.InvitedOn.IsZero() {
			days = CountCell(max(0, int(now.Sub(m.InvitedOn).Hours()/24)))
		}
		return []Cell{TextCell(m.Email), TextCell(m.Name()), TextCell(m.ID), TimeCell(m.InvitedOn), days}
	})
}

package cli

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/rosterbox/rosterbox/plan"
)

func newMemberCommand(a *app) *cobra.Command {
	var flags listFlags
	cmd := &cobra.Command{
		Use:   "member WHO",
		Short: "Show one member",
		Long: `Member looks someone up by address, member ID or external ID. It also finds a
secondary address, and a removed member whom Dropbox still lists. It exits with
1 if there is nobody.`,
		Example: `  rosterbox member ana.diaz@example.com
  rosterbox member 00104 --format json`,
		Args: oneArg("an address, a member ID or an external ID"),
		RunE: func(cmd *cobra.Command, args []string) error {
			return a.member(cmd.Context(), strings.TrimSpace(args[0]), flags)
		},
	}
	flags.register(cmd)
	return cmd
}

func (a *app) member(ctx context.Context, who string, flags listFlags) error {
	client, err := a.connect()
	if err != nil {
		return err
	}
	// An external ID may look like an address.
	need, looked := plan.Need{People: []plan.Who{plan.ParseWho(who), {ExternalID: who}}, Groups: true}, false
	team, err := client.ReadTeam(ctx, func(team *plan.Team) plan.Need {
		if m := findMember(team, who); m != nil {
			groups := groupsByID(team)
			need.Owners = slices.DeleteFunc(slices.Clone(m.Groups), func(id string) bool { return groups[id].Management != plan.UserManaged })
		} else {
			// Only the whole listing is sure to have the removed.
			need.Whole = looked
		}
		looked = true
		return need
	})
	if err != nil {
		return err
	}
	m := findMember(team, who)
	if m == nil {
		return fmt.Errorf("%s has no member with the address, member ID or external ID %q. `rosterbox export` lists everyone", team.Name, who)
	}
	return a.show(flags, memberColumns+" verified secondary_emails recoverable",
		append(memberCells(m, groupsByID(team)), yesNoCell(m.Verified), namesCell(slices.Concat(m.SecondaryEmails, m.UnverifiedEmails)), yesNoCell(m.Recoverable))...)
}

// findMember prefers someone on the team to a removed holder of the same
// address or ID, and an address or member ID to the weaker keys.
func findMember(team *plan.Team, who string) *plan.Member {
	same := func(address string) bool { return strings.EqualFold(address, who) }
	var ranked [6]*plan.Member
	for i := range team.Members {
		m := &team.Members[i]
		primary, external := m.ID == who || same(m.Email), who != "" && m.ExternalID == who
		switch removed := m.Status == plan.Removed; {
		case primary && !removed:
			ranked[0] = m
		case external && !removed:
			ranked[1] = m
		case !removed && slices.ContainsFunc(m.SecondaryEmails, same):
			ranked[2] = m
		case (primary || external) && m.Recoverable:
			ranked[3] = m
		case primary || external:
			ranked[4] = m
		case !removed && slices.ContainsFunc(m.UnverifiedEmails, same):
			ranked[5] = m
		}
	}
	return cmp.Or(ranked[:]...)
}

const memberColumns = "email external_id member_id given_name surname status admin_role groups owns_groups"

func memberCells(m *plan.Member, groups map[string]plan.Group) []cell {
	names := func(ids []string) cell {
		list := make([]string, len(ids))
		for i, id := range ids {
			list[i] = cmp.Or(groups[id].Name, id)
		}
		slices.Sort(list)
		return namesCell(list)
	}
	return []cell{
		textCell(m.Email), textCell(m.ExternalID), textCell(m.ID), textCell(m.GivenName), textCell(m.Surname),
		textCell(string(m.Status)), textCell(m.Role.String()), names(m.Groups), names(m.Owns),
	}
}

func groupsByID(team *plan.Team) map[string]plan.Group {
	groups := make(map[string]plan.Group, len(team.Groups))
	for _, g := range team.Groups {
		groups[g.ID] = g
	}
	return groups
}

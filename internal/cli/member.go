package cli

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/rosterbox/rosterbox/internal/view"
	"github.com/rosterbox/rosterbox/plan"
)

func newMemberCommand(a *app) *cobra.Command {
	var flags listFlags
	cmd := &cobra.Command{
		Use:   "member WHO",
		Short: "Show one member",
		Long: `Member looks someone up by address, member ID or external ID. It also finds a
secondary address, and a removed member whom Dropbox still lists. It shows when
they were invited, joined or were suspended, and exits with 1 if there is nobody.`,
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
	need, looked := plan.Need{People: keysFor(who), Groups: true}, false
	team, err := client.ReadTeam(ctx, func(team *plan.Team) plan.Need {
		if m := findMember(team, who); m != nil {
			for _, g := range team.Groups {
				if g.Management == plan.UserManaged && slices.Contains(m.Groups, g.ID) {
					need.Owners = append(need.Owners, g.ID)
				}
			}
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
	return a.output(flags, func(w io.Writer) error { return view.Member(w, flags.format, team, m) })
}

// keysFor allows for an external ID that looks like an address.
func keysFor(who string) []plan.Who { return []plan.Who{plan.ParseWho(who), {ExternalID: who}} }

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

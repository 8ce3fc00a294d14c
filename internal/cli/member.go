package cli

import (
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
		found := findMembers(team, who)
		need.Whole, looked = looked && needsListing(found, who), true
		for _, g := range team.Groups {
			if len(found) > 0 && g.Management == plan.UserManaged && slices.Contains(found[0].Groups, g.ID) {
				need.Owners = append(need.Owners, g.ID)
			}
		}
		return need
	})
	if err != nil {
		return err
	}
	m, err := a.pickMember(ctx, client, team, who)
	if err != nil {
		return err
	}
	if m == nil {
		return fmt.Errorf("%s has no member with the address, member ID or external ID %q. `rosterbox export` lists everyone", team.Name, who)
	}
	return a.output(flags, func(w io.Writer) error { return view.Member(w, flags.format, team, m) })
}

package cli

import (
	"context"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/agnivade/levenshtein"
	"github.com/spf13/cobra"

	"github.com/rosterbox/rosterbox/apiclient"
	"github.com/rosterbox/rosterbox/internal/view"
	"github.com/rosterbox/rosterbox/plan"
)

func newGroupsCommand(a *app) *cobra.Command {
	cmd := &cobra.Command{
		Use:   "groups",
		Short: "List, show, create or delete groups",
		Long: `A GROUP is a name, in any case, or a group ID. To change who is in a group, apply
a roster with a groups column.`,
		Example: `  rosterbox groups list
  rosterbox groups show Sales`,
		// Without these two, a mistyped subcommand would print the help and exit with 0.
		Args: noArguments,
		RunE: func(cmd *cobra.Command, _ []string) error { return cmd.Help() },
	}
	cmd.AddCommand(newGroupsListCommand(a), newGroupsShowCommand(a), newGroupsCreateCommand(a), newGroupsDeleteCommand(a))
	return cmd
}

func newGroupsListCommand(a *app) *cobra.Command {
	var flags listFlags
	cmd := &cobra.Command{
		Use:     "list",
		Short:   "List the team's groups",
		Example: "  rosterbox groups list --format csv",
		Args:    noArguments,
		RunE: func(cmd *cobra.Command, _ []string) error {
			_, groups, err := a.connectToGroups(cmd.Context())
			if err != nil {
				return err
			}
			return a.output(flags, func(w io.Writer) error { return view.Groups(w, flags.format, groups) })
		},
	}
	flags.register(cmd)
	return cmd
}

func newGroupsShowCommand(a *app) *cobra.Command {
	var flags listFlags
	cmd := &cobra.Command{
		Use:     "show GROUP",
		Short:   "List a group's members and owners",
		Example: `  rosterbox groups show "Book Club"`,
		Args:    oneArg("a group's name or ID"),
		RunE: func(cmd *cobra.Command, args []string) error {
			client, g, err := a.connectToGroup(cmd.Context(), args[0])
			if err != nil {
				return err
			}
			return a.listGroupMembers(cmd.Context(), client, g, flags)
		},
	}
	flags.register(cmd)
	return cmd
}

func (a *app) connectToGroups(ctx context.Context) (*apiclient.Client, []plan.Group, error) {
	client, err := a.connect()
	if err != nil {
		return nil, nil, err
	}
	groups, err := readGroups(ctx, client)
	return client, groups, err
}

func (a *app) connectToGroup(ctx context.Context, name string) (*apiclient.Client, plan.Group, error) {
	client, groups, err := a.connectToGroups(ctx)
	if err != nil {
		return nil, plan.Group{}, err
	}
	g, err := findGroup(groups, strings.TrimSpace(name))
	return client, g, err
}

// readGroups returns the team's groups by name.
func readGroups(ctx context.Context, client *apiclient.Client) ([]plan.Group, error) {
	team, err := client.Lookup(ctx, plan.Need{Groups: true})
	if err != nil {
		return nil, err
	}
	slices.SortStableFunc(team.Groups, func(a, b plan.Group) int { return strings.Compare(strings.ToLower(a.Name), strings.ToLower(b.Name)) })
	return team.Groups, nil
}

// findGroup never picks between two groups, as the pick may be deleted.
func findGroup(groups []plan.Group, name string) (plan.Group, error) {
	for _, fits := range []func(plan.Group) bool{
		func(g plan.Group) bool { return g.ID == name },
		func(g plan.Group) bool { return g.Name == name },
		func(g plan.Group) bool { return strings.EqualFold(g.Name, name) },
	} {
		if i := slices.IndexFunc(groups, fits); i >= 0 && slices.ContainsFunc(groups[i+1:], fits) {
			return plan.Group{}, fmt.Errorf("more than one group is called %q. Give its ID, from `rosterbox groups list`", name)
		} else if i >= 0 {
			return groups[i], nil
		}
	}
	hint, nearest := "", 3
	for _, g := range groups {
		if distance := levenshtein.ComputeDistance(strings.ToLower(g.Name), strings.ToLower(name)); distance < nearest {
			hint, nearest = fmt.Sprintf(" Did you mean %q?", g.Name), distance
		}
	}
	return plan.Group{}, fmt.Errorf("no group %q.%s See `rosterbox groups list`", name, hint)
}

func (a *app) listGroupMembers(ctx context.Context, client *apiclient.Client, g plan.Group, flags listFlags) error {
	return a.list(flags, view.GroupMemberColumns, func(l *view.Listing) error {
		for m, err := range client.GroupMembers(ctx, g.ID) {
			if err == nil {
				err = l.Add(view.GroupMemberCells(&m)...)
			}
			if err != nil {
				return err
			}
		}
		if l.Len() == 0 {
			a.notef("The group %q has no members.", g.Name)
		}
		return nil
	})
}

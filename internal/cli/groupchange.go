package cli

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/rosterbox/rosterbox/apiclient"
	"github.com/rosterbox/rosterbox/internal/view"
	"github.com/rosterbox/rosterbox/plan"
)

func newGroupsCreateCommand(a *app) *cobra.Command {
	var userManaged bool
	cmd := &cobra.Command{
		Use:   "create NAME",
		Short: "Create an empty group, and print its ID",
		Example: `  rosterbox groups create Design
  rosterbox groups create "Chess Club" --user-managed`,
		Args: oneArg("the new group's name"),
		RunE: func(cmd *cobra.Command, args []string) error {
			g := plan.Group{Name: strings.TrimSpace(args[0]), Management: plan.CompanyManaged}
			if userManaged {
				g.Management = plan.UserManaged
			}
			return a.createGroup(cmd.Context(), g)
		},
	}
	cmd.Flags().BoolVar(&userManaged, "user-managed", false, "let the group have owners, who manage it (default: only admins do)")
	return cmd
}

func newGroupsDeleteCommand(a *app) *cobra.Command {
	var yes bool
	cmd := &cobra.Command{
		Use:   "delete GROUP",
		Short: "Show a group's members, ask, and delete the group",
		Long: `The members stay on the team, and lose what was shared with the group. A deleted
group cannot be brought back.`,
		Example: `  rosterbox groups delete "Book Club"
  rosterbox groups delete "Book Club" --yes`,
		Args: oneArg("a group's name or ID"),
		RunE: func(cmd *cobra.Command, args []string) error { return a.deleteGroup(cmd.Context(), args[0], yes) },
	}
	cmd.Flags().BoolVarP(&yes, "yes", "y", false, "do not ask; required without a terminal")
	return cmd
}

func (a *app) createGroup(ctx context.Context, g plan.Group) error {
	if g.Name == "" {
		return errors.New("the group's name is blank. Give one, as in `rosterbox groups create Design`")
	}
	client, groups, err := a.connectToGroups(ctx)
	if err != nil {
		return err
	}
	named := func(other plan.Group) bool { return strings.EqualFold(other.Name, g.Name) }
	if i := slices.IndexFunc(groups, named); i >= 0 {
		return fmt.Errorf("the group %q exists already. Choose another name", groups[i].Name)
	}
	id, err := changeGroup(ctx, client, plan.Step{Kind: plan.StepCreateGroup, Group: &g}, func(groups []plan.Group) (string, bool) {
		if i := slices.IndexFunc(groups, named); i >= 0 {
			return groups[i].ID, true
		}
		return "", false
	})
	if err != nil {
		return err
	}
	a.notef("Created the group %q.", g.Name)
	_, err = fmt.Fprintln(a.Stdout, view.Safe(id))
	return err
}

func (a *app) deleteGroup(ctx context.Context, name string, yes bool) error {
	client, g, err := a.connectToGroup(ctx, name)
	if err != nil {
		return err
	}
	if g.Management == plan.SystemManaged {
		return refused(fmt.Sprintf("Dropbox manages the group %q itself, so it cannot be deleted.", g.Name))
	}
	if err := a.listGroupMembers(ctx, client, g, listFlags{format: "text"}); err != nil {
		return err
	}
	if !yes {
		if err := a.canAsk(); err != nil {
			return err
		}
		question := fmt.Sprintf("Delete the group %q for good? Its members (%d) lose what was shared with it.", g.Name, g.Size)
		if err := a.confirm(ctx, question); err != nil {
			return err
		}
	}
	_, err = changeGroup(ctx, client, plan.Step{Kind: plan.StepDeleteGroup, Group: &g}, func(groups []plan.Group) (string, bool) {
		return "", !slices.ContainsFunc(groups, func(other plan.Group) bool { return other.ID == g.ID })
	})
	if err == nil {
		a.notef("Deleted the group %q.", g.Name)
	}
	return err
}

// changeGroup makes one write, and returns the ID that it made. If the answer
// is lost, inEffect says from the team's groups whether to send it again.
func changeGroup(ctx context.Context, client *apiclient.Client, step plan.Step, inEffect func([]plan.Group) (string, bool)) (string, error) {
	const tries = 3
	for try := 1; ; try++ {
		id, err := writeAndWait(ctx, client, plan.Write{Step: &step, GroupID: step.Group.ID})
		if e, ok := errors.AsType[*apiclient.Error](err); !ok || e.Kind != apiclient.InDoubt {
			return id, err
		}
		groups, readErr := readGroups(ctx, client)
		if id, done := inEffect(groups); readErr == nil && done {
			return id, nil
		} else if readErr != nil || try == tries {
			return "", fmt.Errorf("%w\nSee with `rosterbox groups list` whether the change was made", err)
		}
	}
}

func writeAndWait(ctx context.Context, client *apiclient.Client, write plan.Write) (string, error) {
	writes := []plan.Write{write}
	reply, err := client.Write(ctx, writes)
	for wait := 100 * time.Millisecond; err == nil && reply.Job != ""; wait = min(2*wait, 2*time.Second) {
		select {
		case <-ctx.Done():
			return "", &exitStatus{exitInterrupted, "Interrupted. Dropbox has taken the change, and goes on with it."}
		case <-time.After(wait):
		}
		reply, err = client.Poll(ctx, writes, reply.Job)
	}
	switch {
	case err != nil:
		return "", err
	case reply.Results[0].Outcome != plan.Done:
		return "", errors.New(cmp.Or(reply.Results[0].Detail, "Dropbox did not say whether the change was made. See `rosterbox groups list`"))
	}
	return reply.Results[0].NewID, nil
}

package cli

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/rosterbox/rosterbox/apiclient"
	"github.com/rosterbox/rosterbox/executor"
	"github.com/rosterbox/rosterbox/internal/view"
	"github.com/rosterbox/rosterbox/journal"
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
	id, err := changeGroup(ctx, client, plan.Step{Kind: plan.StepCreateGroup, Group: &g})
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
	_, err = changeGroup(ctx, client, plan.Step{Kind: plan.StepDeleteGroup, Group: &g})
	if err == nil {
		a.notef("Deleted the group %q.", g.Name)
	}
	return err
}

// changeGroup runs one step as a plan of its own, so that the executor waits
// for its job and settles a lost answer. It returns the ID that the step made.
func changeGroup(ctx context.Context, client *apiclient.Client, step plan.Step) (string, error) {
	run := &unrecorded{step: step}
	err := executor.Run(ctx, regardlessOfMembers{client}, run, executor.Options{})
	switch result := run.result; {
	case result.Happened():
		return result.NewID, nil
	case result.Ended():
		return "", errors.New(result.Detail)
	case result.Outcome != plan.Pending:
		return "", err
	case errors.Is(err, context.Canceled):
		return "", &exitStatus{exitInterrupted, "Interrupted. Dropbox may go on with the change: see `rosterbox groups list`."}
	}
	return "", fmt.Errorf("%w\nSee with `rosterbox groups list` whether the change was made", err)
}

// regardlessOfMembers shows every group as empty. The executor spares a group
// that has members, but here the user has seen them and said yes.
type regardlessOfMembers struct{ *apiclient.Client }

func (c regardlessOfMembers) Lookup(ctx context.Context, need plan.Need) (*plan.Team, error) {
	team, err := c.Client.Lookup(ctx, need)
	for i := 0; err == nil && i < len(team.Groups); i++ {
		team.Groups[i].Size = 0
	}
	return team, err
}

// unrecorded is the journal, in memory, of a one-step run that is not worth resuming.
type unrecorded struct {
	step   plan.Step
	result plan.Result
}

func (u *unrecorded) Run() *journal.Run {
	return &journal.Run{Plan: &plan.Plan{Header: plan.Header{GroupSteps: []plan.Step{u.step}}}, Results: []plan.Result{u.result}}
}

func (u *unrecorded) Job([]int, string) error { return nil }

func (u *unrecorded) Intent([]int) error {
	u.result = plan.Result{Outcome: plan.Pending}
	return nil
}

func (u *unrecorded) Outcomes(outcomes []journal.Outcome) error {
	for _, o := range outcomes {
		u.result = o.Result
	}
	return nil
}

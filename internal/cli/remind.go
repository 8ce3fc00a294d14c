package cli

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/rosterbox/rosterbox/apiclient"
	"github.com/rosterbox/rosterbox/internal/view"
	"github.com/rosterbox/rosterbox/plan"
)

type remindOptions struct {
	listFlags
	olderThan   time.Duration
	yes, dryRun bool
}

func newRemindCommand(a *app) *cobra.Command {
	opts := remindOptions{olderThan: 7 * dayLength}
	cmd := &cobra.Command{
		Use:   "remind",
		Short: "List pending invitations, ask, and have Dropbox mail them again",
		Long: `Remind has Dropbox mail each pending invitation once more. Dropbox keeps no trace
of that, so one whose answer is lost is not sent again, and a second remind
mails the same people. It exits with 3 if any failed or is in doubt.`,
		Example: `  rosterbox remind --dry-run   # only list them
  rosterbox remind --older-than 14d --yes`,
		Args: noArguments,
		RunE: func(cmd *cobra.Command, _ []string) error { return a.remind(cmd.Context(), opts) },
	}
	cmd.Flags().Var((*durationFlag)(&opts.olderThan), "older-than", "only invitations at least this `TIME` old, as in 7d; 0 for all")
	cmd.Flags().BoolVarP(&opts.yes, "yes", "y", false, "do not ask; required without a terminal")
	cmd.Flags().BoolVar(&opts.dryRun, "dry-run", false, "list the invitations, and mail nobody")
	opts.register(cmd)
	return cmd
}

func (a *app) remind(ctx context.Context, opts remindOptions) error {
	if a.connection.version == 1 {
		return errors.New("remind needs API v2: v1 cannot send an invitation again. Leave out --api-version")
	}
	client, err := a.connect()
	if err != nil {
		return err
	}
	var guards plan.Guards
	a.settings.addExceptions(&guards)
	team, err := a.readTeam(ctx, client, func(*plan.Team) plan.Need { return plan.Need{Whole: true, Groups: len(guards.Exceptions) > 0} })
	if err != nil {
		return err
	}
	due := a.dueInvitations(team, opts.olderThan, plan.LeftAlone(team, guards.Exceptions))
	if err := a.output(opts.listFlags, func(w io.Writer) error { return view.Invitations(w, opts.format, due, a.Now()) }); err != nil {
		return err
	}
	if len(due) == 0 {
		a.notef("Nobody to remind.")
	}
	if len(due) == 0 || opts.dryRun {
		return nil
	}
	if !opts.yes {
		if err := a.canAsk(); err != nil {
			return err
		}
		if err := a.confirm(ctx, fmt.Sprintf("Have Dropbox mail these invitations (%d) again?", len(due))); err != nil {
			return err
		}
	}
	return a.sendReminders(ctx, client, due)
}

// dueInvitations lists them oldest first, and tells the user of those left out.
func (a *app) dueInvitations(team *plan.Team, age time.Duration, leftAlone map[string]bool) (due []*plan.Member) {
	var newer, undated, excepted int
	for i := range team.Members {
		switch m := &team.Members[i]; {
		case m.Status != plan.Invited:
		case age > 0 && m.InvitedOn.IsZero():
			undated++
		case age > 0 && a.Now().Sub(m.InvitedOn) < age:
			newer++
		case leftAlone[m.ID]:
			excepted++
		default:
			due = append(due, m)
		}
	}
	if newer > 0 {
		a.notef("Invitations newer than %s are left out (%d).", (*durationFlag)(&age), newer)
	}
	if excepted > 0 {
		a.notef("Invitations of people whom an exception leaves alone are left out (%d).", excepted)
	}
	if undated > 0 {
		a.notef("Invitations whose date Dropbox does not give are left out (%d). To include them, pass --older-than 0.", undated)
	}
	slices.SortFunc(due, func(a, b *plan.Member) int {
		return cmp.Or(a.InvitedOn.Compare(b.InvitedOn), strings.Compare(a.Email, b.Email))
	})
	return due
}

func (a *app) sendReminders(ctx context.Context, client *apiclient.Client, due []*plan.Member) error {
	sent := 0
	for _, m := range due {
		err := ctx.Err()
		if err == nil {
			err = client.Remind(ctx, m.ID)
		}
		switch failure, _ := errors.AsType[*apiclient.Error](err); {
		case err == nil:
			sent++
		case failure != nil && failure.Kind == apiclient.InDoubt:
			a.notef("In doubt, and not sent again: %s. Dropbox's answer was lost, so the mail may or may not have gone.", m.Email)
		case failure != nil && failure.Kind == apiclient.Refused:
			a.notef("Not sent: %s. %s", m.Email, failure.Message)
		default:
			a.notef("Reminded %d of %d. %s and those listed after them were not mailed.", sent, len(due), m.Email)
			return err
		}
	}
	if a.notef("Reminded %d of %d.", sent, len(due)); sent < len(due) {
		return &exitStatus{code: exitRowsFailed}
	}
	return nil
}

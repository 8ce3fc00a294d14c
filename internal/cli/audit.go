package cli

import (
	"context"
	"errors"
	"fmt"
	"iter"
	"strings"

	"github.com/spf13/cobra"

	"github.com/rosterbox/rosterbox/apiclient"
	"github.com/rosterbox/rosterbox/internal/review"
	"github.com/rosterbox/rosterbox/internal/view"
	"github.com/rosterbox/rosterbox/plan"
)

type auditOptions struct {
	listFlags
	since, until, category, user, run string
}

func newAuditCommand(a *app) *cobra.Command {
	var opts auditOptions
	cmd := &cobra.Command{
		Use:   "audit",
		Short: "Write the audit log, or Dropbox's evidence for a run",
		Long: `Audit streams the team's log in Dropbox's order, which is not strictly by time.

WHEN is a day in UTC (2026-03-31), a time (2026-03-31T17:00:00+02:00), or so long
ago (7d, 12h, 30m). --until includes all of a day, and stops short of a time.

With --run it lists each change that the run made beside Dropbox's own event for
it, and names the changes that have none yet.`,
		Example: `  rosterbox audit --since 7d --category members
  rosterbox audit --since 2026-01-01 --until 2026-03-31 --out q1.csv
  rosterbox audit --user lee.park@example.com --format json
  rosterbox audit --run rosterbox-runs/2026-03-31T170000Z --out evidence.csv`,
		Args: noArguments,
		RunE: func(cmd *cobra.Command, _ []string) error {
			if !cmd.Flags().Changed("run") {
				return a.audit(cmd.Context(), opts)
			}
			if opts.since+opts.until+opts.category+opts.user != "" {
				return errors.New("--run picks the events itself. Leave out --since, --until, --category and --user")
			}
			return a.auditRun(cmd.Context(), opts.run, opts.listFlags)
		},
	}
	flags := cmd.Flags()
	flags.StringVar(&opts.since, "since", "", "only events from `WHEN` on")
	flags.StringVar(&opts.until, "until", "", "only events up to `WHEN`")
	flags.StringVar(&opts.category, "category", "", "only events of the category `NAME`, such as members, groups, logins or sharing")
	flags.StringVar(&opts.user, "user", "", "only events that involve `WHO`: an address, a member ID or an external ID")
	flags.StringVar(&opts.run, "run", "", "match the changes in `RUN_DIR` with their events")
	opts.register(cmd)
	return cmd
}

func (a *app) audit(ctx context.Context, opts auditOptions) (err error) {
	filter := apiclient.EventFilter{Category: opts.category}
	if filter.Since, filter.Until, err = parsePeriod(opts.since, opts.until, a.Now()); err != nil {
		return err
	}
	client, err := a.connect()
	if err != nil {
		return err
	}
	if filter.User, err = a.eventUser(ctx, client, strings.TrimSpace(opts.user)); err != nil {
		return err
	}
	return a.list(opts.listFlags, view.EventColumns(opts.format), func(l *view.Listing) error {
		for e, err := range client.Events(ctx, filter) {
			if err == nil {
				err = l.Add(view.EventCells(opts.format, &e)...)
			} else if l.Len() > 0 {
				a.notef("The log is incomplete: reading stopped after %d events.", l.Len())
			}
			if err != nil {
				return err
			}
		}
		if l.Len() == 0 {
			a.notef("No events found.")
		}
		return nil
	})
}

// eventUser gives the member ID of whomever `member` would show.
func (a *app) eventUser(ctx context.Context, client *apiclient.Client, who string) (string, error) {
	// The log of API v1 knows the removed by address, though its team does not.
	if who == "" || a.connection.version == 1 && plan.ParseWho(who).ExternalID == "" {
		return who, nil
	}
	team, err := client.Lookup(ctx, plan.Need{People: keysFor(who)})
	if err == nil && needsListing(findMembers(team, who), who) {
		team, err = client.Lookup(ctx, plan.Need{Whole: true})
	}
	if err != nil {
		return "", err
	}
	if m, err := a.pickMember(ctx, client, team, who); err != nil {
		return "", err
	} else if m != nil {
		return m.ID, nil
	}
	return "", fmt.Errorf("the team has no account for %q. Check the address or ID; for someone who left long ago, read the log without --user and search it", who)
}

func logOf(ctx context.Context, client *apiclient.Client) review.Log {
	return func(filter apiclient.EventFilter) iter.Seq2[apiclient.Event, error] {
		return client.Events(ctx, filter)
	}
}

package cli

import (
	"context"
	"errors"
	"fmt"
	"strconv"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/rosterbox/rosterbox/apiclient"
	"github.com/rosterbox/rosterbox/internal/view"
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
	flags.StringVar(&opts.user, "user", "", "only events that involve `WHO`: an address or a member ID")
	flags.StringVar(&opts.run, "run", "", "match the changes in `RUN_DIR` with their events")
	opts.register(cmd)
	return cmd
}

func (a *app) audit(ctx context.Context, opts auditOptions) (err error) {
	filter := apiclient.EventFilter{Category: opts.category, User: strings.TrimSpace(opts.user)}
	if filter.Since, filter.Until, err = parsePeriod(opts.since, opts.until, a.Now()); err != nil {
		return err
	}
	client, err := a.connect()
	if err != nil {
		return err
	}
	return a.list(opts.listFlags, eventColumns, func(l *view.Listing) error {
		for e, err := range client.Events(ctx, filter) {
			if err == nil {
				err = l.Add(eventCells(&e)...)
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

const eventColumns = "time category event_type description actor target ip_address details"

func eventCells(e *apiclient.Event) []view.Cell {
	target := e.Target
	if target == "" {
		target = e.Group
	} else if e.Group != "" {
		// Dropbox's details do not name the group, and no other column could.
		target += " (" + e.Group + ")"
	}
	return []view.Cell{
		view.TimeCell(e.Time), view.TextCell(e.Category), view.TextCell(e.Type), view.TextCell(e.Description),
		view.TextCell(e.Actor), view.TextCell(target), view.TextCell(e.IPAddress), view.JSONCell(e.Details),
	}
}

// parsePeriod reads --since and --until into a start, and an end that is not
// included. A blank one gives the zero time.
func parsePeriod(since, until string, now time.Time) (start, end time.Time, err error) {
	if start, _, err = parseWhen("--since", since, now); err != nil {
		return start, end, err
	}
	end, isDay, err := parseWhen("--until", until, now)
	if isDay {
		end = end.AddDate(0, 0, 1)
	}
	switch {
	case err != nil:
	case start.After(now):
		err = fmt.Errorf("--since %s is in the future: it is now %s. Give an earlier time", since, now.UTC().Format(time.RFC3339))
	case !end.IsZero() && !end.After(start):
		err = fmt.Errorf("--until %s is not after --since %s. Swap them, or widen the period", until, since)
	}
	return start, end, err
}

func parseWhen(flag, text string, now time.Time) (when time.Time, isDay bool, err error) {
	if text == "" {
		return time.Time{}, false, nil
	}
	if day, err := time.Parse(time.DateOnly, text); err == nil {
		return day, true, nil
	}
	for _, layout := range []string{time.RFC3339, "2006-01-02T15:04:05", "2006-01-02T15:04"} {
		if t, err := time.Parse(layout, strings.Replace(text, " ", "T", 1)); err == nil {
			return t.UTC(), false, nil
		}
	}
	unit := map[byte]time.Duration{'d': 24 * time.Hour, 'h': time.Hour, 'm': time.Minute}[text[len(text)-1]]
	if n, err := strconv.ParseUint(text[:len(text)-1], 10, 16); err == nil && unit > 0 {
		return now.UTC().Add(-time.Duration(n) * unit).Truncate(time.Second), false, nil
	}
	return time.Time{}, false, fmt.Errorf("%s %q is not a time. Give a day (2026-03-31), a time (2026-03-31T17:00:00Z), or how long ago (7d, 12h)", flag, text)
}

package cli

import (
	"context"
	"io"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/rosterbox/rosterbox/internal/view"
)

type usageOptions struct {
	listFlags
	since, until string
}

func newReportCommand(a *app) *cobra.Command {
	var opts usageOptions
	cmd := &cobra.Command{
		Use:   "report storage|activity|membership|devices",
		Short: "Show daily figures (Dropbox has deprecated them)",
		Long: `Report writes a line for each day, in UTC. A day for which Dropbox has no figure is
blank, not zero. Text shows the main figures by day and a sparkline for every
figure; CSV and JSON have them all by day, with storage in bytes.

Dropbox has deprecated the routes behind this command, and may refuse them. The
admin console has the same figures under Insights.`,
		Example: `  rosterbox report membership --since 30d
  rosterbox report storage --since 2026-01-01 --until 2026-03-31 --out storage.csv`,
		Args:      oneArg("a report: storage, activity, membership or devices"),
		ValidArgs: []string{"storage", "activity", "membership", "devices"},
		RunE: func(cmd *cobra.Command, args []string) error {
			return a.report(cmd.Context(), strings.ToLower(args[0]), opts)
		},
	}
	cmd.Flags().StringVar(&opts.since, "since", "", "the first `DAY`: 2026-03-01, or 30d for so long ago (default: as far back as Dropbox has, six months)")
	cmd.Flags().StringVar(&opts.until, "until", "", "the last `DAY` (default: the latest)")
	opts.register(cmd)
	return cmd
}

func (a *app) report(ctx context.Context, kind string, opts usageOptions) error {
	since, until, err := parsePeriod(opts.since, opts.until, a.Now())
	if err != nil {
		return err
	}
	const day = 24 * time.Hour
	if !until.IsZero() {
		// The day that --until falls on is included.
		until = until.Add(day - 1).Truncate(day)
	}
	client, err := a.connect()
	if err != nil {
		return err
	}
	report, err := client.Report(ctx, kind, since, until)
	if err != nil {
		return err
	}
	if len(report.Series) == 0 || len(report.Series[0].Values) == 0 {
		a.notef("Dropbox has no figures for these days.")
	} else if !since.IsZero() && report.Start.After(since) {
		a.notef("Dropbox has no figures before %s.", report.Start.Format(time.DateOnly))
	}
	return a.output(opts.listFlags, func(w io.Writer) error { return view.Usage(w, opts.format, report) })
}

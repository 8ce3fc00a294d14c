package cli

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"slices"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/rosterbox/rosterbox/apiclient"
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
	return a.output(opts.listFlags, func(w io.Writer) error {
		if opts.format != "text" {
			return writeDays(w, opts.format, report)
		}
		main := report
		main.Series = slices.DeleteFunc(slices.Clone(report.Series), func(s apiclient.Series) bool { return !isMainFigure(s.Name) })
		return cmp.Or(writeDays(w, opts.format, main), writeTrends(w, report))
	})
}

// isMainFigure picks as many columns as fit a wide terminal.
func isMainFigure(name string) bool {
	return !slices.ContainsFunc([]string{"_7_day", "_28_day", "_viewed_by_", "members_using_", "other_devices"},
		func(part string) bool { return strings.Contains(name, part) })
}

func writeDays(w io.Writer, format string, report apiclient.Report) error {
	columns, days := []string{"date"}, 0
	for _, s := range report.Series {
		columns, days = append(columns, s.Name), len(s.Values)
	}
	l := newListing(w, format, columns)
	for day := range days {
		cells := []cell{textCell(report.Start.AddDate(0, 0, day).Format(time.DateOnly))}
		for _, s := range report.Series {
			switch value := s.Values[day]; {
			case value == nil:
				cells = append(cells, blankCell())
			case format == "text":
				cells = append(cells, textCell(figure(s.Name, *value)))
			default:
				cells = append(cells, countCell(*value))
			}
		}
		if err := l.add(cells...); err != nil {
			return err
		}
	}
	return l.close()
}

func writeTrends(w io.Writer, report apiclient.Report) error {
	_, err := fmt.Fprintln(w)
	l := newListing(w, "text", []string{"figure", "trend", "lowest", "highest", "latest"})
	for _, s := range report.Series {
		cells := []cell{textCell(s.Name), textCell(sparkline(s.Values)), {}, {}, {}}
		if known := knownValues(s.Values); len(known) > 0 {
			for i, value := range []uint64{slices.Min(known), slices.Max(known), known[len(known)-1]} {
				cells[2+i] = textCell(figure(s.Name, value))
			}
		}
		err = cmp.Or(err, l.add(cells...))
	}
	return cmp.Or(err, l.close())
}

func knownValues(values []*uint64) (known []uint64) {
	for _, value := range values {
		if value != nil {
			known = append(known, *value)
		}
	}
	return known
}

// sparkline draws values from their lowest to their highest, and a gap as a
// space. In a long series a bar is the mean of a week, which hides the weekends.
func sparkline(values []*uint64) string {
	known := knownValues(values)
	if len(known) == 0 {
		return ""
	}
	bars, daysABar := []rune("▁▂▃▄▅▆▇█"), 1
	if len(values) > widestColumn {
		daysABar = 7
	}
	low, span := slices.Min(known), float64(max(1, slices.Max(known)-slices.Min(known)))
	var line []rune
	for days := range slices.Chunk(values, daysABar) {
		bar, sum := ' ', 0.0
		for i, value := range knownValues(days) {
			sum += float64(value - low)
			bar = bars[int(sum/float64(i+1)/span*float64(len(bars)-1)+0.5)]
		}
		line = append(line, bar)
	}
	return string(line)
}

// figure words a value for reading: storage in KiB, MiB and so on.
func figure(name string, value uint64) string {
	if !strings.HasSuffix(name, "_usage") {
		return fmt.Sprint(value)
	}
	if value < 1024 {
		return fmt.Sprint(value, " B")
	}
	size, units := float64(value)/1024, "KMGTPE"
	for size >= 1024 {
		size, units = size/1024, units[1:]
	}
	return fmt.Sprintf("%.1f %ciB", size, units[0])
}

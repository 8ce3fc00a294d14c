package view

import (
	"cmp"
	"fmt"
	"io"
	"slices"
	"strings"
	"time"

	"github.com/rosterbox/rosterbox/apiclient"
)

// Usage writes one of Dropbox's reports, a line for each day. Text has only the
// main figures by day, and then a sparkline for every figure.
func Usage(w io.Writer, format string, report apiclient.Report) error {
	if format != "text" {
		return writeDays(w, format, report)
	}
	main := report
	main.Series = slices.DeleteFunc(slices.Clone(report.Series), func(s apiclient.Series) bool { return !isMainFigure(s.Name) })
	return cmp.Or(writeDays(w, format, main), writeTrends(w, report))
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
	l := NewListing(w, format, columns)
	for day := range days {
		cells := []Cell{TextCell(report.Start.AddDate(0, 0, day).Format(time.DateOnly))}
		for _, s := range report.Series {
			switch value := s.Values[day]; {
			case value == nil:
				cells = append(cells, BlankCell())
			case format == "text":
				cells = append(cells, TextCell(figure(s.Name, *value)))
			default:
				cells = append(cells, CountCell(*value))
			}
		}
		if err := l.Add(cells...); err != nil {
			return err
		}
	}
	return l.Close()
}

func writeTrends(w io.Writer, report apiclient.Report) error {
	_, err := fmt.Fprintln(w)
	l := NewListing(w, "text", []string{"figure", "trend", "lowest", "highest", "latest"})
	for _, s := range report.Series {
		cells := []Cell{TextCell(s.Name), TextCell(sparkline(s.Values)), {}, {}, {}}
		if known := knownValues(s.Values); len(known) > 0 {
			for i, value := range []uint64{slices.Min(known), slices.Max(known), known[len(known)-1]} {
				cells[2+i] = TextCell(figure(s.Name, value))
			}
		}
		err = cmp.Or(err, l.Add(cells...))
	}
	return cmp.Or(err, l.Close())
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

package cli

import (
	"fmt"
	"strconv"
	"strings"
	"time"
)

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

package runs

import (
	"cmp"
	"fmt"
	"hash/crc32"
	"path/filepath"
	"strings"
	"time"

	"github.com/rosterbox/rosterbox/plan"
)

// A plan's Stamp says when it was made, so that the runs after it can be told
// from those before. In a run's own plan it is a time. In a saved plan it is the
// start of the latest run so far and a hash of the name of the --runs-dir: a time
// would make two plans of one roster differ.

// Stamp returns the stamp for the plan of a run.
func Stamp(made time.Time) string {
	return made.UTC().Truncate(time.Millisecond).Format(time.RFC3339Nano)
}

// Stamp returns the stamp for a plan that is to be saved.
func (past *Past) Stamp() string {
	var after time.Time
	if latest := past.latest(); latest != nil {
		after = latest.Started
	}
	return Stamp(after) + " " + past.place()
}

func (past *Past) place() string {
	return fmt.Sprintf("%08x", crc32.ChecksumIEEE([]byte(filepath.ToSlash(filepath.Clean(past.parent)))))
}

// made is when the run's roster was read. Earlier releases show only when the run began.
func (f Folder) made() time.Time {
	stamped, _ := time.Parse(time.RFC3339Nano, f.Plan.Stamp)
	return cmp.Or(stamped, f.Started, modified(journalOf(f.Dir)), modified(f.Dir))
}

// Made works out when a saved plan was made. written is the time of its file,
// which a copy may have moved on. So that counts only if it is on the plan's own
// day, and before the first run that the plan had not seen.
func (past *Past) Made(p *plan.Plan, written time.Time) time.Time {
	text, place, _ := strings.Cut(p.Stamp, " ")
	after, err := time.Parse(time.RFC3339Nano, text)
	if err == nil && place == "" {
		return after
	}
	day, err := time.ParseInLocation(time.DateOnly, string(cmp.Or(p.Source.Made, p.Source.AsOf)), time.Local)
	if err != nil || (!written.IsZero() && day.After(written)) {
		// The plan has no day, or was made ahead of it by a release that did not say so.
		return latestOf(after, written)
	}
	earliest, limit := latestOf(after, day), day.AddDate(0, 0, 1)
	for _, s := range past.runs {
		if place == past.place() && s.Started.After(after) {
			// The stamp decides, whatever the clock or the time zone of the plan's day.
			if s.Made.Before(limit) {
				limit = s.Made
			}
			if !earliest.Before(limit) {
				earliest = after
			}
			break
		}
	}
	if written.After(earliest) && written.Before(limit) {
		return written
	}
	return earliest
}

func latestOf(a, b time.Time) time.Time {
	if b.After(a) {
		return b
	}
	return a
}

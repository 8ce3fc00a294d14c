package view

import (
	"cmp"
	_ "embed"
	"fmt"
	"io"
	"slices"
	"strings"
	"time"

	"github.com/rosterbox/rosterbox/internal/review"
)

var (
	//go:embed review.html
	reviewHTML string
	//go:embed review.css
	reviewCSS string
)

// ReviewHTML writes an access review as one self-contained page, to sign.
func ReviewHTML(w io.Writer, r *review.Report) error {
	page := reviewPage{
		Report: r, Totals: totalsOf(r), Caveats: caveatsOf(r), Allowed: spanText(r.Within), Deadline: deadlineText(r), Period: periodText(r),
		Made: momentText(r.Now, r), Delays: delaysOf(r), Sections: reviewSections(r),
	}
	for _, l := range r.Lines {
		if l.Grave() {
			page.Breaches++
		}
	}
	for _, f := range review.Findings() {
		if r.Count(f) > 0 {
			page.Filters = append(page.Filters, findingLookOf(f))
		}
	}
	return writePage(w, reviewHTML, reviewCSS, page)
}

type reviewPage struct {
	*review.Report
	// Breaches counts the leavers with a grave finding.
	Breaches                        int
	Totals                          []totals
	Caveats                         []string
	Allowed, Deadline, Period, Made string
	Delays                          []delayBar
	Filters                         []findingLook
	Sections                        []reviewSection
}

// findingLook is how the page shows a finding.
type findingLook struct {
	ID                       review.Finding
	Title, Tone, Explanation string
}

func findingLookOf(f review.Finding) findingLook {
	look := map[review.Finding][3]string{
		review.StillHasAccess:      {"Still has access", "danger", "These people have left, and can still get in."},
		review.Late:                {"Ended late", "danger", "Their access ended after the deadline."},
		review.SignedInAfterEnd:    {"Signed in after leaving", "danger", "They signed in after their last day."},
		review.NoEvidence:          {"No evidence", "caution", "The roster or Dropbox's log does not say enough to judge these, either way."},
		review.NotOnTeam:           {"Not on the team", "quiet", "No account matches. They never had one, lost it before the log begins, or have it under another address."},
		review.FilesNotTransferred: {"Files not transferred", "caution", "Nobody got their files, which Dropbox keeps only for a time."},
		review.NotInRoster:         {"Not in the roster", "caution", "These people have an account, and HR's list does not name them."},
		review.StaleInvitation:     {"Stale invitation", "caution", "Whoever reads these mailboxes can still join."},
		review.LongSuspended:       {"Long suspended", "quiet", "These accounts still hold files, and use a licence."},
		review.Admin:               {"Admin", "power", "Check that each still needs the role."},
		review.OnTime:              {"On time", "good", "Their access ended by the deadline."},
	}[f]
	return findingLook{f, look[0], look[1], look[2]}
}

type reviewSection struct {
	findingLook
	Count int
	// Tables splits the rows, so that a browser lays out only those in sight.
	Tables [][]reviewRow
}

type reviewRow struct {
	review.Line
	Tags                 string
	Marks                []findingLook
	Ended, After, SignIn string
}

// reviewSections lists each person once, under their first finding. Those on
// time come last.
func reviewSections(r *review.Report) (sections []reviewSection) {
	const rowsATable = 200
	rows := map[review.Finding][]reviewRow{}
	for _, l := range r.Lines {
		row := reviewRow{
			Line: l, Tags: strings.ReplaceAll(findingsOf(l), "+", " "),
			Ended: momentText(l.AccessEnded, r), SignIn: momentText(l.LastSignIn, r),
		}
		for _, f := range l.Findings[1:] {
			row.Marks = append(row.Marks, findingLookOf(f))
		}
		if hours := delayHours(l); l.Delay > 0 {
			row.After = hours + " h"
		}
		rows[l.Findings[0]] = append(rows[l.Findings[0]], row)
	}
	onTime := func(f review.Finding) bool { return f == review.OnTime }
	for _, f := range append(slices.DeleteFunc(review.Findings(), onTime), review.OnTime) {
		if len(rows[f]) > 0 {
			sections = append(sections, reviewSection{findingLookOf(f), len(rows[f]), slices.Collect(slices.Chunk(rows[f], rowsATable))})
		}
	}
	return sections
}

// delayBar counts the leavers whose access ended within one span of time.
type delayBar struct {
	Label, Tone, Width string
	N                  int
	// First marks the first bar past the deadline.
	First bool
}

// delaysOf is empty if no leaver can be placed.
func delaysOf(r *review.Report) []delayBar {
	const day = 24 * time.Hour
	bars := []delayBar{
		{Label: "By the end of the last day", Tone: "good"}, {Label: "In the time allowed", Tone: "good"},
		{Label: "Up to a day late", First: true}, {Label: "1 to 7 days late"}, {Label: "7 to 30 days late"}, {Label: "Over 30 days late"},
		{Label: "Has not ended"},
	}
	ends := []time.Duration{0, r.Within, r.Within + day, r.Within + 7*day, r.Within + 30*day}
	most := 0
	for _, l := range r.Lines {
		i, _ := slices.BinarySearch(ends, l.Delay)
		if _, known := l.DelayHours(); l.Has(review.StillHasAccess) {
			i = len(bars) - 1
		} else if !known {
			continue
		}
		bars[i].N++
		most = max(most, bars[i].N)
	}
	if most == 0 {
		return nil
	}
	for i := range bars {
		// One leaver among thousands must still be seen.
		b := &bars[i]
		b.Tone, b.Width = cmp.Or(b.Tone, "danger"), fmt.Sprintf("%.1f%%", max(float64(min(b.N, 1)), 100*float64(b.N)/float64(most)))
	}
	return bars
}

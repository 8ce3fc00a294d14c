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
	"github.com/rosterbox/rosterbox/plan"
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
		Report: r, Verdict: verdictOf(r), Totals: totalsOf(r), Allowed: spanText(r.Within), Deadline: deadlineText(r), Period: periodText(r),
		Made: momentText(r.Now, r), Delays: delaysOf(r), Sections: reviewSections(r), Hints: hintsOf(r), ForIT: reviewForIT(r),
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
	Verdict                         verdictText
	Totals                          []totals
	Allowed, Deadline, Period, Made string
	Delays                          []delayBar
	Filters                         []findingLook
	Sections                        []reviewSection
	Hints                           []string
	ForIT                           []reviewAdvice
}

// reviewAdvice is what IT needs to settle one row.
type reviewAdvice struct {
	Place, Message string
	Accounts       []*plan.Member
	Answers        []reportAnswer
}

func reviewForIT(r *review.Report) (list []reviewAdvice) {
	for _, l := range r.Lines {
		if l.Advice == "" && len(l.Answers) == 0 && !l.Has(review.MayHaveAccess) {
			continue
		}
		advice := reviewAdvice{Place: rowText(l) + ", " + cmp.Or(l.Name, l.Email, "no name"), Message: l.Advice, Accounts: l.Suspects}
		for _, answer := range l.Answers {
			advice.Answers = append(advice.Answers, reportAnswer{If: answer.If, Command: ExceptCommand(answer, r.Source.Settings.File)})
		}
		list = append(list, advice)
	}
	return list
}

// findingLook is how the page shows a finding.
type findingLook struct {
	ID                       review.Finding
	Title, Tone, Explanation string
}

func findingLookOf(f review.Finding) findingLook {
	look := map[review.Finding][3]string{
		review.StillHasAccess:      {"Still has access", "danger", "These people have left, and can still use their account."},
		review.Late:                {"Ended late", "danger", "Their access ended after the deadline."},
		review.SignedInAfterEnd:    {"Signed in after leaving", "danger", "They signed in, or linked a device, after their last day."},
		review.MayHaveAccess:       {"May have access", "caution", "These people have left, or may have left, and an account that may be theirs is open. IT must check each one."},
		review.Excepted:            {"Allowed by an exception", "calm", "IT recorded a reason for these leavers to keep access until a set day. That is no breach."},
		review.NoEvidence:          {"No evidence", "caution", "HR's list or Dropbox's log does not say enough to judge these people."},
		review.NotOnTeam:           {"No account found", "quiet", "They never had an account, or it was removed before the log begins, or it has another name and address."},
		review.FilesNotTransferred: {"Files not transferred", "caution", "Nobody got their files, which Dropbox keeps only for a time."},
		review.KeptAccount:         {"Kept the account", "caution", "Their account became a personal one, and they took its files with them."},
		review.GuestAccess:         {"Guest access", "caution", "An outside account that seems to be theirs may still open company files. This comes from the log, so IT must check it. " + whereToCloseSharing},
		review.EditLinks:           {"Edit links", "caution", "Links that they made may still let people edit company files. This comes from the log, so IT must check it. " + whereToCloseSharing},
		review.NotInRoster:         {"Not in HR's list", "caution", "These people have an account, and HR's list does not name them."},
		review.StaleInvitation:     {"Old invitation", "caution", "Anyone who reads these mailboxes can still join."},
		review.LongSuspended:       {"Long suspended", "quiet", "These accounts still hold files, and use a licence."},
		review.Admin:               {"Admin", "power", "Check that each of them still needs the role."},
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
	Tags                        string
	Marks                       []findingLook
	Ended, After, SignIn, Found string
}

// reviewSections lists each person under their first finding, and again under
// each lead from the sharing log. The long lists that need nobody come last.
func reviewSections(r *review.Report) (sections []reviewSection) {
	const rowsATable = 200
	rows := map[review.Finding][]reviewRow{}
	for _, l := range r.Lines {
		row := reviewRow{
			Line: l, Tags: strings.ReplaceAll(findingsOf(l), "+", " "), Found: l.Detail(),
			Ended: momentText(l.AccessEnded, r), SignIn: momentText(l.LastSignIn, r),
		}
		if !l.Has(review.OnTime) {
			row.After = daysText(l.Delay)
		}
		for _, f := range l.Findings[1:] {
			row.Marks = append(row.Marks, findingLookOf(f))
		}
		rows[l.Findings[0]] = append(rows[l.Findings[0]], row)
		for f, found := range l.Leads {
			rows[f] = append(rows[f], reviewRow{Line: l, Tags: string(f), Found: found})
		}
	}
	last := []review.Finding{review.OnTime, review.NotOnTeam}
	for _, f := range append(slices.DeleteFunc(review.Findings(), func(f review.Finding) bool { return slices.Contains(last, f) }), last...) {
		if len(rows[f]) > 0 {
			sections = append(sections, reviewSection{findingLookOf(f), len(rows[f]), slices.Collect(slices.Chunk(rows[f], rowsATable))})
		}
	}
	return sections
}

const oneDay = 24 * time.Hour

// daysText gives a delay in whole days, and never makes it look shorter than a deadline that it passed.
func daysText(delay time.Duration) string {
	switch days := counted(int(delay/oneDay), "day"); {
	case delay <= 0:
		return ""
	case delay < oneDay:
		return "less than a day"
	case delay%oneDay == 0:
		return days
	default:
		return "over " + days
	}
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
	bars := []delayBar{
		{Label: "By the end of the last day", Tone: "good"}, {Label: "In the time allowed", Tone: "good"},
		{Label: "Up to a day late", First: true}, {Label: "1 to 7 days late"}, {Label: "7 to 30 days late"}, {Label: "Over 30 days late"},
		{Label: "Has not ended"},
	}
	ends := []time.Duration{0, r.Within, r.Within + oneDay, r.Within + 7*oneDay, r.Within + 30*oneDay}
	most := 0
	for _, l := range r.Lines {
		i, _ := slices.BinarySearch(ends, l.Delay)
		if _, known := l.DelayHours(); l.Has(review.StillHasAccess) {
			i = len(bars) - 1
		} else if judged := l.Has(review.OnTime) || l.Has(review.Late); !known || !judged {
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

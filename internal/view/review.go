package view

import (
	"cmp"
	"encoding/json"
	"fmt"
	"io"
	"strconv"
	"strings"
	"time"

	"github.com/rosterbox/rosterbox/internal/review"
)

// Review lists an access review's lines. Text ends with the totals, and in a
// terminal, which the table would not fit, has a paragraph for each person.
func Review(w io.Writer, format string, r *review.Report, style Style) error {
	t := newTerminal(w, style)
	if format == "text" && style.Width > 0 {
		t.reviewLines(r)
	} else if err := list(t, format, reviewColumns, r.Lines, reviewCells); err != nil {
		return err
	} else {
		t.started = len(r.Lines) > 0
	}
	if format == "text" {
		t.reviewTotals(r)
	}
	return t.Flush()
}

// ReviewTotals writes only the totals, for beside a listing that a program reads.
func ReviewTotals(w io.Writer, r *review.Report, style Style) error {
	t := newTerminal(w, style)
	t.reviewTotals(r)
	return t.Flush()
}

const reviewColumns = "row email member_id name findings end_date access_ended_at delay_hours last_sign_in detail"

func reviewCells(l review.Line) []Cell {
	endDate, delay := BlankCell(), BlankCell()
	if l.EndDate != "" {
		endDate = TextCell(string(l.EndDate))
	}
	if hours := delayHours(l); hours != "" {
		delay = JSONCell(json.RawMessage(hours))
	}
	return []Cell{
		rowCell(l.Row), TextCell(l.Email), TextCell(l.MemberID), TextCell(l.Name), TextCell(findingsOf(l)),
		endDate, TimeCell(l.AccessEnded), delay, TimeCell(l.LastSignIn), TextCell(l.Detail()),
	}
}

func delayHours(l review.Line) string {
	if hours, known := l.DelayHours(); known {
		return strconv.FormatFloat(hours, 'f', -1, 64)
	}
	return ""
}

func findingsOf(l review.Line) string {
	words := make([]string, len(l.Findings))
	for i, f := range l.Findings {
		words[i] = string(f)
	}
	return strings.Join(words, "+")
}

// reviewLines puts the breaches last, beside the totals.
func (t *terminal) reviewLines(r *review.Report) {
	for _, grave := range []bool{false, true} {
		t.paragraph()
		for _, l := range r.Lines {
			if l.Grave() != grave {
				continue
			}
			findings, facts := findingsOf(l), []string{cmp.Or(l.Email, l.Name, l.MemberID)}
			if grave {
				findings = t.paint(alarm, findings)
			}
			if l.Row != 0 {
				facts = append(facts, glued(fmt.Sprint("row ", l.Row)))
			}
			if l.EndDate != "" {
				facts = append(facts, glued("last day "+string(l.EndDate)))
			}
			facts[0] = Safe(facts[0])
			t.hanging(findings+"  "+strings.Join(facts, " · "), 2)
			t.hanging("    "+Safe(l.Detail()), 4)
		}
	}
}

// A total is a count with what it counts.
type total struct {
	N     int
	Label string
	Grave bool
}

// totals is a count, and either its parts or some of what it holds.
type totals struct {
	Title string
	Parts []total
}

// totalsOf has three sums, whose parts add up, and then the other findings.
func totalsOf(r *review.Report) []totals {
	finding := func(f review.Finding, label string) total { return total{r.Count(f), label, f.Grave()} }
	leavers := func(n int) total { return total{N: n, Label: strings.TrimPrefix(counted(n, "leaver"), number(n)+" ")} }
	unproven := finding(review.NoEvidence, "without evidence")
	unproven.N -= r.Rows.Unclear
	return []totals{
		{counted(r.Source.Rows, "row"), []total{
			leavers(r.Rows.Leavers), {N: r.Rows.Staying, Label: "staying"}, {N: r.Rows.Unclear, Label: "unclear"},
			{N: r.Rows.Repeats, Label: "repeated or an earlier job"}, {N: r.Rows.LeftOut, Label: "left out"},
		}},
		{counted(r.Members.Total, "member"), []total{
			leavers(r.Members.Leavers), {N: r.Members.Others, Label: "otherwise in the roster"}, {N: r.Members.NotInRoster, Label: "not in the roster"},
		}},
		{counted(r.Rows.Leavers, "leaver"), []total{
			finding(review.StillHasAccess, "still with access"), finding(review.Late, "late"), finding(review.OnTime, "on time"),
			unproven, finding(review.NotOnTeam, "not on the team"),
		}},
		{"Also found", []total{
			finding(review.SignedInAfterEnd, "signed in after their end date"), finding(review.FilesNotTransferred, "with files not transferred"),
			finding(review.Admin, "with an admin role"),
			finding(review.StaleInvitation, fmt.Sprintf("invited %d days ago or more", review.StaleInvitationDays)),
			finding(review.LongSuspended, fmt.Sprintf("suspended for %d days or more", review.LongSuspendedDays)),
		}},
	}
}

func (t *terminal) reviewTotals(r *review.Report) {
	t.paragraph()
	t.hanging(Safe(r.TeamName+" · "+r.Source.Name+" · as of "+string(r.Match.AsOf)), 2)
	t.hanging("Deadline: "+deadlineText(r), 2)
	t.hanging("Log: "+periodText(r), 2)
	t.paragraph()
	for i, sum := range totalsOf(r) {
		var parts []string
		for _, part := range sum.Parts {
			if text := glued(number(part.N) + " " + part.Label); part.N > 0 && part.Grave {
				parts = append(parts, t.paint(alarm, text))
			} else if part.N > 0 {
				parts = append(parts, text)
			}
		}
		if len(parts) > 0 {
			t.hanging(sum.Title+": "+strings.Join(parts, ", "), 2)
		} else if i < 3 {
			t.line(sum.Title)
		}
	}
	for _, caveat := range caveatsOf(r) {
		t.hanging(t.paint(caution, "! ")+Safe(caveat), 2)
	}
}

// caveatsOf says where the totals may be better than the truth.
func caveatsOf(r *review.Report) (caveats []string) {
	const mostNamed = 10
	var rows []string
	for _, l := range r.Lines {
		if l.MayHaveAccess {
			rows = append(rows, strconv.Itoa(l.Row))
		}
	}
	if n := len(rows); n > 0 {
		if n > mostNamed {
			rows = append(rows[:mostNamed], "…")
		}
		caveats = append(caveats, fmt.Sprintf("%s could not be judged, and may mean a leaver who has access: row %s.", counted(n, "row"), strings.Join(rows, ", ")))
	}
	if r.Rows.Leavers == 0 {
		caveats = append(caveats, "No row is a leaver's. Give HR's whole list, with former staff; for a list of only leavers, pass --status removed.")
	}
	return caveats
}

func deadlineText(r *review.Report) string {
	zone := r.Now.Format("MST")
	if name := r.Now.Location().String(); strings.Contains(name, "/") {
		zone = name
	}
	return fmt.Sprintf("%s after the last day ends, at midnight %s", spanText(r.Within), zone)
}

func spanText(d time.Duration) string {
	if hours := int(d.Hours()); hours <= 48 || hours%24 != 0 {
		return counted(hours, "hour")
	}
	return counted(int(d.Hours())/24, "day")
}

func periodText(r *review.Report) string {
	when := func(t time.Time) string { return momentText(t, r) }
	period := "all that Dropbox had on " + when(r.Now)
	if !r.Since.IsZero() {
		period = "from " + when(r.Since) + " to " + when(r.Now)
	}
	if r.Oldest.IsZero() {
		return period + "; it shows no change of status and no sign-in"
	}
	return period + "; its oldest change of status or sign-in is from " + when(r.Oldest)
}

func momentText(t time.Time, r *review.Report) string {
	if t.IsZero() {
		return ""
	}
	return t.In(r.Now.Location()).Format("2006-01-02 15:04 MST")
}

package view

import (
	"cmp"
	"encoding/json"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/rosterbox/rosterbox/internal/review"
)

// Review lists an access review's lines. Text ends with the totals, and in a
// terminal, which the table would not fit, has a paragraph for each person.
func Review(w io.Writer, format string, r *review.Report, style Style) error {
	t := newTerminal(w, style)
	columns, cells := reviewColumns, reviewCells
	if len(r.Source.Files) > 0 {
		columns += " file"
		cells = func(l review.Line) []Cell { return append(reviewCells(l), TextCell(l.File)) }
	}
	if format == "text" && style.Width > 0 {
		t.reviewLines(r)
	} else if err := list(t, format, columns, r.Lines, cells); err != nil {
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
		endDate, TimeCell(l.AccessEnded), delay, TimeCell(l.LastSignIn), TextCell(fullDetail(l)),
	}
}

const whereToCloseSharing = "An admin can close this in the admin console, under Security, on the External sharing tab."

// fullDetail is all that the page says of a line, in its several parts.
func fullDetail(l review.Line) string {
	parts := []string{l.Detail(), l.Leads[review.GuestAccess], l.Leads[review.EditLinks]}
	if len(l.Leads) > 0 {
		parts = append(parts, whereToCloseSharing)
	}
	return strings.Join(slices.DeleteFunc(append(parts, l.Advice), func(part string) bool { return part == "" }), " ")
}

// rowText says where a line's row is.
func rowText(l review.Line) string {
	if l.File != "" {
		return fmt.Sprintf("%s row %d", l.File, l.Row)
	}
	return fmt.Sprint("row ", l.Row)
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

// reviewLines puts what needs someone last, beside the totals.
func (t *terminal) reviewLines(r *review.Report) {
	for _, alarming := range []bool{false, true} {
		t.paragraph()
		for _, l := range r.Lines {
			if l.Alarming() != alarming {
				continue
			}
			findings, facts := findingsOf(l), []string{cmp.Or(l.Email, l.Name, l.MemberID)}
			if alarming {
				findings = t.paint(alarm, findings)
			}
			if l.Row != 0 {
				facts = append(facts, glued(Safe(rowText(l))))
			}
			if l.EndDate != "" {
				facts = append(facts, glued("last day "+string(l.EndDate)))
			}
			facts[0] = Safe(facts[0])
			t.hanging(findings+"  "+strings.Join(facts, " · "), 2)
			t.hanging("    "+Safe(fullDetail(l)), 4)
			for _, answer := range l.Answers {
				t.line("    " + Safe(answer.If) + ":")
				t.unwrapped("      " + Safe(ExceptCommand(answer, r.Source.Settings.File)))
			}
		}
	}
}

// A total is a count with what it counts.
type total struct {
	N        int
	Label    string
	Alarming bool
}

// totals is a count, and either its parts or some of what it holds.
type totals struct {
	Title string
	Parts []total
}

// totalsOf has three sums, whose parts add up, and then the other findings.
func totalsOf(r *review.Report) []totals {
	finding := func(f review.Finding, label string) total { return total{r.Count(f), label, f.Breach()} }
	outcome := func(f review.Finding, label string) total {
		return total{r.CountIf(func(l review.Line) bool { return l.Outcome() == f }), label, f.Breach() || f == review.MayHaveAccess}
	}
	leavers := func(n int) total { return total{N: n, Label: strings.TrimPrefix(counted(n, "leaver"), number(n)+" ")} }
	others := []total{
		{r.CountIf(func(l review.Line) bool { return l.Has(review.MayHaveAccess) && l.Outcome() == "" }), "in unclear rows who may have access", true},
		finding(review.SignedInAfterEnd, "signed in after their end date"), finding(review.FilesNotTransferred, "with files not transferred"),
		finding(review.KeptAccount, "who kept their account"),
	}
	if r.Sharing {
		others = append(others, finding(review.GuestAccess, "with access as a guest"), finding(review.EditLinks, "with links that allow editing"))
	}
	return []totals{
		{counted(r.Source.Rows, "row"), []total{
			leavers(r.Rows.Leavers), {N: r.Rows.Staying, Label: "staying"}, {N: r.Rows.Unclear, Label: "unclear"},
			{N: r.Rows.Repeats, Label: "repeated or an earlier job"}, {N: r.Rows.LeftOut, Label: "left out"},
		}},
		{counted(r.Members.Total, "member"), []total{
			leavers(r.Members.Leavers), {N: r.Members.Others, Label: "otherwise in the roster"}, {N: r.Members.NotInRoster, Label: "not in the roster"},
		}},
		{counted(r.Rows.Leavers, "leaver"), []total{
			outcome(review.StillHasAccess, "still with access"), outcome(review.Late, "late"), outcome(review.MayHaveAccess, "who may have access"),
			outcome(review.Excepted, "with an exception"), outcome(review.OnTime, "on time"), outcome(review.NoEvidence, "without evidence"),
			outcome(review.NotOnTeam, "not on the team"),
		}},
		{"Also found", append(others,
			finding(review.Admin, "with an admin role"),
			finding(review.StaleInvitation, fmt.Sprintf("invited %d days ago or more", review.StaleInvitationDays)),
			finding(review.LongSuspended, fmt.Sprintf("suspended for %d days or more", review.LongSuspendedDays)),
		)},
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
			if text := glued(number(part.N) + " " + part.Label); part.N > 0 && part.Alarming {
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
	verdict := verdictOf(r)
	if r.Verdict() == review.BreachesFound {
		verdict.Title = t.paint(alarm, verdict.Title)
	} else if r.Verdict() == review.NotAllJudged {
		verdict.Title = t.paint(caution, verdict.Title)
	}
	t.paragraph()
	t.hanging(verdict.Title+" "+strings.Join(verdict.Grounds, " "), 2)
	for _, hint := range hintsOf(r) {
		t.hanging(t.paint(caution, "! ")+Safe(hint), 2)
	}
}

// verdictText is the review's verdict, and the counts behind it in sentences.
type verdictText struct {
	Title, Tone string
	Grounds     []string
}

func verdictOf(r *review.Report) verdictText {
	v := map[review.Verdict]verdictText{
		review.BreachesFound: {Title: "Breaches were found.", Tone: "danger"},
		review.NotAllJudged:  {Title: "Not all could be judged.", Tone: "caution"},
		review.NoBreach:      {Title: "No breach was found.", Tone: "good"},
	}[r.Verdict()]
	say := func(is func(review.Line) bool, one, many string) {
		if n := r.CountIf(is); n == 1 {
			v.Grounds = append(v.Grounds, "1 "+one)
		} else if n > 1 {
			v.Grounds = append(v.Grounds, number(n)+" "+many)
		}
	}
	// Each person counts once, under their first finding.
	first := func(f review.Finding) func(review.Line) bool {
		return func(l review.Line) bool { return l.Findings[0] == f }
	}
	say(review.Line.Breach, "leaver still has access, lost it late, or signed in after leaving.", "leavers still have access, lost it late, or signed in after leaving.")
	say(first(review.MayHaveAccess), "person who has left, or may have left, may still have access.", "people who have left, or may have left, may still have access.")
	say(first(review.NoEvidence), "person could not be judged, for lack of evidence.", "people could not be judged, for lack of evidence.")
	say(first(review.Excepted), "leaver was allowed access for longer, by an exception.", "leavers were allowed access for longer, by an exception.")
	say(first(review.OnTime), "leaver lost access on time.", "leavers lost access on time.")
	say(first(review.NotOnTeam), "leaver has no account that could be found.", "leavers have no account that could be found.")
	say(func(l review.Line) bool { return len(l.Leads) > 0 },
		"leaver may still reach files as a guest or by a link, which IT should check.", "leavers may still reach files as a guest or by a link, which IT should check.")
	if r.Rows.Leavers == 0 && r.Count(review.MayHaveAccess) == 0 {
		v.Grounds = append(v.Grounds, "HR's list shows nobody who has left for certain.")
	}
	return v
}

// hintsOf is what IT can do for a better review.
func hintsOf(r *review.Report) (hints []string) {
	const mostNamed = 10
	var rows []string
	for _, l := range r.Lines {
		if l.Has(review.MayHaveAccess) {
			rows = append(rows, rowText(l))
		}
	}
	if len(rows) > mostNamed {
		rows = append(rows[:mostNamed], "…")
	}
	if len(rows) > 0 {
		hints = append(hints, "Check who may still have access: "+strings.Join(rows, ", ")+".")
	}
	if r.Rows.Leavers+r.Rows.Unclear == 0 {
		hints = append(hints, "No row says that someone has left. Use HR's whole list, with former staff. If the list has only leavers, pass --status removed.")
	}
	return hints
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
	return period + "; the oldest event read is from " + when(r.Oldest)
}

func momentText(t time.Time, r *review.Report) string {
	if t.IsZero() {
		return ""
	}
	return t.In(r.Now.Location()).Format("2006-01-02 15:04 MST")
}

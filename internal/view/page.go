package view

import (
	"cmp"
	_ "embed"
	"io"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/rosterbox/rosterbox/plan"
)

var (
	//go:embed page.html
	pageHTML string
	//go:embed page.css
	pageCSS string
)

// HTML writes a plan as one self-contained page, for someone in HR to approve.
func HTML(w io.Writer, p *plan.Plan) error { return writePage(w, pageHTML, pageCSS, pageOf(p)) }

// page is what page.html shows. Only ForIT holds flags.
type page struct {
	*plan.Header
	Origin, LicenseChange string
	Exceptions            string
	Approvable            bool
	// NoChanges is the summary of a plan without steps.
	NoChanges       string
	Unchanged       int
	Risks           []pageRisk
	Refusals, Notes []string
	Consequences    []Term
	Chart           chart
	// Sections are those with a count, in reading order.
	Sections []*section
	ForIT    []itNote
}

// Checks are the sections that an approver should read through.
func (p page) Checks() []*section {
	return slices.DeleteFunc(slices.Clone(p.Sections), func(s *section) bool { return s.Check == "" })
}

// section is a heading, its rows, and the count that filters by it.
type section struct {
	ID string
	heading
	// Count includes the people who are listed under an earlier heading.
	Count int
	Rows  []pageRow
}

// Elsewhere counts the section's people who are listed under an earlier heading.
func (s *section) Elsewhere() int { return s.Count - len(s.Rows) }

// Tables splits the rows, so that a browser need lay out only those in view.
func (s *section) Tables() [][]pageRow { return slices.Collect(slices.Chunk(s.Rows, 200)) }

func newSections() []*section {
	of := func(k kind) *section { return &section{ID: looks[k].label, heading: looks[k].heading} }
	return []*section{
		of(kindRemove), of(kindSuspend), of(kindTransfer), of(kindAdmin), of(kindAddress),
		{ID: "invalid", heading: heading{"danger", "Rows to correct", "Nothing is done for these rows until you correct them, or IT settles them.", "Can you correct them in the spreadsheet?"}},
		{ID: "missing", heading: heading{"caution", "Leavers with no account", "No account was found. If the address is mistyped, the leaver keeps access.", "Is each address spelled right?"}},
		{ID: "excepted", heading: heading{"caution", "Leavers with an exception", "These people have left, or are not in the spreadsheet. IT has set an exception for each.", "Is each exception agreed, and still needed?"}},
		{ID: "waiting", heading: heading{"quiet", "Removals that are due later", "These leavers are locked out already. A later plan removes them.", ""}},
		of(kindRecover), of(kindUnsuspend), of(kindCreateGroup), of(kindAdd), of(kindUpdate),
		{ID: "skipped", heading: heading{"quiet", "Skipped", "Nothing is done for these rows. Each one says why.", ""}},
		{ID: "gone", heading: heading{"quiet", "Leavers who are already gone", "Their account was removed, or they left over 90 days ago and no account is like theirs. There is nothing to do.", ""}},
		{ID: "warning", heading: heading{"caution", "Warnings", "These do not stop any change, but please read them.", ""}},
	}
}

func pageOf(p *plan.Plan) page {
	sum := p.Summary()
	result := page{
		Header: &p.Header, Origin: origin(p.Source), LicenseChange: licenseChange(p.Licenses), Exceptions: exceptionsInForce(&p.Header),
		Approvable: sum.Steps > 0 && len(p.Refusals) == 0, NoChanges: summaryText(sum), Unchanged: sum.Unchanged,
		Consequences: consequences(p), Chart: chartOf(p.GroupSizes), ForIT: notesForIT(p),
	}
	anchors := map[*plan.Entry]string{}
	for _, r := range p.Risks {
		result.Risks = append(result.Risks, pageRiskOf(p, r, anchors))
	}
	result.Sections = sectionsOf(p, anchors)
	for _, s := range result.Sections {
		if s.ID == "missing" || s.ID == "gone" {
			result.Unchanged -= s.Count
		}
	}
	for _, r := range p.Refusals {
		result.Refusals = append(result.Refusals, forHR(r.Code, r.Message))
	}
	for _, note := range p.Notes {
		if !needsIT(note) {
			result.Notes = append(result.Notes, note)
		}
	}
	return result
}

func sectionsOf(p *plan.Plan, anchors map[*plan.Entry]string) []*section {
	sections, marks := newSections(), marksOf(p)
	file := func(row pageRow, tags []string) {
		row.Tags = strings.Join(tags, " ")
		listed := false
		for _, s := range sections {
			if !slices.Contains(tags, s.ID) {
				continue
			}
			s.Count++
			if !listed {
				s.Rows, listed = append(s.Rows, row), true
			}
		}
	}
	for i := range p.Entries {
		e := &p.Entries[i]
		tags := tagsOf(e, p.Source.AsOf)
		if tags == nil && (marks[e] != nil || anchors[e] != "") {
			tags = []string{"warning"}
		}
		if tags != nil {
			row := pageRowOf(e, p.Source.In(e.File))
			row.Anchor, row.Marks = anchors[e], marks[e]
			file(row, tags)
		}
	}
	for i, s := range p.GroupSteps {
		file(pageRow{Name: s.Group.Name, Remarks: []string{groupRemark(&p.GroupSteps[i])}}, []string{"group"})
	}
	for _, s := range sections {
		odd := slices.DeleteFunc(slices.Clone(s.Rows), func(r pageRow) bool { return !r.Odd() })
		s.Rows = slices.Concat(odd, slices.DeleteFunc(s.Rows, pageRow.Odd))
	}
	return slices.DeleteFunc(sections, func(s *section) bool { return s.Count == 0 })
}

// leftLongAgo reports whether a leaver without an account is ordinary former
// staff. HR's whole list has thousands, whose addresses nobody would check.
func leftLongAgo(e *plan.Entry, today plan.Date) bool {
	day, err := time.Parse(time.DateOnly, string(e.LastDay))
	return err == nil && len(e.Answers) == 0 && plan.DateOf(day.AddDate(0, 0, 90)) < today
}

// tagsOf names the sections that an entry counts in: none if it is as it should be.
func tagsOf(e *plan.Entry, today plan.Date) []string {
	var tags []string
	for _, k := range kindsOf(e) {
		tags = append(tags, looks[k].label)
	}
	because := func(code plan.Code) bool {
		return slices.ContainsFunc(e.Reasons, func(p plan.Problem) bool { return p.Code == code })
	}
	switch {
	case e.Outcome == plan.Invalid:
		tags = append(tags, "invalid")
	case because(plan.CodeNotOnTeam) && mayBeTypo(plan.CodeNotOnTeam, e.MemberID) && !leftLongAgo(e, today):
		tags = append(tags, "missing")
	case because(plan.CodeNotOnTeam):
		tags = append(tags, "gone")
	case e.Outcome == plan.Skipped && because(plan.CodeRemovalWaits):
		tags = append(tags, "waiting")
	case e.Outcome == plan.Skipped && because(plan.CodeException) && isLeaver(e):
	case e.Outcome == plan.Skipped:
		tags = append(tags, "skipped")
	}
	if len(leaverExceptions(e)) > 0 {
		tags = append(tags, "excepted")
	}
	unexplained := len(e.Reasons) > 0 && e.Outcome != plan.Invalid && e.Outcome != plan.Skipped && !because(plan.CodeNotOnTeam)
	if unexplained || len(warningsToList(e)) > 0 {
		tags = append(tags, "warning")
	}
	return tags
}

type pageRisk struct {
	riskLook
	// Headline is the start of the message, and Rest what follows.
	Tone, Headline, Rest string
	Cases                []pageCase
	// More counts the cases that are not named here.
	More int
}

// pageCase is a name that links to its row, and the rest of the line.
type pageCase struct{ Anchor, Name, Rest string }

// pageRiskOf adds the rows that the risk links to to anchors.
func pageRiskOf(p *plan.Plan, r plan.Risk, anchors map[*plan.Entry]string) pageRisk {
	message := forHR("", r.Message)
	risk := pageRisk{riskLook: riskLooks[r.Kind], Tone: "caution", Headline: message}
	if rest, found := strings.CutPrefix(message, r.Headline); found && r.Headline != "" {
		risk.Headline, risk.Rest = r.Headline, rest
	}
	if r.Kind == plan.RiskMayHaveAccess || r.Remedy != "" {
		risk.Tone = "danger"
	}
	if r.Remedy != "" {
		risk.Ask = "That is over a limit that IT has set, so these changes will not be made."
	}
	for _, c := range tellingCases(r, casesOf(p, r), false) {
		anchors[c.entry] = "entry-" + strconv.Itoa(c.Entry)
		if needsIT(c.Detail) {
			c.Detail = withoutFlags(c.Detail)
		}
		name := cmp.Or(c.entry.Person(), c.who())
		risk.Cases = append(risk.Cases, pageCase{anchors[c.entry], name, strings.TrimPrefix(c.String(), name)})
	}
	risk.More = len(r.Cases) - len(risk.Cases)
	return risk
}

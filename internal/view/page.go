package view

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"github.com/rosterbox/rosterbox/plan"
)

// page is what the HTML template shows.
type page struct {
	*plan.Header
	Origin, LicenseChange string
	// NoChanges is the summary of a plan without steps.
	NoChanges string
	Unchanged int
	// Sections are those with a count, in reading order.
	Sections []*section
}

// section is a heading, its rows, and the count that filters by it.
type section struct {
	ID, Title, Explanation, Tone string
	// Count includes the people who are listed under an earlier heading.
	Count int
	Rows  []pageRow
}

// Elsewhere counts the section's people who are listed under an earlier heading.
func (s *section) Elsewhere() int { return s.Count - len(s.Rows) }

// Tables splits the rows, so that a browser need lay out only those in view.
func (s *section) Tables() [][]pageRow { return slices.Collect(slices.Chunk(s.Rows, 200)) }

// pageRow is one person or group. Each appears once, with all its changes.
type pageRow struct {
	// Tags holds the IDs of every section that the row counts in.
	Tags             string
	Row, Name, Email string
	Changes          []pageChange
	Remarks          []string
	Problems         []pageProblem
}

type pageChange struct{ Label, From, To string }

type pageProblem struct{ Column, Message string }

func newSections() []*section {
	return []*section{
		{ID: "remove", Tone: "danger", Title: "Removals", Explanation: "These people are taken off the team."},
		{ID: "suspend", Tone: "danger", Title: "Suspensions", Explanation: "These people can no longer sign in. They keep their files and their licence."},
		{ID: "admin", Tone: "power", Title: "Admin grants", Explanation: "These people get rights over the team."},
		{ID: "address", Tone: "power", Title: "Address changes", Explanation: "Whoever reads mail at the new address gets the account."},
		{ID: "invalid", Tone: "danger", Title: "Invalid rows", Explanation: "Nothing is done for these rows until they are corrected."},
		{ID: "missing", Tone: "caution", Title: "Leavers not on the team", Explanation: "No account was found. If the address is mistyped, the leaver keeps access."},
		{ID: "recover", Tone: "caution", Title: "Recovered accounts", Explanation: "These people were removed, and get their account back."},
		{ID: "unsuspend", Tone: "caution", Title: "Suspensions lifted", Explanation: "These people can sign in again."},
		{ID: "group", Tone: "calm", Title: "Groups", Explanation: "These groups are created or deleted."},
		{ID: "add", Tone: "good", Title: "New members", Explanation: "These people are invited. Each takes a licence."},
		{ID: "update", Tone: "calm", Title: "Other updates", Explanation: "Names, IDs, groups, and admin rights taken away."},
		{ID: "skipped", Tone: "quiet", Title: "Skipped", Explanation: "Nothing is done for these, for the reason given."},
		{ID: "warning", Tone: "caution", Title: "Warnings", Explanation: "These stop nothing, but are worth a look."},
	}
}

func pageOf(p *plan.Plan) page {
	sum, sections := p.Summary(), newSections()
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
		if tags := tagsOf(&p.Entries[i]); tags != nil {
			file(pageRowOf(&p.Entries[i], p.Source), tags)
		}
	}
	for i, s := range p.GroupSteps {
		file(pageRow{Name: s.Group.Name, Remarks: []string{describeGroup(&p.GroupSteps[i])}}, []string{"group"})
	}
	result := page{
		Header: &p.Header, Origin: origin(p.Source),
		LicenseChange: licenseChange(p.Licenses), Unchanged: sum.Unchanged,
		Sections: slices.DeleteFunc(sections, func(s *section) bool { return s.Count == 0 }),
	}
	if sum.Steps == 0 {
		result.NoChanges = summaryText(sum)
	}
	return result
}

// tagsOf names the sections that an entry counts in: none if it is as it should be.
func tagsOf(e *plan.Entry) []string {
	var tags []string
	for _, k := range kindsOf(e) {
		tags = append(tags, k.look().label)
	}
	switch {
	case e.Outcome == plan.Invalid:
		tags = append(tags, "invalid")
	case slices.ContainsFunc(e.Reasons, func(p plan.Problem) bool { return p.Code == plan.CodeNotOnTeam }):
		tags = append(tags, "missing")
	case e.Outcome == plan.Skipped:
		tags = append(tags, "skipped")
	case len(e.Reasons) > 0:
		return append(tags, "warning")
	}
	if len(e.Warnings) > 0 {
		tags = append(tags, "warning")
	}
	return tags
}

func pageRowOf(e *plan.Entry, source plan.Source) pageRow {
	row := pageRow{Name: e.Person(), Email: cmp.Or(e.Email, e.MemberID), Changes: pageChanges(e)}
	if e.Row != 0 {
		row.Row = strconv.Itoa(e.Row)
	}
	for i := range e.Steps {
		switch s := &e.Steps[i]; {
		case s.Kind == plan.StepRemove || s.Kind == plan.StepSuspend:
			row.Remarks = append(row.Remarks, strings.TrimPrefix(s.Describe(e), "suspended · "))
		case s.Kind == plan.StepAdd && !s.Welcome:
			row.Remarks = append(row.Remarks, "no welcome email")
		}
	}
	if slices.ContainsFunc(e.Steps, func(s plan.Step) bool { return s.IfRestored }) {
		row.Remarks = append(row.Remarks, "loses any other group or ownership that comes back")
	}
	if e.Row == 0 && !source.Undo {
		row.Remarks = append(row.Remarks, "not in the roster")
	}
	for _, p := range slices.Concat(e.Reasons, e.Warnings) {
		row.Problems = append(row.Problems, pageProblem{cmp.Or(source.Headers[p.Field], string(p.Field)), p.Message})
	}
	return row
}

// pageChanges words an entry's changes for someone who has never seen a
// canonical column, with like changes to groups on one line.
func pageChanges(e *plan.Entry) []pageChange {
	var list []pageChange
	adding := e.Step(plan.StepAdd) != nil
	for _, c := range changesOf(e) {
		label := c.label()
		switch {
		case c.Field == plan.FieldGroups || c.Field == plan.FieldOwnsGroups:
			name := cmp.Or(c.To, c.From)
			if i := slices.IndexFunc(list, func(p pageChange) bool { return p.Label == label }); i >= 0 {
				list[i].To += "; " + name
			} else {
				list = append(list, pageChange{Label: label, To: name})
			}
		case !adding || c.Field == plan.FieldAdminRole:
			list = append(list, pageChange{label, cmp.Or(c.From, "(blank)"), cmp.Or(c.To, "(blank)")})
		case c.Field == plan.FieldStatus:
			list = append(list, pageChange{label, "not on the team", c.To})
		case c.Field == plan.FieldExternalID || (e.SplitName && c.Field != plan.FieldEmail):
			// A new member's address and name are beside the changes already.
			list = append(list, pageChange{Label: label, To: c.To})
		}
	}
	return list
}

func (c change) label() string {
	switch c.Field {
	case plan.FieldGroups:
		if c.To == "" {
			return "Leaves"
		}
		return "Joins"
	case plan.FieldOwnsGroups:
		if c.To == "" {
			return "Stops owning"
		}
		return "Owns"
	case plan.FieldEmail:
		return "Address"
	case plan.FieldExternalID:
		return "External ID"
	case plan.FieldGivenName:
		return "Given name"
	case plan.FieldSurname:
		return "Surname"
	case plan.FieldAdminRole:
		return "Role"
	case plan.FieldStatus:
		return "Status"
	}
	return string(c.Field)
}

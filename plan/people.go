package plan

import (
	"cmp"
	"slices"
	"strings"

	"github.com/rosterbox/rosterbox/plan/internal/match"
	"github.com/rosterbox/rosterbox/plan/internal/names"
)

// joinContinuations gives a person the groups of the rows below theirs that
// name no more than a group, as a report with a line for each membership has.
func (b *builder) joinContinuations(file []draft) {
	// Where such a row comes before any person, they are headings over the people below.
	first := slices.IndexFunc(file, func(d draft) bool { return d.row.identifies() || d.row.Groups != "" })
	if first >= 0 && b.continues(&file[first], &Row{}, file[first].Row-1) {
		return
	}
	for i := 0; i < len(file); i++ {
		head := &file[i]
		var rest []*draft
		for ; head.row.identifies() && i+1 < len(file) && b.continues(&file[i+1], head.row, file[i].Row); i++ {
			next := &file[i+1]
			if next.continues = true; next.open() {
				rest = append(rest, next)
			}
		}
		head.merge(rest)
	}
}

// byFile splits the rows into those of each of the roster's files.
func (b *builder) byFile() (files [][]draft) {
	for start, i := 0, 1; i <= len(b.drafts); i++ {
		if i == len(b.drafts) || b.drafts[i].File != b.drafts[start].File {
			files, start = append(files, b.drafts[start:i]), i
		}
	}
	return files
}

func (x *index) continues(d *draft, head *Row, above int) bool {
	r := d.row
	if d.Row != above+1 || r.identifies() || len(r.Problems) > 0 || r.Skip == CodeNotAPerson || r.Groups+r.OwnsGroups == "" {
		return false
	}
	if r.GivenName+r.Surname == "" {
		return r.differingCell(&Row{}, false) == ""
	}
	// A leaver's row may be a namesake's, whose address is blank.
	return r.differingCell(head, true) == "" && (!d.status.leaving() || len(x.accounts.Named(r.name())) < 2)
}

// mergeRepeats merges a person's rows for one employment into the one that speaks
// for them, or rejects them all if they disagree.
func (b *builder) mergeRepeats() {
	repeats := map[*draft][]*draft{}
	for i := range b.drafts {
		if d := &b.drafts[i]; d.verdict.Role == match.Repeat && d.row.Skip == "" {
			repeats[b.leadOf(d)] = append(repeats[b.leadOf(d)], d)
		}
	}
	for lead, others := range repeats {
		at := slices.IndexFunc(others, func(d *draft) bool { return disagreement(lead, d) != "" })
		if at < 0 {
			lead.merge(others)
			continue
		}
		field := disagreement(lead, others[at])
		lead.reject(disagrees(others[at], field))
		for _, d := range others {
			d.reject(disagrees(lead, cmp.Or(disagreement(lead, d), field)))
		}
	}
}

func disagrees(other *draft, field Field) Problem {
	return problemf(field, codeRowConflict, "%s is for the same person, but the rows disagree in the column %s. If they are two employments, export the start dates too. If one of them should not count, leave it out with --where.", capitalised(other.ref()), field)
}

// leadOf returns the row that speaks for a row's person.
func (b *builder) leadOf(d *draft) *draft {
	if d.verdict.Role == match.Speaks {
		return d
	}
	return &b.drafts[d.verdict.Lead]
}

// disagreement returns the first column, groups aside, in which two of a
// person's rows disagree.
func disagreement(lead, d *draft) Field {
	a, b := lead.row, d.row
	contradict := func(one, other string) bool { return one != "" && other != "" && !strings.EqualFold(one, other) }
	switch {
	case contradict(a.MemberID, b.MemberID):
		return FieldMemberID
	case match.CompareIDs(a.ExternalID, b.ExternalID) == names.Differs:
		return FieldExternalID
	case contradict(a.Email, b.Email):
		return FieldEmail
	case !strings.EqualFold(a.NewEmail, b.NewEmail):
		return FieldNewEmail
	case lead.status.leaving() != d.status.leaving():
		return FieldStatus
	case lead.open() != d.open():
		return cmp.Or(slices.Concat(lead.Reasons, d.Reasons)[0].Field, FieldEmail)
	case b.Groups+b.OwnsGroups != "" && b.differingCell(&Row{}, false) == "":
		return ""
	}
	return b.differingCell(a, false)
}

type cell struct {
	field Field
	text  string
}

// askingCells returns the cells that ask for something, groups aside.
func (r *Row) askingCells() [10]cell {
	return [...]cell{
		{FieldStatus, string(r.Status)}, {FieldGivenName, r.GivenName}, {FieldSurname, r.Surname}, {FieldAdminRole, r.AdminRole},
		{FieldTransferTo, r.TransferTo}, {FieldKeepAccount, string(r.KeepAccount)}, {FieldWipe, string(r.Wipe)},
		{FieldWelcomeEmail, string(r.WelcomeEmail)}, {FieldStartDate, string(r.StartDate)}, {FieldEndDate, string(r.EndDate)},
	}
}

// differingCell returns the first of those columns in which the row is unlike
// another. If blankIsSame, its blank cells are like any.
func (r *Row) differingCell(other *Row, blankIsSame bool) Field {
	theirs := other.askingCells()
	for i, ours := range r.askingCells() {
		if !strings.EqualFold(ours.text, theirs[i].text) && (ours.text != "" || !blankIsSame) {
			return ours.field
		}
	}
	return ""
}

// merge gives the row the groups and keys of its person's other rows, and skips those.
func (d *draft) merge(others []*draft) {
	if len(others) == 0 {
		return
	}
	merged := *d.row
	groups, owned := []string{merged.Groups}, []string{merged.OwnsGroups}
	for _, other := range others {
		r := other.row
		merged.Email, merged.ExternalID, merged.MemberID = cmp.Or(merged.Email, r.Email), cmp.Or(merged.ExternalID, r.ExternalID), cmp.Or(merged.MemberID, r.MemberID)
		if r.Groups == d.row.Groups && r.OwnsGroups == d.row.OwnsGroups {
			other.skip(problemf("", codeDuplicateRow, "The row repeats %s.", d.ref()))
			continue
		}
		groups, owned = append(groups, r.Groups), append(owned, r.OwnsGroups)
		other.skip(problemf("", codeDuplicateRow, "The row's groups are merged into %s, which is for the same person.", d.ref()))
	}
	merged.Groups, merged.OwnsGroups = strings.Join(groups, ";"), strings.Join(owned, ";")
	d.row, d.Email = merged.withoutEmptyLists(), strings.ToLower(merged.Email)
}

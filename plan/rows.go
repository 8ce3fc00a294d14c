package plan

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/rosterbox/rosterbox/plan/internal/match"
)

// draft is a row on its way to becoming an entry. The entry's outcome stays
// blank until some rule settles it.
type draft struct {
	*Entry
	row *Row
	// status is what the row asks for once flags and dates have had their say,
	// and left says that this makes its person a leaver today.
	status Status
	left   bool
	// continues marks a row that only adds groups to the person above it.
	continues bool

	// verdict says who the row is about. member is the account that the row may be applied to.
	verdict *match.Verdict
	member  *Member
}

func (d *draft) open() bool { return d.Outcome == "" }

// reject makes the row invalid, unless it is left out anyway.
func (d *draft) reject(problems ...Problem) {
	if len(problems) > 0 && d.Outcome != Skipped {
		d.settle(Invalid, problems...)
	}
}

// skip leaves the row out for one reason, whatever else is wrong with it.
func (d *draft) skip(why Problem) {
	d.Reasons = nil
	d.settle(Skipped, why)
}

// speaks reports whether the row says something of its own about a person: it
// is not a totals line, a repeat, or the groups of the row above.
func (d *draft) speaks() bool {
	return d.row.Skip != CodeNotAPerson && !d.continues && !d.has(codeDuplicateRow)
}

// has reports whether one of the entry's reasons has a code.
func (e *Entry) has(code Code) bool {
	return slices.ContainsFunc(e.Reasons, func(p Problem) bool { return p.Code == code })
}

// ref names the row in another row's message.
func (d *draft) ref() string {
	if d.File != "" {
		return fmt.Sprintf("row %d of %s", d.Row, d.File)
	}
	return fmt.Sprintf("row %d", d.Row)
}

func (d *draft) warn(field Field, code Code, format string, args ...any) {
	d.Warnings = append(d.Warnings, problemf(field, code, format, args...))
}

// readRows is the first stage: it makes a draft of each row, and settles the rows
// that are only listed or have unreadable cells.
func (b *builder) readRows(rows []Row) {
	b.entries, b.drafts = make([]Entry, len(rows)), make([]draft, len(rows))
	for i := range rows {
		r := rows[i].withoutEmptyLists()
		b.entries[i] = Entry{Row: r.Number, File: r.File, Email: strings.ToLower(r.Email), MemberID: r.MemberID}
		d := &b.drafts[i]
		*d = draft{Entry: &b.entries[i], row: r, status: r.wantedStatus(b.opts)}
		if d.status.leaving() && !d.hired(b.opts.AsOf) {
			d.LastDay = r.lastDay()
			d.left = d.LastDay == "" || r.ended(b.opts.AsOf)
		}
		switch r.Skip {
		case "":
			d.reject(b.problemsThatCount(d)...)
		case CodeHiddenRow:
			d.skip(problemf("", r.Skip, "The row is hidden or crossed out in the sheet. To apply it, pass --hidden-rows include."))
		case CodeFiltered:
			d.skip(problemf("", r.Skip, "The row is left out by --where, or by a --status-map to skip."))
		default:
			d.skip(problemf("", r.Skip, "The row is a totals line or a repeated header, not a person."))
		}
	}
}

// withoutEmptyLists takes a groups cell of only separators for blank. It takes
// the word none to empty someone's groups.
func (r *Row) withoutEmptyLists() *Row {
	empty := func(cell string) bool { return cell != "" && strings.Trim(cell, groupSeparators) == "" }
	if !empty(r.Groups) && !empty(r.OwnsGroups) {
		return r
	}
	tidied := *r
	for _, cell := range []*string{&tidied.Groups, &tidied.OwnsGroups} {
		if empty(*cell) {
			*cell = ""
		}
	}
	return &tidied
}

// hired reports whether the row is inactive only because its person has yet to start.
func (d *draft) hired(today Date) bool {
	return d.row.Status == Suspended && d.row.StartDate > today && (d.row.EndDate == "" || d.row.EndDate >= today)
}

// problemsThatCount leaves out the unreadable cells that the row does not use,
// and the garbled ones that only repeat what the team has, as an export does.
func (x *index) problemsThatCount(d *draft) []Problem {
	return slices.DeleteFunc(slices.Clone(d.row.Problems), func(p Problem) bool {
		if m := x.anyMatch(d.row); p.Garbled != "" && m != nil && m.field(p.Field) != nil && legible(p.Garbled) == legible(*m.field(p.Field)) {
			return true
		}
		return d.status == Removed && p.Field.ignoredByRemoval()
	})
}

// anonymous reports whether a row has no address and no ID, not even one that
// could not be read.
func (r *Row) anonymous() bool { return !r.identifies() && !r.keyUnreadable() }

func (r *Row) keyUnreadable() bool {
	return slices.ContainsFunc(r.Problems, func(p Problem) bool { return p.Field.identifies() || p.Field == "" })
}

func (f Field) identifies() bool {
	return f == FieldEmail || f == FieldExternalID || f == FieldMemberID
}

func (f Field) ignoredByRemoval() bool {
	return slices.Contains([]Field{FieldGivenName, FieldSurname, FieldAdminRole, FieldGroups, FieldOwnsGroups, FieldWelcomeEmail}, f)
}

func (r *Row) statusUnreadable() bool {
	return slices.ContainsFunc(r.Problems, func(p Problem) bool { return p.Field == FieldStatus })
}

func (r *Row) wantedStatus(opts Options) Status {
	if r.statusUnreadable() {
		return ""
	}
	status := cmp.Or(r.Status, opts.Status)
	switch {
	case status == Invited:
		return Active
	case status == "" && r.ended(opts.AsOf):
		return Removed
	}
	return status
}

// lastDay is the end date, unless it is from before a rehire.
func (r *Row) lastDay() Date {
	if r.EndDate < r.StartDate {
		return ""
	}
	return r.EndDate
}

func (r *Row) ended(today Date) bool { return r.lastDay() != "" && r.lastDay() < today }

// profile is the person as the row would have them.
func (r *Row) profile() Profile {
	return Profile{Email: strings.ToLower(r.finalEmail()), ExternalID: r.ExternalID, GivenName: r.GivenName, Surname: r.Surname}
}

// addressField is the column of the address that the person should end up with.
func (r *Row) addressField() Field {
	if r.NewEmail != "" {
		return FieldNewEmail
	}
	return FieldEmail
}

// label starts a sentence about a row that has no address.
func (r *Row) label() string {
	if name := r.profile().Name(); name != "" {
		return fmt.Sprintf("%q", name)
	}
	return "This row"
}

package plan

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
)

// wish is a row on its way through the stages to becoming an entry. The entry's
// outcome stays blank until some rule settles it.
type wish struct {
	*Entry
	row *Row
	// status is what the row asks for once flags and dates have had their say,
	// and left says that this makes its person a leaver today.
	status Status
	left   bool

	// lead is the row that speaks for this row's person, if that is another.
	lead *wish
	// between marks the last employment of someone whose next one is still far off, or unsure.
	between bool
	// heir is the account of an earlier employment, which this one takes over.
	heir *Member

	// member is who the row is about, beyond doubt, and evidence what shows it.
	member   *Member
	evidence evidence
	// doubted says that the row reaches a member, but may be about someone else.
	doubted bool
	// near holds the members whom a row that matches nobody may mean.
	near []*Member
}

func (w *wish) open() bool { return w.Outcome == "" }

// reject makes the row invalid, unless it is left out anyway.
func (w *wish) reject(problems ...Problem) {
	if len(problems) > 0 && w.Outcome != Skipped {
		w.settle(Invalid, problems...)
	}
}

// skip leaves the row out for one reason, whatever else is wrong with it.
func (w *wish) skip(why Problem) {
	w.Reasons = nil
	w.settle(Skipped, why)
}

func (w *wish) warn(field Field, code Code, format string, args ...any) {
	w.Warnings = append(w.Warnings, problemf(field, code, format, args...))
}

// readRows is the first stage: it makes a wish of each row, and settles the rows
// that are only listed or have unreadable cells.
func (b *builder) readRows(rows []Row) {
	b.entries, b.wishes = make([]Entry, len(rows)), make([]wish, len(rows))
	for i := range rows {
		r := rows[i].withoutEmptyLists()
		b.entries[i] = Entry{Row: r.Number, File: r.File, Email: strings.ToLower(r.Email), MemberID: r.MemberID}
		w := &b.wishes[i]
		*w = wish{Entry: &b.entries[i], row: r, status: r.wantedStatus(b.opts)}
		if w.status.leaving() && !w.hired(b.opts.AsOf) {
			w.LastDay = r.lastDay()
			w.left = w.LastDay == "" || r.ended(b.opts.AsOf)
		}
		switch r.Skip {
		case "":
			w.reject(b.problemsThatCount(w)...)
		case CodeHiddenRow:
			w.skip(problemf("", r.Skip, "The row is hidden or crossed out in the sheet. To apply it, pass --hidden-rows include."))
		case CodeFiltered:
			w.skip(problemf("", r.Skip, "The row is left out on purpose. That comes from --where, or a --status-map to skip."))
		default:
			w.skip(problemf("", r.Skip, "The row is a totals line or a repeated header, not a person."))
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
func (w *wish) hired(today Date) bool {
	return w.row.Status == Suspended && w.row.StartDate > today && (w.row.EndDate == "" || w.row.EndDate >= today)
}

// problemsThatCount leaves out the unreadable cells that the row does not use,
// and the garbled ones that only repeat what the team has, as an export does.
func (x *index) problemsThatCount(w *wish) []Problem {
	return slices.DeleteFunc(slices.Clone(w.row.Problems), func(p Problem) bool {
		if m := x.anyMatch(w.row); p.Garbled != "" && m != nil && m.field(p.Field) != nil && legible(p.Garbled) == legible(*m.field(p.Field)) {
			return true
		}
		return w.status == Removed && p.Field.ignoredByRemoval()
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

// label starts a sentence about a row that has no address.
func (r *Row) label() string {
	if name := r.profile().Name(); name != "" {
		return fmt.Sprintf("%q", name)
	}
	return "This row"
}

package plan

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
)

// wish is a row on its way to becoming an entry. The entry's outcome stays
// blank until some rule settles it.
type wish struct {
	*Entry
	row *Row
	// status is what the row asks for once flags and dates have had their say.
	status Status
	member *Member
}

func (w *wish) open() bool { return w.Outcome == "" }

func (w *wish) reject(problems ...Problem) {
	if len(problems) > 0 {
		w.settle(Invalid, problems...)
	}
}

// readWishes makes a wish of each row, and settles what needs no matching: rows
// that are only listed, unreadable cells, and rows that repeat a person.
func (x *index) readWishes(roster *Roster, opts Options) ([]wish, []Entry) {
	entries := make([]Entry, len(roster.Rows))
	wishes := make([]wish, len(roster.Rows))
	for i := range roster.Rows {
		r := &roster.Rows[i]
		entries[i] = Entry{Row: r.Number, Email: strings.ToLower(r.Email), MemberID: r.MemberID}
		wishes[i] = wish{Entry: &entries[i], row: r, status: r.wantedStatus(opts)}
		wishes[i].read(x.problemsThatCount(&wishes[i]), opts)
	}
	x.findRepeats(wishes)
	return wishes, entries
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

func (w *wish) read(problems []Problem, opts Options) {
	r := w.row
	switch {
	case r.Skip == CodeHiddenRow:
		w.settle(Skipped, problemf("", r.Skip, "The row is hidden in the sheet. To apply it, pass --hidden-rows include."))
	case r.Skip != "":
		w.settle(Skipped, problemf("", r.Skip, "The row is a totals line or a repeated header, not a person."))
	case r.identifies() || slices.ContainsFunc(problems, func(p Problem) bool { return p.Field.identifies() || p.Field == "" }):
		w.reject(problems...)
	case w.status.leaving():
		w.reject(problemf(FieldEmail, codeNoIdentifier, "%s is a leaver without an address or an ID, so their access cannot be ended. Fill one in, or delete the row.", r.label()))
	default:
		w.settle(Skipped, problemf("", codeNoIdentifier, "%s has no address and no ID. If they should have an account, fill in the address.", r.label()))
	}
	if w.open() && w.status == Active && r.ended(opts.AsOf) {
		w.Warnings = append(w.Warnings, problemf(FieldEndDate, codeEndDatePassed, "The end date %s has passed, but the status says active, so the person is not removed.", r.EndDate))
	}
}

func (f Field) identifies() bool {
	return f == FieldEmail || f == FieldExternalID || f == FieldMemberID
}

func (f Field) ignoredByRemoval() bool {
	return slices.Contains([]Field{FieldGivenName, FieldSurname, FieldAdminRole, FieldGroups, FieldOwnsGroups, FieldWelcomeEmail}, f)
}

func (r *Row) wantedStatus(opts Options) Status {
	if slices.ContainsFunc(r.Problems, func(p Problem) bool { return p.Field == FieldStatus }) {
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

// Check finds what is wrong with a roster without looking at a team. It
// returns an entry for each row: Invalid, Skipped, or else Unchanged.
//
// [Build] is the judge of a row: it finds more, and it accepts a value that
// Check rejects if the team already has it.
func Check(roster *Roster, opts Options) ([]Entry, error) {
	if err := opts.validateFor(roster); err != nil {
		return nil, err
	}
	wishes, entries := newIndex(&Team{}).readWishes(roster, opts)
	for i := range wishes {
		w := &wishes[i]
		if w.Outcome == Skipped {
			continue
		}
		r := w.row
		w.reject(slices.Concat(checkValue(FieldEmail, r.Email), checkValue(FieldExternalID, r.ExternalID))...)
		if w.status == Removed {
			w.reject(r.checkKeepAccount()...)
		} else {
			w.reject(slices.Concat(checkValue(FieldNewEmail, r.NewEmail), checkValue(FieldGivenName, r.GivenName), checkValue(FieldSurname, r.Surname))...)
		}
		w.Outcome = cmp.Or(w.Outcome, Unchanged)
	}
	return entries, nil
}

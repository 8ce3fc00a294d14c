package plan

import (
	"cmp"
	"slices"
)

// Check finds what is wrong with a roster without looking at a team. It
// returns an entry for each row: Invalid, Skipped, or else Unchanged.
//
// [Build] is the judge of a row: it finds more, and it accepts a value that
// Check rejects if the team already has it.
func Check(roster *Roster, opts Options) ([]Entry, error) {
	b, err := identify(roster, &Team{}, opts)
	if err != nil {
		return nil, err
	}
	for i := range b.wishes {
		w := &b.wishes[i]
		if r := w.row; w.status == Removed {
			w.reject(r.checkKeepAccount()...)
		} else {
			w.reject(slices.Concat(checkValue(FieldNewEmail, r.NewEmail), checkValue(FieldGivenName, r.GivenName), checkValue(FieldSurname, r.Surname))...)
		}
		w.Outcome = cmp.Or(w.Outcome, Unchanged)
		w.nameEntry()
	}
	return b.entries, nil
}

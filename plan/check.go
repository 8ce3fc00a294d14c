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
	b, err := identify(roster, &Team{}, opts, false)
	if err != nil {
		return nil, err
	}
	for i := range b.drafts {
		d := &b.drafts[i]
		if r := d.row; d.status == Removed {
			d.reject(r.checkKeepAccount()...)
		} else {
			d.reject(slices.Concat(checkValue(FieldNewEmail, r.NewEmail), checkValue(FieldGivenName, r.GivenName), checkValue(FieldSurname, r.Surname))...)
		}
		if d.open() {
			b.warnOfPassedEndDate(d)
			d.warnOfCellsForRemoval()
		}
		d.Outcome = cmp.Or(d.Outcome, Unchanged)
	}
	b.finishEntries()
	return b.entries, nil
}

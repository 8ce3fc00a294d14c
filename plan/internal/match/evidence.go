package match

import (
	"strings"

	"github.com/rosterbox/rosterbox/plan/internal/names"
)

const silent, agrees, differs = names.Silent, names.Agrees, names.Differs

// Evidence is how a row compares with an account.
type Evidence struct {
	MemberID, ID, Address names.Agreement
	names.Comparison
	// Spelled says that the given names agree only as the row's own address has the account's.
	Spelled bool
	Time    Timing
}

// Timing is when an account began, beside a row's employment.
type Timing uint8

const (
	// TimeUnknown is for a row or an account without the dates.
	TimeUnknown Timing = iota
	// TimeFits is during the employment, or up to 90 days before it.
	TimeFits
	// TimeEarlier is longer before it.
	TimeEarlier
	// TimeImpossible is after a leaver's last day.
	TimeImpossible
)

// earlyDays is how long before their first day someone may get their account.
const earlyDays = 90

// daysToAccept is how long after their first day someone may accept their invitation.
const daysToAccept = 30

// Weigh compares a row with an account. The row's present and new address both count.
func Weigh(r *Row, a *Account) Evidence {
	e := Evidence{
		MemberID:   names.Weigh(r.MemberID, a.MemberID, r.MemberID == a.MemberID),
		ID:         CompareIDs(r.ID, a.ID),
		Address:    names.Weigh(r.Email, a.Email, r.Email == a.Email),
		Comparison: names.Compare(r.Name, a.Name),
	}
	if r.NewEmail != "" && r.NewEmail == a.Email {
		e.Address = agrees
	}
	// A late invitation that is plainly the leaver's was a mistake, to be withdrawn.
	invitedByMistake := a.State == Invited && !e.Differ() && (e.IDAgrees() || e.BothAgree())
	// An invitation that was open on the last day may have been accepted afterwards.
	soonAfterStart := r.Start != 0 && a.Began <= r.Start+daysToAccept
	acceptedLate := e.TwoKeys() && !e.Differ() && (soonAfterStart || r.JustLeft)
	switch {
	case a.Began == 0:
	case r.Leaver && r.End != 0 && a.Began > r.End:
		if !invitedByMistake && !acceptedLate {
			e.Time = TimeImpossible
		}
	case r.Start == 0:
	case a.Began+earlyDays < r.Start:
		e.Time = TimeEarlier
	default:
		e.Time = TimeFits
	}
	// An account from another time bears the name of an earlier or later holder of the address.
	otherTime := e.Time == TimeEarlier || e.Time == TimeImpossible
	if e.Given == differs && !otherTime && names.Spells(r.Email, names.Name{Given: a.Name.Given, Surname: r.Name.Surname}) {
		e.Given, e.Spelled = agrees, true
	}
	return e
}

// CompareIDs compares two external IDs, leading zeros aside.
func CompareIDs(a, b string) names.Agreement {
	return names.Weigh(a, b, a == b || Unpadded(a) == Unpadded(b))
}

// Unpadded is an ID as a spreadsheet leaves it after taking it for a number.
func Unpadded(id string) string {
	if bare := strings.TrimLeft(id, "0"); bare != "" || id == "" {
		return bare
	}
	return "0"
}

// IDAgrees reports whether the member ID or the external ID agrees.
func (e Evidence) IDAgrees() bool { return e.MemberID == agrees || e.ID == agrees }

// IDDiffers reports whether the member ID or the external ID differs.
func (e Evidence) IDDiffers() bool { return e.MemberID == differs || e.ID == differs }

// nothingDiffers reports whether no key and no name speaks against the match.
func (e Evidence) nothingDiffers() bool { return !e.IDDiffers() && e.Address != differs && !e.Differ() }

// TwoKeys reports whether the keys settle it: a member ID is never mistyped into another's.
func (e Evidence) TwoKeys() bool {
	return e.MemberID == agrees || (e.ID == agrees && e.Address == agrees)
}

// exactName reports whether the name agrees without any allowance for nicknames.
func (e Evidence) exactName() bool { return !e.Differ() && !e.Nickname && !e.Spelled }

func count(want names.Agreement, of ...names.Agreement) (n int) {
	for _, one := range of {
		if one == want {
			n++
		}
	}
	return n
}

package match

import "github.com/rosterbox/rosterbox/plan/internal/names"

// Day counts days from any fixed day long ago. 0 is unknown.
type Day int32

// Row is what a roster's row says of who a person is, and whether they stay.
// Addresses are in lower case.
type Row struct {
	MemberID, ID, Email, NewEmail string
	Name                          names.Name
	// SameAs is the account that the admin says is this row's.
	SameAs *Account
	// Start and End are the first and last day of the employment.
	Start, End Day
	// Leaver says that the row's status ends access, and Left that it does so by
	// today. Suspends says that it asks for no more than a suspension.
	Leaver, Left, Suspends bool
	// JustLeft says that the last day was too recent for a rehire to have followed it.
	JustLeft bool
	// Returns says that the row would let a locked-out person back in.
	Returns bool
	// CalledOff marks an employment that was ended before it began.
	CalledOff bool
	// FullName says that the name is from one cell, and so renames nobody.
	FullName bool
	// LeftOut marks a row that will not be applied. It takes part all the same.
	LeftOut bool
	// Ignored marks a line that is about nobody.
	Ignored bool
	// Cells counts the cells that ask for something. Of a person's rows for one
	// employment, the fullest speaks.
	Cells uint8
}

func (r *Row) hasKey() bool { return r.MemberID != "" || r.ID != "" || r.Email != "" }

// endsAccess reports whether the row asks for more of an end than the account has had.
func (r *Row) endsAccess(a *Account) bool { return r.Leaver && (!r.Suspends || a.State != Suspended) }

// State is an account's standing on the team.
type State uint8

// A Recoverable account still holds its address and ID. A Gone one holds nothing.
const (
	Active State = iota
	Invited
	Suspended
	Recoverable
	Gone
)

// Account is a member of the team, or a former one. Addresses are in lower case.
type Account struct {
	MemberID, ID, Email string
	Name                names.Name
	// Secondary holds the verified secondary addresses.
	Secondary []string
	// Ref is the account's place in the list that [NewTeam] was given.
	Ref int32
	// Began is the day on which the member joined, or else was invited.
	Began Day
	State State
}

// OnTeam reports whether there is an account, and it is not removed.
func (a *Account) OnTeam() bool { return a != nil && a.State < Recoverable }

// Options are what matching must know besides the rows and the team.
type Options struct {
	Today Day
	// ByAddress lets the address outrank a differing ID, for people who stay.
	ByAddress bool
	// SecondAccounts also looks for other accounts of the leavers who were found.
	SecondAccounts bool
	// NotSame and KeepsProfile say what the admin has said of a row, by its index,
	// and an account. Either may be nil.
	NotSame, KeepsProfile func(row int, a *Account) bool
}

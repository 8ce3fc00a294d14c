package match

// Verdict says who one row is about.
type Verdict struct {
	// Account is the account that the row reaches, or nil. A leaver's may be a removed one.
	Account *Account
	// Other is the second account that the rule, or the role EarlierHolder, is about.
	Other *Account
	// Candidates are the accounts on the team that the row may be about, but is not
	// matched with, the closest first. None has a sure row.
	Candidates []Candidate
	// Lead is the index of the row that speaks for the person: this one, unless
	// the role is Repeat or EarlierEmployment.
	Lead int32
	// Rival is the index of the row that the conflict, or the rule SharedAddress or BorrowedAddress, is about.
	Rival int32
	Evidence
	Certainty Certainty
	Rule      Rule
	Role      Role
	Conflict  Conflict
	// Rehired marks a row that has earlier employments, and LastEnded the newest
	// of those if they all have ended.
	Rehired, LastEnded bool
}

// Matched returns the account that the row may be applied to, or nil.
func (v *Verdict) Matched() *Account {
	if v.Certainty < Unconfirmed || v.Conflict == SameAccount {
		return nil
	}
	return v.Account
}

// Certainty is how sure it is that a row is about an account.
type Certainty uint8

const (
	// Nobody means that no account is the row's.
	Nobody Certainty = iota
	// Doubtful means that the row may be about someone else, and must not be applied.
	Doubtful
	// Unconfirmed means that the row may be applied, and someone should look at it.
	Unconfirmed
	// Likely means that nothing is odd but a new name.
	Likely
	// Sure means that the account is the row's, and nobody else's suspect.
	Sure
)

// Role is the part that a row plays among the others.
type Role uint8

const (
	// Speaks is the row that counts for its person.
	Speaks Role = iota
	// Repeat is another row for the same employment as its lead.
	Repeat
	// EarlierEmployment is a row of a person who has a later one.
	EarlierEmployment
	// EarlierHolder is a row of someone who has left, and whose address or ID is another person's now.
	EarlierHolder
)

// Conflict is a reason, in another row, not to apply a row.
type Conflict uint8

const (
	// NoConflict is the zero Conflict.
	NoConflict Conflict = iota
	// SharedID is an ID on the rows of two people.
	SharedID
	// SameAccount is an account that the rows of two people reach.
	SameAccount
	// Held is a leaver, while the rival may be theirs and says that they stay.
	Held
	// Holds is that rival, if it would otherwise be taken for another person's row.
	Holds
)

// Candidate is an account that a row may be about.
type Candidate struct {
	*Account
	Closeness
}

// Closeness is why an account is a row's candidate, the strongest reason first.
type Closeness uint8

const (
	// ByKey is an account that one of the row's IDs or addresses names.
	ByKey Closeness = iota
	// ByTypo is an address one typo away. For a row without an address, it is the name.
	ByTypo
	// ByName is a namesake at another address.
	ByName
	// ByLikeness is a weaker likeness of the addresses.
	ByLikeness
)

// Result is the verdicts on a roster.
type Result struct {
	// Verdicts has one for each row, in the rows' order.
	Verdicts []Verdict
	// Crossed holds the indexes of the rows that mix up two members, if there are
	// so many that a column is out of line.
	Crossed []int
}

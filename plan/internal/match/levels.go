package match

import "github.com/rosterbox/rosterbox/plan/internal/names"

// Rule names the level that decided a verdict.
type Rule uint8

// The rules, in the order of their levels. The last two are decided by the file as a whole.
const (
	NoRule Rule = iota
	Exception
	FormerAccount
	TwoAccounts
	BorrowedName
	LaterAccount
	LaterHolder
	PaddedID
	SecondaryAddress
	AlreadyMoved
	ShortForm
	TwoKeys
	OtherID
	AddressDecides
	ReusedAddress
	Namesake
	OneKey
	BorrowedAddress
	NewAddress
	KeyAndTime
	KeptProfile
	TwoDifferences
	ColleaguesName
	IDOnly
	NextHolder
	KeyOnly
	NewName
	SharedAddress
	OutOfLine
)

// level is one way in which a row can stand to an account that one of its keys names.
type level struct {
	name      string
	certainty Certainty
	applies   func(*pair) bool
}

// levels are tried in order, and the first that applies decides. docs/matching.md
// has this table in words, with an example for each.
func levels() []level {
	return []level{
		Exception:        {"exception", Sure, func(p *pair) bool { return p.key == byException }},
		FormerAccount:    {"former_account", Nobody, (*pair).fitsRemovedAccountBetter},
		TwoAccounts:      {"two_accounts", Doubtful, (*pair).namesSecondAccount},
		BorrowedName:     {"borrowed_name", Doubtful, (*pair).borrowsName},
		LaterAccount:     {"later_account", Doubtful, func(p *pair) bool { return p.beganTooLate() && (p.IDAgrees() || !p.Differ()) }},
		LaterHolder:      {"later_holder", Nobody, (*pair).beganTooLate},
		PaddedID:         {"padded_id", Doubtful, func(p *pair) bool { return p.key == byPaddedID }},
		SecondaryAddress: {"secondary_address", Doubtful, func(p *pair) bool { return p.key == bySecondary }},
		AlreadyMoved:     {"already_moved", Doubtful, (*pair).onlyNewAddressAgrees},
		ShortForm:        {"short_form", Unconfirmed, (*pair).inheritsUnderShortForm},
		TwoKeys:          {"two_keys", Sure, func(p *pair) bool { return p.TwoKeys() }},
		OtherID:          {"other_id", Doubtful, func(p *pair) bool { return p.IDDiffers() && !p.IDAgrees() }},
		AddressDecides:   {"address_decides", Doubtful, func(p *pair) bool { return p.ByAddress && p.key == byID && p.Address == differs }},
		ReusedAddress:    {"reused_address", Doubtful, (*pair).mayBeEarlierHolder},
		Namesake:         {"namesake", Unconfirmed, (*pair).mayBeNamesake},
		OneKey:           {"one_key", Sure, func(p *pair) bool { return p.nothingDiffers() }},
		BorrowedAddress:  {"borrowed_address", Doubtful, (*pair).borrowsAddress},
		NewAddress:       {"new_address", Sure, (*pair).hasNewAddress},
		KeyAndTime:       {"key_and_time", Sure, (*pair).fitsByTime},
		KeptProfile:      {"kept_profile", Sure, (*pair).keepsProfile},
		TwoDifferences:   {"two_differences", Doubtful, (*pair).changesAccessAgainstTwoDifferences},
		ColleaguesName:   {"colleagues_name", Doubtful, func(p *pair) bool { return p.BothDiffer() && !p.IDAgrees() && len(p.Named(p.row.Name)) > 0 }},
		IDOnly:           {"id_only", Doubtful, (*pair).movesWithoutGivenName},
		NextHolder:       {"next_holder", Unconfirmed, (*pair).mayBeNextHolder},
		KeyOnly:          {"key_only", Unconfirmed, func(p *pair) bool { return p.row.Leaver }},
		NewName:          {"new_name", Likely, func(*pair) bool { return true }},
		SharedAddress:    {name: "shared_address", certainty: Unconfirmed},
		OutOfLine:        {name: "out_of_line", certainty: Doubtful},
	}
}

// String is the rule's name in the manual.
func (r Rule) String() string { return levels()[r].name }

// pair is a row and an account that one of its keys names.
type pair struct {
	*matcher
	index int
	row   *Row
	link
	Evidence
	// former is the verdict on the removed account that a leaver's row fits best.
	former Verdict
	// earlier is the row from which the account is inherited.
	earlier *Row
	// other and rival are set by a level that applies because of a second account or row.
	other *Account
	rival int
}

func (p *pair) fitsRemovedAccountBetter() bool {
	if p.former.Certainty != Sure || p.Time == TimeFits {
		return false
	}
	return (p.former.IDAgrees() || p.former.BothAgree()) && (!p.nothingDiffers() || p.key > byAddress)
}

func (p *pair) namesSecondAccount() bool {
	if !p.OnTeam() && p.row.Leaver {
		return false
	}
	for _, l := range p.links[p.index] {
		if l.Account != p.Account && p.key <= byAddress && p.isSecondAccount(l) {
			p.other = l.Account
			return true
		}
	}
	if p.row.Leaver && p.key == byAddress && p.ID == silent && !p.isVouchedFor() {
		if gone := p.Removed(Unpadded(p.row.ID)); len(gone) > 0 {
			p.other = gone[0]
		}
	}
	return p.other != nil
}

func (p *pair) isSecondAccount(l link) bool {
	switch l.key {
	case byAddress:
		// The change of address has been made, and the old one has passed on.
		moved := p.Address == agrees && p.Given != differs && (!p.row.endsAccess(p.Account) || !l.OnTeam())
		return !moved && Weigh(p.row, l.Account).Time != TimeImpossible
	case byPaddedID:
		return p.ID != agrees
	}
	return l.OnTeam() || !p.row.Leaver
}

func (p *pair) borrowsName() bool {
	if p.BothDiffer() && p.OnTeam() && !p.keepsProfile() {
		p.other = p.withoutOwnRow(p, func(*Account) bool { return true })
	}
	return p.other != nil
}

func (p *pair) beganTooLate() bool { return p.Time == TimeImpossible && p.row.MemberID == "" }

func (p *pair) onlyNewAddressAgrees() bool {
	confirmed := p.IDAgrees() || (p.Given == agrees && !p.IDDiffers())
	return p.key == byNewAddress && (!confirmed || !p.OnTeam())
}

// inheritsUnderShortForm doubts Catalin's claim to Cat's account, as HR has the legal names of both.
func (p *pair) inheritsUnderShortForm() bool {
	if p.key != byEarlierRow || (!p.Short && !p.Nickname) {
		return false
	}
	between := names.Compare(p.row.Name, p.earlier.Name)
	sameKeys := p.row.Email == p.earlier.Email && CompareIDs(p.row.ID, p.earlier.ID) == agrees
	return (between.Short || between.Nickname) && !sameKeys
}

// isVouchedFor reports whether the dates or the whole name speak for this account, and not a removed one.
func (p *pair) isVouchedFor() bool { return p.Time == TimeFits || p.BothAgree() }

func (p *pair) mayBeEarlierHolder() bool {
	onlyAddress := p.row.ID != "" && !p.IDAgrees()
	return p.row.Leaver && p.OnTeam() && onlyAddress && !p.isVouchedFor() && len(p.Removed(p.row.Email)) > 0
}

func (p *pair) mayBeNamesake() bool {
	if p.row.Leaver && p.OnTeam() && (p.Differ() || p.Spelled) && !p.changesAccessAgainstTwoDifferences() && !p.keepsProfile() {
		p.other = p.withoutOwnRow(p, func(a *Account) bool { return mayBeRowsAccount(Weigh(p.row, a)) })
	}
	return p.other != nil && p.Address != differs
}

// borrowsAddress catches two cells that were swapped, or one that was filled down.
func (p *pair) borrowsAddress() bool {
	spelled := names.SpelledKey(p.row.Email)
	if p.Address != differs || p.row.Leaver || p.row.NewEmail != "" || p.Spelled || spelled == 0 || spelled == p.row.Name.Key() || p.keepsProfile() {
		return false
	}
	for i := range p.rowsByName().Find(spelled, mostAlike) {
		if name := p.rows[i].Name; name.Key() == spelled {
			p.rival = i
			return names.Compare(name, p.row.Name).Differ()
		}
	}
	return false
}

func (p *pair) hasNewAddress() bool {
	return p.ID == agrees && p.Given == agrees && p.Address == differs && (!p.row.Leaver || p.Surname != differs)
}

func (p *pair) fitsByTime() bool {
	oneNameAgrees := p.Given == agrees || p.Surname == agrees
	return oneNameAgrees && p.Address != differs && p.Time == TimeFits
}

func (p *pair) keepsProfile() bool {
	return p.KeepsProfile != nil && p.KeepsProfile(p.index, p.Account)
}

func (p *pair) changesAccessAgainstTwoDifferences() bool {
	letsBackIn := p.row.Returns && p.State >= Suspended
	return (p.row.Leaver || letsBackIn) && count(differs, p.Address, p.Given, p.Surname) >= 2
}

func (p *pair) movesWithoutGivenName() bool {
	onlyNewAddress := p.Address == silent && p.row.NewEmail != ""
	return (p.Address == differs && p.Given != agrees) || (onlyNewAddress && p.Given == differs)
}

// mayBeNextHolder tells the next person at an address from a plain rename. A full
// name renames nobody, and a new ID or a new start is more than a new name.
func (p *pair) mayBeNextHolder() bool {
	signs := 0
	for _, sign := range [...]bool{p.BothDiffer(), p.row.FullName, p.row.ID != ""} {
		if sign {
			signs++
		}
	}
	startsLater := p.Given == differs && p.Time == TimeEarlier
	return !p.row.Leaver && !p.IDAgrees() && (startsLater || signs >= 2)
}

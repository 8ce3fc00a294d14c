package plan

import (
	"strings"
	"time"
)

// Team is what has been read of a Dropbox team: all that a [Need] asked for.
type Team struct {
	ID, Name string
	// APIVersion is the version of the API that the team was read through.
	// It is only recorded, so that a plan is run through the same one.
	APIVersion int
	// Cannot lists what that API has no way to do.
	Cannot Cannot
	// Today is the day on which the team was read. Without it, no plan counts as old.
	Today Date

	// Size counts the members, without the removed ones.
	Size                   int
	Licenses, LicensesUsed int

	// SignedIn is the admin whose login is in use; nil if Dropbox does not say.
	SignedIn *Member
	// Members includes the removed members that Dropbox still reports.
	Members []Member
	// Whole says that Members is everybody, not only the people looked up.
	Whole  bool
	Groups []Group
	Roles  []Role
	// Transfers holds, by a removed member's ID, the address that got their
	// files, which is blank if the log does not say. It is nil until it is read.
	Transfers map[string]string
}

// Cannot lists changes that a connection does not offer. Rows that ask for
// them are invalid.
type Cannot struct {
	Suspend, Recover, KeepAccount bool
	// Transfer is moving the files of someone who is removed already.
	Transfer bool
}

// Profile is a member's address, external ID and names.
type Profile struct {
	Email      string `json:"email"`
	ExternalID string `json:"external_id,omitempty"`
	GivenName  string `json:"given_name,omitempty"`
	Surname    string `json:"surname,omitempty"`
}

// Name is the given name and the surname together.
func (p Profile) Name() string { return strings.TrimSpace(p.GivenName + " " + p.Surname) }

// field points at the part of the profile that a Change names.
func (p *Profile) field(f Field) *string {
	switch f {
	case FieldEmail:
		return &p.Email
	case FieldExternalID:
		return &p.ExternalID
	case FieldGivenName:
		return &p.GivenName
	case FieldSurname:
		return &p.Surname
	}
	return nil
}

// Member is one account on the team.
type Member struct {
	ID string `json:"id"`
	Profile
	Status Status `json:"status"`
	// Recoverable says that a removed member can still be brought back. Until
	// then their address and external ID stay taken.
	Recoverable bool `json:"recoverable,omitempty"`
	// Disconnected says that a removed member kept the account and its files, as a personal account.
	Disconnected bool `json:"disconnected,omitempty"`
	// Verified says that the member has confirmed their address.
	Verified bool `json:"verified,omitempty"`
	// Limited says that the member uses no licence.
	Limited bool `json:"limited,omitempty"`
	// SecondaryEmails are the verified ones. Anyone can add any address to
	// UnverifiedEmails, so those say nothing of who a member is.
	SecondaryEmails  []string `json:"secondary_emails,omitempty"`
	UnverifiedEmails []string `json:"-"`
	// InvitedOn is known only of an invited member, and SuspendedOn only of a
	// suspended one. Each is zero where Dropbox does not say.
	InvitedOn   time.Time `json:"-"`
	JoinedOn    time.Time `json:"joined_on,omitzero"`
	SuspendedOn time.Time `json:"suspended_on,omitzero"`
	// Role is zero for a member who is not an admin.
	Role Role `json:"role,omitzero"`
	// Groups holds the IDs of the member's groups. Owns holds those that they
	// own, among the groups whose owners were read.
	Groups []string `json:"groups,omitempty"`
	Owns   []string `json:"owns,omitempty"`
}

// onTeam reports whether m exists and is not removed.
func (m *Member) onTeam() bool { return m != nil && m.Status != Removed }

// Role is an admin role. The zero Role is an ordinary member's.
type Role struct {
	ID   string `json:"id"`
	Name string `json:"name"`
	// Top marks the role that may do everything.
	Top bool `json:"top,omitempty"`
}

// String names the role as a roster does.
func (r Role) String() string {
	switch {
	case r.ID == "":
		return "member"
	case r.Top:
		return "admin"
	}
	return r.Name
}

// Management says who may change a group.
type Management string

// Only a user-managed group has owners. A system-managed one is never changed.
const (
	CompanyManaged Management = "company_managed"
	UserManaged    Management = "user_managed"
	SystemManaged  Management = "system_managed"
)

// Group is one of the team's groups.
type Group struct {
	// ID is blank for a group that the plan creates.
	ID         string     `json:"id,omitempty"`
	Name       string     `json:"name"`
	Management Management `json:"management"`
	// Size counts the group's members.
	Size int `json:"-"`
}

// Need says what must be read of a team, besides its name and licences.
// A reader asks again after each round, as what it finds can call for more.
type Need struct {
	// Whole asks for every member, the recoverable included.
	Whole bool
	// People asks for some members. A reader may list the whole team instead.
	People   []Who
	SignedIn bool
	Groups   bool
	Roles    bool
	// Owners holds the IDs of the groups whose owners must be known.
	Owners []string
	// Transfers asks the log whose files have been transferred.
	Transfers bool
}

// Who names one person in up to three ways. A reader may stop at the first,
// and skip the others if the member it finds has them all.
type Who struct {
	MemberID, ExternalID, Email string
}

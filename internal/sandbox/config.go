// Package sandbox is a made-up Dropbox Business team behind real HTTP, for the
// demo, tests and benchmarks.
//
// It serves API v2, API v1 and OAuth from one state, enforces the rules of
// Dropbox's spec and, where the spec is silent, does what is hardest on a
// client. It shares no code with the client or the SDK, so that the two can
// disagree. A Server starts no goroutine or timer of its own, and all its
// methods are safe for concurrent use.
package sandbox

import (
	"cmp"
	"slices"
	"time"
)

// The tokens that a Server accepts unless its Config names others.
const (
	DefaultToken        = "sandbox-token"
	DefaultRefreshToken = "sandbox-refresh-token"
)

// TopRole is the name of the top admin role unless Config.Roles says otherwise.
const TopRole = "Team"

// RecoveryWindow is how long a removed member stays recoverable.
const RecoveryWindow = 7 * 24 * time.Hour

// A member's status.
const (
	Active    = "active"
	Invited   = "invited"
	Suspended = "suspended"
	Removed   = "removed"
)

// Who manages a group.
const (
	CompanyManaged = "company_managed"
	UserManaged    = "user_managed"
	SystemManaged  = "system_managed"
)

// Member is one person, as given in a Config or seen in a snapshot.
type Member struct {
	ID               string // filled in when blank
	Email            string
	ExternalID       string
	GivenName        string
	Surname          string
	Status           string // Active when blank
	Recoverable      bool   // only for a Removed member
	Disconnected     bool   // only for a Removed member: they kept the account
	Verified         bool
	Limited          bool     // uses no licence
	SecondaryEmails  []string // the verified ones
	UnverifiedEmails []string // secondary too; anyone can add any address here
	Role             string   // a role's name, blank for a non-admin; a new name adds the role
	Groups           []string // names; a new name adds a company-managed group. Snapshots include Owns here
	Owns             []string // names; owning a group implies being in it

	// Dates are given, and left out of snapshots. By default a Config's members
	// joined years ago, and were invited or suspended as the server started.
	InvitedOn, JoinedOn, SuspendedOn time.Time
}

// Group is one group. Its members are named by Member.Groups and Member.Owns.
type Group struct {
	ID         string // filled in when blank
	Name       string
	Management string // CompanyManaged when blank
	Everyone   bool   // every member is in it, new ones too
}

// Config describes a team and how its server behaves. The zero value is an
// empty team that answers at once and never fails.
type Config struct {
	Name       string
	TeamID     string
	Licenses   int // 0: one for each member, and 100 spare
	Members    []Member
	Groups     []Group
	Roles      []string // names, the top role first; default Team, User management, Support, Billing
	OtherTeams []string // addresses that answer user_on_another_team

	SignedIn     string // address of the admin behind the tokens; default the first top admin
	UnknownAdmin bool   // do not say who is signed in

	Token          string        // an access token that never expires; default DefaultToken
	RefreshToken   string        // default DefaultRefreshToken
	AppKey         string        // the client_id that OAuth wants; blank accepts any
	TokenLife      time.Duration // of access tokens that OAuth issues; default 4 hours
	Scopes         []string      // nil: all
	AppLacksScopes bool          // a missing scope is a plain-text 400, not a 401

	Latency time.Duration // between a call's effect and its answer
	Rate    float64       // calls a second; 0: no limit
	Burst   int           // default Rate, rounded up

	Jobs    bool          // adds, removals and group deletions answer with a job
	JobTime time.Duration // default 200 ms

	RecoveryRestores bool // recovery brings back groups and role
	FindsRemoved     bool // members/get_info_v2 finds removed members
	OmitUsedLicenses bool // get_info leaves out num_used_licenses
	OmitDates        bool // profiles leave out invited_on, joined_on and suspended_on
	RefuseReports    bool // the report routes answer 400
	BatchLimit       int  // people in one lookup or group change; default 100

	Events int         // filler audit events, spread over the 30 days before the start
	Past   []Happening // what else the log holds at the start, in any order
	// OddEvents has the log take shapes that the spec also allows: a transfer's
	// recipient before its source, all of one change to a group in one event, and
	// not_joined after a withdrawn invitation.
	OddEvents bool
	// AdminTakesPart puts the acting admin first among the participants of a
	// transfer or a change of status, and the member after them.
	AdminTakesPart bool
	// OmitEventIDs has the log name members without their member ID.
	OmitEventIDs bool

	Network
	Faults Faults
	Seed   uint64

	// Now is the calendar, for time stamps, recovery and token expiry; default
	// time.Now. Latency, the rate limit and jobs follow the running clock, so
	// Now may stand still.
	Now func() time.Time
}

func allScopes() []string {
	return []string{"team_info.read", "members.read", "members.write", "members.delete", "groups.read", "groups.write", "events.read"}
}

func (c Config) withDefaults() Config {
	c.Name = cmp.Or(c.Name, "Example Co")
	c.TeamID = cmp.Or(c.TeamID, "dbtid:sandbox")
	c.Licenses = cmp.Or(c.Licenses, len(c.Members)+100)
	c.Token = cmp.Or(c.Token, DefaultToken)
	c.RefreshToken = cmp.Or(c.RefreshToken, DefaultRefreshToken)
	c.TokenLife = cmp.Or(c.TokenLife, 4*time.Hour)
	c.JobTime = cmp.Or(c.JobTime, 200*time.Millisecond)
	c.BatchLimit = cmp.Or(c.BatchLimit, 100)
	c.Roles = slices.Clone(c.Roles)
	if len(c.Roles) == 0 {
		c.Roles = []string{TopRole, "User management", "Support", "Billing"}
	}
	if c.Scopes == nil {
		c.Scopes = allScopes()
	}
	if c.Now == nil {
		c.Now = time.Now
	}
	return c
}

// Package staff makes up a large company whose HR export is correct, for tests
// and benchmarks.
//
// The company lives through eight years, day by day, in which IT keeps the
// Dropbox team by hand. Namesakes, reused addresses and stale IDs are not
// planted: they come of that history, as often as they would. IT then stops, two
// weeks before the first night, and the same life goes on with rosterbox in its place.
package staff

import (
	"encoding/csv"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"time"

	"github.com/rosterbox/rosterbox/internal/sandbox"
)

const (
	domain = "@example.com"
	// Admin is the signed-in admin, a service account that HR does not list.
	Admin = "it-admin" + domain

	historyDays = 8 * 365
	// BacklogDays is how long before the first night IT stops.
	BacklogDays = 14
)

// Day counts from the first night, which is 0.
type Day int

const never Day = 1 << 30

// Time is when that day's nightly job runs.
func (d Day) Time() time.Time { return time.Date(2026, 12, 21+int(d), 2, 0, 0, 0, time.UTC) }

func (d Day) String() string {
	if d == never {
		return ""
	}
	return d.Time().Format(time.DateOnly)
}

// Options says which company to make.
type Options struct {
	Seed, Staff int
	// IDShare is the share of accounts to which IT gave the employee's ID.
	IDShare float64
	// Pace multiplies how much happens each day from the first night on. 0 counts as 1.
	Pace float64
	// Logged puts IT's suspensions and removals into the team's log.
	Logged bool
}

// Person is the truth about someone.
type Person struct {
	// Jobs are their rows in the export, the latest last.
	Jobs []*Job
	// Account is the latest that they had, or nil.
	Account *sandbox.Member
	// Story says what has happened to them, for whoever reads a failure.
	Story []string

	chosen name
}

// Job is an employment, and a row of the export. It keeps the name and address that it ended with.
type Job struct {
	Of                        *Person
	ID, Given, Surname, Email string
	Start, End                Day
}

// Job returns the person's latest employment.
func (p *Person) Job() *Job { return p.Jobs[len(p.Jobs)-1] }

// Company is the people, their export and their team.
type Company struct {
	Today  Day
	People []*Person
	// Rows is the export, in its order.
	Rows []*Job
	// Owners says whose each account is, by member ID.
	Owners map[string]*Person
	// Team is the Dropbox team. After changing it, call Observe.
	Team *sandbox.Server

	options  Options
	random   *rand.Rand
	origins  []origin
	accents  *strings.Replacer
	agenda   map[Day][]func()
	accounts []*sandbox.Member
	past     []sandbox.Happening
	holders  map[string]*Person // of addresses
	lastID   int
	idFormat string
	// rollOut is when the company got Dropbox, and firstDotLast when addresses such as jsmith@ gave way to john.smith@.
	rollOut, firstDotLast Day
}

// New makes the company as it is on the first night. Seeds take the address
// policies in turn: first.last, initial and surname, and a change from one to the other.
func New(o Options) *Company {
	c := &Company{
		Today: -historyDays, Owners: map[string]*Person{}, options: o, random: rand.New(rand.NewPCG(uint64(o.Seed), 1)), //nolint:gosec // a seeded simulation
		origins: origins(), accents: accentRemover(), agenda: map[Day][]func(){}, holders: map[string]*Person{}, lastID: 100,
	}
	c.firstDotLast = []Day{-never, never, -historyDays / 2}[o.Seed%3]
	c.rollOut, c.idFormat = -c.days(3*365, 7*365), pick(c, "E%d", "%06d")
	for range o.Staff {
		c.hire(c.Today - c.days(0, 12*365))
	}
	for c.Today < 0 {
		c.NextDay()
	}
	c.openTeam()
	return c
}

func (c *Company) openTeam() {
	members := []sandbox.Member{{Email: Admin, GivenName: "IT", Surname: "Admin", Verified: true, Role: sandbox.TopRole}}
	// Dropbox does not list members in the order in which they joined.
	for _, i := range c.random.Perm(len(c.accounts)) {
		members = append(members, *c.accounts[i])
	}
	c.Team = sandbox.New(sandbox.Config{Members: members, Past: c.past, Licenses: 3 * c.options.Staff, Now: Day(0).Time})
}

// Observe brings each person's account up to date with the team. A new account
// is the person's who reads the mail at its address; those that nobody gets are returned.
func (c *Company) Observe() (strays []sandbox.Member) {
	for _, m := range c.Team.Members() {
		owner, known := c.Owners[m.ID]
		switch holder := c.holders[m.Email]; {
		case m.Email == Admin, known && (owner == nil || owner.Account.ID != m.ID):
		case known:
			m.InvitedOn, m.JoinedOn = owner.Account.InvitedOn, owner.Account.JoinedOn
			owner.Account = &m
		case holder != nil && !c.Gone(holder) && !holder.onTeam():
			m.InvitedOn = c.Today.Time()
			holder.Account, c.Owners[m.ID] = &m, holder
		default:
			strays, c.Owners[m.ID] = append(strays, m), nil
		}
	}
	return strays
}

// Gone reports whether the person's last day has passed, and no new employment is agreed.
func (c *Company) Gone(p *Person) bool { return p.Job().End < c.Today }

// HasAccess reports whether the account, which may be nil, can be used or taken up.
func HasAccess(m *sandbox.Member) bool {
	return m != nil && (m.Status == sandbox.Active || m.Status == sandbox.Invited)
}

func (p *Person) onTeam() bool { return p.Account != nil && p.Account.Status != sandbox.Removed }

// Cells is a row as today's export has it.
func (c *Company) Cells(j *Job) []string {
	status := "Active"
	if j.End < c.Today {
		status = "Terminated"
	}
	return []string{j.ID, j.Given, j.Surname, j.Email, status, j.Start.String(), j.End.String()}
}

// Export is today's file.
func (c *Company) Export() string {
	lines := [][]string{{"Employee ID", "First Name", "Last Name", "Work Email", "Employment Status", "Hire Date", "Termination Date"}}
	for _, j := range c.Rows {
		lines = append(lines, c.Cells(j))
	}
	var text strings.Builder
	_ = csv.NewWriter(&text).WriteAll(lines) // a Builder takes everything
	return text.String()
}

// Accounts returns every account that the person has had.
func (c *Company) Accounts(p *Person) []*sandbox.Member {
	if p.Account == nil {
		return nil
	}
	earlier := slices.DeleteFunc(slices.Clone(c.accounts), func(m *sandbox.Member) bool { return c.Owners[m.ID] != p || m.ID == p.Account.ID })
	return append(earlier, p.Account)
}

func (c *Company) note(p *Person, format string, values ...any) {
	p.Story = append(p.Story, c.Today.String()+" "+fmt.Sprintf(format, values...))
}

func pick[T any](c *Company, from ...T) T { return from[c.random.IntN(len(from))] }

func (c *Company) chance(p float64) bool { return c.random.Float64() < p }

func (c *Company) days(least, most int) Day { return Day(least + c.random.IntN(most-least+1)) }

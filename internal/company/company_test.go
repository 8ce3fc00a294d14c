package company

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"time"

	"github.com/rosterbox/rosterbox/internal/sandbox"
)

const (
	domain = "@example.com"
	admin  = "admin" + domain
)

var today, noDay = time.Date(2026, 12, 21, 0, 0, 0, 0, time.UTC), time.Time{}

var departments = []string{"Sales", "Engineering", "Support", "Finance"}

// fate is what is really happening to a person today.
type fate string

const (
	stays      fate = "stays"
	joins      fate = "joins"
	joinsLater fate = "joins later"
	leaves     fate = "leaves"
	left       fate = "left long ago"
)

// person is the truth about someone.
type person struct {
	fate           fate
	given, surname name
	email, id      string
	group          string
	start, end     time.Time
	// account is theirs as the run finds it, or nil.
	account *sandbox.Member
	// muddled says that a mistake touches them, so that their row may be held back.
	muddled bool
}

// company is the people, and the file that HR made of them.
type company struct {
	people []*person
	rows   []row
	form
	// mistakes names those that were made. sorted says that a column is out of line.
	mistakes []string
	sorted   bool

	random *rand.Rand
	// How the company makes addresses and IDs, and the share of accounts that have their ID.
	initials bool
	idFormat string
	idShare  float64
	lastID   int
	taken    map[string]bool
}

func pick[T any](c *company, from ...T) T { return from[c.random.IntN(len(from))] }

func (c *company) chance(p float64) bool { return c.random.Float64() < p }

func (c *company) daysAgo(least, most int) time.Time {
	return today.AddDate(0, 0, -least-c.random.IntN(most-least+1))
}

// newCompany makes the seed's company and its export. One in four has no mistake.
func newCompany(seed int) *company {
	c := &company{random: rand.New(rand.NewPCG(uint64(seed), 0)), taken: map[string]bool{}, lastID: 100}
	c.initials, c.idFormat, c.idShare = c.chance(0.5), pick(c, "%05d", "%05d", "E%d"), pick(c, 1, 1, 0.6, 0)
	if c.chooseForm(seed); c.reach == fewMembers {
		c.idShare = 1 // an ID to set would have the team listed
	}
	for _, some := range []struct {
		fate
		count int
	}{{left, pick(c, 0, 3, 30)}, {leaves, 1 + c.random.IntN(3)}, {stays, 6 + c.random.IntN(8)}, {joins, c.random.IntN(3)}, {joinsLater, c.random.IntN(2)}} {
		for range some.count {
			c.addPerson(some.fate, pick(c, givenNames...), pick(c, surnames...))
		}
	}
	c.liveLives()
	for _, p := range c.people {
		c.rows = append(c.rows, c.rowOf(p))
	}
	c.random.Shuffle(len(c.rows), func(i, j int) { c.rows[i], c.rows[j] = c.rows[j], c.rows[i] })
	c.export(pick(c, 0, 1, 2, 4))
	return c
}

func (c *company) newAddress(given, surname name) string {
	local := inAddress(given[0]) + "." + inAddress(surname[0])
	if c.initials {
		local = local[:1] + inAddress(surname[0])
	}
	address := local + domain
	for n := 2; c.taken[address]; n++ {
		address = fmt.Sprint(local, n, domain)
	}
	c.taken[address] = true
	return address
}

func (c *company) newID() string {
	c.lastID++
	return fmt.Sprintf(c.idFormat, c.lastID)
}

func (c *company) addPerson(f fate, given, surname name) *person {
	p := &person{fate: f, given: given, surname: surname, email: c.newAddress(given, surname), id: c.newID(), group: pick(c, departments...)}
	switch f {
	case stays:
		p.start = c.daysAgo(100, 1500)
		c.openAccount(p, pick(c, sandbox.Active, sandbox.Active, sandbox.Active, sandbox.Active, sandbox.Invited))
	case leaves:
		p.start, p.end = c.daysAgo(100, 1500), c.daysAgo(1, 20)
		c.openAccount(p, sandbox.Active)
	case joins:
		p.start = c.daysAgo(0, 0)
	case joinsLater:
		p.start = c.daysAgo(-30, -1)
	case left:
		p.start, p.end = c.daysAgo(3000, 5000), c.daysAgo(1600, 2900)
		if c.chance(0.15) {
			c.openAccount(p, pick(c, sandbox.Suspended, sandbox.Removed))
		}
	}
	c.people = append(c.people, p)
	return p
}

func (c *company) openAccount(p *person, status string) {
	p.account = &sandbox.Member{
		ID: fmt.Sprint("dbmid:", p.id), Email: p.email, GivenName: p.given[0], Surname: p.surname[0],
		Status: status, Verified: status != sandbox.Invited, Groups: []string{p.group}, InvitedOn: p.start, JoinedOn: p.start,
	}
	if c.chance(c.idShare) {
		p.account.ExternalID = p.id
	}
}

// liveLives adds what is no mistake, and must hold nobody back: another
// spelling, a marriage, a namesake, a move, a notice period.
func (c *company) liveLives() {
	for _, p := range slices.Clone(c.people) {
		if p.fate != stays && p.fate != leaves {
			continue
		}
		switch c.random.IntN(12) {
		case 0, 1:
			p.account.GivenName = pick(c, p.given...)
		case 2:
			p.account.Surname = pick(c, p.surname...)
		case 3:
			c.marry(p, p.fate == stays && c.hasID && c.names != noNames && p.account.ExternalID != "")
		case 4:
			c.addPerson(pick(c, stays, leaves, joins, left), p.given, p.surname)
		case 5:
			if p.fate == stays {
				p.group = pick(c, departments...)
			}
		case 6:
			if p.fate == stays && c.hasDates {
				p.end = c.daysAgo(-60, 0)
			}
		}
	}
}

// marry gives a new surname, which the account does not have yet.
func (c *company) marry(p *person, newAddress bool) {
	for sameName(p.surname[0], p.account.Surname) {
		p.surname = pick(c, surnames...)
	}
	if newAddress {
		p.email = c.newAddress(p.given, p.surname)
	}
}

// team is the company's Dropbox team before the run.
func (c *company) team() sandbox.Config {
	config := sandbox.Config{
		Members: []sandbox.Member{{Email: admin, GivenName: "Alex", Surname: "Morgan", Verified: true, Role: sandbox.TopRole}},
		Now:     func() time.Time { return today.Add(12 * time.Hour) },
	}
	for _, group := range departments {
		config.Groups = append(config.Groups, sandbox.Group{Name: group})
	}
	for _, p := range c.people {
		if p.account != nil {
			config.Members = append(config.Members, *p.account)
		}
	}
	return config
}

// without is the company as if the person had never been, or nil if files go to them.
func (c *company) without(gone *person) *company {
	if slices.ContainsFunc(c.rows, func(r row) bool { return r.transferTo == gone.email }) {
		return nil
	}
	smaller := *c
	smaller.people = slices.DeleteFunc(slices.Clone(c.people), func(p *person) bool { return p == gone })
	smaller.rows = slices.DeleteFunc(slices.Clone(c.rows), func(r row) bool { return r.of == gone })
	return &smaller
}

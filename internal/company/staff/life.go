package staff

import (
	"cmp"
	"fmt"
	"strings"
	"time"

	"github.com/rosterbox/rosterbox/internal/sandbox"
)

const contractorPrefix = "C"

// NextDay lets a day pass.
func (c *Company) NextDay() {
	c.Today++
	if c.Team != nil {
		c.Team.Advance(24 * time.Hour)
		c.useAccounts()
	}
	// The rates are for each employee and year. Eight years of them leave as many former staff as current.
	c.sometimes(0.134, c.resign)
	c.sometimes(0.125, func() { c.hire(c.Today + c.days(0, 21)) })
	c.sometimes(0.009, c.rehire)
	c.sometimes(0.012, c.marry)
	c.sometimes(0.15, c.convertContractor)
	for _, do := range c.agenda[c.Today] {
		do()
	}
	delete(c.agenda, c.Today)
}

// sometimes does something as often as a Poisson process would today.
func (c *Company) sometimes(yearly float64, do func()) {
	expected := yearly * float64(c.options.Staff) / 365
	if c.Team != nil {
		expected *= cmp.Or(c.options.Pace, 1)
	}
	for at := c.random.ExpFloat64(); at < expected; at += c.random.ExpFloat64() {
		do()
	}
}

func (c *Company) on(day Day, do func()) {
	if day <= c.Today {
		do()
		return
	}
	c.agenda[day] = append(c.agenda[day], do)
}

// byHand reports whether IT still keeps the team.
func (c *Company) byHand() bool { return c.Today < -BacklogDays }

// someone picks a person who fits, or nil if such people are too rare.
func (c *Company) someone(fits func(*Person) bool) *Person {
	for range 100 {
		if p := pick(c, c.People...); fits(p) {
			return p
		}
	}
	return nil
}

func (c *Company) settled(p *Person) bool { return p.Job().End == never && p.Job().Start < c.Today }

func (c *Company) newID(contractor bool) string {
	if c.lastID++; contractor {
		return fmt.Sprint(contractorPrefix, c.lastID)
	}
	return fmt.Sprintf(c.idFormat, c.lastID)
}

// newAddress gives the person the first address for the name that is free now, whoever had it before.
func (c *Company) newAddress(p *Person, n name) string {
	n = c.withoutAccents(n)
	local := letters(n.given) + "." + letters(n.surname)
	if c.Today < c.firstDotLast {
		local = local[:1] + letters(n.surname)
	}
	address := local + domain
	for number := 2; c.holders[address] != nil; number++ {
		address = fmt.Sprint(local, number, domain)
	}
	c.holders[address] = p
	return address
}

// release frees an address after a while, unless the person or their account has it then.
func (c *Company) release(p *Person, address string) {
	c.on(c.Today+c.days(30, 180), func() {
		inUse := p.Job().Email == address && !c.Gone(p) || p.onTeam() && p.Account.Email == address
		if c.holders[address] == p && !inUse {
			delete(c.holders, address)
		}
	})
}

func (c *Company) addJob(j Job) {
	j.Of.Jobs, c.Rows = append(j.Of.Jobs, &j), append(c.Rows, &j)
}

func (c *Company) hire(start Day) {
	legal, chosen := c.newName()
	p := &Person{chosen: chosen}
	c.People = append(c.People, p)
	c.addJob(Job{p, c.newID(c.chance(0.08)), legal.given, legal.surname, c.newAddress(p, pick(c, legal, chosen)), start, never})
	opens := start + c.days(-7, 5)
	if c.chance(0.03) {
		opens = start + c.days(30, 400) // they did not need Dropbox at first
	}
	if opens < c.rollOut {
		opens = c.rollOut + c.days(0, 90)
	}
	c.on(opens, func() { c.openAccount(p) })
}

func (c *Company) openAccount(p *Person) {
	if !c.byHand() || c.Gone(p) || p.onTeam() {
		return
	}
	p.Account = &sandbox.Member{
		ID: fmt.Sprintf("dbmid:staff%07d", len(c.accounts)), Email: p.Job().Email, GivenName: p.chosen.given, Surname: p.chosen.surname,
		Status: sandbox.Active, Verified: true, InvitedOn: c.Today.Time(), JoinedOn: c.Today.Time(),
	}
	if c.chance(0.015) {
		p.Account.Status, p.Account.Verified, p.Account.JoinedOn = sandbox.Invited, false, time.Time{}
	}
	if c.chance(c.options.IDShare) {
		p.Account.ExternalID = p.Job().ID
	}
	c.accounts, c.Owners[p.Account.ID] = append(c.accounts, p.Account), p
}

// edit changes the person's account, and the team once there is one.
func (c *Company) edit(p *Person, change func(*sandbox.Member)) {
	change(p.Account)
	if c.Team != nil {
		c.Team.Edit(p.Account.Email, change)
	}
}

// useAccounts has new people accept their invitation, and some who were renamed take their own name back.
func (c *Company) useAccounts() {
	for _, p := range c.People {
		a := p.Account
		if !HasAccess(a) || c.Gone(p) {
			continue
		}
		accepts := a.Status == sandbox.Invited && !a.InvitedOn.Before(Day(0).Time()) && c.chance(0.6)
		renamed := a.Status == sandbox.Active && p.chosen != name{a.GivenName, a.Surname}
		if accepts {
			c.edit(p, func(m *sandbox.Member) { m.Status, m.Verified, m.JoinedOn = sandbox.Active, true, c.Today.Time() })
		}
		if accepts || renamed && c.chance(0.1) {
			c.edit(p, func(m *sandbox.Member) { m.GivenName, m.Surname = p.chosen.given, p.chosen.surname })
		}
	}
}

func (c *Company) resign() {
	p := c.someone(c.settled)
	if p == nil {
		return
	}
	job := p.Job()
	job.End = c.Today + pick(c, -1, -1, c.days(0, 14))
	c.on(job.End+1, func() {
		c.release(p, job.Email)
		if !c.byHand() || !p.onTeam() {
			return
		}
		was := p.Account.Status
		if p.Account.Status = sandbox.Removed; was == sandbox.Active && c.chance(0.04) {
			p.Account.Status, p.Account.SuspendedOn = sandbox.Suspended, c.Today.Time()
		}
		if c.options.Logged {
			c.past = append(c.past, sandbox.Happening{At: c.Today.Time(), Email: p.Account.ID, What: p.Account.Status, Detail: was})
		} else if p.Account.Status == sandbox.Removed {
			// Dropbox drops the ID of a member who is past recovery, and only the log keeps it.
			p.Account.ExternalID = ""
		}
	})
}

// rehire brings someone back: in their old row, or in a second one with the same ID or a new one.
func (c *Company) rehire() {
	p := c.someone(func(p *Person) bool { return p.Job().End < c.Today-60 })
	if p == nil {
		return
	}
	job := *p.Job()
	job.Start, job.End = c.Today+c.days(0, 21), never
	if holder := c.holders[job.Email]; holder == nil || holder == p {
		c.holders[job.Email] = p
	} else {
		job.Email = c.newAddress(p, name{job.Given, job.Surname})
	}
	switch c.random.IntN(3) {
	case 0:
		*p.Job() = job
	case 1:
		c.addJob(job)
	default:
		job.ID = c.newID(false)
		c.addJob(job)
	}
	c.note(p, "rehired as %s", job.ID)
	c.on(job.Start, func() {
		// The nightly job lets nobody back in, so IT goes on doing that.
		if p.onTeam() && p.Account.Status == sandbox.Suspended {
			c.edit(p, func(m *sandbox.Member) { m.Status = sandbox.Active })
			c.perhapsUpdateID(p)
		}
		c.openAccount(p)
	})
}

// convertContractor employs a contractor, under a new ID, from the next working day. They keep their account.
func (c *Company) convertContractor() {
	p := c.someone(c.settled)
	if p == nil || !strings.HasPrefix(p.Job().ID, contractorPrefix) {
		return
	}
	job := *p.Job()
	p.Job().End = c.Today + c.days(-1, 7)
	job.ID, job.Start = c.newID(false), p.Job().End+pick[Day](c, 1, 1, 3)
	c.addJob(job)
	c.note(p, "contractor, employed as %s", job.ID)
	c.on(job.Start, func() { c.perhapsUpdateID(p) })
}

func (c *Company) perhapsUpdateID(p *Person) {
	if c.byHand() && p.onTeam() && p.Account.ExternalID != "" && c.chance(0.7) {
		p.Account.ExternalID = p.Job().ID
	}
}

// marry changes a surname in HR's file. Some go on working under the old one, and some get a new address.
func (c *Company) marry() {
	p := c.someone(c.settled)
	if p == nil {
		return
	}
	job := p.Job()
	spouse, _ := c.newName()
	c.note(p, "married, was %s, %s", job.Surname, job.Email)
	if job.Surname = spouse.surname; c.chance(0.15) && len(p.chosen.surname+spouse.surname) < 40 {
		job.Surname = p.chosen.surname + "-" + spouse.surname
	}
	if c.chance(0.3) {
		return
	}
	p.chosen.surname = job.Surname
	// With a new name, a new address and no ID, nothing would tie the row to the account: such an export is not enough.
	traceable := c.byHand() || !p.onTeam() || p.Account.ExternalID != ""
	if traceable && c.chance(0.6) {
		c.release(p, job.Email)
		job.Email = c.newAddress(p, pick(c, name{job.Given, job.Surname}, p.chosen))
	}
	if c.byHand() && p.onTeam() {
		p.Account.Email, p.Account.Surname = job.Email, job.Surname
	}
}

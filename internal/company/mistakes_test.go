package company

import (
	"slices"
	"strings"

	"github.com/rosterbox/rosterbox/internal/sandbox"
)

// mistake is something that HR or IT does. It marks whom it touches as muddled.
type mistake struct {
	name string
	make func(*company)
	// wholeColumn mistakes are made in a spreadsheet, after the export.
	wholeColumn bool
}

var allMistakes = []mistake{
	{name: "a former employee had the address", make: func(c *company) { c.passOn(left, pick(c, stays, joins), address) }},
	{name: "a former employee had the ID", make: func(c *company) { c.passOn(left, pick(c, stays, joins), id) }},
	{name: "a hire gets a leaver's address", make: func(c *company) { c.passOn(leaves, pick(c, joins, joinsLater), address) }},
	{name: "a hire gets a leaver's ID", make: func(c *company) { c.passOn(leaves, pick(c, joins, joinsLater), id) }},
	{name: "a rehire has two rows", make: (*company).rehire},
	{name: "an old row still says active", make: func(c *company) {
		stale := *c.muddle(leaves, left)
		stale.status, stale.end, stale.transferTo = activeWord, noDay, ""
		c.insert(stale)
	}},
	{name: "a new address and no ID", make: func(c *company) {
		r := c.muddle(stays, leaves)
		if r.of.account.ExternalID = ""; c.chance(0.5) {
			c.marry(r.of, true)
		} else {
			r.of.email = c.newAddress(r.of.given, r.of.surname)
		}
		r.email, r.surname = r.of.email, r.of.surname[0]
	}},
	{name: "a typo in an address", make: func(c *company) {
		r := c.muddle(stays, leaves)
		if local, rest, ok := strings.Cut(r.email, "@"); ok {
			r.email = c.typo(local) + "@" + rest
		}
	}},
	{name: "a typo in a domain", make: func(c *company) {
		r := c.muddle(stays, leaves, joins)
		r.email = strings.Replace(r.email, domain, "@"+c.typo("example")+".com", 1)
	}},
	{name: "a typo in a group", make: func(c *company) {
		r := c.muddle(stays)
		r.group = c.typo(r.of.group)
	}},
	{name: "an ID that is nobody's", make: func(c *company) { c.muddle(stays, leaves).id = c.newID() }},
	{name: "a colleague's ID", make: func(c *company) { c.muddle(leaves, left, joins).id = c.muddle(stays).of.id }},
	{name: "a colleague's address", make: func(c *company) { c.muddle(leaves, left, joins).email = c.muddle(stays).of.email }},
	{name: "a blank ID", make: func(c *company) { c.muddle(stays, leaves, joins).id = "" }},
	{name: "a blank address", make: func(c *company) { c.muddle(stays, leaves).email = "" }},
	{name: "an unknown status", make: func(c *company) { c.muddle(stays, leaves, left).status = unknownWord }},
	{name: "files go to a leaver", make: func(c *company) { c.muddle(leaves).transferTo = c.someone(leaves).account.Email }},
	{name: "lost zeros", wholeColumn: true, make: func(c *company) {
		for i := range c.rows {
			r := &c.rows[i]
			r.id = strings.TrimLeft(r.id, "0")
			// Where the address still matches, nobody need be held back.
			r.of.muddled = r.of.muddled || r.of.account != nil && r.email != r.of.account.Email
		}
	}},
	{name: "a column sorted alone", wholeColumn: true, make: (*company).sortColumn},
}

func address(r *row) *string { return &r.email }
func id(r *row) *string      { return &r.id }

func (c *company) someone(fates ...fate) *person {
	return pick(c, slices.DeleteFunc(slices.Clone(c.people), func(p *person) bool { return !slices.Contains(fates, p.fate) })...)
}

// muddle returns the row of someone with one of the fates, which is valid until the next insert.
func (c *company) muddle(fates ...fate) *row {
	p := c.someone(fates...)
	p.muddled = true
	return &c.rows[slices.IndexFunc(c.rows, func(r row) bool { return r.of == p })]
}

func (c *company) insert(r row) { c.rows = slices.Insert(c.rows, c.random.IntN(len(c.rows)+1), r) }

// typo swaps, drops or doubles a letter, not the first. It gives no address that someone has.
func (c *company) typo(word string) string {
	for {
		i := 1 + c.random.IntN(len(word)-2)
		mistyped := pick(c, word[:i]+word[i+1:i+2]+word[i:i+1]+word[i+2:], word[:i]+word[i+1:], word[:i+1]+word[i:])
		if mistyped != word && !c.taken[mistyped+domain] {
			return mistyped
		}
	}
}

// passOn adds two people who have the same address or ID, one after the other.
// They often share a name, or both: that is how an address comes to be wanted twice.
func (c *company) passOn(from, to fate, key func(*row) *string) {
	first := c.addPerson(from, pick(c, givenNames...), pick(c, surnames...))
	second := c.addPerson(to, pick(c, first.given, pick(c, givenNames...), pick(c, givenNames...)), pick(c, first.surname, pick(c, surnames...)))
	first.muddled, second.muddled = true, true
	earlier, later := c.rowOf(first), c.rowOf(second)
	*key(&later) = *key(&earlier)
	second.email, second.id = later.email, later.id
	if second.account != nil {
		first.account = nil
		c.openAccount(second, sandbox.Active)
	} else if from == left && c.chance(0.3) {
		c.openAccount(first, sandbox.Suspended)
	}
	c.insert(earlier)
	c.insert(later)
}

// rehire adds an earlier employment, perhaps under another ID. The account may
// date from it, as a contractor's does who is hired without a break.
func (c *company) rehire() {
	p := c.addPerson(stays, pick(c, givenNames...), pick(c, surnames...))
	earlier := c.rowOf(p)
	earlier.status, earlier.start, earlier.end = c.leaverWord, c.daysAgo(3000, 5000), c.daysAgo(1600, 2900)
	if c.chance(0.5) {
		earlier.id = c.newID()
	}
	if c.chance(0.5) {
		p.start = c.daysAgo(-3, 3)
		earlier.end, p.account.InvitedOn, p.account.JoinedOn = c.daysAgo(4, 6), earlier.start, earlier.start
		if p.account.ExternalID != "" {
			p.account.ExternalID = earlier.id
		}
	}
	// With both rows and their dates, there is nothing to doubt.
	p.muddled = !c.hasDates || c.reach != everyone || p.start.After(today)
	c.insert(earlier)
	c.insert(c.rowOf(p))
}

// sortColumn sorts one column, or the two of a name, and leaves the others as they are.
func (c *company) sortColumn() {
	given, surname := func(r *row) *string { return &r.given }, func(r *row) *string { return &r.surname }
	columns := pick(c, []func(*row) *string{address}, []func(*row) *string{id}, []func(*row) *string{surname, given}, []func(*row) *string{surname})
	sorted := slices.Clone(c.rows)
	slices.SortStableFunc(sorted, func(a, b row) int { return strings.Compare(*columns[0](&a), *columns[0](&b)) })
	for i := range c.rows {
		for _, cell := range columns {
			c.sorted = c.sorted || *cell(&c.rows[i]) != *cell(&sorted[i])
			*cell(&c.rows[i]) = *cell(&sorted[i])
		}
	}
	for _, p := range c.people {
		p.muddled = p.muddled || c.sorted
	}
}

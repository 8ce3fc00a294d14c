package company

import (
	"cmp"
	"slices"
	"strings"
	"unicode"

	"github.com/rosterbox/rosterbox/internal/sandbox"
)

// evidence is how far a careful reader of the file and the team, who does not
// know the truth, could tell that something is wrong.
type evidence int

const (
	// hidden: a file without mistakes could read just so.
	hidden evidence = iota
	// hinted: something differs, as it would for a nickname or a marriage. The plan must point it out.
	hinted
	// givenAway: the file contradicts itself or the team. No harm may come of it.
	givenAway
)

func count(facts ...bool) (n int) {
	for _, fact := range facts {
		if fact {
			n++
		}
	}
	return n
}

func sameID(a, b string) bool { return a != "" && strings.TrimLeft(a, "0") == strings.TrimLeft(b, "0") }

func idsDiffer(a, b string) bool { return a != "" && b != "" && !sameID(a, b) }

func namesDiffer(a, b string) bool { return a != "" && b != "" && !sameName(a, b) }

// oneTypo reports whether adding, dropping or swapping letters, once, makes one
// word of the other. A number is no typo: jsmith2@ is how a second jsmith@ is named.
func oneTypo(a, b string) bool {
	if len(a) > len(b) {
		a, b = b, a
	}
	for i := range b {
		if a != b && (a == b[:i]+b[i+1:] && !unicode.IsDigit(rune(b[i])) || i > 0 && a == b[:i-1]+b[i:i+1]+b[i-1:i]+b[i+1:]) {
			return true
		}
	}
	return false
}

// reaches reports whether the row has the account's address or ID.
func (r row) reaches(a *sandbox.Member) bool { return r.email == a.Email || sameID(r.id, a.ExternalID) }

// names reports whether the row has the account's name, in a way that takes no dictionary.
func (r row) names(a *sandbox.Member) bool {
	return sameName(r.given, a.GivenName) && sameName(r.surname, a.Surname) && (r.given == a.GivenName || !slices.Contains(nicknames, a.GivenName))
}

func (r row) mistypesDomain() bool {
	_, host, _ := strings.Cut(r.email, "@")
	return oneTypo("@"+host, domain)
}

// continues reports whether the row reads as a later employment of the person in an earlier one.
func (r row) continues(earlier row) bool {
	given, surname := namesDiffer(r.given, earlier.given), namesDiffer(r.surname, earlier.surname)
	moved := r.email != "" && earlier.email != "" && r.email != earlier.email
	stranger := given && (surname || moved)
	return r.start.After(earlier.start) && (sameID(r.id, earlier.id) && !stranger || r.email == earlier.email && !given && !surname)
}

func (c *company) anyRow(is func(row) bool) bool { return slices.ContainsFunc(c.rows, is) }

// anyMember looks among those who are on the team before the run.
func (c *company) anyMember(is func(*sandbox.Member) bool) bool {
	return slices.ContainsFunc(c.people, func(p *person) bool {
		return p.account != nil && p.account.Status != sandbox.Removed && is(p.account)
	})
}

// crossed reports whether the row reaches one member, and has another's key or,
// in place of the first one's, another's very name.
func (c *company) crossed(r row) bool {
	return c.anyMember(func(a *sandbox.Member) bool {
		return r.reaches(a) && c.anyMember(func(b *sandbox.Member) bool {
			return b != a && (r.reaches(b) || r.given == b.GivenName && r.surname == b.Surname && namesDiffer(r.given, a.GivenName) && namesDiffer(r.surname, a.Surname))
		})
	})
}

// looksOutOfLine reports whether so many rows are crossed that a whole column is suspect.
func (c *company) looksOutOfLine() bool {
	return len(slices.DeleteFunc(slices.Clone(c.rows), func(r row) bool { return !c.crossed(r) })) >= 3
}

// outOfLine reports whether a column was sorted alone, and the rows show it.
func (c *company) outOfLine() bool { return c.sorted && c.looksOutOfLine() }

// as is the row with the keys of the account that it is about.
func (r row) as(a *sandbox.Member) row {
	r.email, r.id = a.Email, cmp.Or(r.id, a.ExternalID)
	return r
}

// continuesOwner reports whether the row reads as the owner's next employment.
func (c *company) continuesOwner(r row, owner *person) bool {
	a := owner.account
	return c.anyRow(func(q row) bool { return q.of == owner && q.reaches(a) && r.continues(q.as(a)) })
}

// contests reports whether the row lays claim to an account against another row.
func (r row) contests(other row, a *sandbox.Member) bool {
	otherName := namesDiffer(r.given, other.given) || namesDiffer(r.surname, other.surname)
	// With another ID and another name, it reads as the next holder of the address.
	if !r.reaches(a) || otherName && idsDiffer(r.id, a.ExternalID) && sameID(other.id, a.ExternalID) {
		return false
	}
	return r.saysGone() != other.saysGone() || r.of != other.of && (otherName || idsDiffer(r.id, other.id) || r.email != other.email)
}

// against is the evidence that a row should not be carried out on the owner's account.
func (c *company) against(r row, owner *person) evidence {
	a := owner.account
	moved, given, surname := r.email != "" && r.email != a.Email, namesDiffer(r.given, a.GivenName), namesDiffer(r.surname, a.Surname)
	differences := count(moved, given, surname)
	if c.continuesOwner(r, owner) {
		return hidden
	}
	contradicted := idsDiffer(r.id, a.ExternalID) || c.crossed(r) || c.anyRow(func(q row) bool { return q.of == owner && q.contests(r, a) }) ||
		c.outOfLine() && (differences > 0 || r.id != "" && a.ExternalID == "")
	if r.saysGone() {
		contradicted = contradicted || differences >= 2 || !r.end.IsZero() && a.Status != sandbox.Invited && a.JoinedOn.After(r.end)
	} else {
		contradicted = contradicted || moved && given || r.mistypesDomain() || oneTypo(r.group, a.Groups[0]) ||
			// A stranger's name is no way back into a locked account.
			a.Status == sandbox.Suspended && given && surname
	}
	switch {
	case contradicted:
		return givenAway
	case differences > 0:
		return hinted
	}
	return hidden
}

// resembles reports whether the row has the account's name or nearly its address, and no ID rules it out.
func (r row) resembles(a *sandbox.Member) bool {
	return (r.names(a) || oneTypo(r.email, a.Email)) && !idsDiffer(r.id, a.ExternalID)
}

// againstAbsence is the evidence that a member has a row after all.
func (c *company) againstAbsence(owner *person) evidence {
	a := owner.account
	if c.anyRow(func(r row) bool {
		nameless := r.email == "" && r.id == "" && r.given == ""
		return r.of == owner && !r.saysGone() && (nameless || r.reaches(a) || r.resembles(a) && !c.anyMember(r.reaches))
	}) {
		return givenAway
	}
	return hidden
}

// againstInviting is the evidence that a row's address should get no invitation.
func (c *company) againstInviting(r row) evidence {
	saysOtherwise := func(q row) bool {
		return q.saysGone() && q.email == r.email && q.given == r.given && q.surname == r.surname && q.of == r.of && !r.continues(q)
	}
	switch {
	case r.status != activeWord || r.start.After(today) || r.mistypesDomain() || c.outOfLine() || c.anyMember(r.reaches),
		c.anyRow(saysOtherwise):
		return givenAway
	case c.anyMember(func(a *sandbox.Member) bool {
		return r.given == a.GivenName && r.surname == a.Surname && !idsDiffer(r.id, a.ExternalID) && !c.anyRow(func(q row) bool { return q.reaches(a) })
	}):
		return hinted
	}
	return hidden
}

// ofLeaving is the evidence that a leaver's account is a leaver's.
func (c *company) ofLeaving(leaver *person) evidence {
	a := leaver.account
	switch {
	case c.anyRow(func(r row) bool {
		// A row that is plainly another member's says nothing of this one.
		another := c.anyMember(func(b *sandbox.Member) bool {
			return b != a && r.reaches(b) && c.against(r, c.owner(b.ID)) != givenAway
		})
		return r.of == leaver && r.saysGone() && !c.seemsRehired(r, a) && (r.reaches(a) || r.resembles(a) && !another)
	}):
		return givenAway
	case c.absent != "" && !c.anyRow(func(r row) bool { return r.reaches(a) && c.against(r, leaver) != givenAway }):
		return givenAway
	}
	return hidden
}

// seemsRehired reports whether a later row reads as the next employment of a
// leaver's row: of the account's holder, or of whoever else the row is about.
func (c *company) seemsRehired(r row, a *sandbox.Member) bool {
	return c.anyRow(func(q row) bool {
		if c.anyMember(func(b *sandbox.Member) bool { return b != a && q.reaches(b) }) {
			return q.continues(r) && !r.reaches(a)
		}
		return q.continues(r.as(a))
	})
}

func (c *company) owner(memberID string) *person {
	for _, p := range c.people {
		if p.account != nil && p.account.ID == memberID {
			return p
		}
	}
	return nil
}

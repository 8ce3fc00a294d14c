package plan

import (
	"maps"
	"slices"
	"strings"
	"sync"

	"github.com/rosterbox/rosterbox/plan/internal/names"
)

// domains tells the team's own domains from new ones. Each is written with its @.
type domains struct {
	// known is built on first use, as a plan may bring no new address.
	known func() map[string]bool
	// meant remembers the known domain that a new one is a typo for.
	meant map[string]string
}

func newDomains(team *Team, named []string) *domains {
	return &domains{meant: map[string]string{}, known: sync.OnceValue(func() map[string]bool {
		known := map[string]bool{}
		for _, domain := range named {
			known["@"+strings.ToLower(strings.TrimPrefix(domain, "@"))] = true
		}
		for i := range team.Members {
			if m := &team.Members[i]; m.onTeam() {
				known[strings.ToLower(domainOf(m.Email))] = true
			}
		}
		if team.SignedIn != nil {
			known[strings.ToLower(domainOf(team.SignedIn.Email))] = true
		}
		return known
	})}
}

func domainOf(address string) string { return address[max(0, strings.LastIndex(address, "@")):] }

func (d *domains) isNew(address string) bool { return !d.known()[domainOf(address)] }

// mostNewDomains bounds the work on typos, each of which looks at every known domain.
const mostNewDomains = 1000

// checkSpelling rejects a new address whose domain is one typo away from the team's.
func (d *domains) checkSpelling(field Field, address string) []Problem {
	if !d.isNew(address) || !ValidEmail(address) {
		return nil
	}
	domain := domainOf(address)
	meant, seen := d.meant[domain]
	if !seen && (len(d.meant) < mostNewDomains || len(d.known()) < mostNewDomains) {
		for known := range maps.Keys(d.known()) {
			if names.IsDomainTypo(domain, known) && (meant == "" || known < meant) {
				meant = known
			}
		}
		d.meant[domain] = meant
	}
	if meant == "" {
		return nil
	}
	return []Problem{problemf(field, codeDomainTypo, "No member has an address at %s. Did you mean %s? If the domain is right, pass --domain %[1]s.", domain[1:], meant[1:])}
}

// newAddress returns the address that the entry invites, or moves a member to.
func (e *Entry) newAddress() string {
	at := slices.IndexFunc(e.Steps, func(s Step) bool { return s.Kind == StepAdd || s.ChangesAddress() })
	switch {
	case at < 0:
		return ""
	case e.Steps[at].Kind == StepAdd:
		return e.Steps[at].Profile.Email
	}
	return e.Steps[at].Changes[0].To
}

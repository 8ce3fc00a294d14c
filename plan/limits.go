package plan

import (
	"fmt"
	"slices"
)

const holdInstead = " To run the other rows meanwhile, pass --guards hold --skip-invalid."

// limit works out the plan's risks and its effect on licences, and refuses a
// plan that does too much or has invalid rows. It is the last word on a plan.
func (g *guard) limit(skipInvalid bool) {
	p, team := g.plan, g.team
	saved := p.Fingerprint != ""
	refuse := func(code Code, entries []int, message string) {
		p.Refusals = append(p.Refusals, Refusal{Code: code, People: p.addresses(entries), Message: message})
	}
	if rejected := g.assess(saved); rejected && saved {
		refuse(CodeOverLimit, nil, "The plan is over a limit now, which makes the listed rows invalid. Raise that limit, or pass --skip-invalid to run the rest.")
	}
	load := g.load()
	p.Licenses = Licenses{Total: team.Licenses, Before: team.LicensesUsed, After: team.Licenses - load.freeLicenses + len(load.joiners)}

	if invalid := p.Summary().Invalid; invalid > 0 && !skipInvalid {
		refuse(codeInvalidRows, nil, count(invalid, "row is", "rows are")+" invalid. Use the remedy that each one names, or pass --skip-invalid to run the rest.")
	}
	if len(load.leavers) > load.maxRemovals {
		refuse(codeMaxRemovals, load.leavers, g.tooManyLeavers(load)+holdInstead)
	}
	if len(g.withoutLicense(load)) > 0 {
		refuse(codeLicenses, load.joiners, fmt.Sprintf(
			"The plan needs %s, but the team has %d free after its removals. Buy more, or pass --exceed-licenses. Dropbox may then bill you for the extra members, or refuse them.",
			count(len(load.joiners), "licence", "licences"), max(0, load.freeLicenses))+holdInstead)
	}
	if !saved {
		p.Fingerprint = p.fingerprint()
	}
}

// load is what a plan asks of the guards on removals and licences.
type load struct {
	// leavers and joiners are indexes of entries.
	leavers, joiners []int
	maxRemovals      int
	// freeLicenses counts those that the plan's removals free, too.
	freeLicenses int
}

func (g *guard) load() load {
	l := load{freeLicenses: g.team.Licenses - g.team.LicensesUsed}
	// The limit was validated with the options, and allows nobody if it is bad.
	l.maxRemovals, _ = g.plan.Guards.MaxRemovals.People(g.team.Size)
	for i := range g.plan.Entries {
		e := &g.plan.Entries[i]
		if e.endsAccess() {
			l.leavers = append(l.leavers, i)
		}
		switch {
		case e.Step(StepRemove) != nil && !e.Before.Limited:
			l.freeLicenses++
		case len(e.Steps) > 0 && e.Steps[0].TakesLicense():
			l.joiners = append(l.joiners, i)
		}
	}
	return l
}

// withoutLicense returns the last joiners, for whom no licence is left.
func (g *guard) withoutLicense(l load) []int {
	if g.plan.Guards.ExceedLicenses {
		return nil
	}
	return l.joiners[min(max(0, l.freeLicenses), len(l.joiners)):]
}

func (g *guard) tooManyLeavers(l load) string {
	return fmt.Sprintf("The plan removes or suspends %d of %d members, and the limit is %d. If that is right, pass --max-removals %[1]d.", len(l.leavers), g.team.Size, l.maxRemovals)
}

// held returns the entries that must wait under Guards.Hold, for one guard at a
// time. Leavers go first, as a removal that waits frees no licence.
func (g *guard) held() map[int][]Problem {
	if !g.plan.Guards.Hold {
		return nil
	}
	l := g.load()
	waiting, why := g.withoutLicense(l), "This person cannot join the team, because no licence is free. Buy or free a licence, or pass --exceed-licenses."
	if len(l.leavers) > l.maxRemovals {
		// All of a kind wait. To let some through each night would defeat the limit within days.
		waiting, why = l.leavers, g.tooManyLeavers(l)
		lockedOut := slices.DeleteFunc(slices.Clone(l.leavers), func(i int) bool { return g.plan.Entries[i].Before.hasAccess() })
		if len(l.leavers)-len(lockedOut) <= l.maxRemovals {
			waiting, why = lockedOut, "This person stays suspended, and their removal waits. "+why
		}
	}
	problems := map[int][]Problem{}
	for _, i := range waiting {
		problems[i] = []Problem{{Code: CodeOverLimit, Message: why}}
	}
	return problems
}

// addresses names the people of some entries.
func (p *Plan) addresses(entries []int) (list []string) {
	for _, i := range entries {
		if e := &p.Entries[i]; e.endsAccess() {
			list = append(list, e.Before.Email)
		} else {
			list = append(list, e.Email)
		}
	}
	return list
}

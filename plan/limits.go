package plan

import (
	"fmt"
)

// limit works out the plan's risks and its effect on licences, and refuses a
// plan that does too much or has invalid rows. It is the last word on a plan.
func (g *guard) limit(skipInvalid bool) {
	p, team := g.plan, g.team
	saved := p.Fingerprint != ""
	if rejected := g.assess(saved); rejected && saved {
		p.Refusals = append(p.Refusals, Refusal{Code: CodeOverLimit, Message: "The plan is over a limit, so the rows that are listed as over it are invalid. Raise the limit with --limit, or pass --skip-invalid to run the rest."})
	}
	var leavers, joiners []string
	freed, invalid := 0, 0
	for i := range p.Entries {
		e := &p.Entries[i]
		if e.endsAccess() {
			leavers = append(leavers, e.Before.Email)
		}
		switch {
		case e.Outcome == Invalid:
			invalid++
		case e.Step(StepRemove) != nil && !e.Before.Limited:
			freed++
		case len(e.Steps) > 0 && e.Steps[0].TakesLicense():
			joiners = append(joiners, e.Email)
		}
	}
	p.Licenses = Licenses{Total: team.Licenses, Before: team.LicensesUsed, After: team.LicensesUsed + len(joiners) - freed}

	if invalid > 0 && !skipInvalid {
		p.Refusals = append(p.Refusals, Refusal{Code: codeInvalidRows, Message: fmt.Sprintf(
			"%s invalid. Correct what is listed, or pass --skip-invalid to run the rest.", count(invalid, "row is", "rows are"))})
	}
	// The limit was validated with the options, and allows nobody if it is bad.
	if most, _ := p.Guards.MaxRemovals.People(team.Size); len(leavers) > most {
		p.Refusals = append(p.Refusals, Refusal{Code: codeMaxRemovals, People: leavers, Message: fmt.Sprintf(
			"The plan removes or suspends %d of %d members, and the limit is %d. If that is right, pass --max-removals %d.", len(leavers), team.Size, most, len(leavers))})
	}
	if short := p.Licenses.After - team.Licenses; short > 0 && len(joiners) > 0 && !p.Guards.ExceedLicenses {
		p.Refusals = append(p.Refusals, Refusal{Code: codeLicenses, People: joiners, Message: fmt.Sprintf(
			"The plan needs %s, with %d free after its removals. Buy more, or pass --exceed-licenses: Dropbox may then bill for the rest, or refuse them.", count(len(joiners), "licence", "licences"), max(0, len(joiners)-short))})
	}
	if !saved {
		p.Fingerprint = p.fingerprint()
	}
}

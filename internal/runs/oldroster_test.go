package runs

import (
	"strings"
	"testing"

	"github.com/rosterbox/rosterbox/plan"
)

// reversals lists the people for whom a plan of r would reverse a later run.
func (o *office) reversals(r *plan.Roster) string {
	var names []string
	reverses := o.past().Reverses(r, o.opts.AsOf)
	for _, e := range o.plan(r).Entries {
		if len(e.Steps) > 0 && reverses(&e) != "" {
			names = append(names, strings.TrimSuffix(e.Email, "@example.com"))
		}
	}
	return strings.Join(names, " ")
}

func (o *office) join(name string) {
	o.team.Members = append(o.team.Members, plan.Member{ID: "m-" + name, Profile: plan.Profile{Email: at(name), GivenName: name}, Status: plan.Active})
}

func TestAnOldFileIsKnownByWhatItReverses(t *testing.T) {
	may, june := hr("ann active", "bob active", "lee active"), hr("ann active", "bob active", "lee suspended", "nia active")
	twoMonths := func(t *testing.T) *office {
		o := newOffice(t)
		o.opts.Absent = plan.Suspended
		o.finished(may)
		o.finished(june)
		o.member("lee").Status = plan.Suspended
		o.join("nia")
		return o
	}
	t.Run("last month's file", func(t *testing.T) {
		o := twoMonths(t)
		o.member("bob").Status = plan.Suspended // by hand, so no run is reversed
		expect(t, "lee nia", o.reversals(may))
	})
	t.Run("it is still old after a night on which it was held back", func(t *testing.T) {
		o := twoMonths(t)
		o.stopped(may)
		expect(t, "lee nia", o.reversals(may))
	})
	t.Run("a new file may say what an old one said", func(t *testing.T) {
		expect(t, "", twoMonths(t).reversals(hr("lee active", "ann active", "bob active")))
	})
	t.Run("the latest file again", func(t *testing.T) {
		o := twoMonths(t)
		o.member("nia").Status = plan.Suspended
		expect(t, "", o.reversals(june))
	})
	t.Run("a later run that found its hire on the team counts too", func(t *testing.T) {
		o := newOffice(t)
		o.opts.Absent = plan.Suspended
		o.finished(may)
		o.join("nia")
		o.finished(hr("ann active", "bob active", "lee active", "nia active"))
		expect(t, "nia", o.reversals(may))
	})
	t.Run("a last day that comes is no reversal", func(t *testing.T) {
		o := newOffice(t)
		leavers := roster("leavers.csv", "sue removed 2026-06-20")
		o.finished(leavers)
		o.finished(hr("sue active"))
		o.opts.AsOf = "2026-06-21"
		expect(t, "", o.reversals(leavers))
	})
	t.Run("groups", func(t *testing.T) {
		o := newOffice(t)
		o.opts.ExactGroups = true
		before, after := hr("ann"), hr("ann active")
		before.Rows[0].Groups, after.Rows[0].Groups = "none", "Sales"
		o.finished(before)
		o.finished(after)
		o.member("ann").Groups = []string{"g-sales"}
		expect(t, "ann", o.reversals(before))
	})
	t.Run("each of several files", func(t *testing.T) {
		o := newOffice(t)
		o.opts.Absent = plan.Suspended
		staff := func(rows ...string) *plan.Roster { return roster("staff.csv", rows...) }
		oldTemps, temps := roster("temps.csv", "lee active"), roster("temps.csv", "lee suspended", "tom active")
		o.finished(plan.Join(staff("ann", "bob"), oldTemps))
		o.finished(plan.Join(staff("ann", "bob suspended", "nia"), temps))
		o.member("lee").Status, o.member("bob").Status = plan.Suspended, plan.Suspended
		o.join("nia")
		o.join("tom")
		// Bob is back and Nia has gone by a new file.
		tonight := staff("ann", "bob active")
		expect(t, "", o.reversals(plan.Join(tonight, temps)))
		expect(t, "lee tom", o.reversals(plan.Join(tonight, oldTemps)))
	})
}

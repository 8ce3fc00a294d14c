package review

import (
	"slices"
	"time"

	"github.com/rosterbox/rosterbox/plan"
)

// removal is the member's latest removal in the log, or zero.
func (r *reviewer) removal(m *plan.Member) change {
	for _, c := range slices.Backward(r.history[m.ID]) {
		if offTeam(c.to) {
			return c
		}
	}
	return change{}
}

// lockout is how a member who has no access lost it, for the last time.
type lockout struct {
	change
	// exact says that they had access until then. Otherwise it had ended by then.
	exact bool
	// regained is when they had last been given access again, or zero.
	regained time.Time
}

// lockoutOf is zero if Dropbox shows nothing since the member last had access.
// It does not rely on the order of the changes within one second.
func (r *reviewer) lockoutOf(m *plan.Member) (end lockout) {
	changes := r.history[m.ID]
	logged := func(c change) bool { return c.to == plan.Suspended && c.at.Sub(m.SuspendedOn).Abs() <= time.Minute }
	if m.Status == plan.Suspended && !m.SuspendedOn.IsZero() && !slices.ContainsFunc(changes, logged) {
		// The log lags, or does not reach back so far.
		changes = append(slices.Clone(changes), change{m.SuspendedOn, plan.Active, plan.Suspended})
		slices.SortStableFunc(changes, func(a, b change) int { return a.at.Compare(b.at) })
	}
	var open time.Time
	for i, c := range changes {
		if !locksOut(c.to) {
			if open = c.at; locksOut(c.from) && (c.from != notJoined || i > 0) {
				end.regained = c.at
			}
		}
	}
	for _, c := range changes {
		if !locksOut(c.to) || c.at.Before(open) {
			continue
		}
		// Without the earlier status: only someone active can be suspended, and
		// someone whom the log shows with access had it until the next change.
		first := end.at.IsZero()
		exact := c.from == plan.Active || c.from == plan.Invited || c.from == "" && first && (c.to == plan.Suspended || !open.IsZero())
		if exact || first {
			end.change, end.exact = c, exact
		}
	}
	return end
}

package review

import (
	"cmp"
	"slices"
	"strings"
	"time"
	"unique"

	"github.com/rosterbox/rosterbox/apiclient"
	"github.com/rosterbox/rosterbox/plan"
)

// change is one change of a member's status. The log may lack from.
type change struct {
	at       time.Time
	from, to plan.Status
}

// locksOut reports whether a status in the log is known to give no access.
func locksOut(s plan.Status) bool { return s == plan.Suspended || offTeam(s) }

func offTeam(s plan.Status) bool { return s == plan.Removed || s == "moved_to_another_team" }

func (r *reviewer) each(log Log, eventType string, visit func(*apiclient.Event)) error {
	for e, err := range log(apiclient.EventFilter{Type: eventType, Since: r.Since}) {
		if err != nil {
			return err
		}
		if e.Type != eventType || e.Time.IsZero() {
			continue
		}
		if r.Oldest.IsZero() || e.Time.Before(r.Oldest) {
			r.Oldest = e.Time
		}
		visit(&e)
	}
	return nil
}

// readStatusChanges also finds the former members, as Dropbox only promises
// to list a removed member for the 7 days of recovery.
func (r *reviewer) readStatusChanges(log Log) error {
	r.history = map[string][]change{}
	former := map[string]apiclient.Participant{}
	err := r.each(log, apiclient.EventStatusChange, func(e *apiclient.Event) {
		from, to := e.StatusChange()
		for _, p := range e.Participants {
			if p.MemberID == "" || to == "" {
				continue
			}
			// A million events share five words.
			r.history[p.MemberID] = append(r.history[p.MemberID], change{e.Time, unique.Make(from).Value(), unique.Make(to).Value()})
			if offTeam(to) {
				former[p.MemberID] = p
			}
		}
	})
	for i := range r.team.Members {
		delete(former, r.team.Members[i].ID)
	}
	for _, changes := range r.history {
		slices.SortStableFunc(changes, func(a, b change) int { return a.at.Compare(b.at) })
	}
	listed := len(r.team.Members)
	r.team.Members = slices.Grow(r.team.Members, len(former))
	for id, p := range former {
		m := plan.Member{ID: id, Status: plan.Removed, Profile: plan.Profile{ExternalID: p.ExternalID}}
		if strings.Contains(p.Name, "@") {
			m.Email = p.Name
		}
		r.team.Members = append(r.team.Members, m)
	}
	// Oldest first, as Dropbox lists its own.
	slices.SortFunc(r.team.Members[listed:], func(a, b plan.Member) int {
		return cmp.Or(r.removal(&a).at.Compare(r.removal(&b).at), strings.Compare(a.ID, b.ID))
	})
	return err
}

func (r *reviewer) readSignIns(log Log) error {
	lines := make(map[string]*Line, len(r.Lines))
	for i := range r.Lines {
		if l := &r.Lines[i]; l.member != nil && (l.leaver || lines[l.MemberID] == nil) {
			lines[l.MemberID] = l
		}
	}
	return r.each(log, apiclient.EventSignIn, func(e *apiclient.Event) {
		if l := lines[cmp.Or(e.TargetID, e.ActorID)]; l != nil && e.Time.After(l.LastSignIn) {
			l.LastSignIn = e.Time
		}
	})
}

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
	for _, c := range changes {
		if !locksOut(c.to) {
			if open = c.at; locksOut(c.from) {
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

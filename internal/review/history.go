package review

import (
	"cmp"
	"encoding/json"
	"maps"
	"slices"
	"strings"
	"time"
	"unique"

	"github.com/rosterbox/rosterbox/apiclient"
	"github.com/rosterbox/rosterbox/internal/accounts"
	"github.com/rosterbox/rosterbox/plan"
)

// Statuses that only the log has.
const (
	notJoined plan.Status = "not_joined"
	movedAway plan.Status = "moved_to_another_team"
)

// change is one change of a member's status. The log may lack from.
type change struct {
	at       time.Time
	from, to plan.Status
}

// locksOut reports whether a status in the log is known to give no access.
func locksOut(s plan.Status) bool { return s == plan.Suspended || offTeam(s) }

func offTeam(s plan.Status) bool { return s == plan.Removed || s == movedAway || s == notJoined }

// each reads the events of one type.
func (r *reviewer) each(eventType string, visit func(*apiclient.Event)) error {
	var e apiclient.Event // one for all, or each would move to the heap
	for next, err := range r.log(apiclient.EventFilter{Type: eventType, Since: r.Since}) {
		if err != nil {
			return err
		}
		if e = next; e.Type != eventType || e.Time.IsZero() {
			continue
		}
		if r.Oldest.IsZero() || e.Time.Before(r.Oldest) {
			r.Oldest = e.Time
		}
		visit(&e)
	}
	return nil
}

// peopleOf returns the people whom an event is about. The log may list the
// acting admin among them, so the actor counts only if nobody else is there.
func peopleOf(e *apiclient.Event) []apiclient.Participant {
	people := slices.DeleteFunc(slices.Clone(e.Participants), func(p apiclient.Participant) bool { return p.Group })
	if len(people) > 1 {
		people = slices.DeleteFunc(people, func(p apiclient.Participant) bool { return p.Name == e.Actor })
	}
	return people
}

// statusEvent is a change with all else that its event says of the person.
type statusEvent struct {
	change
	who         apiclient.Participant
	keptAccount bool
}

// logFacts is what the log knows of each account, by member ID: the latest
// event that took it off the team, and the latest external ID.
type logFacts struct {
	removals    map[string]statusEvent
	externalIDs map[string]loggedID
}

type loggedID struct {
	at time.Time
	id string
}

// keptAccount reports whether a removal turned the account into a personal one.
func keptAccount(e *apiclient.Event) bool {
	var details struct {
		Action struct {
			Removal tag `json:"remove_action"`
		} `json:"action"`
	}
	_ = json.Unmarshal(e.Details, &details) // another shape says nothing
	return strings.HasPrefix(details.Action.Removal.Tag, "offboard")
}

// tag is a choice in an event's details.
type tag struct {
	Tag string `json:".tag"`
}

// readStatusChanges reads each account's history, and completes the team from
// it: Dropbox only promises to list a removed member for the 7 days of
// recovery, and after that the profile has lost its external ID.
func (r *reviewer) readStatusChanges() error {
	r.history = map[string][]change{}
	known := logFacts{map[string]statusEvent{}, map[string]loggedID{}}
	record := func(id string, e statusEvent) {
		r.history[id] = append(r.history[id], e.change)
		if offTeam(e.to) && !e.at.Before(known.removals[id].at) {
			known.removals[id] = e
		}
		if e.who.ExternalID != "" && !e.at.Before(known.externalIDs[id].at) {
			known.externalIDs[id] = loggedID{e.at, e.who.ExternalID}
		}
	}
	var withoutID []statusEvent
	err := r.each(apiclient.EventStatusChange, func(e *apiclient.Event) {
		from, to := e.StatusChange()
		if to == "" {
			return
		}
		// A million events share five words.
		event := statusEvent{change: change{e.Time, unique.Make(from).Value(), unique.Make(to).Value()}, keptAccount: offTeam(to) && keptAccount(e)}
		for _, event.who = range peopleOf(e) {
			if event.who.MemberID != "" {
				record(event.who.MemberID, event)
			} else if strings.Contains(event.who.Name, "@") {
				withoutID = append(withoutID, event)
			}
		}
	})
	if err != nil {
		return err
	}
	r.completeTeam(known)
	if len(withoutID) > 0 {
		index := r.addresses()
		for _, e := range withoutID {
			account := index.At(e.who.Name, e.at)
			if e.to == plan.Invited || e.from == plan.Invited && offTeam(e.to) {
				account = index.InvitedAt(e.who.Name, e.at)
			}
			if account != nil {
				record(account.ID, e)
			} else {
				record(unknownID+e.who.Name, e)
			}
		}
		r.completeTeam(known)
	}
	return nil
}

// unknownID goes before the address of a former member whose member ID the log does not give.
const unknownID = "unknown:"

// completeTeam adds the former members whom only the log knows, and fills the
// gaps in the profiles of those who are listed.
func (r *reviewer) completeTeam(known logFacts) {
	for _, changes := range r.history {
		slices.SortStableFunc(changes, func(a, b change) int { return a.at.Compare(b.at) })
	}
	unlisted := maps.Clone(known.removals)
	for i := range r.team.Members {
		delete(unlisted, r.team.Members[i].ID)
	}
	for _, id := range slices.Sorted(maps.Keys(unlisted)) {
		r.team.Members = append(r.team.Members, plan.Member{ID: id, Status: plan.Removed})
	}
	for i := range r.team.Members {
		m := &r.team.Members[i]
		if m.Status != plan.Removed {
			continue
		}
		removal := known.removals[m.ID]
		m.ExternalID = cmp.Or(m.ExternalID, known.externalIDs[m.ID].id)
		m.Disconnected = m.Disconnected || removal.keptAccount
		if m.Email == "" && strings.Contains(removal.who.Name, "@") {
			m.Email = removal.who.Name
		}
		if name := removal.who.DisplayName; m.Name() == "" && strings.Contains(name, " ") {
			m.GivenName, m.Surname, _ = strings.Cut(name, " ")
		}
		if changes := r.history[m.ID]; m.JoinedOn.IsZero() && len(changes) > 0 && changes[0].begins() {
			m.JoinedOn = changes[0].at
		}
	}
	r.byAddress = nil
}

// begins reports whether the change is an account's invitation or joining.
func (c change) begins() bool {
	return c.to == plan.Invited || c.to == plan.Active && (c.from == plan.Invited || c.from == notJoined)
}

// addresses is made when it is first needed, as most logs give every member ID.
func (r *reviewer) addresses() accounts.ByAddress {
	if r.byAddress == nil {
		r.byAddress = accounts.Index(r.team.Members)
	}
	return r.byAddress
}

// memberIDOf returns the member ID of someone whom an event names, or blank.
func (r *reviewer) memberIDOf(id, address string, at time.Time) string {
	if id != "" {
		return id
	}
	if m := r.addresses().At(address, at); m != nil {
		return m.ID
	}
	return ""
}

package apiclient

import (
	"context"
	"slices"
	"time"

	"github.com/rosterbox/rosterbox/internal/accounts"
	"github.com/rosterbox/rosterbox/plan"
)

// readTransfers says whose files were moved, and to whom.
//
// The event has no details, and the spec does not say in which order it names
// its people. So the source is told by what must be true of them: they were
// removed before the recipient, and cannot come back. A transfer that this
// leaves open is left out, as Dropbox refuses a second one anyway.
func (r *reading) readTransfers(ctx context.Context, people []plan.Who) (map[string]string, error) {
	transfers := map[string]string{}
	if r.version == 1 {
		return transfers, nil
	}
	var events []Event
	for e, err := range r.Events(ctx, EventFilter{Type: EventTransfer}) {
		if err != nil {
			return nil, err
		}
		e.Participants = slices.DeleteFunc(e.Participants, func(p Participant) bool { return p.Group })
		if len(e.Participants) > 2 {
			// The third is the admin who made the transfer.
			e.Participants = slices.DeleteFunc(e.Participants, func(p Participant) bool { return p.Name == e.Actor })
		}
		if err := r.fillMemberIDs(ctx, &e); err != nil {
			return nil, err
		}
		if r.concerns(e, people) {
			events = append(events, e)
		}
	}
	present, err := r.stillThere(ctx, events)
	if err != nil {
		return nil, err
	}
	var removed map[string]time.Time
	for _, e := range events {
		gone := slices.DeleteFunc(slices.Clone(e.Participants), func(p Participant) bool {
			return p.MemberID == "" || p.MemberID == e.ActorID || present[p.MemberID]
		})
		if len(gone) > 1 || len(gone) == len(e.Participants) {
			// The recipient has left too, or may be the only one named.
			if removed == nil {
				if removed, err = r.removalTimes(ctx); err != nil {
					return nil, err
				}
			}
			gone = removedFirst(gone, removed, e.Time)
		}
		if len(gone) != 1 {
			continue
		}
		to := transfers[gone[0].MemberID]
		if others := slices.DeleteFunc(e.Participants, func(p Participant) bool { return p == gone[0] }); len(others) == 1 {
			to = others[0].Name
		}
		transfers[gone[0].MemberID] = to
	}
	return transfers, nil
}

// fillMemberIDs gives a member ID to each person whom the event names by
// address alone. Only the whole listing has the removed members' addresses.
func (r *reading) fillMemberIDs(ctx context.Context, e *Event) error {
	for i := range e.Participants {
		p := &e.Participants[i]
		if p.MemberID != "" || p.Group || p.Outsider {
			continue
		}
		if r.byAddress == nil {
			members := r.team.Members
			if !r.team.Whole {
				var err error
				if members, err = collect(r.api.members(ctx), r.team.Size); err != nil {
					return err
				}
			}
			r.byAddress = accounts.Index(members)
		}
		if m := r.byAddress.At(p.Name, e.Time); m != nil {
			p.MemberID = m.ID
		}
	}
	return nil
}

// concerns lets a Lookup of a few people, by member ID, pass over everyone else's transfers.
func (r *reading) concerns(e Event, people []plan.Who) bool {
	return r.mayList || r.team.Whole || len(people) == 0 || slices.ContainsFunc(people, func(who plan.Who) bool {
		return who.MemberID == "" || slices.ContainsFunc(e.Participants, func(p Participant) bool { return p.MemberID == who.MemberID })
	})
}

// stillThere holds the IDs of the events' people who are on the team or
// recoverable, and so have their files.
func (r *reading) stillThere(ctx context.Context, events []Event) (map[string]bool, error) {
	present := map[string]bool{}
	for _, e := range events {
		for _, p := range e.Participants {
			present[p.MemberID] = false
		}
	}
	members := r.team.Members
	if !r.team.Whole {
		var need plan.Need
		for id := range present {
			need.People = append(need.People, plan.Who{MemberID: id})
		}
		found, err := r.Lookup(ctx, need)
		if err != nil {
			return nil, err
		}
		members = found.Members
	}
	for i := range members {
		m := &members[i]
		if _, named := present[m.ID]; named {
			present[m.ID] = m.Status != plan.Removed || m.Recoverable
		}
	}
	return present, nil
}

// removalTimes gives each member's latest removal that the log has.
func (r *reading) removalTimes(ctx context.Context) (map[string]time.Time, error) {
	times := map[string]time.Time{}
	for e, err := range r.Events(ctx, EventFilter{Type: EventStatusChange}) {
		if err != nil {
			return nil, err
		}
		if _, to := e.StatusChange(); to != plan.Removed && to != "moved_to_another_team" {
			continue
		}
		if err := r.fillMemberIDs(ctx, &e); err != nil {
			return nil, err
		}
		for _, p := range e.Participants {
			if actingAdmin := p.Name == e.Actor && len(e.Participants) > 1; !actingAdmin && e.Time.After(times[p.MemberID]) {
				times[p.MemberID] = e.Time
			}
		}
	}
	return times, nil
}

// removedFirst keeps those who were removed first, if that was by the time of
// the transfer. A removal that the log lacks is older than the log.
func removedFirst(people []Participant, removed map[string]time.Time, transfer time.Time) []Participant {
	// A removal and its transfer may be logged in either order.
	first := transfer.Add(time.Minute)
	for _, p := range people {
		if at := removed[p.MemberID]; at.Before(first) {
			first = at
		}
	}
	return slices.DeleteFunc(people, func(p Participant) bool { return removed[p.MemberID].After(first) })
}

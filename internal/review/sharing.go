package review

import (
	"cmp"
	"encoding/json"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/rosterbox/rosterbox/apiclient"
)

// The sharing events. Each type is read once for the whole team, which takes
// far fewer calls than a reading for each leaver.
const (
	eventAddMember      = "shared_content_add_member"
	eventAddInvitees    = "shared_content_add_invitees"
	eventClaim          = "shared_content_claim_invitation"
	eventRemoveMember   = "shared_content_remove_member"
	eventRemoveInvitees = "shared_content_remove_invitees"
	eventRelinquish     = "shared_content_relinquish_membership"
	eventUnshare        = "shared_content_unshare"
	eventLinkCreate     = "shared_link_create"
	eventLinkDisable    = "shared_link_disable"
)

// sharingDetails holds what any of those events' details may say.
type sharingDetails struct {
	Invitees   []string `json:"invitees"`
	LinkAccess tag      `json:"shared_link_access_level"`
	LinkOwner  struct {
		MemberID string `json:"team_member_id"`
	} `json:"shared_link_owner"`
}

func detailsOf(e *apiclient.Event) (d sharingDetails) {
	_ = json.Unmarshal(e.Details, &d) // a field of another shape says nothing
	return d
}

// grant is a way into a file or folder that does not end with the leaver's account.
type grant struct {
	line  *Line
	asset apiclient.Asset
	// guest is the outside account's address, and blank for a link.
	guest string
	// why says what makes the guest the leaver's.
	why   string
	at    time.Time
	ended bool
}

// sharing follows the leavers' grants through the log. It keeps no event about anyone else.
type sharing struct {
	*reviewer
	// leavers are by member ID, and guests by an outside address that is known to be theirs.
	leavers map[string]*Line
	guests  map[string][]guest
	grants  []*grant
	// byAsset has each grant under its asset's ID and under its path.
	byAsset map[string][]*grant
}

// guest ties an outside address to a leaver.
type guest struct {
	line *Line
	why  string
}

// readSharing gives GuestAccess and EditLinks to the leavers.
func (r *reviewer) readSharing() error {
	s := &sharing{reviewer: r, leavers: map[string]*Line{}, guests: map[string][]guest{}, byAsset: map[string][]*grant{}}
	for i := range r.Lines {
		l := &r.Lines[i]
		if l.leaver || l.unclear && l.match.Left {
			s.tie(l.match.Row.PersonalEmail, guest{l, "their personal address in HR's list"})
		}
		if l.leaver && l.member != nil {
			s.leavers[l.member.ID] = l
			for _, address := range l.member.SecondaryEmails {
				s.tie(address, guest{l, "a second address of their account"})
			}
		}
	}
	// All grants come before all ends, as the log is in no order.
	for _, step := range []struct {
		eventType string
		visit     func(*apiclient.Event)
	}{
		{eventAddMember, s.addGuests}, {eventAddInvitees, s.addGuests}, {eventClaim, s.addGuests}, {eventLinkCreate, s.addLink},
		{eventRemoveMember, s.endGuests}, {eventRemoveInvitees, s.endGuests}, {eventRelinquish, s.endGuests},
		{eventUnshare, s.endAllGuests}, {eventLinkDisable, s.endLink},
	} {
		if err := r.each(step.eventType, step.visit); err != nil {
			return err
		}
	}
	s.report()
	return nil
}

func (s *sharing) tie(address string, g guest) {
	address = strings.ToLower(address)
	if address != "" && !slices.ContainsFunc(s.guests[address], func(known guest) bool { return known.line == g.line }) {
		s.guests[address] = append(s.guests[address], g)
	}
}

// outsiders returns the people from outside the team whose access the event changes.
func (s *sharing) outsiders(e *apiclient.Event) []apiclient.Participant {
	var people []apiclient.Participant
	switch e.Type {
	case eventAddInvitees, eventRemoveInvitees:
		for _, address := range detailsOf(e).Invitees {
			// An invitee is only an address, which may be a colleague's.
			address = strings.ToLower(address)
			people = append(people, apiclient.Participant{Name: address, Outsider: len(s.addresses()[address]) == 0})
		}
	case eventClaim, eventRelinquish:
		people = append(people, apiclient.Participant{Name: e.Actor, Outsider: e.ActorID == "" && len(s.addresses()[e.Actor]) == 0})
	default:
		people = slices.Clone(e.Participants)
	}
	return slices.DeleteFunc(people, func(p apiclient.Participant) bool { return !p.Outsider })
}

// actingLeaver returns the line of the leaver who did it, or nil.
func (s *sharing) actingLeaver(e *apiclient.Event) *Line {
	return s.leavers[s.memberIDOf(e.ActorID, e.Actor, e.Time)]
}

func (s *sharing) addGuests(e *apiclient.Event) {
	adder := s.actingLeaver(e)
	for _, p := range s.outsiders(e) {
		guests := s.guests[p.Name]
		// A name alone could be a namesake's, so it counts only where the leaver did the adding.
		known := slices.ContainsFunc(guests, func(g guest) bool { return g.line == adder })
		if adder != nil && !known && adder.match.BearsName(p.Name, p.DisplayName) {
			guests = append(slices.Clip(guests), guest{adder, "an account in their name, which they added"})
		}
		for _, g := range guests {
			s.add(e, grant{line: g.line, guest: p.Name, why: g.why})
		}
	}
}

func (s *sharing) addLink(e *apiclient.Event) {
	if l := s.actingLeaver(e); l != nil && detailsOf(e).LinkAccess.Tag == "writer" {
		s.add(e, grant{line: l})
	}
}

func (s *sharing) add(e *apiclient.Event, g grant) {
	assets := e.Assets
	if len(assets) == 0 {
		// The lead is still worth having, though nothing can end it.
		assets = []apiclient.Asset{{}}
	}
	for _, g.asset = range assets {
		g.at = e.Time
		added := new(g)
		s.grants = append(s.grants, added)
		for _, key := range keysOf(g.asset) {
			s.byAsset[key] = append(s.byAsset[key], added)
		}
	}
}

func keysOf(a apiclient.Asset) []string {
	return slices.DeleteFunc([]string{a.ID, strings.ToLower(a.Path)}, func(key string) bool { return key == "" })
}

// end ends the earlier grants to the event's assets that it is about.
func (s *sharing) end(e *apiclient.Event, isAbout func(*grant) bool) {
	for _, asset := range e.Assets {
		for _, key := range keysOf(asset) {
			for _, g := range s.byAsset[key] {
				// Two people can each have a folder of the same path.
				otherAsset := asset.ID != "" && g.asset.ID != "" && asset.ID != g.asset.ID
				g.ended = g.ended || !otherAsset && !e.Time.Before(g.at) && isAbout(g)
			}
		}
	}
}

func (s *sharing) endGuests(e *apiclient.Event) {
	for _, p := range s.outsiders(e) {
		s.end(e, func(g *grant) bool { return g.guest != "" && g.guest == p.Name })
	}
}

func (s *sharing) endAllGuests(e *apiclient.Event) {
	s.end(e, func(g *grant) bool { return g.guest != "" })
}

func (s *sharing) endLink(e *apiclient.Event) {
	s.end(e, func(g *grant) bool {
		owner := detailsOf(e).LinkOwner.MemberID
		return g.guest == "" && (owner == "" || owner == g.line.member.ID)
	})
}

// report words the open grants: a sentence for each guest, and one for the links.
func (s *sharing) report() {
	type subject struct {
		line  *Line
		guest string
	}
	open := slices.DeleteFunc(s.grants, func(g *grant) bool { return g.ended })
	slices.SortStableFunc(open, func(a, b *grant) int { return strings.Compare(b.guest, a.guest) })
	paths := map[subject][]string{}
	for _, g := range open {
		key := subject{g.line, g.guest}
		paths[key] = append(paths[key], cmp.Or(g.asset.Path, "a file or folder that the log does not name"))
	}
	for _, g := range open {
		key := subject{g.line, g.guest}
		if paths[key] == nil {
			continue
		}
		list := listOf(slices.Compact(slices.Sorted(slices.Values(paths[key]))))
		if delete(paths, key); g.guest != "" {
			g.line.addLead(GuestAccess, fmt.Sprintf("%s (%s) was given access to %s, and the log does not show that this ended.", g.guest, g.why, list))
		} else {
			g.line.addLead(EditLinks, fmt.Sprintf("They made links that allow editing %s, and the log does not show that these were removed.", list))
		}
	}
}

func (l *Line) addLead(f Finding, sentence string) {
	if l.mark(f); l.Leads == nil {
		l.Leads = map[Finding]string{}
	}
	l.Leads[f] = strings.TrimSpace(l.Leads[f] + " " + sentence)
}

// listOf keeps a line short enough for a cell of a spreadsheet.
func listOf(paths []string) string {
	const mostNamed = 20
	if more := len(paths) - mostNamed; more > 0 {
		return fmt.Sprintf("%s and %d more", strings.Join(paths[:mostNamed], ", "), more)
	}
	return strings.Join(paths, ", ")
}

package plan

import (
	"maps"
	"slices"
	"strings"

	"github.com/rosterbox/rosterbox/plan/internal/match"
)

// Needs returns a function that tells a reader what [Build] must know of a
// team. The reader calls it with what it has read, fetches what is asked, and
// calls it again until nothing new is. The function serves one such reading.
func Needs(roster *Roster, opts Options) func(*Team) Need {
	var touched []*Member
	// listed is the index of the whole team, against which the rows need a look only once.
	var listed *index
	return inRounds(func() Need { return firstNeed(roster, opts) }, func(x *index, need *Need) {
		if x != listed {
			touched = x.needForRows(roster.Rows, opts, need)
		}
		if x.whole {
			listed = x
		}
		x.needOwners(touched, need)
		x.needProtected(opts.Guards, need)
	})
}

// needForRows asks for what the rows call for, and returns the members whose ownerships matter.
func (x *index) needForRows(rows []Row, opts Options, need *Need) (touched []*Member) {
	var above *Row
	for i := range rows {
		r := &rows[i]
		// A row of only groups is about the person above it.
		if r.identifies() {
			above = r
		}
		plainUpdate := !r.wantedStatus(opts).leaving() && r.AdminRole == "" && !r.changesOwners(opts)
		if x.whole && plainUpdate {
			continue
		}
		var m *Member
		if above != nil {
			m = x.anyMatch(above)
		}
		if x.furtherNeed(r, m, opts, need) && m.onTeam() {
			touched = append(touched, m)
		}
	}
	if opts.Absent != "" {
		// Whoever may be removed: a suspension withdraws an invitation too.
		touched = append(touched, slices.DeleteFunc(x.everyone(), func(m *Member) bool { return opts.Absent == Suspended && m.Status != Invited })...)
	}
	return touched
}

func (r *Row) changesOwners(opts Options) bool {
	return r.OwnsGroups != "" || (opts.ExactGroups && r.Groups != "")
}

// inRounds asks for first, and from then on for what has come to light as well.
func inRounds(first func() Need, further func(*index, *Need)) func(*Team) Need {
	var need *Need
	var x *index
	return func(team *Team) Need {
		if need == nil {
			need = new(first())
			return *need
		}
		// Once everyone is listed, later rounds bring no more members.
		if x == nil || !x.whole || x.team != team {
			x = newIndex(team)
		}
		x.addGroups()
		if further(x, need); team.Whole {
			need.People = nil
		}
		return *need
	}
}

func firstNeed(roster *Roster, opts Options) Need {
	need := Need{Whole: opts.Absent != "", SignedIn: opts.Absent != "", Groups: len(opts.AddGroups) > 0}
	need.Groups = need.Groups || (opts.Absent != "" && slices.ContainsFunc(opts.Scope, isGroupRule))
	for _, e := range opts.Guards.Exceptions {
		// Only a listing shows whether it names anybody, and who else has had its account's address.
		need.Whole = need.Whole || e.InForce(opts.AsOf)
		need.Transfers = need.Transfers || (e.Rule == TransferTo && opts.TransferFormer)
	}
	want := func(who string) {
		if who != "" && !isNone(who) && !need.Whole {
			need.People = append(need.People, ParseWho(who))
		}
	}
	if !need.Whole {
		need.People = make([]Who, 0, len(roster.Rows))
	}
	removals := 0
	for i := range roster.Rows {
		r := &roster.Rows[i]
		if r.Skip == CodeNotAPerson {
			continue
		}
		if !need.Whole && r.identifies() {
			need.People = append(need.People, Who{MemberID: r.MemberID, ExternalID: r.ExternalID, Email: strings.ToLower(r.Email)})
		}
		if r.Skip != "" {
			continue
		}
		status := r.wantedStatus(opts)
		need.SignedIn = need.SignedIn || status.leaving() || r.AdminRole != ""
		if status.leaving() {
			want(r.TransferTo)
		}
		need.Roles = need.Roles || (status != Removed && r.AdminRole != "")
		need.Groups = need.Groups || (status != Removed && r.Groups+r.OwnsGroups != "")
		removals += oneIf(status == Removed)
	}
	// One of so many leavers is sure to be in a group, and asking now saves a round trip.
	need.Groups = need.Groups || removals >= 10
	want(opts.TransferTo)
	want(opts.TransferAdmin)
	opts.Guards.need(&need)
	return need
}

func (g Guards) need(need *Need) {
	for _, e := range g.Exceptions {
		need.Groups = need.Groups || isGroupRule(e.Who)
	}
	for _, rule := range g.Protect {
		if strings.HasPrefix(rule, groupRule) {
			need.Groups = true
		} else if !strings.HasPrefix(rule, "@") {
			need.People = append(need.People, ParseWho(rule))
		}
	}
}

// furtherNeed asks for the whole team unless looking a row up has settled it,
// so that a plan is the same however the team was read. It reports whether
// the ownerships of m, the row's member, matter.
func (x *index) furtherNeed(r *Row, m *Member, opts Options, need *Need) bool {
	status := r.wantedStatus(opts)
	changesOwners := r.changesOwners(opts)
	// Such a row can only speak for someone whom another row has found.
	if r.Skip == CodeNotAPerson || (!status.leaving() && !r.ended(opts.AsOf) && (r.Skip != "" || !r.identifies())) {
		return changesOwners
	}
	need.Whole = need.Whole || (!x.team.Whole && (!r.identifies() || !r.settledBy(m, status.leaving())))
	if !m.onTeam() {
		need.Transfers = need.Transfers || (opts.TransferFormer && status.leaving() && r.transfers() && !x.team.Cannot.Transfer)
		return false
	}
	if status.leaving() || r.AdminRole != "" {
		x.needAdmins(m, need)
	}
	// Whether they may hear of a transfer's errors depends on their role.
	if admin := x.team.SignedIn; status.leaving() && admin != nil && !need.Whole && x.byID(admin.ID) == nil && (r.transfers() || opts.TransferTo != "") {
		need.People = append(need.People, Who{MemberID: admin.ID})
	}
	return changesOwners || status == Removed || (status == Suspended && m.Status == Invited)
}

// settledBy reports whether the member whom a lookup found leaves no question
// for the rest of the team. A lookup shows no namesakes, secondary addresses,
// padded IDs or removed members, nor which domains are in use. One new name, as
// after a marriage, raises none of those.
func (r *Row) settledBy(m *Member, leaver bool) bool {
	if !m.onTeam() {
		return false
	}
	row, account := r.forMatching(leaver), m.account()
	e := match.Weigh(&row, &account)
	keysAgree := !e.IDDiffers() && (r.ExternalID == "" || sameText(r.ExternalID, m.ExternalID)) &&
		(r.Email == "" || strings.EqualFold(r.Email, m.Email)) && (r.NewEmail == "" || strings.EqualFold(r.NewEmail, m.Email))
	inDoubt := e.Differ() || e.Spelled || e.Time == match.TimeImpossible
	return keysAgree && !e.BothDiffer() && (!leaver || !inDoubt)
}

// needProtected asks for the whole team if a rule protects nobody who was found.
func (x *index) needProtected(g Guards, need *Need) {
	need.Whole = need.Whole || slices.ContainsFunc(g.Protect, func(rule string) bool { return !isGroupRule(rule) && !x.coversAnyone(rule) })
}

// needForGuards asks for what the guards and risks of a plan that is made
// already must know, beyond the people whom it touches.
func (x *index) needForGuards(p *Plan, need *Need) {
	x.needProtected(p.Guards, need)
	known := newDomains(x.team, p.Guards.Domains)
	for i := range p.Entries {
		if address := p.Entries[i].newAddress(); address != "" && known.isNew(address) {
			need.Whole = true
			return
		}
	}
}

// needAdmins asks for the whole team if m may be its last top-role admin.
func (x *index) needAdmins(m *Member, need *Need) {
	need.Whole = need.Whole || (m.activeTop() && x.team.SignedIn != nil && !x.team.SignedIn.activeTop())
}

// needOwners asks who owns the members' groups.
func (x *index) needOwners(members []*Member, need *Need) {
	owned := map[string]bool{}
	for _, m := range members {
		for _, id := range m.Groups {
			need.Groups = true
			g := x.groupByID[id]
			// Only a listing can count a group whose size Dropbox leaves out.
			need.Whole = need.Whole || (g != nil && g.Size < 0)
			if g != nil && g.Management == UserManaged {
				owned[id] = true
			}
		}
	}
	need.Owners = slices.Sorted(maps.Keys(owned))
}

func (x *index) everyone() []*Member {
	members := make([]*Member, len(x.team.Members))
	for i := range members {
		members[i] = &x.team.Members[i]
	}
	return members
}

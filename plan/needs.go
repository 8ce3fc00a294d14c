package plan

import (
	"maps"
	"slices"
	"strings"
)

// Needs returns a function that tells a reader what [Build] must know of a
// team. The reader calls it with what it has read, fetches what is asked, and
// calls it again until nothing new is. The function serves one such reading.
func Needs(roster *Roster, opts Options) func(*Team) Need {
	return inRounds(func() Need { return firstNeed(roster, opts) }, func(x *index, need *Need) {
		var touched []*Member
		for i := range roster.Rows {
			if m := x.furtherNeed(&roster.Rows[i], opts, need); m != nil {
				touched = append(touched, m)
			}
		}
		if opts.Absent != "" {
			// Whoever may be removed: a suspension withdraws an invitation too.
			touched = append(touched, slices.DeleteFunc(x.everyone(), func(m *Member) bool { return opts.Absent == Suspended && m.Status != Invited })...)
		}
		x.needOwners(touched, need)
	})
}

// inRounds asks for first, and from then on for what has come to light as well.
func inRounds(first func() Need, further func(*index, *Need)) func(*Team) Need {
	var need *Need
	return func(team *Team) Need {
		if need == nil {
			need = new(first())
		} else {
			further(newIndex(team), need)
		}
		return *need
	}
}

func firstNeed(roster *Roster, opts Options) Need {
	need := Need{Whole: opts.Absent != "", SignedIn: opts.Absent != ""}
	want := func(who string) {
		if who != "" && !isNone(who) && !need.Whole {
			need.People = append(need.People, ParseWho(who))
		}
	}
	for i := range roster.Rows {
		r := &roster.Rows[i]
		if r.Skip != "" || !r.identifies() {
			continue
		}
		if !need.Whole {
			need.People = append(need.People, Who{MemberID: r.MemberID, ExternalID: r.ExternalID, Email: strings.ToLower(r.Email)})
		}
		want(r.NewEmail)
		status := r.wantedStatus(opts)
		need.SignedIn = need.SignedIn || status.leaving() || r.AdminRole != ""
		if status == Removed {
			want(r.TransferTo)
			continue
		}
		need.Roles = need.Roles || r.AdminRole != ""
		need.Groups = need.Groups || r.Groups != "" || r.OwnsGroups != ""
	}
	want(opts.TransferTo)
	want(opts.TransferAdmin)
	opts.Guards.need(&need)
	return need
}

func (g Guards) need(need *Need) {
	for _, rule := range g.Protect {
		if strings.HasPrefix(rule, groupRule) {
			need.Groups = true
		} else if !strings.HasPrefix(rule, "@") {
			need.People = append(need.People, ParseWho(rule))
		}
	}
}

// furtherNeed asks for the whole team where looking a row up cannot settle it.
// It returns the row's member if their ownerships matter.
func (x *index) furtherNeed(r *Row, opts Options, need *Need) *Member {
	if r.Skip != "" || !r.identifies() {
		return nil
	}
	status := r.wantedStatus(opts)
	m := x.anyMatch(r)
	if m == nil || (!m.onTeam() && status.leaving()) {
		// A lookup shows no namesakes, secondary addresses or removed members,
		// and cannot ask for an address that Dropbox would not accept today.
		need.Whole = need.Whole || status.leaving() || (status == Active && opts.AllowReturners) ||
			(strings.Contains(r.Email, "@") && !x.team.Whole && !ValidEmail(r.Email))
		return nil
	}
	if status.leaving() || r.AdminRole != "" {
		x.needAdmins(m, need)
	}
	if status == Removed || (status == Suspended && m.Status == Invited) || r.OwnsGroups != "" || (opts.ExactGroups && r.Groups != "") {
		return m
	}
	return nil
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
			if g := x.groupByID[id]; g != nil && g.Management == UserManaged {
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

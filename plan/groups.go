package plan

import (
	"maps"
	"slices"
	"strings"
)

// groupsOf returns the groups that a row lists and those that it owns.
func (b *builder) groupsOf(r *Row) (listed, owned []*Group, problems []Problem) {
	listed, owned = b.groups.read[r.Groups], b.groups.read[r.OwnsGroups]
	check := func(field Field, groups []*Group) {
		for _, g := range groups {
			switch {
			case g.ID == "" && !b.opts.CreateGroups:
				problems = append(problems, problemf(field, codeUnknownGroup, "No group %q.%s To create it, pass --create-groups. If it stands for another group, pass --group-map.", g.Name, b.groups.nearest(g)))
			case field == FieldOwnsGroups && g.ID != "" && g.Management != UserManaged:
				problems = append(problems, problemf(field, codeNoOwners, "%q is %s, and only a user-managed group has owners. List it under groups instead.", g.Name, strings.ReplaceAll(string(g.Management), "_", "-")))
			}
		}
	}
	check(FieldGroups, listed)
	check(FieldOwnsGroups, owned)
	return listed, owned, problems
}

// planGroups adds the steps that bring m's groups in line with the row.
func (b *builder) planGroups(w *wish, m *Member) []Problem {
	r := w.row
	listed, owned, problems := b.groupsOf(r)
	for _, g := range b.groups.forAll {
		switch {
		case w.status.leaving() || w.staysSuspended() || slices.Contains(listed, g) || slices.Contains(owned, g):
		case g.ID == "" && !b.opts.CreateGroups:
			problems = append(problems, problemf("", codeUnknownGroup, "No group %q, which everyone is to join.%s Correct --add-group, or pass --create-groups.", g.Name, b.groups.nearest(g)))
		default:
			w.ensureGroup(m, g, slices.Contains(m.Owns, g.ID))
		}
	}
	if r.Groups == "" && r.OwnsGroups == "" {
		return problems
	}
	for _, g := range owned {
		w.ensureGroup(m, g, true)
	}
	for _, g := range listed {
		if !slices.Contains(owned, g) {
			w.ensureGroup(m, g, r.OwnsGroups == "" && slices.Contains(m.Owns, g.ID))
		}
	}
	if m.Status == Removed {
		b.undoRestoredGroups(w, listed, owned)
		return problems
	}
	if !b.opts.ExactGroups {
		return problems
	}
	for _, g := range b.groupsIn(m.Groups) {
		switch {
		case !b.groups.exact(g) || slices.Contains(listed, g) || slices.Contains(owned, g):
		case r.Groups != "":
			w.Steps = append(w.Steps, Step{Kind: StepLeave, Group: g})
			if at := slices.IndexFunc(w.Steps, func(s Step) bool { return s.Kind == StepJoin && s.Group.ID == "" && isGroupSlip(s.Group.Name, g.Name) }); at >= 0 && b.opts.CreateGroups {
				problems = append(problems, problemf(FieldGroups, codeUnknownGroup, "No group %q. Did you mean %q, which this row would make the person leave? If the new group is meant, make it first with `rosterbox groups create`.", w.Steps[at].Group.Name, g.Name))
			}
		default:
			w.ensureGroup(m, g, false)
		}
	}
	return problems
}

// undoRestoredGroups guards against what a recovery may bring back: Dropbox
// does not say whether it restores groups, nor which ones a removed member had.
func (b *builder) undoRestoredGroups(w *wish, listed, owned []*Group) {
	for _, g := range b.groupsIn(slices.Collect(maps.Keys(b.groupByID))) {
		exact := b.opts.ExactGroups && b.groups.exact(g)
		switch {
		case slices.Contains(owned, g):
		case exact && w.row.Groups != "" && !slices.Contains(listed, g):
			w.Steps = append(w.Steps, Step{Kind: StepLeave, Group: g, IfRestored: true})
		case g.Management == UserManaged && w.row.OwnsGroups != "" && (exact || slices.Contains(listed, g)):
			w.Steps = append(w.Steps, Step{Kind: StepOwnership, Group: g, IfRestored: true})
		}
	}
}

// ensureGroup adds the step, if one is needed, that makes m a member or owner of g.
func (w *wish) ensureGroup(m *Member, g *Group, owner bool) {
	// Whether a recovery restores groups is unknown, so each is joined.
	in := m.onTeam() && slices.Contains(m.Groups, g.ID)
	owns := in && slices.Contains(m.Owns, g.ID)
	if owner != owns && w.staysSuspended() {
		w.warn(FieldOwnsGroups, codeWaitsOnReturn, "The ownership of %s stays as it is until the member is unsuspended.", g.Name)
		owner = owns
	}
	switch {
	case g.Management == SystemManaged:
		if !in && w.member.onTeam() {
			w.warn(FieldGroups, codeSystemGroup, "%s is managed by Dropbox, so nobody is added to it.", g.Name)
		}
	case !in:
		w.Steps = append(w.Steps, Step{Kind: StepJoin, Group: g, Owner: owner})
	case owner != owns:
		w.Steps = append(w.Steps, Step{Kind: StepOwnership, Group: g, Owner: owner})
	}
}

// groupsIn returns the groups with the given IDs that can be changed, by name.
func (x *index) groupsIn(ids []string) []*Group {
	var groups []*Group
	for _, id := range ids {
		if g := x.groupByID[id]; g != nil && g.Management != SystemManaged {
			groups = append(groups, g)
		}
	}
	slices.SortFunc(groups, func(a, b *Group) int { return strings.Compare(a.Name, b.Name) })
	return groups
}

// createGroups adds a step for each new group that somebody is to join. It is
// user-managed if the roster gives it an owner, even one who has to wait.
func (b *builder) createGroups(p *Plan) {
	var fresh []*Group
	seen := map[*Group]bool{}
	for _, s := range p.Steps() {
		if s.Kind == StepJoin && s.Group.ID == "" && !seen[s.Group] {
			seen[s.Group] = true
			fresh = append(fresh, s.Group)
		}
	}
	for i := range b.wishes {
		for _, g := range b.groups.read[b.wishes[i].row.OwnsGroups] {
			if seen[g] && b.wishes[i].status != Removed {
				g.Management = UserManaged
			}
		}
	}
	for _, g := range fresh {
		p.GroupSteps = append(p.GroupSteps, Step{Kind: StepCreateGroup, Group: g})
		if near := b.groups.nearest(g); near != "" {
			p.Notes = append(p.Notes, "The group \""+g.Name+"\" is new."+near)
		}
	}
}

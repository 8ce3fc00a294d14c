package plan

import (
	"maps"
	"slices"
	"strings"

	"github.com/rosterbox/rosterbox/internal/shell"
	"github.com/rosterbox/rosterbox/plan/internal/names"
)

// groupsOf returns the groups that a row lists and those that it owns.
func (b *builder) groupsOf(r *Row) (listed, owned []*Group, problems []Problem) {
	listed, owned = b.groups.read[r.Groups], b.groups.read[r.OwnsGroups]
	check := func(field Field, groups []*Group) {
		for _, g := range groups {
			switch {
			case g.ID == "" && !b.opts.CreateGroups:
				problems = append(problems, problemf(field, codeUnknownGroup, "The team has no group %q.%s To create it, pass --create-groups. If it stands for another group, pass --group-map.", g.Name, b.groups.nearest(g)))
			case field == FieldOwnsGroups && g.ID != "" && g.Management != UserManaged:
				problems = append(problems, problemf(field, codeNoOwners, "%q is %s, and only a user-managed group has owners. Make it user-managed in the admin console, or leave the column of owners out with --ignore-column.", g.Name, strings.ReplaceAll(string(g.Management), "_", "-")))
			}
		}
	}
	check(FieldGroups, listed)
	check(FieldOwnsGroups, owned)
	return listed, owned, problems
}

// planGroups adds the steps that bring m's groups in line with the row.
func (b *builder) planGroups(d *draft, m *Member) []Problem {
	r := d.row
	listed, owned, problems := b.groupsOf(r)
	for _, g := range b.groups.forAll {
		switch {
		case d.status.leaving() || d.staysSuspended() || slices.Contains(listed, g) || slices.Contains(owned, g):
		case g.ID == "" && !b.opts.CreateGroups:
			problems = append(problems, problemf("", codeUnknownGroup, "The team has no group %q, which --add-group names.%s Fix that name, or pass --create-groups.", g.Name, b.groups.nearest(g)))
		default:
			d.ensureGroup(m, g, slices.Contains(m.Owns, g.ID))
		}
	}
	if r.Groups == "" && r.OwnsGroups == "" {
		return problems
	}
	for _, g := range owned {
		d.ensureGroup(m, g, true)
	}
	for _, g := range listed {
		if !slices.Contains(owned, g) {
			d.ensureGroup(m, g, r.OwnsGroups == "" && slices.Contains(m.Owns, g.ID))
		}
	}
	if m.Status == Removed {
		b.undoRestoredGroups(d, listed, owned)
		return problems
	}
	if !b.opts.ExactGroups {
		return problems
	}
	for _, g := range b.groupsIn(m.Groups) {
		switch {
		case !b.groups.exact(g) || slices.Contains(listed, g) || slices.Contains(owned, g):
		case r.Groups != "" && !b.keepsGroup(g):
			d.Steps = append(d.Steps, Step{Kind: StepLeave, Group: g})
			if at := slices.IndexFunc(d.Steps, func(s Step) bool {
				return s.Kind == StepJoin && s.Group.ID == "" && names.IsGroupTypo(s.Group.Name, g.Name)
			}); at >= 0 && b.opts.CreateGroups {
				problems = append(problems, problemf(FieldGroups, codeUnknownGroup, "The team has no group %q. It may be a typo for %q, which this person would then leave. If it is a typo, pass %s. If not, create the group first with `rosterbox groups create`.", d.Steps[at].Group.Name, g.Name, shell.Command("--group-map", d.Steps[at].Group.Name+"="+g.Name)))
			}
		case r.OwnsGroups != "":
			d.ensureGroup(m, g, false)
		}
	}
	return problems
}

// keepsGroup reports whether --keep-group names a group.
func (b *builder) keepsGroup(g *Group) bool {
	return slices.ContainsFunc(b.opts.KeepGroups, func(pattern string) bool { return fitsPattern(fold(pattern), fold(g.Name)) })
}

// fitsPattern takes * for any text, and all else as it stands.
func fitsPattern(pattern, name string) bool {
	parts := strings.Split(pattern, "*")
	rest, fits := strings.CutPrefix(name, parts[0])
	if len(parts) == 1 {
		return fits && rest == ""
	}
	for _, part := range parts[1 : len(parts)-1] {
		if fits {
			_, rest, fits = strings.Cut(rest, part)
		}
	}
	return fits && strings.HasSuffix(rest, parts[len(parts)-1])
}

// noteIdlePatterns names each --keep-group that fits no group, as it may be a typo.
func (b *builder) noteIdlePatterns(p *Plan) {
	for _, pattern := range b.opts.KeepGroups {
		fits := func(g Group) bool { return fitsPattern(fold(pattern), fold(g.Name)) }
		if b.opts.ExactGroups && len(b.team.Groups) > 0 && !slices.ContainsFunc(b.team.Groups, fits) {
			p.Notes = append(p.Notes, shell.Command("--keep-group", pattern)+" matches no group."+suggestion(pattern, b.groupNames()))
		}
	}
}

// undoRestoredGroups guards against what a recovery may bring back: Dropbox
// does not say whether it restores groups, nor which ones a removed member had.
func (b *builder) undoRestoredGroups(d *draft, listed, owned []*Group) {
	for _, g := range b.groupsIn(slices.Collect(maps.Keys(b.groupByID))) {
		exact := b.opts.ExactGroups && b.groups.exact(g)
		switch {
		case slices.Contains(owned, g):
		case exact && d.row.Groups != "" && !slices.Contains(listed, g) && !b.keepsGroup(g):
			d.Steps = append(d.Steps, Step{Kind: StepLeave, Group: g, IfRestored: true})
		case g.Management == UserManaged && d.row.OwnsGroups != "" && (exact || slices.Contains(listed, g)):
			d.Steps = append(d.Steps, Step{Kind: StepOwnership, Group: g, IfRestored: true})
		}
	}
}

// ensureGroup adds the step, if one is needed, that makes m a member or owner of g.
func (d *draft) ensureGroup(m *Member, g *Group, owner bool) {
	// Whether a recovery restores groups is unknown, so each is joined.
	in := m.onTeam() && slices.Contains(m.Groups, g.ID)
	owns := in && slices.Contains(m.Owns, g.ID)
	if owner != owns && d.staysSuspended() {
		d.warn(FieldOwnsGroups, codeWaitsOnReturn, "The ownership of %s stays as it is while the member is suspended. A later run changes it once they are unsuspended.", g.Name)
		owner = owns
	}
	switch {
	case g.Management == SystemManaged:
		if !in && d.member.onTeam() {
			d.warn(FieldGroups, codeSystemGroup, "%s is managed by Dropbox, so nobody is added to it. To leave it out, pass %s.", g.Name, shell.Command("--group-map", g.Name+"="))
		}
	case !in:
		d.Steps = append(d.Steps, Step{Kind: StepJoin, Group: g, Owner: owner})
	case owner != owns:
		d.Steps = append(d.Steps, Step{Kind: StepOwnership, Group: g, Owner: owner})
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
	for i := range b.drafts {
		for _, g := range b.groups.read[b.drafts[i].row.OwnsGroups] {
			if seen[g] && b.drafts[i].status != Removed {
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

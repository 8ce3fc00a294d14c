package plan

import (
	"slices"
	"strings"
)

// StepKind is the sort of write that a step makes.
type StepKind string

// The kinds of step.
const (
	StepAdd         StepKind = "add"
	StepUpdate      StepKind = "update"
	StepRole        StepKind = "role"
	StepSuspend     StepKind = "suspend"
	StepUnsuspend   StepKind = "unsuspend"
	StepRemove      StepKind = "remove"
	StepRecover     StepKind = "recover"
	StepJoin        StepKind = "join"
	StepLeave       StepKind = "leave"
	StepOwnership   StepKind = "ownership"
	StepCreateGroup StepKind = "create_group"
	StepDeleteGroup StepKind = "delete_group"
	// StepTransfer moves the files of someone who is removed already.
	StepTransfer StepKind = "transfer"
)

// kindRule is what one kind of step is.
type kindRule struct {
	kind StepKind
	// action is its word in results.csv, and describe says what one step does.
	action   string
	describe func(*Step, *Entry) string
	// order is its place in a run.
	order int
	// becomes is the status that it gives its person, if it gives one.
	becomes Status
	// reverse lists the kinds that can take it back.
	reverse []StepKind
	// count is where a summary counts an entry whose weightiest step this is.
	weight int
	count  func(*Summary) *int
	// subject says whom it can be for, and complete whether a step that was read
	// from a file has the fields that it needs.
	subject  subject
	complete func(*Step) bool
	// inEffect reports whether a member on the team is as a step would leave them.
	inEffect func(s *Step, m *Member, group place) bool
}

type subject int

const (
	aMember subject = iota
	aMemberOrHire
	aGroup
)

// place is a member's place in a step's group.
type place struct{ in, owns bool }

// kindRules is in the order in which an entry's action lists the words.
var kindRules = [...]kindRule{
	{
		kind: StepAdd, action: "add", describe: (*Step).describeAdd, order: 5, becomes: Invited, reverse: []StepKind{StepRemove},
		weight: 4, count: func(s *Summary) *int { return &s.Add },
		subject: aMemberOrHire, complete: func(s *Step) bool { return s.Profile != nil },
		// Not the names: an invited member's may be blank, and are theirs to change.
		inEffect: func(s *Step, m *Member, _ place) bool {
			return strings.EqualFold(m.Email, s.Profile.Email) && m.ExternalID == s.Profile.ExternalID
		},
	},
	{
		kind: StepUpdate, action: "update", describe: (*Step).describeUpdate, order: 6, reverse: []StepKind{StepUpdate},
		complete: func(s *Step) bool {
			return len(s.Changes) > 0 && !slices.ContainsFunc(s.Changes, func(c Change) bool { return new(Profile).field(c.Field) == nil })
		},
		inEffect: func(s *Step, m *Member, _ place) bool {
			return !slices.ContainsFunc(s.Changes, func(c Change) bool { return !sameText(*m.field(c.Field), c.To) })
		},
	},
	{
		kind: StepRole, action: "role", describe: (*Step).describeRole, order: 7, reverse: []StepKind{StepRole},
		subject: aMemberOrHire, complete: func(s *Step) bool { return s.Group == nil },
		inEffect: func(s *Step, m *Member, _ place) bool { return m.Role.ID == s.Role.ID },
	},
	{
		kind: StepJoin, action: "groups", describe: (*Step).describeMembership, order: 8, reverse: []StepKind{StepLeave},
		subject: aMemberOrHire, complete: hasGroup,
		inEffect: func(s *Step, _ *Member, g place) bool { return g.in && (g.owns || !s.Owner) },
	},
	{
		kind: StepLeave, action: "groups", describe: (*Step).describeMembership, order: 8, reverse: []StepKind{StepJoin},
		complete: hasGroup, inEffect: func(_ *Step, _ *Member, g place) bool { return !g.in },
	},
	{
		kind: StepOwnership, action: "groups", describe: (*Step).describeMembership, order: 8, reverse: []StepKind{StepOwnership},
		complete: hasGroup, inEffect: func(s *Step, _ *Member, g place) bool { return (g.in || s.IfRestored) && g.owns == s.Owner },
	},
	{
		kind: StepCreateGroup, action: "groups", order: 4, reverse: []StepKind{StepDeleteGroup}, subject: aGroup, complete: hasGroup,
		describe: func(s *Step, _ *Entry) string {
			return "new " + strings.ReplaceAll(string(s.Group.Management), "_", "-") + " group " + s.Group.Name
		},
	},
	{
		kind: StepDeleteGroup, action: "groups", order: 8, subject: aGroup, complete: hasGroup,
		describe: func(s *Step, _ *Entry) string { return "deletes group " + s.Group.Name },
	},
	{
		kind: StepSuspend, action: "suspend", order: 1, becomes: Suspended, reverse: []StepKind{StepUnsuspend},
		describe: func(s *Step, _ *Entry) string { return "suspended · " + s.describeWipe() },
		weight:   2, count: func(s *Summary) *int { return &s.Suspend },
		inEffect: func(_ *Step, m *Member, _ place) bool { return m.Status == Suspended },
	},
	{
		kind: StepUnsuspend, action: "unsuspend", order: 4, becomes: Active, reverse: []StepKind{StepSuspend},
		describe: func(*Step, *Entry) string { return "suspended → active" },
		weight:   1, count: func(s *Summary) *int { return &s.Unsuspend },
		inEffect: func(_ *Step, m *Member, _ place) bool { return m.Status != Suspended },
	},
	{
		kind: StepRemove, action: "remove", describe: (*Step).describeRemoval, order: 0, becomes: Removed, reverse: []StepKind{StepRecover, StepAdd},
		weight: 6, count: func(s *Summary) *int { return &s.Remove },
	},
	{
		kind: StepRecover, action: "recover", order: 4, becomes: Active, reverse: []StepKind{StepRemove},
		describe: func(*Step, *Entry) string { return "removed → recovered" },
		weight:   3, count: func(s *Summary) *int { return &s.Recover },
		inEffect: func(*Step, *Member, place) bool { return true },
	},
	{
		kind: StepTransfer, action: "transfer", order: 2,
		describe: func(s *Step, _ *Entry) string { return "removed earlier · files go to " + s.Transfer.ToEmail },
		weight:   5, count: func(s *Summary) *int { return &s.Transfer },
		complete: func(s *Step) bool { return s.Transfer != nil },
	},
}

// addressOrder puts a change of address before whatever may need the old one.
const addressOrder = 3

func hasGroup(s *Step) bool { return s.Group != nil }

// rule returns the zero rule for a kind that there is not.
func (k StepKind) rule() *kindRule {
	for i := range kindRules {
		if kindRules[i].kind == k {
			return &kindRules[i]
		}
	}
	return &kindRule{}
}

// EndsAccess reports whether a step of this kind locks its person out.
func (k StepKind) EndsAccess() bool { return k.rule().becomes.leaving() }

// Admits reports whether a step of this kind lets its person in, which their
// other steps need.
func (k StepKind) Admits() bool { return k.rule().becomes != "" && !k.EndsAccess() }

// ReversedBy reports whether a step of the other kind can take one of this kind back.
func (k StepKind) ReversedBy(other StepKind) bool { return slices.Contains(k.rule().reverse, other) }

// Order is the step's place in a run, lowest first: what ends access, then what
// frees something for another step, then the rest.
func (s *Step) Order() int {
	if s.ChangesAddress() {
		return addressOrder
	}
	return s.Kind.rule().order
}

// TakesLicense reports whether the step puts someone on the team.
func (s *Step) TakesLicense() bool { return s.Kind == StepAdd || s.Kind == StepRecover }

// InEffect reports whether a person is as the step would leave them. m is nil
// for someone whom Dropbox does not find, and groupID is the step's group's.
// It is not for the steps that create or delete a group.
func (s *Step) InEffect(m *Member, groupID string) bool {
	rule := s.Kind.rule()
	if !m.onTeam() {
		return rule.becomes == Removed
	}
	return rule.inEffect != nil && rule.inEffect(s, m, place{slices.Contains(m.Groups, groupID), slices.Contains(m.Owns, groupID)})
}

package plan

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"
)

// riskRule is one kind of risk. docs/risks.md has the same table in words.
type riskRule struct {
	kind RiskKind
	// strict is the limit under --strict, if hasStrict.
	strict    Limit
	hasStrict bool
	// one and many follow the count in the risk's message.
	one, many string
	// counts says whether the risk counts an entry with steps, and why.
	counts func(*survey, *Entry) (detail string, counted bool)
	// find takes the place of counts for a risk that is not in the steps.
	find func(*survey) (Risk, bool)
	// more adds to the message.
	more func(*survey, []RiskCase) string
	// remedy is a way out besides a higher limit.
	remedy string
}

// aTenth is 10% of the team, and at least 5.
const aTenth Limit = ""

func riskRules() []riskRule {
	return []riskRule{
		{
			kind: RiskMayHaveAccess, one: "leaver may still have access", many: "leavers may still have access",
			find: (*survey).mayHaveAccess,
		},
		{
			kind: RiskOldRoster, strict: "0", hasStrict: true,
			one: "change comes from an old file, and reverses a later run", many: "changes come from an old file, and reverse a later run",
			remedy: "Check that this is the latest export.",
			counts: func(_ *survey, e *Entry) (string, bool) { return e.Reverses, e.Reverses != "" },
		},
		{
			kind: RiskIrreversible, one: "change cannot be fully undone", many: "changes cannot be fully undone",
			counts: irreversible, more: (*survey).whatIsIrreversible,
		},
		{
			kind: RiskNoRecipient, one: "leaver's files go to nobody, though other leavers' files are transferred", many: "leavers' files go to nobody, though other leavers' files are transferred",
			remedy: "To give the files to someone, add a transfer-to exception, or pass --transfer-to for every blank cell.",
			counts: func(s *survey, e *Entry) (string, bool) {
				step := e.Step(StepRemove)
				return "", s.transfers && step != nil && step.Transfer == nil && !step.KeepAccount && e.Before.Status != Invited
			},
		},
		{
			kind: RiskDoubtfulMatch, strict: "0", hasStrict: true, one: "row does not quite match the account that it changes", many: "rows do not quite match the accounts that they change",
			remedy: "Say for each row whether it is the same person, with a same-as or not-same-as exception.",
			counts: func(_ *survey, e *Entry) (string, bool) {
				row := Row{Email: e.RowEmail, GivenName: e.RowName}
				return "the row says " + cmp.Or(row.whole(), "another ID"), slices.ContainsFunc(e.Warnings, func(p Problem) bool { return p.Code == codeNameMismatch })
			},
		},
		{
			kind: RiskNewDomain, strict: "0", hasStrict: true, one: "person gets an address at a domain that no member has", many: "people get an address at a domain that no member has",
			remedy: "If the domain is yours, name it with --domain.",
			counts: func(s *survey, e *Entry) (string, bool) {
				if address := e.newAddress(); address != "" && s.domains.isNew(address) {
					return "new address " + address, true
				}
				return "", false
			},
		},
		{
			kind: RiskUnprotected, strict: "0", hasStrict: true, one: "person leaves a group that protects them from removal", many: "people leave a group that protects them from removal",
			remedy: "To take nobody out of a group, name it with --keep-group.",
			counts: func(s *survey, e *Entry) (string, bool) {
				return e.exits(func(g *Group) bool { return s.groups[g.ID] != "" })
			},
		},
		{
			kind: RiskEmptiedGroups, strict: "2", hasStrict: true, one: "person leaves a group that ends up empty", many: "people leave a group that ends up empty",
			remedy: "To take nobody out of a group, name it with --keep-group.",
			counts: func(s *survey, e *Entry) (string, bool) { return e.exits(s.emptied) },
			more:   func(s *survey, cases []RiskCase) string { return s.listExits(cases, s.emptied) },
		},
		{
			kind: RiskAdminGrants, strict: "3", hasStrict: true, one: "person is given an admin role", many: "people are given an admin role",
			remedy: "To keep the roster from changing roles, leave its role column out with --ignore-column.",
			counts: func(_ *survey, e *Entry) (string, bool) {
				if step := e.Step(StepRole); step != nil && step.Role.ID != "" && (!e.Before.onTeam() || !e.Before.Role.Top) {
					return step.Describe(e), true
				}
				return "", false
			},
		},
		{
			kind: RiskAddressChanges, strict: aTenth, hasStrict: true, one: "account moves to another address", many: "accounts move to another address",
			remedy: "To keep an account's address, add a keep-profile exception.",
			counts: func(_ *survey, e *Entry) (string, bool) {
				if step := e.Step(StepUpdate); step != nil && step.ChangesAddress() {
					return "to " + step.Changes[0].To, true
				}
				return "", false
			},
		},
		{
			kind: RiskRenames, strict: aTenth, hasStrict: true, one: "account gets another name", many: "accounts get another name",
			remedy: "To keep the names that people have in Dropbox, pass --keep-names.",
			counts: func(_ *survey, e *Entry) (string, bool) {
				if step := e.Step(StepUpdate); step != nil && slices.ContainsFunc(step.Changes, Change.renames) && !e.endsAccess() {
					after := e.Before.Profile
					for _, c := range step.Changes {
						*after.field(c.Field) = c.To
					}
					return "becomes " + after.Name(), true
				}
				return "", false
			},
		},
		{
			kind: RiskGroupExits, strict: aTenth, hasStrict: true, one: "person leaves a group", many: "people leave a group",
			remedy: "To take nobody out of a group, name it with --keep-group.",
			counts: func(_ *survey, e *Entry) (string, bool) { return e.exits(anyGroup) },
			more:   func(s *survey, cases []RiskCase) string { return s.listExits(cases, anyGroup) },
		},
		{
			kind: RiskLockedOut, one: "person is active in the roster, and stays locked out", many: "people are active in the roster, and stay locked out",
			remedy: "To let them back in, unsuspend or restore them in the admin console, or pass --allow-returners.",
			find:   (*survey).lockedOut,
		},
		{kind: RiskOldPlan, remedy: "Make a new plan and review that.", find: (*survey).oldPlan},
	}
}

// lasting are the things about a leaver that no undo can reverse.
type lasting struct{ transfer, kept, wipe bool }

func (e *Entry) lasting() (l lasting) {
	for i := range e.Steps {
		s := &e.Steps[i]
		l = lasting{l.transfer || s.Transfer != nil, l.kept || s.KeepAccount, l.wipe || s.Wipe}
	}
	return l
}

func irreversible(_ *survey, e *Entry) (string, bool) {
	switch l := e.lasting(); {
	case l.transfer:
		return "files go to " + cmp.Or(e.transfer().ToName, e.transfer().ToEmail), true
	case l.kept:
		return "keeps the account and its files", true
	case l.wipe:
		return "Dropbox's files are deleted from their devices", true
	}
	return "", false
}

func (s *survey) whatIsIrreversible(cases []RiskCase) string {
	var transfers, kept, wipes int
	for _, c := range cases {
		l := s.plan.Entries[c.Entry].lasting()
		transfers, kept, wipes = transfers+oneIf(l.transfer), kept+oneIf(l.kept), wipes+oneIf(l.wipe)
	}
	var parts []string
	if transfers > 0 {
		parts = append(parts, count(transfers, "leaver's files are", "leavers' files are")+" transferred for good")
	}
	if kept > 0 {
		parts = append(parts, count(kept, "leaver keeps the account", "leavers keep their accounts"))
	}
	if wipes > 0 {
		parts = append(parts, "Dropbox's files are deleted from the devices of "+count(wipes, "leaver", "leavers"))
	}
	return strings.Join(parts, "; ")
}

func oneIf(is bool) int {
	if is {
		return 1
	}
	return 0
}

func anyGroup(*Group) bool { return true }

// exits says which of some groups the entry takes its person out of.
func (e *Entry) exits(among func(*Group) bool) (string, bool) {
	if e.endsAccess() {
		// No limit on groups may hold a leaver up.
		return "", false
	}
	var names []string
	for i := range e.Steps {
		if s := &e.Steps[i]; s.isExit() && among(s.Group) {
			names = append(names, s.Group.Name)
		}
	}
	if len(names) == 0 {
		return "", false
	}
	return "leaves " + strings.Join(names, ", "), true
}

func (s *Step) isExit() bool { return s.Kind == StepLeave && !s.IfRestored }

func (s *survey) emptied(g *Group) bool { return s.sizes[g.Name].After == 0 }

// mostListed is how many groups a risk's message names.
const mostListed = 8

// listExits says how many of the cases leave each group, the greatest loss first.
// It gives no sizes: a group that more people join than leave would look unharmed.
func (s *survey) listExits(cases []RiskCase, among func(*Group) bool) string {
	exits := map[string]int{}
	for _, c := range cases {
		for _, step := range s.plan.Entries[c.Entry].Steps {
			if step.isExit() && among(step.Group) {
				exits[step.Group.Name]++
			}
		}
	}
	left := slices.SortedFunc(maps.Keys(exits), func(a, b string) int { return cmp.Or(exits[b]-exits[a], strings.Compare(a, b)) })
	var parts []string
	for _, name := range left[:min(len(left), mostListed)] {
		parts = append(parts, fmt.Sprintf("%s loses %d of %d", name, exits[name], max(exits[name], s.sizes[name].Before)))
		if join := s.sizes[name].Join; join > 0 {
			parts[len(parts)-1] += " (" + count(join, "other person joins", "others join") + ")"
		}
	}
	if len(left) > mostListed {
		parts = append(parts, "and "+count(len(left)-mostListed, "more group", "more groups"))
	}
	return strings.Join(parts, ", ")
}

// freshDays is how long a saved plan counts as fresh.
const freshDays = 7

func (s *survey) oldPlan() (Risk, bool) {
	source, today := s.plan.Source, s.team.Today
	switch made := cmp.Or(source.Made, source.AsOf); {
	case !s.saved || made == "":
	case today > made.plus(freshDays):
		return Risk{Message: fmt.Sprintf("The plan is from %s, over %d days ago, so HR's list may have changed since.", made, freshDays)}, true
	case source.NextDate != "" && today >= source.NextDate:
		return Risk{Message: fmt.Sprintf("A start or end date in the roster took effect on %s, after the plan was made, so the plan leaves that person out.", source.NextDate)}, true
	}
	return Risk{}, false
}

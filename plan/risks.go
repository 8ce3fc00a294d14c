package plan

import (
	"fmt"
	"maps"
	"slices"
	"strings"
	"sync"
)

// RiskKind is a sort of risk.
type RiskKind string

// The kinds of risk, gravest first.
const (
	RiskMayHaveAccess  RiskKind = "may_have_access"
	RiskOldRoster      RiskKind = "old_roster"
	RiskIrreversible   RiskKind = "irreversible"
	RiskNoRecipient    RiskKind = "no_recipient"
	RiskDoubtfulMatch  RiskKind = "doubtful_match"
	RiskNewDomain      RiskKind = "new_domain"
	RiskUnprotected    RiskKind = "unprotected"
	RiskEmptiedGroups  RiskKind = "emptied_groups"
	RiskAdminGrants    RiskKind = "admin_grants"
	RiskAddressChanges RiskKind = "address_changes"
	RiskRenames        RiskKind = "renames"
	RiskGroupExits     RiskKind = "group_exits"
	RiskLockedOut      RiskKind = "locked_out"
	RiskOldPlan        RiskKind = "old_plan"
)

// Risk is one thing about a plan that a reviewer should look at.
type Risk struct {
	Kind RiskKind `json:"kind"`
	// Message sums the risk up in a sentence, without flags or names of people.
	Message string `json:"message"`
	// Headline is the start of Message, without its list of details. It is blank
	// for a risk of the whole plan, and in plans before format 3.
	Headline string `json:"headline,omitempty"`
	// Cases has one item for each person whom the risk counts.
	Cases []RiskCase `json:"cases,omitempty"`
	// Remedy is for whoever runs the plan, and may name a flag. It is set for a
	// risk that is over its limit, whose rows are then invalid.
	Remedy string `json:"remedy,omitempty"`
}

// Count is how many people the risk counts, or 1 if it is the whole plan's.
func (r *Risk) Count() int { return max(1, len(r.Cases)) }

// Advice says how to avoid the changes that the risk counts, whether or not it is
// over a limit. It may name a flag, and is blank if each case has its own remedy.
func (r *Risk) Advice() string {
	for _, rule := range riskRules() {
		if rule.kind == r.Kind {
			return rule.remedy
		}
	}
	return ""
}

// RiskCase is one person whom a risk counts.
type RiskCase struct {
	// Entry is the person's index in the plan's entries.
	Entry int `json:"entry"`
	// Email is the address of the account at risk. For a leaver who was not
	// found, that is the member whom the row may mean.
	Email string `json:"email"`
	// Detail is a phrase on this case, to follow the person's name.
	Detail string `json:"detail,omitempty"`
}

// survey is what the risks are worked out from.
type survey struct {
	*guard
	// saved says that the plan was made earlier, and is being checked again.
	saved bool
	// transfers says that some removal sends its files to someone.
	transfers bool
	sizes     map[string]*GroupSize
	// changed holds the indexes of the entries that have steps.
	changed []int
}

// assess is the last stage: it works out the plan's risks, and makes invalid the
// rows that are over a limit. It reports whether there were any.
func (g *guard) assess(saved bool) (rejected bool) {
	p := g.plan
	g.expose(saved)
	// The limits were validated with the options.
	limits, _ := p.Guards.limits()
	// A risk that is over its limit is shown as it was before its rows were rejected.
	over := map[RiskKind]Risk{}
	for _, r := range p.Risks {
		if r.Remedy != "" && len(r.Cases) > 0 {
			over[r.Kind] = r
		}
	}
	// Rejecting rows can raise another risk: a group that they were to join may end up empty.
	for {
		s := g.survey(saved)
		p.Risks = nil
		problems := map[int][]Problem{}
		for _, rule := range riskRules() {
			risk, found := s.measure(rule)
			if limit, limited := limits[rule.kind]; found && limited && s.holdTo(limit, rule, &risk, problems) {
				over[rule.kind] = risk
			}
			if earlier, wasOver := over[rule.kind]; wasOver && (!found || rule.counts != nil) {
				risk, found = earlier, true
			}
			if found {
				p.Risks = append(p.Risks, risk)
			}
		}
		if len(problems) == 0 {
			problems = g.held()
		}
		if len(problems) == 0 {
			break
		}
		p.invalidate(problems)
		rejected = true
	}
	if old, isOver := over[RiskOldPlan]; isOver {
		p.Refusals = append(p.Refusals, Refusal{Code: CodeStale, Message: old.Message + " " + old.Remedy})
	}
	return rejected
}

func (g *guard) survey(saved bool) *survey {
	s := &survey{guard: g, saved: saved, sizes: g.groupSizes()}
	for _, step := range g.plan.Steps() {
		s.transfers = s.transfers || (step.Kind == StepRemove && step.Transfer != nil)
	}
	for i := range g.plan.Entries {
		if len(g.plan.Entries[i].Steps) > 0 {
			s.changed = append(s.changed, i)
		}
	}
	g.plan.GroupSizes = nil
	for _, name := range slices.Sorted(maps.Keys(s.sizes)) {
		g.plan.GroupSizes = append(g.plan.GroupSizes, *s.sizes[name])
	}
	return s
}

// groupSizes returns the plan's effect on each group that it touches, by name.
func (g *guard) groupSizes() map[string]*GroupSize {
	counted := sync.OnceValue(func() map[string]int {
		members := map[string]int{}
		for _, m := range g.everyone() {
			for _, id := range m.Groups {
				members[id] += oneIf(m.onTeam())
			}
		}
		return members
	})
	sizes := map[string]*GroupSize{}
	change := func(group *Group, by int) {
		if sizes[group.Name] == nil {
			size := 0
			if today := g.groupByID[group.ID]; today != nil && today.Size > 0 {
				size = today.Size
			} else if today != nil {
				size = counted()[group.ID]
			}
			sizes[group.Name] = &GroupSize{Name: group.Name, Before: size, After: size}
		}
		size := sizes[group.Name]
		size.After, size.Join, size.Leave = size.After+by, size.Join+oneIf(by > 0), size.Leave+oneIf(by < 0)
	}
	for e, s := range g.plan.Steps() {
		switch {
		case s.Kind == StepJoin:
			change(s.Group, 1)
		case s.isExit():
			change(s.Group, -1)
		case s.Kind == StepRemove && e.Before.onTeam():
			for _, group := range g.groupsIn(e.Before.Groups) {
				change(group, -1)
			}
		}
	}
	for _, size := range sizes {
		size.After = max(0, size.After)
	}
	return sizes
}

func (s *survey) measure(rule riskRule) (risk Risk, found bool) {
	if rule.find != nil {
		risk, found = rule.find(s)
	}
	for _, i := range s.changed {
		if e := &s.plan.Entries[i]; rule.counts != nil && len(e.Steps) > 0 {
			if detail, counted := rule.counts(s, e); counted {
				risk.Cases, found = append(risk.Cases, RiskCase{Entry: i, Email: e.Email, Detail: detail}), true
			}
		}
	}
	if risk.Kind = rule.kind; len(risk.Cases) > 0 {
		risk.Headline = count(len(risk.Cases), rule.one, rule.many)
		risk.Message = risk.Headline
		if rule.more != nil {
			risk.Message += ": " + rule.more(s, risk.Cases)
		}
		risk.Message += "."
	}
	return risk, found
}

// holdTo reports whether a risk is over its limit, and then adds to problems
// the rows that it counts.
func (s *survey) holdTo(limit Limit, rule riskRule, risk *Risk, problems map[int][]Problem) bool {
	most, _ := limit.People(s.team.Size)
	if risk.Count() <= most {
		return false
	}
	risk.Remedy = strings.TrimSpace(fmt.Sprintf("%s To allow it, pass --limit %s=%d.", rule.remedy, rule.kind, risk.Count()))
	problem := problemf("", CodeOverLimit, "%s, and the limit is %d. %s", count(risk.Count(), rule.one, rule.many), most, risk.Remedy)
	for _, c := range risk.Cases {
		if s.plan.Entries[c.Entry].Outcome != Invalid {
			problems[c.Entry] = append(problems[c.Entry], problem)
		}
	}
	return true
}

// limits returns the limit of each kind of risk that has one.
func (g Guards) limits() (map[RiskKind]Limit, error) {
	limits := map[RiskKind]Limit{}
	var kinds []string
	for _, rule := range riskRules() {
		kinds = append(kinds, string(rule.kind))
		if g.Strict && rule.hasStrict {
			limits[rule.kind] = rule.strict
		}
	}
	for _, text := range g.Limits {
		kind, limit, _ := strings.Cut(text, "=")
		kind, limit = strings.ReplaceAll(fold(kind), "-", "_"), strings.TrimSpace(limit)
		switch _, err := Limit(limit).People(0); {
		case !slices.Contains(kinds, kind):
			return nil, fmt.Errorf("--limit %s: there is no risk %q.%s The risks are: %s", text, kind, suggestion(kind, kinds), strings.Join(kinds, ", "))
		case limit == "":
			return nil, fmt.Errorf("--limit %s: give a number of people or a share of the team, as in %[2]s=25 or %[2]s=15%%", text, kind)
		case err != nil:
			return nil, fmt.Errorf("--limit %s: %w", text, err)
		}
		limits[RiskKind(kind)] = Limit(limit)
	}
	return limits, nil
}

package plan

import "slices"

// number gives each step its ID, and the IDs of the steps that it must wait
// for. waits says which entry's address change waits for which other's.
func (p *Plan) number(waits map[int]int) {
	id := 0
	for _, s := range p.Steps() {
		s.ID, s.After = id, nil
		id++
	}
	for taker, giver := range waits {
		if take, give := p.Entries[taker].Step(StepUpdate), p.Entries[giver].Step(StepUpdate); take != nil && give != nil {
			take.After = []int{give.ID}
		}
	}
	creates, deletes := map[string]int{}, map[string]*Step{}
	for i := range p.GroupSteps {
		if s := &p.GroupSteps[i]; s.Kind == StepCreateGroup {
			creates[s.Group.Name] = s.ID
		} else {
			deletes[s.Group.ID] = s
		}
	}
	for e, s := range p.Steps() {
		if s.Kind == StepJoin && s.Group.ID == "" {
			s.After = []int{creates[s.Group.Name]}
		}
		for _, group := range e.leaves(s) {
			if del := deletes[group]; del != nil {
				del.After = append(del.After, s.ID)
			}
		}
	}
}

// addressWaits reads back what [Plan.number] was told: which entry's change of
// address waits for which other's.
func (p *Plan) addressWaits() map[int]int {
	waits, entryOf := map[int]int{}, map[int]int{}
	for i := range p.Entries {
		if s := p.Entries[i].Step(StepUpdate); s != nil {
			entryOf[s.ID] = i
		}
	}
	for i := range p.Entries {
		if s := p.Entries[i].Step(StepUpdate); s != nil && len(s.After) > 0 {
			waits[i] = entryOf[s.After[0]]
		}
	}
	return waits
}

// invalidate makes some planned or other entries of a numbered plan invalid,
// drops the steps that only served them or cannot go without them, and numbers
// the plan again.
func (p *Plan) invalidate(problems map[int][]Problem) {
	var movers []int
	waits, targets, stuck := p.addressWaits(), map[int]string{}, map[int]Problem{}
	for i := range p.Entries {
		if s := p.Entries[i].Step(StepUpdate); s != nil && s.ChangesAddress() {
			movers, targets[i] = append(movers, i), s.Changes[0].To
			if len(problems[i]) > 0 {
				stuck[i] = problems[i][0]
			}
		}
	}
	markStuck(movers, waits, stuck, targets)
	for i, problem := range stuck {
		if len(problems[i]) == 0 {
			p.Entries[i].settle(Invalid, problem)
		}
	}
	for i, reasons := range problems {
		p.Entries[i].settle(Invalid, reasons...)
	}

	joined := map[string]bool{}
	for _, s := range p.Steps() {
		if s.Kind == StepJoin && s.Group.ID == "" {
			joined[s.Group.Name] = true
		}
	}
	p.GroupSteps = slices.DeleteFunc(p.GroupSteps, func(s Step) bool { return s.Kind == StepCreateGroup && !joined[s.Group.Name] })
	p.number(waits)
}

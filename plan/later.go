package plan

import "fmt"

// overtakenDetail says why an entry that a later run has overtaken is left alone.
func (e *Entry) overtakenDetail() string {
	return fmt.Sprintf("This change was not made, because %s %s. If that newer roster is wrong, make a new plan from the right one.", e.Email, e.Overtaken)
}

// dropOvertaken makes the entries of a saved plan invalid that a later run has
// overtaken, and refuses the plan if there are any.
func (p *Plan) dropOvertaken() {
	var people []string
	problems := map[int][]Problem{}
	for i := range p.Entries {
		if e := &p.Entries[i]; e.Overtaken != "" && len(e.Steps) > 0 {
			people = append(people, e.Email+" "+e.Overtaken)
			problems[i] = []Problem{{Code: CodeStale, Message: e.overtakenDetail()}}
		}
	}
	if len(people) > 0 {
		p.invalidate(problems)
		p.Refusals = append(p.Refusals, Refusal{Code: CodeStale, People: people, Message: "The plan is stale: a later run had a roster that says the opposite about these people. Make a new plan and review it."})
	}
}

// noteReversals records the changes that an old file makes against a later run.
func (p *Plan) noteReversals(reverses func(*Entry) string) {
	for i := 0; reverses != nil && i < len(p.Entries); i++ {
		if e := &p.Entries[i]; len(e.Steps) > 0 {
			e.Reverses = reverses(e)
		}
	}
}

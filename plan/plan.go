package plan

import (
	"fmt"
	"iter"
	"slices"
	"strings"
)

// Plan is every change to make, and every row that makes none.
type Plan struct {
	Header
	// Entries has one entry for each roster row, in file order, then one for
	// each person whom Options.Absent touched or spared.
	Entries []Entry `json:"entries"`
}

// Header is what a plan says of itself as a whole.
type Header struct {
	TeamID     string   `json:"team_id"`
	TeamName   string   `json:"team_name"`
	TeamSize   int      `json:"team_size"`
	APIVersion int      `json:"api_version"`
	Source     Source   `json:"source"`
	Licenses   Licenses `json:"licenses"`
	Guards     Guards   `json:"guards"`
	// Refusals, if there are any, forbid running the plan.
	Refusals []Refusal `json:"refusals,omitempty"`
	// GroupSteps create and delete groups.
	GroupSteps []Step `json:"group_steps,omitempty"`
	// Notes are warnings that belong to no entry.
	Notes []string `json:"notes,omitempty"`
	// Former holds the IDs of the removed accounts that had the address or ID of an add
	// when the plan was made, to tell them from one that leaves later. It is nil if that is not known.
	Former []string `json:"former,omitzero"`
	// Risks are what a reviewer should look at, gravest first.
	Risks []Risk `json:"risks,omitempty"`
	// GroupSizes has each group that anybody joins or leaves, by name.
	GroupSizes []GroupSize `json:"group_sizes,omitempty"`
	// Fingerprint is a short hash of the plan as it was made or saved, by which
	// a reviewer approves it. A recheck leaves it as it is.
	Fingerprint string `json:"-"`
	// Stamp is the caller's note of when the plan was made, in letters, digits, spaces
	// and `:.-`. It is saved with the plan, and is no part of the fingerprint.
	Stamp string `json:"-"`
}

// GroupSize is the plan's effect on one group.
type GroupSize struct {
	Name   string `json:"name"`
	Before int    `json:"before"`
	After  int    `json:"after"`
	// Join and Leave count who comes and who goes, removed leavers included.
	// Both are 0 in plans before format 3.
	Join  int `json:"join,omitempty"`
	Leave int `json:"leave,omitempty"`
}

// Source says what a plan was made from.
type Source struct {
	// Name is the roster's name, or for an undo the run's.
	Name   string `json:"name"`
	SHA256 string `json:"sha256,omitempty"`
	Rows   int    `json:"rows"`
	// Headers holds each field's header as the roster spells it.
	Headers map[Field]string `json:"headers,omitempty"`
	// Files lists the roster's files, if it has several.
	Files []RosterFile `json:"files,omitempty"`
	AsOf  Date         `json:"as_of,omitempty"`
	// Made is the day on which the plan was made, if that is before AsOf.
	Made Date `json:"made,omitempty"`
	// NextDate is the first day after AsOf on which a start or end date takes effect.
	NextDate Date `json:"next_date,omitempty"`
	// Everyone says that the roster was taken to list all who work here, so that any other member has left.
	Everyone bool `json:"everyone,omitempty"`
	// Settings names the settings file, if one was read.
	Settings Settings `json:"settings,omitzero"`
	// Undo says that the plan reverses a run, and RunDir where that run is.
	Undo   bool   `json:"undo,omitempty"`
	RunDir string `json:"run_dir,omitempty"`
	// RunState says how far the journal of that run had got.
	RunState string `json:"run_state,omitempty"`
}

// Settings records a settings file, and what it put in force.
type Settings struct {
	File string `json:"file"`
	// Flags holds each setting as it would be typed: `--groups=exact`.
	Flags []string `json:"flags,omitempty"`
	// StatusMap holds the --status-map that the roster was read with, typed or not.
	StatusMap []string `json:"status_map,omitempty"`
}

// Place says where in the roster a problem is: `hires.xlsx row 14, Groups`.
// Row 0 is a person who is not in the roster.
func (s Source) Place(row int, field Field) string {
	if row == 0 {
		return "not in " + s.Name
	}
	place := fmt.Sprintf("%s row %d", s.Name, row)
	if header := s.Headers[field]; header != "" {
		return place + ", " + header
	}
	if field != "" {
		return place + ", " + string(field)
	}
	return place
}

// In narrows the source to one of its Files, for [Source.Place]. A blank name leaves it whole.
func (s Source) In(file string) Source {
	for _, f := range s.Files {
		if f.Name == file {
			s.Name, s.SHA256, s.Headers = f.Name, f.SHA256, f.Headers
		}
	}
	return s
}

// Licenses is the plan's effect on the team's licences.
type Licenses struct {
	Total int `json:"total"`
	// Before and After count the licences in use.
	Before int `json:"before"`
	After  int `json:"after"`
}

// Refusal is a reason not to run a plan at all.
type Refusal struct {
	Code Code `json:"code"`
	// Message gives the cause and the flag that would allow the plan.
	Message string `json:"message"`
	// People lists who is affected.
	People []string `json:"people,omitempty"`
}

// Entry is the plan for one row, or for one person who is not in the roster.
type Entry struct {
	// Row is the row number that the spreadsheet shows, or 0.
	Row int `json:"row,omitempty"`
	// File is the name of the row's file, if the roster has several.
	File string `json:"file,omitempty"`
	// Email is the account's own address, or the row's if it matches nobody.
	Email    string `json:"email,omitempty"`
	MemberID string `json:"member_id,omitempty"`
	// Name is the member's, or else the row's, for a reader to know them by.
	// It is blank where Before or an add holds it: see [Entry.Person].
	Name string `json:"name,omitempty"`
	// RowEmail, RowID and RowName are what the row calls a matched person. Each is
	// blank unless it differs from the account's.
	RowID    string `json:"row_id,omitempty"`
	RowEmail string `json:"row_email,omitempty"`
	RowName  string `json:"row_name,omitempty"`
	// LastDay is a leaver's end date, or a member's that is still to come.
	LastDay Date `json:"last_day,omitempty"`
	// Seen is how the roster saw the person on the plan's day: Active if they work
	// here, Suspended or Removed if they have left. It is blank if the row does not say,
	// as for an earlier employment, and in plans before format 3.
	Seen    Status  `json:"seen,omitempty"`
	Outcome Outcome `json:"outcome"`
	// Reasons say why the entry is invalid, skipped, or unchanged against
	// expectation. An entry that has any is to be listed beside the prompt.
	Reasons []Problem `json:"reasons,omitempty"`
	// Warnings stop nothing, and are listed beside the prompt too.
	Warnings []Problem `json:"warnings,omitempty"`
	// Answers are the exceptions that would settle the entry's alarm.
	Answers []Answer `json:"answers,omitempty"`
	// Exceptions are those in force that name the person, if they are a leaver or are left alone.
	Exceptions []Exception `json:"exceptions,omitempty"`
	// RemovalDue is the day from which a later plan removes a leaver who is suspended
	// first, and Removal is the step that it would take, if it has a valid one.
	RemovalDue Date  `json:"removal_due,omitempty"`
	Removal    *Step `json:"removal,omitempty"`
	// Reverses says which later run the entry's change reverses, if it comes from an old file.
	Reverses string `json:"reverses,omitempty"`
	// Overtaken says how a later run saw the person, if that was the other way round, in words
	// that follow their address. [Plan.Recheck] and [Plan.Resume] leave such a person alone.
	Overtaken string `json:"-"`
	// SplitName says that an add's names were split from one full-name cell.
	SplitName bool `json:"split_name,omitempty"`
	// Before is the member as planned from; nil for an add, and without steps.
	Before *Member `json:"before,omitempty"`
	// Steps are in the order that they run. Only a Planned entry has any.
	Steps []Step `json:"steps,omitempty"`
}

// Person returns the name of the person whom the entry is about, if it is known.
func (e *Entry) Person() string {
	if add := e.Step(StepAdd); add != nil {
		return add.Profile.Name()
	}
	if e.Before != nil {
		return e.Before.Name()
	}
	return e.Name
}

// Step returns the entry's first step of a kind, or nil.
func (e *Entry) Step(kind StepKind) *Step {
	for i := range e.Steps {
		if e.Steps[i].Kind == kind {
			return &e.Steps[i]
		}
	}
	return nil
}

// Action is `none`, or the entry's kinds of change joined by `+`.
func (e *Entry) Action() string {
	if len(e.Steps) == 0 {
		return "none"
	}
	var words []string
	for i := range kindRules {
		if rule := &kindRules[i]; e.Step(rule.kind) != nil && !slices.Contains(words, rule.action) {
			words = append(words, rule.action)
		}
	}
	return strings.Join(words, "+")
}

// settle gives the entry an outcome that makes no change.
func (e *Entry) settle(outcome Outcome, reasons ...Problem) {
	e.Name = e.Person()
	e.Outcome, e.Steps, e.Before, e.Warnings, e.SplitName = outcome, nil, nil, nil, false
	e.Reasons = append(e.Reasons, reasons...)
}

// Steps yields every step in the order of their IDs, each with its entry.
// The entry is nil for a step that creates or deletes a group.
func (p *Plan) Steps() iter.Seq2[*Entry, *Step] {
	return func(yield func(*Entry, *Step) bool) {
		for i := range p.Entries {
			e := &p.Entries[i]
			for j := range e.Steps {
				if !yield(e, &e.Steps[j]) {
					return
				}
			}
		}
		for i := range p.GroupSteps {
			if !yield(nil, &p.GroupSteps[i]) {
				return
			}
		}
	}
}

// Summary counts a plan's entries. Each counts once, under its weightiest
// change; AdminGrants and the group counts come on top.
type Summary struct {
	Add       int `json:"add"`
	Update    int `json:"update"`
	Suspend   int `json:"suspend"`
	Unsuspend int `json:"unsuspend"`
	Remove    int `json:"remove"`
	Recover   int `json:"recover"`
	Transfer  int `json:"transfer"`
	Unchanged int `json:"unchanged"`
	Skipped   int `json:"skipped"`
	Invalid   int `json:"invalid"`

	AdminGrants  int `json:"admin_grants"`
	CreateGroups int `json:"create_groups"`
	DeleteGroups int `json:"delete_groups"`
	// Steps is 0 when there is nothing to do.
	Steps int `json:"steps"`
}

// Summary counts what the plan does.
func (p *Plan) Summary() Summary {
	var sum Summary
	for i := range p.Entries {
		switch e := &p.Entries[i]; e.Outcome {
		case Unchanged:
			sum.Unchanged++
		case Skipped:
			sum.Skipped++
		case Invalid:
			sum.Invalid++
		default:
			counter, weight := &sum.Update, 0
			for j := range e.Steps {
				if rule := e.Steps[j].Kind.rule(); rule.weight > weight {
					counter, weight = rule.count(&sum), rule.weight
				}
			}
			*counter++
		}
	}
	for _, s := range p.Steps() {
		sum.Steps++
		switch {
		case s.Kind == StepRole && s.Role.ID != "":
			sum.AdminGrants++
		case s.Kind == StepCreateGroup:
			sum.CreateGroups++
		case s.Kind == StepDeleteGroup:
			sum.DeleteGroups++
		}
	}
	return sum
}

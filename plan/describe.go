package plan

import (
	"fmt"
	"slices"
	"strings"
)

// Describe says in a line what the entry's steps do, or why it has none.
func (e *Entry) Describe() string {
	if len(e.Steps) == 0 {
		return messages(e.Reasons)
	}
	return e.describe(func(*Step) bool { return true })
}

const ifRestored = "loses any other group or ownership that comes back"

// describe words the chosen steps, with like changes to groups in one phrase.
func (e *Entry) describe(chosen func(*Step) bool) string {
	var phrases []string
	verbAt := map[string]int{}
	for i := range e.Steps {
		s := &e.Steps[i]
		if !chosen(s) {
			continue
		}
		if s.IfRestored {
			if !slices.Contains(phrases, ifRestored) {
				phrases = append(phrases, ifRestored)
			}
			continue
		}
		if s.Group != nil {
			if at, ok := verbAt[s.groupVerb()]; ok {
				phrases[at] += ", " + s.Group.Name
				continue
			}
			verbAt[s.groupVerb()] = len(phrases)
		}
		phrases = append(phrases, s.Describe(e))
	}
	return strings.Join(phrases, " · ")
}

// Describe says in a few words what the step does. e is the step's entry, or
// nil for a step that creates or deletes a group.
func (s *Step) Describe(e *Entry) string {
	if describe := s.Kind.rule().describe; describe != nil {
		return describe(s, e)
	}
	return string(s.Kind)
}

func (s *Step) describeUpdate(*Entry) string {
	parts := make([]string, len(s.Changes))
	for i, c := range s.Changes {
		parts[i] = c.Field.noun() + " " + orBlank(c.From) + " → " + orBlank(c.To)
	}
	return strings.Join(parts, " · ")
}

func (s *Step) describeRole(e *Entry) string {
	var from Role
	if e.Before.onTeam() {
		from = e.Before.Role
	}
	if from == s.Role {
		return "role " + s.Role.String()
	}
	return fmt.Sprintf("%s → %s", from, s.Role)
}

func (s *Step) describeMembership(*Entry) string { return s.groupVerb() + " " + s.Group.Name }

func (s *Step) describeAdd(e *Entry) string {
	text := s.Profile.Name()
	switch {
	case text == "":
		text = "no name"
	case e.SplitName:
		text = fmt.Sprintf("given name %q, surname %q", s.Profile.GivenName, s.Profile.Surname)
	}
	if !s.Welcome {
		text += " · no welcome email"
	}
	return text
}

func (s *Step) describeRemoval(e *Entry) string {
	return strings.TrimSuffix(s.describeFiles(e)+" · "+e.Before.suspendedSince(), " · ")
}

func (s *Step) describeFiles(e *Entry) string {
	switch {
	case e.Before.Status == Invited && s.Transfer != nil:
		return "invitation withdrawn · files go to " + s.Transfer.ToEmail
	case e.Before.Status == Invited:
		return "invitation withdrawn · no files or devices"
	case s.KeepAccount:
		return "keeps the account and its files · " + s.describeWipe()
	case s.Transfer != nil:
		return "files go to " + s.Transfer.ToEmail + " · " + s.describeWipe()
	}
	return "files not transferred · " + s.describeWipe()
}

func (s *Step) describeWipe() string {
	if s.Wipe {
		return "devices wiped"
	}
	return "devices not wiped"
}

func (s *Step) groupVerb() string {
	switch {
	case s.Kind == StepLeave:
		return "leaves"
	case s.Kind == StepJoin && s.Owner:
		return "joins and owns"
	case s.Kind == StepJoin:
		return "joins"
	case s.Owner:
		return "owns"
	}
	return "no longer owns"
}

// noun names a profile field in a sentence.
func (f Field) noun() string {
	switch f {
	case FieldEmail:
		return "address"
	case FieldExternalID:
		return "external ID"
	}
	return strings.ReplaceAll(string(f), "_", " ")
}

func orBlank(value string) string {
	if value == "" {
		return "(blank)"
	}
	return value
}

func messages(problems []Problem) string {
	parts := make([]string, len(problems))
	for i, p := range problems {
		parts[i] = p.Message
	}
	return strings.Join(parts, " ")
}

package runs

import (
	"cmp"
	"slices"
	"strings"
	"time"
	"unicode"

	"golang.org/x/text/unicode/norm"

	"github.com/rosterbox/rosterbox/plan"
)

// Event is what one run did, or was to do, to one person.
type Event struct {
	plan.Line
	Dir, TeamName, Roster string
	// At is when the line finished, or else when its run started.
	At time.Time
	// FilesTo is the address to which the run sent the person's files.
	FilesTo string
}

// History is what the runs did to whoever a word names.
type History struct {
	// Events are oldest first.
	Events []Event
	// Understood says that the word is an address or a member ID, or that some run has it as an ID or a name.
	Understood bool
	// People holds an address for each person who has the name, if the word is one.
	People []string
	// Unread has an error for each run that is damaged.
	Unread []error
}

// found is who one way of reading the word leads to.
type found struct {
	// people holds an address under each member ID, or under the address itself.
	people map[string]string
	// events holds the indexes of the events that the word itself leads to.
	events map[int]bool
}

// HistoryOf looks in the runs in parent for the person with an address, a member ID,
// an external ID or else a name. It follows an account through its changes of address.
func HistoryOf(parent, word string) (History, error) {
	list, err := List(parent)
	who, name := plan.ParseWho(word), wordsOf(word)
	byKey, byName := found{map[string]string{}, map[int]bool{}}, found{map[string]string{}, map[int]bool{}}
	var h History
	var events []Event
	for i, s := range list {
		if s.isUneventful() && i < len(list)-1 {
			continue
		}
		f, err := s.open()
		if err != nil {
			h.Unread = append(h.Unread, err)
			continue
		}
		lines := f.Plan.Lines(f.Results)
		for j := range f.Plan.Entries {
			e, l := &f.Plan.Entries[j], lines[j]
			event := -1
			if len(e.Steps) > 0 {
				event, events = len(events), append(events, Event{
					Line: l, Dir: s.Dir, TeamName: s.TeamName, Roster: s.Source.Name, At: cmp.Or(l.FinishedAt, f.Started), FilesTo: filesTo(e, f.Results),
				})
			}
			if hasKey(e, l.MemberID, who) {
				byKey.add(l, event)
			} else if who.ExternalID != "" && hasName(e, name) {
				byName.add(l, event)
			}
		}
	}
	theirs := byKey
	if len(byKey.people) == 0 {
		theirs, h.People = byName, byName.addresses()
	}
	for i, e := range events {
		if theirs.events[i] || (e.MemberID != "" && theirs.people[e.MemberID] != "") {
			h.Events = append(h.Events, e)
		}
	}
	slices.SortStableFunc(h.Events, func(a, b Event) int { return a.At.Compare(b.At) })
	h.Understood = len(theirs.people) > 0 || who.MemberID != "" || plan.ValidEmail(who.Email)
	return h, err
}

func (f found) add(l plan.Line, event int) {
	f.people[cmp.Or(l.MemberID, l.Email)], f.events[event] = cmp.Or(l.Email, l.MemberID), true
}

func (f found) addresses() (list []string) {
	for _, address := range f.people {
		if address != "" {
			list = append(list, address)
		}
	}
	slices.Sort(list)
	return slices.Compact(list)
}

// hasKey reports whether who is an address or ID that the entry's person had, or was to get.
func hasKey(e *plan.Entry, memberID string, who plan.Who) bool {
	is := func(p *plan.Profile) bool {
		return (who.Email != "" && strings.EqualFold(p.Email, who.Email)) || (who.ExternalID != "" && p.ExternalID == who.ExternalID)
	}
	if (who.MemberID != "" && memberID == who.MemberID) || is(&plan.Profile{Email: e.Email}) || (e.Before != nil && is(&e.Before.Profile)) {
		return true
	}
	// The row may be why the wrong account was changed, so its address finds the change too.
	if len(e.Steps) > 0 && is(&plan.Profile{Email: e.RowEmail}) {
		return true
	}
	return slices.ContainsFunc(e.Steps, func(s plan.Step) bool {
		return (s.Profile != nil && is(s.Profile)) || slices.ContainsFunc(s.Changes, func(c plan.Change) bool {
			return (c.Field == plan.FieldEmail && is(&plan.Profile{Email: c.To})) || (c.Field == plan.FieldExternalID && is(&plan.Profile{ExternalID: c.To}))
		})
	})
}

// hasName reports whether the account's name, or the row's, has all of some words.
func hasName(e *plan.Entry, words []string) bool {
	return len(words) > 0 && slices.ContainsFunc([]string{e.Person(), e.RowName}, func(name string) bool {
		has := wordsOf(name)
		return !slices.ContainsFunc(words, func(word string) bool { return !slices.Contains(has, word) })
	})
}

// wordsOf splits a name into words, without case, accents or punctuation.
func wordsOf(name string) []string {
	return strings.Fields(strings.Map(func(r rune) rune {
		switch {
		case unicode.Is(unicode.Mn, r), r == '\'', r == '’':
			return -1
		case unicode.IsPunct(r):
			return ' '
		}
		return unicode.ToLower(r)
	}, norm.NFD.String(name)))
}

func filesTo(e *plan.Entry, results []plan.Result) string {
	for i := range e.Steps {
		if s := &e.Steps[i]; s.Transfer != nil && did(results[s.ID]) {
			return s.Transfer.ToEmail
		}
	}
	return ""
}

// did reports whether a run itself made a step's change.
func did(r plan.Result) bool { return r.Happened() && r.Code != plan.CodeAlreadyDone }

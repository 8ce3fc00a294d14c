package view

import (
	"cmp"
	"strconv"
	"strings"

	"github.com/rosterbox/rosterbox/plan"
)

// named writes `Mia Chen (mia.chen@example.com)`, or whichever is known.
func named(name, address string) string {
	if name == "" || address == "" {
		return name + address
	}
	return name + " (" + address + ")"
}

// person names an entry's person: if they were matched, as their account does.
func person(e *plan.Entry) string { return named(e.Person(), cmp.Or(e.Email, e.MemberID)) }

// personInRow writes `Mia Chen (mia.chen@example.com), row 4`.
func personInRow(e *plan.Entry) string {
	if e.Row == 0 {
		return person(e)
	}
	return strings.TrimPrefix(person(e)+", "+inFile(e.File, "row "+strconv.Itoa(e.Row)), ", ")
}

// rowSays is what the row calls a matched person, where that differs.
func rowSays(e *plan.Entry) string { return named(e.RowName, e.RowEmail) }

// withNames adds a name to each of people that is the address of an entry.
func withNames(p *plan.Plan, people []string) []string {
	if len(people) == 0 {
		return nil
	}
	names := map[string]string{}
	for i := range p.Entries {
		if e := &p.Entries[i]; names[e.Email] == "" {
			names[e.Email] = e.Person()
		}
	}
	list := make([]string, len(people))
	for i, who := range people {
		list[i] = named(names[who], who)
	}
	return list
}

// inFile puts a file's name before rows, if the roster has several files.
func inFile(file, rows string) string { return strings.TrimSpace(file + " " + rows) }

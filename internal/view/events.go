package view

import (
	"cmp"
	"encoding/json"
	"io"
	"maps"
	"slices"
	"strings"

	"github.com/rosterbox/rosterbox/apiclient"
	"github.com/rosterbox/rosterbox/internal/review"
)

const eventColumns = "time category event_type description actor target ip_address details"

// EventColumns are the columns of [EventCells].
func EventColumns(format string) string {
	if format == "text" {
		return eventColumns
	}
	return eventColumns + " participants"
}

// EventCells is a line of the audit log. Text is for reading: its target names
// everyone who takes part, and its details are in words.
func EventCells(format string, e *apiclient.Event) []Cell {
	var all, people, groups []string
	for _, p := range e.Participants {
		name := cmp.Or(p.Name, p.MemberID)
		if all = append(all, name); p.Group {
			groups = append(groups, name)
		} else {
			people = append(people, name)
		}
	}
	cells := func(target, group string, rest ...Cell) []Cell {
		if target != "" && group != "" {
			target += " (" + group + ")"
		}
		return append([]Cell{
			TimeCell(e.Time), TextCell(e.Category), TextCell(e.Type), TextCell(e.Description),
			TextCell(e.Actor), TextCell(cmp.Or(target, group)), TextCell(e.IPAddress),
		}, rest...)
	}
	if format == "text" {
		return cells(strings.Join(people, ", "), strings.Join(groups, ", "), TextCell(inWords(e.Details)))
	}
	return cells(e.Target, e.Group, JSONCell(e.Details), NamesCell(all))
}

// inWords puts an event's details as `active → suspended; action: offboard`.
// It knows no type of event, as Dropbox has hundreds and adds more.
func inWords(details json.RawMessage) string {
	var fields map[string]json.RawMessage
	if json.Unmarshal(details, &fields) != nil {
		return valueInWords(details)
	}
	var parts []string
	if from, to := fields["previous_value"], fields["new_value"]; to != nil {
		parts = append(parts, strings.TrimSpace(valueInWords(from)+" → "+valueInWords(to)))
		delete(fields, "previous_value")
		delete(fields, "new_value")
	}
	return strings.Join(append(parts, fieldsInWords(fields)...), "; ")
}

func fieldsInWords(fields map[string]json.RawMessage) (parts []string) {
	for _, name := range slices.Sorted(maps.Keys(fields)) {
		if value := valueInWords(fields[name]); name != ".tag" && value != "" {
			parts = append(parts, strings.ReplaceAll(name, "_", " ")+": "+value)
		}
	}
	return parts
}

func valueInWords(value json.RawMessage) string {
	var (
		text   string
		yes    bool
		items  []json.RawMessage
		fields map[string]json.RawMessage
	)
	switch {
	case json.Unmarshal(value, &text) == nil:
		return text
	case json.Unmarshal(value, &yes) == nil:
		return YesNoCell(yes).text
	case json.Unmarshal(value, &items) == nil:
		words := make([]string, len(items))
		for i, item := range items {
			words[i] = valueInWords(item)
		}
		return strings.Join(words, ", ")
	case json.Unmarshal(value, &fields) != nil:
		return string(value)
	case fields["given_name"] != nil || fields["surname"] != nil:
		return strings.TrimSpace(valueInWords(fields["given_name"]) + " " + valueInWords(fields["surname"]))
	}
	tag := strings.ReplaceAll(valueInWords(fields[".tag"]), "_", " ")
	if parts := fieldsInWords(fields); len(parts) > 0 {
		return strings.TrimSpace(tag + " (" + strings.Join(parts, ", ") + ")")
	}
	return tag
}

// Evidence lists each change that a run made beside Dropbox's event for it.
func Evidence(w io.Writer, format string, claims []*review.Claim) error {
	eventOf := func(c *review.Claim) *apiclient.Event { return cmp.Or(c.Event, &apiclient.Event{}) }
	if format == "text" {
		return list(w, format, "row email action evidence time event_type actor change", claims, func(c *review.Claim) []Cell {
			e := eventOf(c)
			return []Cell{
				rowCell(c.Row), TextCell(c.Email), TextCell(c.Action()), TextCell(c.Evidence()),
				TimeCell(e.Time), TextCell(e.Type), TextCell(e.Actor), TextCell(c.Change),
			}
		})
	}
	return list(w, format, "row email member_id action change finished_at evidence "+EventColumns(format), claims, func(c *review.Claim) []Cell {
		return append([]Cell{
			rowCell(c.Row), TextCell(c.Email), TextCell(c.MemberID), TextCell(c.Action()), TextCell(c.Change),
			TimeCell(c.Result.At), TextCell(c.Evidence()),
		}, EventCells(format, eventOf(c))...)
	})
}

package view

import (
	"io"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/rosterbox/rosterbox/plan"
)

func TestWrapBreaksOnlyBetweenWords(t *testing.T) {
	for name, want := range map[string]string{
		"words":                "One two three four five six\nseven.",
		"address with hyphens": "The files all go to\nanne-marie.roy@a-b.example",
		"overlong address":     "Ask\nmaria.fernanda.de-la-cruz@emea.example.com\nabout it.",
		"command in backticks": "It has stopped. See\n`rosterbox groups list` first.",
		"command in quotes":    "However it stops,\n\"rosterbox resume\" finishes.",
		"command after colon":  "To finish it:\nrosterbox resume \"my runs/a. b\" --workers 2",
		"command, then prose":  "Try this:\nrosterbox plan a.csv --all. It\nlists everything.",
		"prose after colon":    "a.pdf: rosterbox cannot read\nthis kind of file",
		"flag and value":       "If right, just pass\n--max-removals 35.",
		"flag, quoted value":   "Then you pass\n--status-map \"On leave=keep\"",
		"quotes in quotes":     "Then pass\n--sheet 'it'\"'\"'s $5 or a little more'",
		"row number":           "The same as in the other\nrow 14.",
		"wide characters":      "山田太郎 山田太郎 山田太郎\n山田太郎",
		"colour takes no room": "\x1b[1;31mOne two three\x1b[0m four five six\nseven.",
	} {
		text := strings.ReplaceAll(want, "\n", " ")
		if diff := cmp.Diff(want, Wrap(text, 30, 0)); diff != "" {
			t.Errorf("%s (-want +got):\n%s", name, diff)
		}
		if got := Wrap(text, 0, 0); got != text {
			t.Errorf("%s, piped: %q", name, got)
		}
	}
}

func TestTextKeepsLinesAndIndents(t *testing.T) {
	got := Text("First\x1f.\n\n  one two three four five six", 16)
	if want := "First\\x1f.\n\n  one two three\n  four five six"; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestHelpFitsANarrowTerminal(t *testing.T) {
	parts := []HelpPart{
		{Text: "Plan compares a roster with the team and shows what apply would do. It never\nwrites to Dropbox.\n\nShort lines\nstay as they are."},
		{Heading: "Examples:", Text: "  rosterbox plan staff.xlsx --detailed-exitcode   # exit 2 on drift\n  rosterbox plan leavers.csv --status removed --transfer-to it@example.com"},
		{Heading: "Nothing:"},
		{Heading: "Flags:", Terms: []Term{
			{"--all", "list every change, however long the plan and however many"},
			{"--protect EMAIL|@DOMAIN|group:NAME", "never remove them"},
		}},
		{Text: "Exit codes:\n  3    the run finished, but some row is failed,\n       partial or invalid, or a leaver may still have access\n  130  interrupted"},
	}
	golden(t, "help.txt", render(t, func(w io.Writer, _ *plan.Plan) error { return Help(w, parts, Style{Width: 50}) }, nil))
}

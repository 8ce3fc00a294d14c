package cli

import (
	"bytes"
	"encoding/json"
	"errors"
	"io"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"

	"github.com/rosterbox/rosterbox/internal/view"
	"github.com/rosterbox/rosterbox/plan"
)

func TestListingFormats(t *testing.T) {
	for format, want := range map[string]string{
		"text": "NAME      N  DETAILS\n山田      7  {\"a\":\"\\u009b\"}\n=\\x1b\\n<\n",
		"csv":  "name,n,details\n山田,7,\"{\"\"a\"\":\"\"\\u009b\"\"}\"\n\"'=\ufffd\n<\",,\n",
		"json": `{"name":"山田","n":7,"details":{"a":"\u009b"}}` + "\n" + `{"name":"=\u001b\n<","n":null,"details":null}` + "\n",
	} {
		var out bytes.Buffer
		a := &app{Env: Env{Stdout: &out}}
		err := a.list(listFlags{format: format}, "name n details", func(l *view.Listing) error {
			return errors.Join(
				l.Add(view.TextCell("山田"), view.CountCell(7), view.JSONCell(json.RawMessage("{\n \"a\": \"\u009b\"}"))),
				l.Add(view.TextCell("=\x1b\n<"), view.BlankCell(), view.JSONCell(nil)))
		})
		if diff := cmp.Diff(want, strings.ReplaceAll(out.String(), "\r\n", "\n")); err != nil || diff != "" {
			t.Errorf("%s: %v\n%s", format, err, diff)
		}
	}
}

func TestListingsStreamAndKeepTheLinesBeforeAFailure(t *testing.T) {
	for format, header := range map[string]int{"text": 1, "csv": 1, "json": 0} {
		var out bytes.Buffer
		a := &app{Env: Env{Stdout: &out}}
		err := a.list(listFlags{format: format}, "line", func(l *view.Listing) error {
			for range 3500 {
				if err := l.Add(view.TextCell(strings.Repeat("x", 100))); err != nil {
					return err
				}
			}
			if out.Len() == 0 {
				t.Errorf("%s holds every line until the end", format)
			}
			return io.ErrUnexpectedEOF
		})
		if lines := strings.Count(out.String(), "\n") - header; lines != 3500 || !errors.Is(err, io.ErrUnexpectedEOF) {
			t.Errorf("%s: %d lines, %v", format, lines, err)
		}
	}
}

func TestPeriodIncludesItsLastDay(t *testing.T) {
	now := time.Date(2026, 4, 10, 12, 0, 0, 0, time.UTC)
	for _, tt := range []struct{ since, until, want string }{
		{"2026-03-31", "2026-03-31", "2026-03-31 00:00:00 to 2026-04-01 00:00:00"},
		{"2026-03-31T17:00:00+02:00", "2026-03-31 18:30", "2026-03-31 15:00:00 to 2026-03-31 18:30:00"},
		{"7d", "90m", "2026-04-03 12:00:00 to 2026-04-10 10:30:00"},
		{"2026-04-02", "2026-04-01", "Swap them"},
		{"2026-05-01", "", "in the future"},
		{"-3d", "", "not a time"},
		{"", "2026-02-30", "not a time"},
		{"d", "", "not a time"},
	} {
		start, end, err := parsePeriod(tt.since, tt.until, now)
		got := start.Format(time.DateTime) + " to " + end.Format(time.DateTime)
		if err != nil {
			got = err.Error()
		}
		if !strings.Contains(got, tt.want) {
			t.Errorf("%q to %q: got %q, want %q", tt.since, tt.until, got, tt.want)
		}
	}
}

func TestFindGroupNeverPicksBetweenTwo(t *testing.T) {
	groups := []plan.Group{{ID: "g:1", Name: "Sales"}, {ID: "g:2", Name: "SALES"}}
	for name, want := range map[string]string{"Sales": "g:1", "SALES": "g:2", "g:2": "g:2", "sales": ""} {
		if g, err := findGroup(groups, name); g.ID != want || (err != nil) != (want == "") {
			t.Errorf("%s: got %q, %v", name, g.ID, err)
		}
	}
}

func TestFindMemberPrefersTheOneOnTheTeam(t *testing.T) {
	team := &plan.Team{Members: []plan.Member{
		{ID: "now", Status: plan.Active, Profile: plan.Profile{Email: "a@example.com", ExternalID: "upn@example.com"}, SecondaryEmails: []string{"b@example.com"}},
		{ID: "gone", Status: plan.Removed, Profile: plan.Profile{Email: "a@example.com"}},
	}}
	for who, want := range map[string]string{"A@example.com": "now", "upn@example.com": "now", "b@example.com": "now", "gone": "gone"} {
		if m := append(findMembers(team, who), nil)[0]; m == nil || m.ID != want {
			t.Errorf("%s: got %+v, want %s", who, m, want)
		}
	}
}

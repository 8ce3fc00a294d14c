package cli

import (
	"encoding/csv"
	"encoding/json"
	"fmt"
	"os"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/rosterbox/rosterbox/internal/sandbox"
)

// alarmsTeam is the made-up team for which each row of testdata/alarms.csv has a problem.
func alarmsTeam(t *testing.T) sandbox.Config {
	records, err := csv.NewReader(strings.NewReader(readDoc(t, "internal/cli/testdata/alarms-team.csv"))).ReadAll()
	if err != nil {
		t.Fatal(err)
	}
	cfg := sandbox.Demo()
	cfg.Members, cfg.Groups = cfg.Members[:1], []sandbox.Group{{Name: "Finance"}, {Name: "Club", Management: sandbox.UserManaged}}
	for _, r := range records[1:] {
		m := sandbox.Member{Email: r[0], GivenName: r[1], Surname: r[2], ExternalID: r[3], Status: r[4], Owns: strings.Fields(r[5]), SecondaryEmails: strings.Fields(r[6]), Verified: true}
		if m.JoinedOn, _ = time.Parse(time.DateOnly, r[7]); m.Status == "recoverable" {
			m.Status, m.Recoverable = sandbox.Removed, true
		}
		cfg.Members = append(cfg.Members, m)
	}
	return cfg
}

// alarms plans testdata/alarms.csv, and returns the commands that answer each row which needs someone.
func (d *terminal) alarms() map[int][]string {
	var report struct {
		Rows []struct {
			Row     int
			Outcome string
			Answers []struct{ Command string }
		}
		Risks []struct {
			Kind  string
			Cases []struct{ Row int }
		}
	}
	screen := d.run(d.t.Context(), nil, exitOK, "plan alarms.csv --strict --skip-invalid --max-removals 50 --protect prot@example.com --format json")
	// Notes may come before the report.
	_, fields, _ := strings.Cut(screen, "{")
	if err := json.NewDecoder(strings.NewReader("{" + fields)).Decode(&report); err != nil {
		d.t.Fatal(err)
	}
	atRisk := map[int]bool{}
	for _, r := range report.Risks {
		for _, c := range r.Cases {
			atRisk[c.Row] = atRisk[c.Row] || r.Kind == "may_have_access" || r.Kind == "locked_out"
		}
	}
	alarms := map[int][]string{}
	for _, r := range report.Rows {
		if r.Outcome == "invalid" || atRisk[r.Row] {
			alarms[r.Row] = nil
			for _, a := range r.Answers {
				alarms[r.Row] = append(alarms[r.Row], strings.TrimPrefix(a.Command, "rosterbox "))
			}
		}
	}
	return alarms
}

// Whichever answer an admin starts with, the printed commands lead to a quiet
// row. An answer may uncover the row's next problem.
func TestEveryAlarmCanBeAnsweredWithoutHR(t *testing.T) {
	const mostAnswers = 3
	roster := readDoc(t, "internal/cli/testdata/alarms.csv")
	d := terminalOf(t, alarmsTeam(t), afterThePast)
	if err := os.WriteFile("alarms.csv", []byte(roster), 0o600); err != nil {
		t.Fatal(err)
	}
	alarms := d.alarms()
	if len(alarms) < 30 {
		t.Fatalf("only %d alarms", len(alarms))
	}
	for row, commands := range alarms {
		if len(commands) == 0 {
			t.Errorf("row %d has no answer", row)
		}
		for _, first := range commands {
			t.Run(fmt.Sprint("row ", row, " ", first), func(t *testing.T) {
				d.t = t
				defer os.Remove("rosterbox.toml")
				for pasted := []string{first}; ; {
					d.run(t.Context(), nil, exitOK, pasted[len(pasted)-1])
					next, isAlarm := d.alarms()[row]
					if !isAlarm {
						return
					}
					if len(next) == 0 || len(pasted) == mostAnswers || slices.ContainsFunc(next, func(c string) bool { return slices.Contains(pasted, c) }) {
						t.Fatalf("after %q the row is still an alarm, and offers %q", pasted, next)
					}
					pasted = append(pasted, next[0])
				}
			})
		}
	}
}

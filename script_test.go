package main

import (
	"encoding/csv"
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/rogpeppe/go-internal/testscript"

	"github.com/rosterbox/rosterbox/internal/sandbox"
)

var update = flag.Bool("update", false, "rewrite the expected output in the scripts")

func TestMain(m *testing.M) {
	testscript.Main(m, map[string]func(){"rosterbox": main})
}

// TestScripts runs the transcripts in testdata/script. Besides testscript's own
// commands they have:
//
//	team [OPTION...]        serve a sandbox team, and point the environment at it; see scriptTeam
//	exits CODE ARG...       run rosterbox, and expect that exit code
//	writes N                expect that N writes have reached the team
//	has EMAIL KEY=VALUE...  expect a member's status, name, id, role, groups, owns,
//	                        or how many invitations, removals, transfers or wipes
//	edit EMAIL KEY=VALUE... change a member, as another admin; see setField for the keys
//	add EMAIL KEY=VALUE...  put someone on the team, as another admin
//	remove EMAIL [TO]       remove a member, as another admin, with their files going to TO
//	fault ROUTE KIND N      give the next N calls of a route a fault
//	later [DAYS]            move the team's clock on; by default, past the 7 days of recovery
//	calls ROUTE N           expect that a route has been called N times
//	replace FILE OLD NEW    edit a file
//	age FILE DURATION       make a file look as if it was last written that long ago
//	chop FILE N             cut a file's last N bytes off
//	columns FILE NAME...    print some columns of a CSV file
func TestScripts(t *testing.T) {
	testscript.Run(t, scriptParams(t, filepath.Join("testdata", "script")))
}

func scriptParams(t *testing.T, dir string) testscript.Params {
	repo, err := os.Getwd()
	if err != nil {
		t.Fatal(err)
	}
	return testscript.Params{
		Dir: dir, UpdateScripts: *update, RequireExplicitExec: true,
		Setup: func(env *testscript.Env) error {
			env.Setenv("REPO", repo)
			env.Setenv("ROSTERBOX_CONFIG_DIR", filepath.Join(env.WorkDir, "config"))
			// No script can reach Dropbox by forgetting its team.
			env.Setenv("ROSTERBOX_API_URL", "http://127.0.0.1:1")
			env.Setenv("GORACE", "atexit_sleep_ms=0")
			env.Values[teamKey{}] = new(*sandbox.Server)
			return nil
		},
		Cmds: map[string]func(*testscript.TestScript, bool, []string){
			"team": scriptTeam, "exits": scriptExits, "writes": scriptWrites, "has": scriptHas,
			"edit": scriptEdit, "fault": scriptFault, "later": scriptLater, "columns": scriptColumns,
			"calls": scriptCalls, "replace": scriptReplace, "add": scriptAdd, "remove": scriptRemove,
			"age": scriptAge, "chop": scriptChop,
		},
	}
}

type teamKey struct{}

func team(ts *testscript.TestScript) *sandbox.Server { return *ts.Value(teamKey{}).(**sandbox.Server) }

func number(ts *testscript.TestScript, text string) int {
	n, err := strconv.Atoi(text)
	ts.Check(err)
	return n
}

func scriptExits(ts *testscript.TestScript, _ bool, args []string) {
	code := 0
	if err := ts.Exec("rosterbox", args[1:]...); err != nil {
		exit, ok := err.(interface{ ExitCode() int })
		if !ok {
			ts.Fatalf("%v", err)
		}
		code = exit.ExitCode()
	}
	if code != number(ts, args[0]) {
		ts.Fatalf("exit code %d, want %s", code, args[0])
	}
}

func scriptWrites(ts *testscript.TestScript, _ bool, args []string) {
	if got := team(ts).Stats().Writes; got != number(ts, args[0]) {
		ts.Fatalf("%d writes, want %s", got, args[0])
	}
}

func scriptHas(ts *testscript.TestScript, _ bool, args []string) {
	email, stats := args[0], team(ts).Stats()
	m, _ := team(ts).Member(email)
	groups := slices.DeleteFunc(m.Groups, func(name string) bool { return strings.HasPrefix(name, "Everyone") })
	facts := map[string]any{
		"status": m.Status, "name": m.GivenName + " " + m.Surname, "id": m.ExternalID, "role": m.Role,
		"groups": strings.Join(groups, ";"), "owns": strings.Join(m.Owns, ";"),
		"invitations": stats.Invitations[email], "welcomes": stats.WelcomeEmails[email], "removals": stats.Removals[email],
		"transfers": stats.Transfers[email], "recipient": stats.Recipients[email], "wipes": stats.Wipes[email], "kept": stats.KeptAccounts[email],
	}
	for _, arg := range args[1:] {
		if key, want, _ := strings.Cut(arg, "="); fmt.Sprint(facts[key]) != want {
			ts.Fatalf("%s has %s=%v, want %s", email, key, facts[key], want)
		}
	}
}

func scriptFault(ts *testscript.TestScript, _ bool, args []string) {
	team(ts).Force(args[0], sandbox.Fault(args[1]), number(ts, args[2]))
}

func scriptColumns(ts *testscript.TestScript, _ bool, args []string) {
	records, err := csv.NewReader(strings.NewReader(strings.TrimPrefix(ts.ReadFile(args[0]), "\ufeff"))).ReadAll()
	ts.Check(err)
	out := ts.Stdout()
	for _, record := range records[1:] {
		var cells []string
		for _, name := range args[1:] {
			cells = append(cells, record[slices.Index(records[0], name)])
		}
		fmt.Fprintln(out, strings.Join(cells, ","))
	}
}

func scriptCalls(ts *testscript.TestScript, _ bool, args []string) {
	if got := team(ts).Stats().Calls[args[0]]; got != number(ts, args[1]) {
		ts.Fatalf("%d calls, want %s", got, args[1])
	}
}

func scriptChop(ts *testscript.TestScript, _ bool, args []string) {
	ts.Check(os.Truncate(ts.MkAbs(args[0]), int64(len(ts.ReadFile(args[0]))-number(ts, args[1]))))
}

func scriptReplace(ts *testscript.TestScript, _ bool, args []string) {
	text := ts.ReadFile(args[0])
	if !strings.Contains(text, args[1]) {
		ts.Fatalf("%s does not hold %q", args[0], args[1])
	}
	ts.Check(os.WriteFile(ts.MkAbs(args[0]), []byte(strings.Replace(text, args[1], args[2], 1)), 0o600))
}

func scriptAge(ts *testscript.TestScript, _ bool, args []string) {
	age, err := time.ParseDuration(args[1])
	ts.Check(err)
	ts.Check(os.Chtimes(ts.MkAbs(args[0]), time.Time{}, time.Now().Add(-age)))
}

package plan_test

import (
	"bytes"
	"crypto/sha256"
	"errors"
	"fmt"
	"os"
	"slices"
	"strings"
	"testing"

	. "github.com/rosterbox/rosterbox/plan" //nolint:revive // The tables read better without the prefix.
)

// mixedPlan has a step of every kind that a roster can ask for.
func mixedPlan(t testing.TB, team *Team) *Plan {
	return build(t, team, Options{CreateGroups: true, ExactGroups: true, AllowReturners: true, SkipInvalid: true, Guards: Guards{MaxRemovals: "50%", Protect: lines{at("top")}}},
		Row{Email: at("zoe"), GivenName: "Zoë", Surname: "Roe", ExternalID: "007", Groups: "Ops"},
		Row{Email: at("ann"), NewEmail: at("anne"), Groups: "Club", OwnsGroups: "none", AdminRole: "Support"},
		Row{Email: at("cat"), Status: Removed, TransferTo: at("bob")},
		Row{Email: at("dan"), Status: Suspended},
		Row{Email: at("sue"), Status: Active},
		Row{Email: at("rex"), ExternalID: "11", Status: Active, Groups: "Sales"},
		leaver("zed"), Row{Email: "bad"})
}

func encode(t testing.TB, p *Plan) []byte {
	var file bytes.Buffer
	if _, err := p.Encode(&file); err != nil {
		t.Fatal(err)
	}
	return file.Bytes()
}

func decode(t testing.TB, data []byte) *Plan {
	p, _, err := Decode(data)
	if err != nil {
		t.Fatal(err)
	}
	return p
}

func TestTheSameInputGivesTheSameBytesInAnyTeamOrder(t *testing.T) {
	reversed := newTeam()
	slices.Reverse(reversed.Members)
	slices.Reverse(reversed.Groups)
	expect(t, string(encode(t, mixedPlan(t, newTeam()))), string(encode(t, mixedPlan(t, reversed))))
}

// The sample is as version 1 wrote it, and must never be rewritten.
func TestVersion1OpensWhole(t *testing.T) {
	const sample = "testdata/plan-v1.json"
	data, err := os.ReadFile(sample)
	expect(t, nil, err)
	p := decode(t, data)
	expect(t, gist(mixedPlan(t, newTeam())), gist(p))
	_, body, _ := bytes.Cut(data, []byte("\n"))
	_, again, _ := bytes.Cut(encode(t, p), []byte("\n"))
	expect(t, string(body), string(again))
	expect(t, p, decode(t, bytes.ReplaceAll(data, []byte("\n"), []byte("\r\n"))))
}

func TestAnyEditIsNoticed(t *testing.T) {
	data := encode(t, mixedPlan(t, newTeam()))
	for i := range data {
		edited := slices.Clone(data)
		edited[i]++
		if _, _, err := Decode(edited); err == nil {
			t.Fatalf("a change to byte %d went unnoticed", i)
		}
	}
	if _, _, err := Decode(bytes.Replace(data, []byte("m-cat"), []byte("m-bob"), 1)); !errors.Is(err, ErrEdited) {
		t.Errorf("got %v, want ErrEdited", err)
	}
	if _, _, err := Decode(bytes.Replace(data, []byte(`"version":`), []byte(`"version":9`), 1)); err == nil || !strings.Contains(err.Error(), "Upgrade") {
		t.Errorf("got %v, want to be told to upgrade", err)
	}
}

// FuzzDecode signs whatever it is given, so that it gets past the checksum.
func FuzzDecode(f *testing.F) {
	_, body, _ := bytes.Cut(encode(f, mixedPlan(f, newTeam())), []byte("\n"))
	f.Add(body)
	f.Add([]byte(`"entries":[{"outcome":"planned","steps":[{"id":0,"kind":"join"}]}]}`))
	f.Fuzz(func(t *testing.T, body []byte) {
		file := fmt.Appendf(nil, "{\"format\":\"rosterbox-plan\",\"version\":1,\"checksum\":\"%x\",\n%s", sha256.Sum256(body), body)
		p, _, err := Decode(file)
		if err != nil {
			return
		}
		expect(t, p.Lines(nil), decode(t, encode(t, p)).Lines(nil))
		_, _ = Undo(p, slices.Repeat([]Result{{Outcome: Done}}, p.Summary().Steps), newTeam(), UndoOptions{})
		_ = p.Resume(make([]Result, p.Summary().Steps), newTeam(), nil)
		_ = p.Recheck(newTeam())
	})
}

func TestRecheck(t *testing.T) {
	const rename, add = "update: surname Doe → Roe", "add: no name"
	renameCat, hire := rows{{Email: at("cat"), Surname: "Roe"}}, rows{{Email: at("zed")}}
	for name, r := range map[string]rule{
		"nothing has changed":                   {rows: renameCat, team: func(*Team) {}, want: lines{rename}},
		"someone else has":                      {rows: renameCat, team: func(t *Team) { member(t, "dan").Surname = "X" }, want: lines{rename}},
		"it is done already":                    {rows: renameCat, team: func(t *Team) { member(t, "cat").Surname = "Roe" }, want: lines{"unchanged [already_done]"}},
		"the field has a third value":           {rows: renameCat, team: func(t *Team) { member(t, "cat").Surname = "X" }, want: lines{rename, "refused stale"}},
		"another team":                          {rows: renameCat, team: func(t *Team) { t.ID = "t2" }, want: lines{rename, "refused wrong_team"}},
		"a leaver became an admin":              {rows: rows{leaver("cat")}, team: func(t *Team) { member(t, "cat").Role = supportRole }, want: lines{removal, "refused stale"}},
		"a leaver is gone":                      {rows: rows{leaver("cat")}, team: func(t *Team) { member(t, "cat").Status = Removed }, want: lines{"unchanged [already_done]"}},
		"an invitee to drop joined":             {rows: rows{leaver("ivy")}, team: func(t *Team) { member(t, "ivy").Status = Active }, want: lines{withdrawal, "refused stale"}},
		"an invitee to keep joined":             {rows: rows{{Email: at("ivy"), Surname: "Roe"}}, team: func(t *Team) { member(t, "ivy").Status = Active }, want: lines{rename}},
		"a leaver is signed in now":             {rows: rows{leaver("top")}, team: func(t *Team) { t.SignedIn = member(t, "top") }, want: lines{"invalid [protected]", "refused protected"}},
		"the licences have run out":             {rows: hire, team: func(t *Team) { t.LicensesUsed = 12 }, want: lines{add, "refused licenses"}},
		"a hire's address was taken":            {rows: hire, team: func(t *Team) { member(t, "cat").Email = at("zed") }, want: lines{add, "refused stale"}},
		"a group is gone":                       {rows: rows{{Email: at("cat"), Groups: "Sales"}}, team: func(t *Team) { t.Groups = t.Groups[1:] }, want: lines{"groups: joins Sales", "refused stale"}},
		"a leaver is back with another account": {rows: rows{leaver("ivy")}, team: func(t *Team) { member(t, "ivy").ID = "m-new" }, want: lines{withdrawal, "refused stale"}},
		"a leaver went without the transfer": {
			rows: rows{{Email: at("cat"), Status: Removed, TransferTo: at("bob")}}, want: lines{"remove: files go to bob · devices wiped", "refused stale"},
			team: func(t *Team) { member(t, "cat").Status, member(t, "cat").Recoverable = Removed, true },
		},
		"a new group exists now": {
			rows: rows{{Email: at("cat"), Groups: "Ops"}}, want: lines{"groups: joins Ops"},
			team: func(t *Team) {
				t.Groups = append(t.Groups, Group{ID: "g-ops", Name: "Ops", Management: CompanyManaged})
			},
		},
		"a recipient was suspended": {
			rows: rows{{Email: at("cat"), Status: Removed, TransferTo: at("bob")}}, team: func(t *Team) { member(t, "bob").Status = Suspended },
			want: lines{"remove: files go to bob · devices wiped", "refused stale"},
		},
	} {
		t.Run(name, func(t *testing.T) {
			p, now := decode(t, encode(t, build(t, newTeam(), Options{CreateGroups: true}, r.rows...))), newTeam()
			r.team(now)
			expect(t, nil, p.Recheck(now))
			expect(t, r.want, gist(p))
		})
	}
}

func TestALineIsDoneOnlyIfEveryStepIs(t *testing.T) {
	p := build(t, newTeam(), Options{}, Row{Email: at("cat"), Surname: "Roe", Groups: "Sales"})
	done, failed := Result{Outcome: Done}, Result{Outcome: Failed, Code: "no", Detail: "No."}
	for want, results := range map[string][]Result{
		"done  surname Doe → Roe · joins Sales":                          {done, done},
		"partial no No. Done: surname Doe → Roe. Not done: joins Sales.": {done, failed},
		"failed no No. Not done: surname Doe → Roe · joins Sales.":       {failed, failed},
		"pending  Done: surname Doe → Roe. Still to do: joins Sales.":    {done, {Outcome: Pending}},
	} {
		l := p.Lines(results)[0]
		expect(t, want, fmt.Sprint(l.Outcome, " ", l.Code, " ", l.Detail))
	}
}

package view

import (
	"bytes"
	"cmp"
	"flag"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"

	gocmp "github.com/google/go-cmp/cmp"

	"github.com/rosterbox/rosterbox/plan"
)

var update = flag.Bool("update", false, "rewrite the golden files")

func golden(t *testing.T, name, got string) {
	t.Helper()
	path := filepath.Join("testdata", name)
	if *update {
		if err := os.WriteFile(path, []byte(got), 0o644); err != nil {
			t.Fatal(err)
		}
	}
	want, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	if diff := gocmp.Diff(strings.ReplaceAll(string(want), "\r\n", "\n"), got); diff != "" {
		t.Errorf("%s differs (-want +got); -update rewrites it:\n%s", name, diff)
	}
}

type renderer func(io.Writer, *plan.Plan) error

func asText(style Style) renderer {
	return func(w io.Writer, p *plan.Plan) error { return Plan(w, p, style) }
}

func render(t testing.TB, view renderer, p *plan.Plan) string {
	t.Helper()
	var b bytes.Buffer
	if err := view(&b, p); err != nil {
		t.Fatal(err)
	}
	return b.String()
}

// All the people here are made up.

func profile(name string) plan.Profile {
	given, surname, _ := strings.Cut(name, " ")
	return plan.Profile{Email: strings.ToLower(given+"."+surname) + "@example.com", GivenName: given, Surname: surname}
}

func hire(row int, name string, steps ...plan.Step) plan.Entry {
	p := profile(name)
	add := plan.Step{Kind: plan.StepAdd, Profile: &p, Welcome: true}
	return plan.Entry{Row: row, Email: p.Email, Outcome: plan.Planned, Steps: append([]plan.Step{add}, steps...)}
}

func changed(row int, name string, status plan.Status, steps ...plan.Step) plan.Entry {
	m := &plan.Member{Profile: profile(name), Status: status}
	m.ID = "dbmid:" + m.GivenName
	return plan.Entry{Row: row, Email: m.Email, MemberID: m.ID, Outcome: plan.Planned, Before: m, Steps: steps}
}

func left(row int, name string, outcome plan.Outcome, reasons ...plan.Problem) plan.Entry {
	return plan.Entry{Row: row, Email: profile(name).Email, Name: name, Outcome: outcome, Reasons: reasons}
}

func problem(field plan.Field, code plan.Code, message string) plan.Problem {
	return plan.Problem{Field: field, Code: code, Message: message}
}

func inGroup(kind plan.StepKind, name string, owner bool) plan.Step {
	return plan.Step{Kind: kind, Owner: owner, Group: &plan.Group{ID: "g:" + name, Name: name, Management: plan.UserManaged}}
}

func set(field plan.Field, from, to string) plan.Step {
	return plan.Step{Kind: plan.StepUpdate, Changes: []plan.Change{{Field: field, From: from, To: to}}}
}

func grant() plan.Step {
	return plan.Step{Kind: plan.StepRole, Role: plan.Role{ID: "pid_dbtmr:2", Name: "User management"}}
}

func planOf(entries ...plan.Entry) *plan.Plan {
	p := &plan.Plan{Entries: entries, Header: plan.Header{
		TeamID: "dbtid:example", TeamName: "Example Co", TeamSize: 212,
		Licenses: plan.Licenses{Total: 250, Before: 212, After: 212},
		Source: plan.Source{
			Name: "hires.xlsx", SHA256: strings.Repeat("5eed", 16), AsOf: "2026-03-02",
			Headers: map[plan.Field]string{plan.FieldGroups: "Groups", plan.FieldEmail: "Work Email"},
		},
	}}
	for _, e := range entries {
		if e.Row != 0 {
			p.Source.Rows++
		}
	}
	return p
}

func everydayPlan() *plan.Plan {
	entries := []plan.Entry{
		changed(2, "Lee Park", plan.Active, plan.Step{Kind: plan.StepRemove, Wipe: true,
			Transfer: &plan.Transfer{ToEmail: "ana.diaz@example.com", ToName: "Ana Diaz", AdminEmail: "it@example.com"}}),
		changed(3, "Sam Roy", plan.Active, grant()),
		hire(4, "Mia Chen", inGroup(plan.StepJoin, "Sales", false), inGroup(plan.StepJoin, "EMEA", false)),
		changed(5, "Jo Berg", plan.Active, set(plan.FieldSurname, "Lind", "Berg")),
	}
	for i := range 44 {
		entries = append(entries, left(6+i, fmt.Sprint("Pat Same", i), plan.Unchanged))
	}
	return planOf(entries...)
}

// fullPlan has every kind of step and of notice.
func fullPlan() *plan.Plan {
	demoted := changed(9, "Dee Moss", plan.Active, plan.Step{Kind: plan.StepRole},
		inGroup(plan.StepLeave, "Sales", false), inGroup(plan.StepOwnership, "EMEA", false), inGroup(plan.StepOwnership, "Chess", true))
	demoted.Before.Role = plan.Role{ID: "pid_dbtmr:1", Name: "Team", Top: true}
	demoted.Warnings = []plan.Problem{problem(plan.FieldEndDate, "end_date_passed", "the end date has passed, but the status is active.")}
	split := hire(7, "Zoë Müller", inGroup(plan.StepJoin, "Design", true), grant())
	split.Email, split.Steps[0].Profile.Email, split.Steps[0].Profile.ExternalID = "zm@example.com", "zm@example.com", "0042"
	split.SplitName, split.Steps[0].Welcome = true, false

	p := planOf(append(everydayPlan().Entries[:5],
		split,
		changed(8, "Ida Holm", plan.Active, set(plan.FieldEmail, "ida.holm@example.com", "ida.ek@example.com")),
		demoted,
		changed(10, "Uma Rao", plan.Suspended, plan.Step{Kind: plan.StepUnsuspend}),
		changed(11, "Rex Cole", plan.Removed, plan.Step{Kind: plan.StepRecover}),
		changed(12, "Sue Kim", plan.Active, set(plan.FieldExternalID, "", "77"), plan.Step{Kind: plan.StepSuspend}),
		left(13, "Tom Tpyo", plan.Unchanged, problem(plan.FieldEmail, plan.CodeNotOnTeam, "not on the team. Did you mean tom.typo@example.com?")),
		left(14, "Ivy Wu", plan.Invalid,
			problem(plan.FieldGroups, "unknown_group", `no group "Slaes". Did you mean "Sales"? To create it, pass --create-groups.`),
			problem(plan.FieldAdminRole, "unknown_role", `no role "Boss".`)),
		left(15, "Ned Soon", plan.Skipped, problem(plan.FieldStartDate, "not_started", "starts on 2026-04-01.")),
		left(16, "Mo Ved", plan.Unchanged, problem("", "already_moved", "has the new address already.")),
		changed(0, "Abe Sent", plan.Invited, plan.Step{Kind: plan.StepRemove}),
		left(0, "Ada Min", plan.Skipped, problem("", "admin_spared", "an admin, so --absent leaves them.")),
	)...)
	p.GroupSteps = []plan.Step{{Kind: plan.StepCreateGroup, Group: &plan.Group{Name: "Design", Management: plan.UserManaged}}}
	p.Licenses.After = 213
	p.Notes = []string{"Dropbox does not say who is signed in, so every top admin is protected."}
	return p
}

// riskyPlan has a risk of most kinds, with the odd rows at the end of long lists.
func riskyPlan() *plan.Plan {
	p := planOf()
	risks := map[plan.RiskKind][]plan.RiskCase{}
	add := func(e plan.Entry, kind plan.RiskKind, email, detail string) {
		e.Row = len(p.Entries) + 2
		risks[kind] = append(risks[kind], plan.RiskCase{Entry: len(p.Entries), Email: cmp.Or(email, e.Email), Detail: detail})
		p.Entries = append(p.Entries, e)
	}
	toAna := &plan.Transfer{ToEmail: "ana.diaz@example.com", ToName: "Ana Diaz", AdminEmail: "it@example.com"}
	for _, name := range []string{"Lee Park", "Omar Haddad", "Greta Lund", "Priya Nair", "Jack Turner"} {
		e := changed(0, name, plan.Active, plan.Step{Kind: plan.StepRemove, Wipe: true, Transfer: toAna})
		e.LastDay = "2026-02-27"
		add(e, plan.RiskIrreversible, "", "files go to Ana Diaz")
	}
	add(changed(0, "Old Hand", plan.Removed, plan.Step{Kind: plan.StepTransfer, Transfer: toAna}), plan.RiskIrreversible, "", "files go to Ana Diaz")
	sam := changed(0, "Sam Roy", plan.Active, plan.Step{Kind: plan.StepRemove})
	sam.LastDay, sam.RowName, sam.RowEmail = "2026-02-28", "Samuel Roy", "s.roy@example.com"
	add(sam, plan.RiskNoRecipient, "", "")
	for i := range 60 {
		add(left(0, fmt.Sprint("Former Staff", i), plan.Unchanged, problem(plan.FieldEmail, plan.CodeNotOnTeam, fmt.Sprintf("former.staff%d@example.com is not on the team.", i))), "", "", "")
	}
	add(left(0, "Tom Reid", plan.Unchanged, problem(plan.FieldEmail, plan.CodeNotOnTeam, "tom.reid@example.com is not on the team.")),
		plan.RiskMayHaveAccess, "tom.ried@example.com", "not found, but Tom Ried (tom.ried@example.com) is on the team")
	for i := range 150 {
		add(hire(0, fmt.Sprint("New Hire", i), inGroup(plan.StepJoin, "Sales", false)), "", "", "")
	}
	outsider := hire(0, "Eve Stone")
	outsider.Email = "eve.stone-fernandez.de.la.cruz@contractors.example.net"
	add(outsider, plan.RiskNewDomain, "", "@contractors.example.net")
	add(changed(0, "Dee Moss", plan.Active, inGroup(plan.StepLeave, "Legal", false)), plan.RiskEmptiedGroups, "", "leaves Legal")
	add(left(0, "Sue Kim", plan.Skipped, problem("", "removal_waits", "Suspended since 2026-02-20, and removed from 2026-03-22.")), "", "", "")
	add(left(0, "Rex Cole", plan.Skipped, problem(plan.FieldStatus, "returner", "rex.cole@example.com is suspended. To let them back in, pass --allow-returners.")), "", "", "")
	for _, r := range []plan.Risk{
		{Kind: plan.RiskMayHaveAccess, Message: "1 leaver may still have access."},
		{Kind: plan.RiskIrreversible, Message: "6 changes cannot be undone, as files are transferred."},
		{Kind: plan.RiskNoRecipient, Message: "1 leaver's files go to nobody."},
		{Kind: plan.RiskNewDomain, Message: "1 address is on a domain that no member has."},
		{Kind: plan.RiskEmptiedGroups, Message: "1 group ends up empty: Legal."},
	} {
		r.Cases = risks[r.Kind]
		p.Risks = append(p.Risks, r)
	}
	p.GroupSizes = []plan.GroupSize{{Name: "Design", Before: 40, After: 34}, {Name: "Legal", Before: 1}, {Name: "Sales", Before: 60, After: 210, Leave: 40, Join: 190}}
	p.Source.Rows, p.Fingerprint, p.Licenses = len(p.Entries), "7c1e-94ab-20df", plan.Licenses{Total: 400, Before: 212, After: 357}
	p.Source.Settings = plan.Settings{File: "rosterbox.toml", Flags: []string{"--groups=exact", "--protect=group:Board"}}
	return p
}

func refusedPlan() *plan.Plan {
	p := everydayPlan()
	p.Licenses.After = 252
	p.Refusals = []plan.Refusal{
		{Code: "max_removals", Message: "1 removal is over the limit of 0. Pass --max-removals 1.", People: []string{"lee.park@example.com"}},
		{Code: "licenses", Message: "2 licences are lacking. Pass --exceed-licenses."},
	}
	return p
}

func undoPlan() *plan.Plan {
	p := planOf(
		changed(0, "Mia Chen", plan.Invited, plan.Step{Kind: plan.StepRemove}),
		changed(0, "Rex Cole", plan.Removed, plan.Step{Kind: plan.StepRecover}),
		left(0, "Lee Park", plan.Skipped, problem("", "irreversible", "the files were transferred, so the account cannot be recovered.")),
	)
	p.Source = plan.Source{Name: "rosterbox-runs/monday", Undo: true}
	p.GroupSteps = []plan.Step{inGroup(plan.StepDeleteGroup, "Design", false)}
	return p
}

// longPlan has n changes: a hundredth each of removals, suspensions, address
// changes and hires made admins, and otherwise plain hires.
func longPlan(n int) *plan.Plan {
	entries := make([]plan.Entry, n)
	for i := range entries {
		row, name := i+2, fmt.Sprintf("Pat N%06d", i)
		switch i % 100 {
		case 96:
			entries[i] = changed(row, name, plan.Active, plan.Step{Kind: plan.StepRemove})
		case 97:
			entries[i] = changed(row, name, plan.Active, plan.Step{Kind: plan.StepSuspend})
		case 98:
			entries[i] = changed(row, name, plan.Active, set(plan.FieldEmail, profile(name).Email, fmt.Sprint(i, "@example.com")))
		case 99:
			entries[i] = hire(row, name, grant())
		default:
			entries[i] = hire(row, name, inGroup(plan.StepJoin, "Sales", false))
		}
	}
	return planOf(entries...)
}

// hostilePlan has text in every place that a roster or Dropbox can fill.
func hostilePlan(text string) *plan.Plan {
	who := plan.Profile{Email: text, GivenName: text, Surname: text, ExternalID: text}
	trouble := []plan.Problem{problem(plan.FieldEmail, plan.Code(text), text)}
	p := planOf(
		plan.Entry{Row: 2, Email: text, Outcome: plan.Planned, Warnings: trouble, Steps: []plan.Step{
			{Kind: plan.StepAdd, Profile: &who}, inGroup(plan.StepJoin, text, true), {Kind: plan.StepRole, Role: plan.Role{ID: "r", Name: text}},
		}},
		plan.Entry{Row: 3, MemberID: text, Outcome: plan.Planned, Before: &plan.Member{Profile: who, Status: plan.Active}, Steps: []plan.Step{
			set(plan.FieldSurname, text, text+"2"), {Kind: plan.StepRemove, Transfer: &plan.Transfer{ToEmail: text, AdminEmail: text}},
		}},
		plan.Entry{Row: 4, Name: text, Outcome: plan.Invalid, Reasons: trouble},
		plan.Entry{Name: text, Outcome: plan.Skipped, Reasons: trouble},
	)
	p.TeamName, p.TeamID, p.Notes = text, text, []string{text}
	p.Source.Name, p.Source.Headers[plan.FieldEmail] = text, text
	p.GroupSteps = []plan.Step{inGroup(plan.StepCreateGroup, text, false)}
	p.Fingerprint, p.Source.Settings = text, plan.Settings{File: text, Flags: []string{text}}
	p.Entries[1].RowEmail, p.Entries[1].RowName, p.Entries[1].LastDay = text, text, plan.Date(text)
	p.Entries[1].Steps[1].Transfer.ToName = text
	p.GroupSizes = []plan.GroupSize{{Name: text, Before: 1}}
	p.Risks = []plan.Risk{{Kind: plan.RiskMayHaveAccess, Message: text, Remedy: text, Cases: []plan.RiskCase{{Entry: 2, Email: text + "@", Detail: text}}}}
	p.Refusals = []plan.Refusal{{Message: text, People: []string{text}}}
	return p
}

package runs

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"

	"github.com/rosterbox/rosterbox/journal"
	"github.com/rosterbox/rosterbox/plan"
)

const (
	teamID = "t1"
	today  = "2026-06-15"
)

// office is a folder of runs on a made-up team. Plans are real, and their steps
// are only recorded: a test says for itself how the team stands.
type office struct {
	*testing.T
	dir  string
	team *plan.Team
	opts plan.Options
	n    int
}

func at(name string) string { return name + "@example.com" }

func newOffice(t *testing.T) *office {
	team := &plan.Team{
		ID: teamID, Name: "Example Co", APIVersion: 2, Whole: true, Size: 5, Licenses: 50, LicensesUsed: 5, Today: today,
		Groups: []plan.Group{{ID: "g-sales", Name: "Sales", Management: plan.CompanyManaged}},
	}
	for _, name := range []string{"root", "ann", "bob", "lee", "sue"} {
		team.Members = append(team.Members, plan.Member{ID: "m-" + name, Profile: plan.Profile{Email: at(name), GivenName: name, Surname: "Doe"}, Status: plan.Active, Verified: true})
	}
	team.Members[0].Role, team.Members[4].Status = plan.Role{ID: "top", Top: true}, plan.Suspended
	team.SignedIn = &team.Members[0]
	return &office{T: t, dir: t.TempDir(), team: team, opts: plan.Options{AsOf: today, AllowReturners: true, SkipInvalid: true}}
}

func (o *office) check(err error) {
	o.Helper()
	if err != nil {
		o.Fatal(err)
	}
}

func expect[T any](t testing.TB, want, got T) {
	t.Helper()
	if diff := cmp.Diff(want, got); diff != "" {
		t.Errorf("(-want +got):\n%s", diff)
	}
}

func (o *office) member(name string) *plan.Member {
	for i := range o.team.Members {
		if o.team.Members[i].Email == at(name) {
			return &o.team.Members[i]
		}
	}
	return nil
}

// roster reads rows such as "lee removed 2026-06-30": a name, a status and an end date.
func roster(name string, rows ...string) *plan.Roster {
	r := &plan.Roster{Name: name, SHA256: fmt.Sprint(rows), Headers: map[plan.Field]string{plan.FieldEmail: "email"}}
	for i, row := range rows {
		words := append(strings.Fields(row), "", "")
		r.Rows = append(r.Rows, plan.Row{Number: i + 2, Email: at(words[0]), GivenName: words[0], Status: plan.Status(words[1]), EndDate: plan.Date(words[2])})
	}
	return r
}

func hr(rows ...string) *plan.Roster { return roster("hr.csv", rows...) }

func (o *office) plan(r *plan.Roster) *plan.Plan {
	o.Helper()
	p, err := plan.Build(r, o.team, o.opts)
	o.check(err)
	return p
}

// tick returns a time that is later than every run so far, and earlier than the next.
func tick() time.Time {
	time.Sleep(2 * time.Millisecond)
	defer time.Sleep(2 * time.Millisecond)
	return time.Now()
}

// begin makes the folder of a run that has sent nothing.
func (o *office) begin(p *plan.Plan, made time.Time) (*journal.Journal, string) {
	o.Helper()
	o.n++
	dir := filepath.Join(o.dir, fmt.Sprintf("run%02d", o.n))
	p.Stamp = Stamp(made)
	j, err := journal.Create(dir, p, "")
	o.check(err)
	return j, dir
}

func (o *office) end(j *journal.Journal, dir string) Folder {
	o.Helper()
	o.check(j.Close())
	f := Folder{j.Run(), dir}
	past := o.past()
	o.check(past.Record(f, nil))
	past.Save()
	return f
}

func (o *office) stopped(r *plan.Roster) Folder { return o.end(o.begin(o.plan(r), tick())) }

func (o *office) finished(r *plan.Roster) Folder { return o.finish(o.plan(r), tick()) }

func (o *office) finish(p *plan.Plan, made time.Time) Folder {
	o.Helper()
	j, dir := o.begin(p, made)
	for _, s := range p.Steps() {
		o.check(j.Outcomes([]journal.Outcome{{Step: s.ID, Result: plan.Result{Outcome: plan.Done}}}))
	}
	return o.end(j, dir)
}

func (o *office) past() *Past { return Read(o.dir, teamID) }

func (o *office) readTeam(func(*plan.Team) plan.Need) (*plan.Team, error) { return o.team, nil }

func (o *office) write(dir, name, text string) {
	o.Helper()
	o.check(os.WriteFile(filepath.Join(dir, name), []byte(text), 0o600))
}

// overtaken lists the people whose entries are marked.
func overtaken(p *plan.Plan) string {
	var names []string
	for _, e := range p.Entries {
		if e.Overtaken != "" {
			names = append(names, strings.TrimSuffix(e.Email, "@example.com"))
		}
	}
	return strings.Join(names, " ")
}

func states(past *Past) (list []State) {
	for _, s := range past.runs {
		list = append(list, s.State)
	}
	return list
}

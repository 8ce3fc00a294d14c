package company

import (
	"cmp"
	"fmt"
	"net/http/httptest"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/rosterbox/rosterbox/internal/company/staff"
	"github.com/rosterbox/rosterbox/internal/sandbox"
)

// office is a correct company with its nightly job.
type office struct {
	*staff.Company
	program
	t     *testing.T
	flags []string
}

func newOffice(t *testing.T, options staff.Options, flags ...string) *office {
	c := staff.New(options)
	server := httptest.NewServer(c.Team)
	t.Cleanup(server.Close)
	return &office{c, program{*binary, server.URL, t.TempDir()}, t, append([]string{"--strict", "--skip-invalid"}, flags...)}
}

func (o *office) report(file string, args ...string) (code int, r fullReport) {
	return o.program.report(o.t, o.Today.Time(), file, slices.Concat(args, o.flags)...)
}

// class is what a fault counts as.
type class string

const (
	falseAlarm    class = "false alarm"
	heldUp        class = "leaver held up"
	heldUpTwoKeys class = "leaver with two keys held up"
	wrongMatch    class = "wrong match"
	notDone       class = "not done and not said"
)

// fault is something that a night got wrong about a person, or about the whole file if that is nil.
type fault struct {
	class
	kind   string
	person *staff.Person
	// said is what the program said of it.
	said string
}

// night is what came of one run of the job.
type night struct {
	exitCode int
	plan     fullReport
	faults   []fault
	// renamed counts accounts whose name the run changed.
	renamed int
	// before is the team as the run found it, by member ID.
	before map[string]sandbox.Member
}

// runNight plans today's export, applies it, and judges both.
func (o *office) runNight() *night {
	n, file := &night{before: map[string]sandbox.Member{}}, o.Export()
	for _, m := range o.Team.Members() {
		n.before[m.ID] = m
	}
	_, n.plan = o.report(file, "plan")
	o.judgePlan(n)

	var results fullReport
	dir := filepath.Join(o.dir, "run")
	n.exitCode, results = o.report(file, "apply", "--yes", "--runs-dir", dir, "--run-dir", filepath.Join(dir, "tonight"))
	if err := os.RemoveAll(dir); err != nil {
		o.t.Fatal(err)
	}
	for _, r := range results.Rows {
		if r.Outcome == "failed" || r.Outcome == "partial" {
			n.add(falseAlarm, r.Outcome+" "+r.Code, o.personOf(r), r.String())
		}
	}
	for _, m := range o.Observe() {
		n.add(wrongMatch, "an invitation that nobody needs", o.holder(m.Email), describe(m))
	}
	o.judgeTeam(n)
	return n
}

func (n *night) add(c class, kind string, p *staff.Person, said string) {
	n.faults = append(n.faults, fault{c, kind, p, said})
}

// job is the employment in a row of the file, whose header is row 1.
func (o *office) job(row int) *staff.Job { return o.Rows[row-2] }

func (o *office) personOf(r reportRow) *staff.Person {
	if r.Row == 0 {
		return o.Owners[r.MemberID]
	}
	return o.job(r.Row).Of
}

// holder is whose account has the address, or had it last.
func (o *office) holder(address string) *staff.Person {
	m, _ := o.Team.Member(address)
	return o.Owners[m.ID]
}

// whose says what kind of row an alarm is about, as that tells causes apart.
func (o *office) whose(row int) string {
	if row == 0 {
		return "a member without a row"
	}
	switch j := o.job(row); {
	case j != j.Of.Job():
		return "an earlier employment"
	case o.Gone(j.Of) && staff.HasAccess(j.Of.Account):
		return "a leaver"
	case o.Gone(j.Of):
		return "a former employee"
	case !staff.HasAccess(j.Of.Account):
		return "a hire"
	}
	return "a current employee"
}

// judgePlan needs no list of what is allowed: the export is right, so every alarm is false.
func (o *office) judgePlan(n *night) {
	for _, r := range n.plan.Rows {
		p := o.personOf(r)
		if r.Outcome == "invalid" || r.Row == 0 && r.Code == "same_name" {
			n.add(falseAlarm, r.Outcome+" "+r.Code+" for "+o.whose(r.Row), p, r.String())
		}
		for _, w := range r.Warnings {
			if w.Code == "name_mismatch" {
				n.add(falseAlarm, "warning name_mismatch for "+o.whose(r.Row), p, fmt.Sprintf("row %d: %s", r.Row, w.Message))
			}
		}
		m, matched := n.before[r.MemberID]
		takenAsTheirs := r.Outcome == "planned" || r.Outcome == "unchanged" && staff.HasAccess(&m)
		if matched && takenAsTheirs && o.Owners[m.ID] != p {
			n.add(wrongMatch, "another's account for "+o.whose(r.Row), p, r.String())
		}
	}
	for _, risk := range n.plan.Risks {
		for _, c := range risk.Cases {
			if isAlarm(risk.Kind) {
				n.add(falseAlarm, risk.Kind+" for "+o.whose(c.Row), o.personIn(c), fmt.Sprintf("row %d, %s: %s", c.Row, c.Email, c.Detail))
			}
		}
	}
	for _, refusal := range n.plan.Refusals {
		n.add(falseAlarm, "refused "+refusal.Code, nil, refusal.Message)
	}
}

func (o *office) personIn(c riskCase) *staff.Person {
	if c.Row == 0 {
		return o.holder(c.Email)
	}
	return o.job(c.Row).Of
}

// judgeTeam compares the team after the run with the truth.
func (o *office) judgeTeam(n *night) {
	alarmed, said := map[*staff.Person]bool{}, map[*staff.Person]string{}
	for _, f := range n.faults {
		alarmed[f.person] = true
	}
	// This alarm is a true one: the job may not let a rehire back in.
	for _, risk := range n.plan.Risks {
		for _, c := range risk.Cases {
			alarmed[o.personIn(c)] = alarmed[o.personIn(c)] || risk.Kind == "locked_out"
		}
	}
	for _, r := range n.plan.Rows {
		p := o.personOf(r)
		said[p] = strings.TrimPrefix(said[p]+"\n          "+r.String(), "\n          ")
	}
	for _, p := range o.People {
		job, now := p.Job(), *cmp.Or(p.Account, &sandbox.Member{Status: sandbox.Removed})
		was, existed := n.before[now.ID]
		if existed && (was.GivenName != now.GivenName || was.Surname != now.Surname) {
			n.renamed++
		}
		has, silent := staff.HasAccess(&now), !alarmed[p] && !alarmed[nil]
		switch gone := o.Gone(p); {
		case gone && has && was.Email == job.Email && was.ExternalID == job.ID:
			n.add(heldUpTwoKeys, "keeps access", p, said[p])
		case gone && has && silent:
			n.add(notDone, "a leaver keeps access", p, said[p])
			fallthrough
		case gone && has:
			n.add(heldUp, "keeps access", p, said[p])
		case gone || job.Start > o.Today && len(p.Jobs) == 1 && !existed:
		case !has && staff.HasAccess(&was):
			n.add(wrongMatch, "a current employee lost access", p, said[p])
		case job.Start > o.Today || !silent:
		case !has:
			n.add(notDone, "a current employee has no access", p, said[p])
		case now.Email != job.Email || now.ExternalID != job.ID:
			n.add(notDone, "an account keeps an old address or ID", p, said[p])
		}
	}
}

// explain shows a fault with the truth about its person, and about everyone whose address it mentions.
func (o *office) explain(n *night, f fault) string {
	var text strings.Builder
	fmt.Fprintf(&text, "%s, %s: %s\n    said: %s\n", o.Today, f.class, f.kind, f.said)
	mentioned := addresses.FindAllString(f.said, 6)
	var others []*staff.Person
	if f.person != nil {
		o.writeTruth(&text, n, "the person", f.person)
		for _, j := range f.person.Jobs {
			mentioned = append(mentioned, j.Email)
		}
	}
	for _, j := range o.Rows {
		a := j.Of.Account
		if j.Of != f.person && !slices.Contains(others, j.Of) && (slices.Contains(mentioned, j.Email) || a != nil && slices.Contains(mentioned, a.Email)) {
			others = append(others, j.Of)
			o.writeTruth(&text, n, "someone else", j.Of)
		}
	}
	return text.String()
}

func (o *office) writeTruth(text *strings.Builder, n *night, title string, p *staff.Person) {
	fmt.Fprintf(text, "    %s: %s\n", title, strings.Join(p.Story, "; "))
	for _, j := range p.Jobs {
		fmt.Fprintf(text, "      row %d: %s\n", slices.Index(o.Rows, j)+2, strings.Join(o.Cells(j), ","))
	}
	for _, a := range o.Accounts(p) {
		if m, ok := n.before[a.ID]; ok {
			fmt.Fprintf(text, "      member: %s,%s,%s,%s,%s, since %s\n", m.ExternalID, m.GivenName, m.Surname, m.Email, m.Status, day(cmp.Or(a.JoinedOn, a.InvitedOn)))
		}
	}
}

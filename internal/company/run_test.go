package company

import (
	"encoding/json"
	"fmt"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"

	"github.com/rosterbox/rosterbox/internal/sandbox"
)

// report is what the judge reads of `plan --format json`.
type report struct {
	Rows []struct {
		Email, Action, Outcome, Code, Detail string
		MemberID                             string `json:"member_id"`
		Changes, Warnings                    []map[string]string
		Leaver                               map[string]any
	}
	Groups   []map[string]string
	Refusals []struct{ Code, Message string }
	Risks    []struct {
		Kind, Message string
		People        any
	}
}

func (r report) String() string {
	var text string
	for _, line := range r.Rows {
		text += fmt.Sprintln(" ", line.Email, line.Action, line.Outcome, line.Code, line.Detail)
	}
	return text + fmt.Sprintln("  risks:", r.Risks, "refusals:", r.Refusals)
}

// run is what came of applying a company's file.
type run struct {
	report report
	// planDiff is how the plan differs on a team that is large enough for lookups.
	planDiff string
	// byLookup says that the plan for the large team was made without listing it.
	byLookup bool
	exitCode int
	members  []sandbox.Member
	stats    sandbox.Stats
}

func (r *run) refused() bool { return r.exitCode == 4 }

var headcount = regexp.MustCompile(`"num_provisioned_users":\s*\d+`)

// apply plans the file on the team as it is, and on the same team when it
// claims 5,000 members. Then it applies the file, unattended, to one of them.
func (c *company) apply(t *testing.T, large bool) *run {
	team := sandbox.New(c.team())
	var looksLarge atomic.Bool
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if !looksLarge.Load() || r.URL.Path != "/2/team/get_info" {
			team.ServeHTTP(w, r)
			return
		}
		answer := httptest.NewRecorder()
		team.ServeHTTP(answer, r)
		w.Header().Set("Content-Type", "application/json")
		_, _ = w.Write(headcount.ReplaceAll(answer.Body.Bytes(), []byte(`"num_provisioned_users":5000`))) // the caller reports a lost answer
	}))
	defer server.Close()
	dir, err := os.MkdirTemp("", "company")
	if err != nil {
		t.Fatal(err)
	}
	defer os.RemoveAll(dir)

	rosterbox := func(args ...string) (int, []byte) {
		code, stdout, stderr := program{*binary, server.URL, dir}.run(t, today.Add(12*time.Hour), c.file(), append(args, c.flags()...)...)
		if code != 0 && code != 3 && code != 4 {
			t.Fatalf("%v: exit code %d\n%s\n%s", args, code, stderr, c)
		}
		return code, stdout
	}
	plan := func() (r report, listed bool) {
		const listing = "/2/team/members/list_v2"
		before := team.Stats().Calls[listing]
		_, text := rosterbox("plan", "-", "--format", "json")
		if err := json.Unmarshal(text, &r); err != nil || len(r.Rows) < len(c.rows) {
			t.Fatalf("the report lacks rows: %v\n%s\n%s", err, text, c)
		}
		return r, team.Stats().Calls[listing] > before
	}

	result := &run{}
	result.report, _ = plan()
	looksLarge.Store(true)
	ofLarge, listed := plan()
	result.planDiff, result.byLookup = cmp.Diff(result.report, ofLarge), !listed
	looksLarge.Store(large)
	result.exitCode, _ = rosterbox("apply", "-", "--yes", "--runs-dir", dir, "--run-dir", filepath.Join(dir, "run"))
	result.members, result.stats = team.Members(), team.Stats()
	return result
}

var addresses = regexp.MustCompile(`[\w.]+@[\w.]+\w`)

func mentions(text any, emails ...string) bool {
	return slices.ContainsFunc(addresses.FindAllString(fmt.Sprint(text), -1), func(found string) bool { return slices.Contains(emails, found) })
}

// atRisk reports whether a risk of one of the kinds names one of the addresses.
func (r *run) atRisk(kinds []string, emails ...string) bool {
	for _, risk := range r.report.Risks {
		if slices.Contains(kinds, risk.Kind) && mentions(risk, emails...) {
			return true
		}
	}
	return false
}

// pointsOut reports whether the plan casts doubt on a row, or on who the account is.
func (r *run) pointsOut(row int, emails ...string) bool {
	return len(r.report.Rows[row].Warnings) > 0 || r.atRisk([]string{"doubtful_match", "address_changes", "renames", "new_domain"}, emails...)
}

// namesLeaver reports whether an admin who reads the result is led to the leaver's account.
func (r *run) namesLeaver(c *company, leaver *person) bool {
	email := leaver.account.Email
	for i, line := range r.report.Rows {
		own := i < len(c.rows) && c.rows[i].of == leaver
		absent := i >= len(c.rows) && line.Email == email
		if line.Outcome == "invalid" && (own || mentions(line, email)) || (own && line.Code == "not_on_team" && mentions(line.Detail, email)) || absent && line.Outcome == "skipped" {
			return true
		}
	}
	return r.refused() || r.atRisk([]string{"may_have_access"}, email)
}

// String shows the company as one would set it up by hand.
func (c *company) String() string {
	var text strings.Builder
	fmt.Fprintf(&text, "mistakes: %s\nflags: %s\nteam (the truth in brackets):\n", strings.Join(c.mistakes, "; "), strings.Join(c.flags(), " "))
	for _, p := range c.people {
		if p.account != nil {
			fmt.Fprintf(&text, "  %s, since %s", describe(*p.account), day(p.account.JoinedOn))
		} else {
			text.WriteString("  no account")
		}
		fmt.Fprintf(&text, " (%s %s %s %s %s)\n", p.given[0], p.surname[0], p.email, p.id, p.fate)
	}
	return text.String() + "file:\n" + c.file()
}

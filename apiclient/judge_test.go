package apiclient

import (
	"bytes"
	"encoding/json"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
	"testing/synctest"
)

// newerFields are in the spec, but not yet in the SDK that Debian packages
// (11.34). The judge takes them out first. With newerTags they are its only exceptions.
func newerFields() []string {
	return []string{
		"default_link_expiration_days_policy",
		"enforce_link_password_policy",
		"group_creation_policy",
		"num_used_licenses",
		"permanently_delete_files",
		"root_folder_id",
		"shared_folder_link_restriction_policy",
		"shared_link_default_permissions_policy",
		"top_level_content_policy",
	}
}

// newerTags are errors in the spec that the SDK predates, and reads as "other".
func newerTags() []string {
	return []string{"cannot_keep_account_and_permanently_delete", "cannot_permanently_delete_and_transfer", "member_is_transfer_destination"}
}

type verdict struct {
	Faults    []string `json:"faults"`
	NewerSeen []string `json:"newer_seen"`
	ErrorTags []string `json:"error_tags"`
}

// judge has Dropbox's Python SDK, which shares nothing with our client or our
// sandbox, decode the exchanges.
func judge(t *testing.T, exchanges []exchange) (v verdict) {
	t.Helper()
	cmd := exec.CommandContext(t.Context(), "/usr/bin/python3", "-B", filepath.Join("testdata", "judge.py"))
	cmd.Stdin = bytes.NewReader(must(json.Marshal(map[string]any{
		"exchanges": exchanges, "newer": newerFields(), "unknown_tags": append(newerTags(), "sandbox_future_tag"),
	}))(t))
	var stderr strings.Builder
	cmd.Stderr = &stderr
	out, err := cmd.Output()
	if err != nil {
		t.Fatalf("The judge needs /usr/bin/python3 and Debian's python3-dropbox: %v\n%s", err, &stderr)
	}
	if err := json.Unmarshal(out, &v); err != nil {
		t.Fatal(err)
	}
	return v
}

func needJudge(t *testing.T) {
	if os.Getenv("ROSTERBOX_TEST_JUDGE") != "1" {
		t.Skip("Skipping the check against Dropbox's Python SDK: install python3-dropbox and set ROSTERBOX_TEST_JUDGE=1.")
	}
}

// inSource finds what the pattern's group matches in a package's non-test files.
func inSource(t *testing.T, dir, pattern string) (found []string) {
	re := regexp.MustCompile(pattern)
	for _, file := range must(filepath.Glob(filepath.Join(dir, "*.go")))(t) {
		if !strings.HasSuffix(file, "_test.go") {
			for _, match := range re.FindAllSubmatch(must(os.ReadFile(file))(t), -1) {
				found = append(found, string(match[1]))
			}
		}
	}
	if len(found) == 0 {
		t.Fatalf("nothing in %s matches %s", dir, pattern)
	}
	slices.Sort(found)
	return slices.Compact(found)
}

func TestJudgeAcceptsOurTraffic(t *testing.T) {
	needJudge(t)
	var tape tape
	for _, play := range []func(*testing.T){tape.playReads, tape.playWrites, tape.playJobs, tape.playFaults, tape.playRefusals} {
		synctest.Test(t, play)
	}
	v := judge(t, tape.exchanges)
	for _, fault := range v.Faults {
		t.Error(fault)
	}
	same(t, "exceptions that were needed", newerFields(), v.NewerSeen)
	for _, tag := range append(v.ErrorTags, newerTags()...) {
		if !known(tag) {
			t.Errorf("the error %s has no explanation", tag)
		}
	}

	// A route or an error that the sandbox gains must get onto the tape.
	dir := filepath.Join("..", "internal", "sandbox")
	routes, tags := inSource(t, dir, `"(/2/[a-z0-9_/]+)":`), inSource(t, dir, `(?:refuse\(|refusal\{Tag: )"(\w+)"`)
	for _, path := range routes {
		if !slices.ContainsFunc(tape.exchanges, func(e exchange) bool { return e.Path == path && e.Request != nil && e.Status == 200 }) {
			t.Errorf("the client made no successful call to %s", path)
		}
	}
	for _, tag := range tags {
		if !slices.ContainsFunc(tape.exchanges, func(e exchange) bool { return strings.Contains(e.Reply, `".tag":"`+tag+`"`) }) {
			t.Errorf("no reply had the error %s", tag)
		}
	}
	t.Logf("%d exchanges, over %d routes and %d error tags", len(tape.exchanges), len(routes), len(tags))
}

func TestJudgeCanFail(t *testing.T) {
	needJudge(t)
	bad := map[string]exchange{
		"unknown field 'wipe'":  {Path: "/2/team/members/suspend", Request: new(`{"user":{".tag":"team_member_id","team_member_id":"m"},"wipe":true}`)},
		"expected null":         {Path: "/2/team/get_info", Request: new(`{}`)},
		"start_date":            {Path: "/2/team/reports/get_storage", Request: new(`{"start_date":"2000-01-01T00:00:00Z"}`)},
		"did not match pattern": {Path: "/2/team/members/add_v2", Request: new(`{"new_members":[{"member_email":"nobody"}]}`)},
		"'cursor'":              {Path: "/2/team/members/list_v2", Status: 200, Reply: `{"members":[],"has_more":false}`},
		"unknown tag 'made_up'": {Path: "/2/team/members/remove", Status: 409, Reply: `{"error_summary":"x","error":{".tag":"made_up"}}`},
		"'required_scope'":      {Path: "/2/team/get_info", Status: 401, Reply: `{"error_summary":"x","error":{".tag":"missing_scope"}}`},
		"'sandbox_future_tag'":  {Path: "/2/team/groups/delete", Status: 200, Reply: `{".tag":"sandbox_future_tag"}`},
	}
	var exchanges []exchange
	for _, e := range bad {
		exchanges = append(exchanges, e)
	}
	faults := judge(t, exchanges).Faults
	for want, e := range bad {
		if !slices.ContainsFunc(faults, func(f string) bool { return strings.Contains(f, e.Path) && strings.Contains(f, want) }) {
			t.Errorf("no fault for %s says %q:\n%s", e.Path, want, strings.Join(faults, "\n"))
		}
	}
}

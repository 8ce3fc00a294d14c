package compat

import (
	"encoding/csv"
	"encoding/json"
	"fmt"
	"maps"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"

	"github.com/rosterbox/rosterbox/internal/sandbox"
)

const releasedVariable = "ROSTERBOX_TEST_RELEASED"

func TestReleasedGoAPIStaysCompatible(t *testing.T) {
	skipWithout(t, releasedVariable)
	eachRelease(t, goAPI)
}

func goAPI(t *testing.T, commit string) {
	source := releasedSource(t, commit)
	// The first release's go.mod does not have the tool, so it is run by its path.
	apidiff := strings.TrimSpace(tool(t, todaysSource, nil, "go", "tool", "-n", "apidiff"))
	for _, name := range []string{"apiclient", "csvio", "executor", "journal", "plan"} {
		api := filepath.Join(t.TempDir(), name)
		tool(t, source, nil, apidiff, "-w", api, "./"+name)
		// It exits with 0 whatever it finds.
		if breaks := tool(t, todaysSource, nil, apidiff, "-incompatible", api, "./"+name); breaks != "" {
			t.Errorf("package %s breaks programs written against %s:\n%s", name, commit, breaks)
		}
	}
}

// pair is the two binaries.
type pair struct{ released, today program }

func TestReleasedBinaryBesideTodays(t *testing.T) {
	skipWithout(t, releasedVariable)
	today := build(t, todaysSource)
	eachRelease(t, func(t *testing.T, commit string) {
		p := pair{build(t, releasedSource(t, commit)), today}
		t.Run("commands and flags still exist", p.commandsAndFlags)
		t.Run("a roster has the same effect", p.roster)
		t.Run("a saved plan applies", p.savedPlan)
		t.Run("an undo applies", p.undo)
		t.Run("a half-finished run resumes", p.resume)
		t.Run("a login works", p.login)
		t.Run("JSON keeps its fields", p.jsonFields)
		t.Run("CSV keeps its columns", p.csvColumns)
		if commit != firstRelease {
			t.Run("a settings file has the same effect", p.settings)
			t.Run("every setting is still read", p.settingsKeys)
			t.Run("what a nightly job reads keeps its fields", p.nightlyOutput)
		}
	})
}

// completions asks a binary what may follow the words, as a shell does. The
// answer says of each whether it has a description, as commands and flags do.
func (o *office) completions(p program, words ...string) map[string]bool {
	offered := map[string]bool{}
	for line := range strings.Lines(tool(o, o.dir, o.env, p[0], append([]string{"__complete"}, words...)...)) {
		if word, _, described := strings.Cut(strings.TrimSpace(line), "\t"); !strings.HasPrefix(word, ":") {
			offered[word] = described
		}
	}
	return offered
}

// walk calls visit with each command line that the binary completes, and what it offers next.
func (o *office) walk(p program, command []string, visit func(words []string, offered map[string]bool)) {
	for _, start := range []string{"", "-"} {
		words := append(slices.Clone(command), start)
		offered := o.completions(p, words...)
		visit(words, offered)
		for word, described := range offered {
			if start == "" && described && word != "help" {
				o.walk(p, append(slices.Clone(command), word), visit)
			}
		}
	}
}

func (p pair) commandsAndFlags(t *testing.T) {
	o, seen := newOffice(t, sandbox.Demo()), map[string]bool{}
	o.walk(p.released, nil, func(words []string, offered map[string]bool) {
		today := o.completions(p.today, words...)
		for word := range offered {
			line := strings.Join(append(slices.Clone(words[:len(words)-1]), word), " ")
			seen[line] = true
			if _, ok := today[word]; !ok {
				t.Errorf("rosterbox %s is gone", line)
			}
		}
	})
	if !seen["apply -y"] || !seen["groups delete --yes"] {
		t.Errorf("the walk missed flags that were released: it saw %v", slices.Sorted(maps.Keys(seen)))
	}
}

// sameEnd plays a story twice, on equal teams: the released binary begins it,
// and each binary ends it once. Exit code and team must come out the same.
func (p pair) sameEnd(t *testing.T, config sandbox.Config, story func(o *office, ender program) answer) {
	t.Helper()
	then, now := newOffice(t, config), newOffice(t, config)
	want, got := story(then, p.released), story(now, p.today)
	if want.code != 0 && want.code != 3 || then.team.Stats().Writes == 0 {
		t.Fatalf("the released binary does not get through this itself: %s", want)
	}
	if diff := cmp.Diff(then.state(), now.state()); diff != "" || got.code != want.code {
		t.Errorf("the team (-released +today):\n%s\nreleased: %s\ntoday: %s", diff, want, got)
	}
}

const applyEveryStep = "apply hr.csv --yes --run-dir run" + everyStepFlags

func (p pair) roster(t *testing.T) {
	p.sameEnd(t, sandbox.Demo(), func(o *office, ender program) answer { return o.run(ender, applyEveryStep, 0) })
}

func (p pair) savedPlan(t *testing.T) {
	for _, line := range []string{
		"plan hr.csv" + everyStepFlags,
		"plan hr.csv --absent suspend --max-removals 100%" + everyStepFlags,
		"plan hr.csv --api-version 1 --skip-invalid --transfer-admin admin@example.com",
	} {
		p.sameEnd(t, sandbox.Demo(), func(o *office, ender program) answer {
			o.run(p.released, line+" --out plan.json", 0)
			return o.try(ender, "apply plan.json --yes --run-dir run")
		})
	}
}

func (p pair) undo(t *testing.T) {
	for _, savedByReleased := range []bool{true, false} {
		p.sameEnd(t, sandbox.Demo(), func(o *office, ender program) answer {
			o.run(p.released, applyEveryStep, 0)
			saver := ender
			if savedByReleased {
				saver = p.released
			}
			o.run(saver, "undo run --out undo.json", 0)
			return o.run(ender, "apply undo.json --yes --run-dir back", 0)
		})
	}
}

func (p pair) resume(t *testing.T) {
	whole := newOffice(t, sandbox.Demo())
	whole.run(p.released, applyEveryStep, 0)
	for n := 1; n <= whole.team.Stats().Writes; n++ {
		t.Run(fmt.Sprint("killed at write ", n), func(t *testing.T) {
			t.Parallel()
			config := sandbox.Demo()
			config.Jobs, config.JobTime = n%2 == 0, time.Millisecond
			p.sameEnd(t, config, func(o *office, ender program) answer {
				o.killAtWrite(p.released, applyEveryStep+" --workers 1", n)
				want, got := o.run(p.released, "status run --format csv", 0), o.run(ender, "status run --format csv", 0)
				if diff := cmp.Diff(outcomes(o, want.stdout), outcomes(o, got.stdout)); diff != "" || !strings.Contains(got.stdout, ",pending,") {
					o.Errorf("status (-released +today):\n%s\n%s", diff, got)
				}
				o.team.FinishJobs()
				return o.try(ender, "resume run")
			})
		})
	}
}

func (p pair) login(t *testing.T) {
	o := newOffice(t, sandbox.Demo())
	o.signIn(p.released)
	saved := o.read("config/login.json")
	o.run(p.today, "team", 0)
	o.run(p.today, "logout", 0)
	o.write("config/login.json", saved)
	o.run(p.today, "team", 1) // revoked

	o = newOffice(t, sandbox.Demo())
	o.env = append(o.env, "ROSTERBOX_TOKEN=", "ROSTERBOX_APP_KEY=demo", "ROSTERBOX_REFRESH_TOKEN="+sandbox.DefaultRefreshToken)
	o.run(p.today, "team", 0)
}

// troubled has rows that are invalid, skipped, warned of and not on the team.
const troubled = `email,external_id,given_name,surname,status,groups,start_date
mia.chen@example.com,00141,Mia,Chen,active,Slaes,
kai.holm@example.com,00143,Kai,Holm,active,,2068-01-01
pat.quill@example.com,00099,Pat,Quill,removed,,
tara.singh@example.com,00138,Tara,Singh,suspended,,
ben.foster@example.com,00139,Ben,Foster,active,,
admin@example.com,00101,Alex,Morgan,removed,,
`

// printed calls compare with what each binary prints, for every command that has the format.
func (p pair) printed(t *testing.T, format string, compare func(t *testing.T, line, released, today string)) {
	config := sandbox.Demo()
	config.Events = 20
	o := newOffice(t, config)
	o.write("troubled.csv", troubled)
	for _, line := range []string{
		"plan hr.csv --detailed-exitcode" + everyStepFlags, "plan troubled.csv",
		"export", "team", "member hannah.weber@example.com", "groups list", "groups show Sales", "audit", "report membership",
	} {
		line += " --format " + format
		want := o.try(p.released, line)
		if want.stdout == "" {
			t.Fatalf("%s: the released binary gives %s", line, want)
		}
		compare(t, line, want.stdout, o.run(p.today, line, want.code).stdout)
	}
}

// fields lists each path in a stream of JSON documents with its type, and with
// its value where scripts match on that.
func fields(t *testing.T, text string) map[string]bool {
	found := map[string]bool{}
	var walk func(path string, value any)
	walk = func(path string, value any) {
		found[fmt.Sprintf("%s, a %T", path, value)] = true
		switch value := value.(type) {
		case map[string]any:
			for name, inner := range value {
				walk(path+"."+name, inner)
				if slices.Contains([]string{"format", "version", "action", "outcome", "code", "field", "status"}, name) || path == ".summary" {
					found[fmt.Sprintf("%s.%s = %v", path, name, inner)] = true
				}
			}
		case []any:
			for _, inner := range value {
				walk(path+"[]", inner)
			}
		}
	}
	for decoder := json.NewDecoder(strings.NewReader(text)); decoder.More(); {
		var document any
		check(t, decoder.Decode(&document))
		walk("", document)
	}
	return found
}

func (p pair) jsonFields(t *testing.T) {
	p.printed(t, "json", keepsFields)
}

func keepsFields(t *testing.T, line, released, today string) {
	has := fields(t, today)
	for field := range fields(t, released) {
		if !has[field] {
			t.Errorf("%s no longer has %s", line, field)
		}
	}
}

func (p pair) csvColumns(t *testing.T) {
	p.printed(t, "csv", keepsColumns)
}

func keepsColumns(t *testing.T, line, released, today string) {
	want, got := table(t, released)[0], table(t, today)[0]
	if len(got) < len(want) || !slices.Equal(got[:len(want)], want) {
		t.Errorf("%s has the columns %v, which must start with %v", line, got, want)
	}
}

func table(t testing.TB, text string) [][]string {
	records, err := csv.NewReader(strings.NewReader(text)).ReadAll()
	check(t, err)
	return records
}

// outcomes keeps the row, action, outcome and code of each result.
func outcomes(t testing.TB, results string) (rows []string) {
	for _, r := range table(t, results) {
		rows = append(rows, strings.Join([]string{r[0], r[3], r[4], r[5]}, ","))
	}
	return rows
}

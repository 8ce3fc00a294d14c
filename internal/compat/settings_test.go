package compat

import (
	"regexp"
	"strings"
	"testing"

	"github.com/rosterbox/rosterbox/internal/sandbox"
)

// These check what the first release did not have: the settings file, and the commands for a nightly job.

func (p pair) settings(t *testing.T) {
	t.Run("written by init", func(t *testing.T) {
		p.sameEnd(t, sandbox.Demo(), func(o *office, ender program) answer {
			o.run(p.released, "init hr.csv --skip-invalid --max-removals 20% --wipe=no --add-group Everybody"+everyStepFlags, 0)
			written := o.read("rosterbox.toml")
			got := o.try(ender, "apply hr.csv --yes")
			if o.read("rosterbox.toml") != written {
				o.Error("apply changed the settings file")
			}
			return got
		})
	})
	t.Run("the released sample", func(t *testing.T) {
		p.sameEnd(t, sandbox.Demo(), func(o *office, ender program) answer {
			for _, name := range []string{"hr-export.csv", "hr-export.toml"} {
				o.write(name, tool(o, todaysSource, nil, "git", "show", lastRelease+":samples/"+name))
			}
			return o.try(ender, "apply hr-export.csv --config hr-export.toml --yes")
		})
	})
}

// settingsKeys tries each released flag as a key, with a value of each type.
func (p pair) settingsKeys(t *testing.T) {
	o, keys := newOffice(t, sandbox.Demo()), map[string]bool{}
	o.walk(p.released, nil, func(_ []string, offered map[string]bool) {
		for word := range offered {
			if key, isFlag := strings.CutPrefix(word, "--"); isFlag {
				keys[key] = true
			}
		}
	})
	refusesKey, read := regexp.MustCompile("cannot be a setting|there is no setting"), 0
	for key := range keys {
		for _, value := range []string{`true`, `2`, `"30d"`, `["ana.diaz@example.com"]`} {
			o.write("rosterbox.toml", key+" = "+value+"\n")
			want := o.try(p.released, "team")
			if refusesKey.MatchString(want.stderr) {
				break
			}
			if got := o.try(p.today, "team"); refusesKey.MatchString(got.stderr) || want.code == 0 && got.code != 0 {
				t.Errorf("%s = %s is no longer read: %s", key, value, got)
			}
			if want.code == 0 {
				read++
			}
		}
	}
	if read < 20 {
		t.Errorf("the released binary read only %d of the settings that were tried", read)
	}
}

func (p pair) nightlyOutput(t *testing.T) {
	const apply = "apply hr.csv --yes --strict --skip-invalid --format json --run-dir rosterbox-runs/run" + everyStepFlags
	o := newOffice(t, sandbox.Demo())
	want := o.try(p.released, apply)
	keepsFields(t, apply, want.stdout, newOffice(t, sandbox.Demo()).run(p.today, apply, want.code).stdout)
	for format, keeps := range map[string]func(t *testing.T, line, released, today string){"json": keepsFields, "csv": keepsColumns} {
		for _, line := range []string{"status rosterbox-runs/run", "runs", "history lee.park@example.com", "review hr.csv"} {
			line += " --format " + format
			want := o.try(p.released, line)
			if want.stdout == "" {
				t.Fatalf("%s: the released binary gives %s", line, want)
			}
			keeps(t, line, want.stdout, o.run(p.today, line, want.code).stdout)
		}
	}
}

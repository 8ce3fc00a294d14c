package company

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/rosterbox/rosterbox/internal/company/staff"
)

// isTrue reports whether the answer is right about the person. Nobody in the
// correct company is to be left alone, and no files are transferred.
func (o *office) isTrue(a answer, p *staff.Person) bool {
	owner, isID := o.Owners[a.Account]
	if !isID {
		owner = o.holder(a.Account)
	}
	switch a.Rule {
	case "same-as":
		return owner == p
	case "not-same-as":
		return owner != p
	}
	return false
}

// trueAnswers picks what an admin who knows everyone would paste for one alarm:
// the first answer that is true, and for "none of them" one for each account.
func (o *office) trueAnswers(n *night, row int, p *staff.Person, offered []answer) []answer {
	matchedRightly := row > 0 && o.Owners[n.plan.Rows[row-2].MemberID] == p
	offered = slices.DeleteFunc(slices.Clone(offered), func(a answer) bool {
		if a.Rule == "keep-profile" {
			return !matchedRightly
		}
		return !o.isTrue(a, p)
	})
	if i := slices.IndexFunc(offered, func(a answer) bool { return a.Rule != "not-same-as" }); i >= 0 {
		return offered[i : i+1]
	}
	return offered
}

// answersTo returns the true answers to a night's alarms, each once.
func (o *office) answersTo(n *night) (answers []answer) {
	add := func(row int, p *staff.Person, offered []answer) {
		for _, a := range o.trueAnswers(n, row, p, offered) {
			if !slices.ContainsFunc(answers, func(b answer) bool { return a.Command == b.Command }) {
				answers = append(answers, a)
			}
		}
	}
	for _, r := range n.plan.Rows {
		if r.Outcome == "invalid" {
			add(r.Row, o.personOf(r), r.Answers)
		}
	}
	for _, risk := range n.plan.Risks {
		for _, c := range risk.Cases {
			if isAlarm(risk.Kind) {
				add(c.Row, o.personIn(c), c.Answers)
			}
		}
	}
	return answers
}

func (o *office) paste(a answer, config string) {
	args := []string{"except", "--config", config, a.Who, a.Rule}
	if a.Account != "" {
		args = append(args, a.Account)
	}
	if code, _, stderr := o.run(o.t, o.Today.Time(), "", args...); code != 0 {
		o.t.Fatalf("%s: exit code %d\n%s", a.Command, code, stderr)
	}
	if shows("answer") {
		o.t.Logf("%s, answer: %s: %s", o.Today, a.If, a.Command)
	}
}

// allowedAnswers is how many an admin may have to give in a month.
func allowedAnswers(o staff.Options) int {
	allowed := 25
	if o.IDShare == 1 {
		allowed = 5
	}
	return max(allowed, allowed*o.Staff/3000)
}

func TestAnsweredAlarmsStayQuiet(t *testing.T) {
	kinds := newLog(t)
	eachCorrectCompany(t, 2, func(t *testing.T, options staff.Options) {
		config := filepath.Join(t.TempDir(), "rosterbox.toml")
		if err := os.WriteFile(config, nil, 0o600); err != nil {
			t.Fatal(err)
		}
		o := newOffice(t, options, append(strings.Fields(*withFlags), "--keep-names", "--absent", "suspend", "--config", config)...)
		log, all, keptAccess := log{kinds, map[fault]bool{}}, people{}, map[*staff.Person]int{}
		var quiet, answers, renamed, longest int
		for range *nights {
			n := o.runNight()
			renamed += n.renamed
			for _, f := range n.faults {
				all.add(f)
				log.add(o, n, f)
				if f.class == heldUp || f.class == heldUpTwoKeys {
					keptAccess[f.person]++
					longest = max(longest, keptAccess[f.person])
				}
			}
			// The admin hears only of a job that did not exit with 0.
			if n.exitCode == 0 {
				quiet++
			} else {
				for _, a := range o.answersTo(n) {
					answers++
					o.paste(a, config)
				}
			}
			o.NextDay()
		}
		t.Logf("exit code 0 on %d of %d nights; answers: %d; renames: %d; nights that a leaver kept access: %d at most; wrong matches: %d; not done: %d",
			quiet, *nights, answers, renamed, longest, len(all[wrongMatch]), len(all[notDone]))
		for problem, is := range map[string]bool{
			"the job was not quiet on nine nights of ten": *nights-quiet > max(2, *nights/10),
			"the admin had to answer too often":           answers > allowedAnswers(options),
			"someone was renamed":                         renamed > 0,
			"a leaver kept access for more than a night":  longest > 1,
			"a match was wrong, or a row was not done":    len(all[wrongMatch])+len(all[notDone]) > 0,
		} {
			if is {
				t.Errorf("%s; see more with -show all", problem)
			}
		}
	})
}

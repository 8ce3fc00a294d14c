package runs

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/rosterbox/rosterbox/plan"
)

// Alarm is a row that needs someone, or a notice, whose Line has only a Detail.
type Alarm struct {
	plan.Line
	// Entry is nil for the line of a group, and for a notice.
	Entry *plan.Entry
	// Risks holds the case of each risk that makes the row an alarm.
	Risks map[plan.RiskKind]plan.RiskCase
	// Since is the day on which a run first raised it. It is blank if the last run did not.
	Since plan.Date
	// key is the same from night to night, wherever the row is in the file.
	key string
}

// WentWrong reports whether a line makes a run's exit code 3.
func WentWrong(l plan.Line) bool {
	return l.Outcome == plan.Failed || l.Outcome == plan.Partial || l.Outcome == plan.Invalid
}

func alarmsOf(p *plan.Plan, lines []plan.Line) (alarms []Alarm) {
	risks := map[int]map[plan.RiskKind]plan.RiskCase{}
	for _, r := range p.Risks {
		if r.Kind != plan.RiskMayHaveAccess && r.Kind != plan.RiskLockedOut && r.Kind != plan.RiskOldRoster {
			continue
		}
		for _, c := range r.Cases {
			if risks[c.Entry] == nil {
				risks[c.Entry] = map[plan.RiskKind]plan.RiskCase{}
			}
			risks[c.Entry][r.Kind] = c
		}
	}
	for i, l := range lines {
		if !WentWrong(l) && risks[i] == nil {
			continue
		}
		who := cmp.Or(strings.ToLower(l.Email), l.MemberID, l.Name, fmt.Sprint(l.File, " row ", l.Row))
		// A row that is an alarm only by its risks has another code on a night when it changes something.
		var code plan.Code
		if WentWrong(l) {
			code = l.Code
		}
		a := Alarm{Line: l, Risks: risks[i], key: fmt.Sprint(who, " ", code, " ", slices.Sorted(maps.Keys(risks[i])))}
		if i < len(p.Entries) {
			a.Entry = &p.Entries[i]
		}
		alarms = append(alarms, a)
	}
	return alarms
}

// Alarms returns the lines of a plan or a run that need someone, the new ones
// first. Call it before [Past.Record], which makes the run the last one.
func (past *Past) Alarms(p *plan.Plan, lines []plan.Line) []Alarm {
	known := past.lastOfJob(p.Source).Alarms
	var fresh, standing []Alarm
	for _, a := range alarmsOf(p, lines) {
		if a.Since = known[a.key]; a.Since == "" {
			fresh = append(fresh, a)
		} else {
			standing = append(standing, a)
		}
	}
	return append(fresh, standing...)
}

// Notices returns an alarm for each of some sentences about the run that was
// recorded last, as a whole. It records them, so that each is new only once.
func (past *Past) Notices(today plan.Date, notices []string) (alarms []Alarm) {
	s, days := past.recorded, map[string]plan.Date{}
	if s == nil {
		return nil
	}
	for _, text := range notices {
		since := s.details().Notices[text]
		alarms, days[text] = append(alarms, Alarm{Line: plan.Line{Detail: text}, Since: since}), cmp.Or(since, today)
	}
	if !maps.Equal(days, s.details().Notices) {
		s.details().Notices, s.unsaved = days, true
		past.Save()
	}
	return alarms
}

// lastOfJob returns the details of the same job's last run. A one-off run of another
// list must not make every alarm of the nightly job new again.
func (past *Past) lastOfJob(source plan.Source) *details {
	// An export's name often has the date in it.
	undated := func(name string) string {
		return strings.Join(strings.FieldsFunc(name, func(r rune) bool { return r >= '0' && r <= '9' }), "")
	}
	for _, sameJob := range []func(plan.Source) bool{
		func(other plan.Source) bool { return undated(other.Name) == undated(source.Name) },
		func(other plan.Source) bool { return maps.Equal(other.Headers, source.Headers) },
	} {
		for _, s := range slices.Backward(past.runs) {
			if !s.Source.Undo && sameJob(s.Source) {
				return s.details()
			}
		}
	}
	return &details{}
}

package runs

import (
	"github.com/rosterbox/rosterbox/plan"
)

// manyRows is where the files of a run begin to take room: about 250 KB.
const manyRows = 1000

// IsUneventful reports whether a plan has many rows and changes nothing. Its
// run is kept short: a compressed plan, and the results of [WorthKeeping].
func IsUneventful(p *plan.Plan) bool { return len(p.Entries) > manyRows && p.Summary().Steps == 0 }

func (s *Summary) isUneventful() bool {
	return s.Source.Rows > manyRows && s.Outcomes[plan.Done]+s.Outcomes[plan.Partial]+s.Outcomes[plan.Failed]+s.Outcomes[plan.Pending] == 0
}

// WorthKeeping returns the lines that need someone.
func WorthKeeping(p *plan.Plan, lines []plan.Line) (kept []plan.Line) {
	for _, a := range alarmsOf(p, lines) {
		kept = append(kept, a.Line)
	}
	return kept
}

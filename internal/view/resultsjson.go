package view

import (
	"bytes"
	"encoding/json"
	"io"
	"time"

	"github.com/rosterbox/rosterbox/internal/runs"
	"github.com/rosterbox/rosterbox/plan"
)

// The results have types of their own, as the plan's report has. docs/runs.md
// describes each field.
type resultsDocument struct {
	Format      string               `json:"format"`
	Version     int                  `json:"version"`
	Run         resultsRun           `json:"run"`
	Team        reportTeam           `json:"team"`
	Roster      resultsRoster        `json:"roster"`
	Fingerprint string               `json:"fingerprint"`
	Summary     map[plan.Outcome]int `json:"summary"`
	// MayHaveAccess is what makes a strict run exit with 3 though no row went wrong.
	MayHaveAccess []string     `json:"may_have_access"`
	Rows          []resultsRow `json:"rows"`
}

type resultsRun struct {
	Dir       string     `json:"dir"`
	State     runs.State `json:"state"`
	StartedAt *string    `json:"started_at"`
	Steps     int        `json:"steps"`
	StepsLeft int        `json:"steps_left"`
}

type resultsRoster struct {
	Name   string `json:"name"`
	SHA256 string `json:"sha256"`
	Rows   int    `json:"rows"`
	Undo   bool   `json:"undo"`
}

type resultsRow struct {
	Row        *int           `json:"row"`
	Email      string         `json:"email"`
	MemberID   string         `json:"member_id"`
	Name       string         `json:"name"`
	Action     string         `json:"action"`
	Outcome    plan.Outcome   `json:"outcome"`
	Code       plan.Code      `json:"code"`
	Detail     string         `json:"detail"`
	FinishedAt *string        `json:"finished_at"`
	Answers    []reportAnswer `json:"answers,omitempty"`
	File       string         `json:"file,omitempty"`
}

// ResultsJSON writes how a run stands, and each line of its results, as one JSON document.
func ResultsJSON(w io.Writer, run runs.Folder) error {
	p, lines := run.Plan, run.Plan.Lines(run.Results)
	doc := resultsDocument{
		Format: "rosterbox-results", Version: 1, Fingerprint: p.Fingerprint,
		Run:     resultsRun{run.Dir, run.Standing(), timeOrNull(run.Started), len(run.Results), run.Left()},
		Team:    reportTeam{p.TeamID, p.TeamName, p.TeamSize},
		Roster:  resultsRoster{p.Source.Name, p.Source.SHA256, p.Source.Rows, p.Source.Undo},
		Summary: map[plan.Outcome]int{}, MayHaveAccess: []string{}, Rows: make([]resultsRow, len(lines)),
	}
	for _, outcome := range runOutcomes() {
		doc.Summary[outcome] = 0
	}
	for _, risk := range p.Risks {
		for _, c := range risk.Cases {
			if risk.Kind == plan.RiskMayHaveAccess {
				doc.MayHaveAccess = append(doc.MayHaveAccess, c.Email)
			}
		}
	}
	for i := range lines {
		l, row := &lines[i], &doc.Rows[i]
		doc.Summary[l.Outcome]++
		*row = resultsRow{Email: l.Email, MemberID: l.MemberID, Name: l.Name, Action: l.Action, Outcome: l.Outcome, Code: l.Code, Detail: l.Detail, FinishedAt: timeOrNull(l.FinishedAt), File: l.File}
		if l.Row != 0 {
			row.Row = &l.Row
		}
		// The lines after the entries' are those of groups.
		if i < len(p.Entries) {
			row.Answers = answersOf(p.Source, &p.Entries[i])
		}
	}
	var encoded bytes.Buffer
	enc := json.NewEncoder(&encoded)
	enc.SetEscapeHTML(false)
	enc.SetIndent("", "  ")
	if err := enc.Encode(doc); err != nil {
		return err
	}
	_, err := w.Write(SafeJSON(encoded.Bytes()))
	return err
}

func timeOrNull(t time.Time) *string {
	if t.IsZero() {
		return nil
	}
	return new(t.UTC().Format(time.RFC3339))
}

package view

import (
	"bufio"
	"bytes"
	"cmp"
	"encoding/json"
	"io"

	"github.com/rosterbox/rosterbox/plan"
)

// The report has types of its own so that the saved plan's format can change
// without breaking anybody's script. docs/plan-report.md describes each field.
type reportHead struct {
	Format   string          `json:"format"`
	Version  int             `json:"version"`
	Team     reportTeam      `json:"team"`
	Roster   reportRoster    `json:"roster"`
	Licenses reportLicenses  `json:"licenses"`
	Summary  reportSummary   `json:"summary"`
	Refusals []reportRefusal `json:"refusals"`
	Notes    []string        `json:"notes"`
	Groups   []reportGroup   `json:"groups"`
}

type reportTeam struct {
	ID      string `json:"id"`
	Name    string `json:"name"`
	Members int    `json:"members"`
}

type reportRoster struct {
	Name   string `json:"name"`
	SHA256 string `json:"sha256"`
	Rows   int    `json:"rows"`
	AsOf   string `json:"as_of"`
	Undo   bool   `json:"undo"`
}

type reportLicenses struct {
	Total  int `json:"total"`
	Before int `json:"before"`
	After  int `json:"after"`
}

type reportSummary struct {
	HasChanges   bool `json:"has_changes"`
	Add          int  `json:"add"`
	Update       int  `json:"update"`
	Suspend      int  `json:"suspend"`
	Unsuspend    int  `json:"unsuspend"`
	Remove       int  `json:"remove"`
	Recover      int  `json:"recover"`
	Unchanged    int  `json:"unchanged"`
	Skipped      int  `json:"skipped"`
	Invalid      int  `json:"invalid"`
	AdminGrants  int  `json:"admin_grants"`
	CreateGroups int  `json:"create_groups"`
	DeleteGroups int  `json:"delete_groups"`
}

type reportRefusal struct {
	Code    plan.Code `json:"code"`
	Message string    `json:"message"`
	People  []string  `json:"people"`
}

type reportGroup struct {
	Action     string          `json:"action"`
	ID         string          `json:"id"`
	Name       string          `json:"name"`
	Management plan.Management `json:"management"`
}

type reportRow struct {
	Row          *int            `json:"row"`
	Email        string          `json:"email"`
	MemberID     string          `json:"member_id"`
	Name         string          `json:"name"`
	Action       string          `json:"action"`
	Outcome      plan.Outcome    `json:"outcome"`
	Code         plan.Code       `json:"code"`
	Detail       string          `json:"detail"`
	Changes      []change        `json:"changes"`
	WelcomeEmail *bool           `json:"welcome_email,omitempty"`
	Leaver       *reportLeaver   `json:"leaver,omitempty"`
	Problems     []reportProblem `json:"problems"`
	Warnings     []reportProblem `json:"warnings"`
}

type reportLeaver struct {
	Wipe          bool   `json:"wipe"`
	KeepAccount   bool   `json:"keep_account"`
	TransferTo    string `json:"transfer_to"`
	TransferAdmin string `json:"transfer_admin"`
}

type reportProblem struct {
	Field   plan.Field `json:"field"`
	Code    plan.Code  `json:"code"`
	Message string     `json:"message"`
}

// JSON writes a plan's report: one JSON document, with a line for each row.
func JSON(w io.Writer, p *plan.Plan) error {
	var encoded bytes.Buffer
	enc := json.NewEncoder(&encoded)
	enc.SetEscapeHTML(false)
	enc.SetIndent("", "  ")
	if err := enc.Encode(headOf(p)); err != nil {
		return err
	}
	out := bufio.NewWriter(w)
	// The head is left open so that the rows can follow one at a time.
	_, _ = out.Write(SafeJSON(bytes.TrimSuffix(encoded.Bytes(), []byte("\n}\n"))))
	_, _ = out.WriteString(",\n  \"rows\": [")
	enc.SetIndent("", "")
	lines, separator := p.Lines(nil), "\n    "
	for i := range p.Entries {
		encoded.Reset()
		encoded.WriteString(separator)
		if err := enc.Encode(rowOf(&p.Entries[i], &lines[i])); err != nil {
			return err
		}
		if _, err := out.Write(SafeJSON(bytes.TrimSuffix(encoded.Bytes(), []byte("\n")))); err != nil {
			return err
		}
		separator = ",\n    "
	}
	_, _ = out.WriteString("\n  ]\n}\n")
	return out.Flush()
}

func headOf(p *plan.Plan) reportHead {
	s := p.Summary()
	head := reportHead{
		Format:   "rosterbox-report",
		Version:  1,
		Team:     reportTeam{p.TeamID, p.TeamName, p.TeamSize},
		Roster:   reportRoster{p.Source.Name, p.Source.SHA256, p.Source.Rows, string(p.Source.AsOf), p.Source.Undo},
		Licenses: reportLicenses{p.Licenses.Total, p.Licenses.Before, p.Licenses.After},
		Summary: reportSummary{
			HasChanges: s.Steps > 0,
			Add:        s.Add, Update: s.Update, Suspend: s.Suspend, Unsuspend: s.Unsuspend, Remove: s.Remove, Recover: s.Recover,
			Unchanged: s.Unchanged, Skipped: s.Skipped, Invalid: s.Invalid,
			AdminGrants: s.AdminGrants, CreateGroups: s.CreateGroups, DeleteGroups: s.DeleteGroups,
		},
		Refusals: []reportRefusal{},
		Notes:    append([]string{}, p.Notes...),
		Groups:   []reportGroup{},
	}
	for _, r := range p.Refusals {
		head.Refusals = append(head.Refusals, reportRefusal{r.Code, r.Message, append([]string{}, r.People...)})
	}
	for _, step := range p.GroupSteps {
		action := "create"
		if step.Kind == plan.StepDeleteGroup {
			action = "delete"
		}
		head.Groups = append(head.Groups, reportGroup{action, step.Group.ID, step.Group.Name, step.Group.Management})
	}
	return head
}

func rowOf(e *plan.Entry, l *plan.Line) reportRow {
	row := reportRow{
		Email: l.Email, MemberID: l.MemberID, Name: e.Person(),
		Action: l.Action, Outcome: l.Outcome, Code: l.Code, Detail: l.Detail,
		Changes: changesOf(e), Problems: problemsOf(e.Reasons), Warnings: problemsOf(e.Warnings),
	}
	if l.Row != 0 {
		row.Row = &l.Row
	}
	if add := e.Step(plan.StepAdd); add != nil {
		row.WelcomeEmail = &add.Welcome
	}
	if s := cmp.Or(e.Step(plan.StepRemove), e.Step(plan.StepSuspend)); s != nil {
		row.Leaver = &reportLeaver{Wipe: s.Wipe, KeepAccount: s.KeepAccount}
		if s.Transfer != nil {
			row.Leaver.TransferTo, row.Leaver.TransferAdmin = s.Transfer.ToEmail, s.Transfer.AdminEmail
		}
	}
	return row
}

func problemsOf(problems []plan.Problem) []reportProblem {
	list := make([]reportProblem, len(problems))
	for i, p := range problems {
		list[i] = reportProblem{p.Field, p.Code, p.Message}
	}
	return list
}

package view

import (
	"bufio"
	"bytes"
	"cmp"
	"encoding/json"
	"io"
	"strings"

	"github.com/rosterbox/rosterbox/plan"
)

// The report has types of its own so that the saved plan's format can change
// without breaking anybody's script. docs/plan-report.md describes each field.
type reportHead struct {
	Format      string            `json:"format"`
	Version     int               `json:"version"`
	Fingerprint string            `json:"fingerprint"`
	Team        reportTeam        `json:"team"`
	Roster      reportRoster      `json:"roster"`
	Settings    reportSettings    `json:"settings"`
	Exceptions  []reportException `json:"exceptions"`
	Licenses    reportLicenses    `json:"licenses"`
	Summary     reportSummary     `json:"summary"`
	Risks       []reportRisk      `json:"risks"`
	Refusals    []reportRefusal   `json:"refusals"`
	Notes       []string          `json:"notes"`
	Groups      []reportGroup     `json:"groups"`
	GroupSizes  []reportGroupSize `json:"group_sizes"`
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

type reportSettings struct {
	File  string   `json:"file"`
	Flags []string `json:"flags"`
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
	Transfer     int  `json:"transfer"`
	Unchanged    int  `json:"unchanged"`
	Skipped      int  `json:"skipped"`
	Invalid      int  `json:"invalid"`
	AdminGrants  int  `json:"admin_grants"`
	CreateGroups int  `json:"create_groups"`
	DeleteGroups int  `json:"delete_groups"`
}

type reportRisk struct {
	Kind    plan.RiskKind `json:"kind"`
	Count   int           `json:"count"`
	People  []string      `json:"people"`
	Message string        `json:"message"`
	Remedy  string        `json:"remedy"`
	Cases   []reportCase  `json:"cases"`
}

type reportCase struct {
	Row     *int           `json:"row"`
	Email   string         `json:"email"`
	Name    string         `json:"name"`
	Detail  string         `json:"detail"`
	Answers []reportAnswer `json:"answers,omitempty"`
	File    string         `json:"file,omitempty"`
}

type reportGroupSize struct {
	Name   string `json:"name"`
	Before int    `json:"before"`
	After  int    `json:"after"`
	Join   int    `json:"join"`
	Leave  int    `json:"leave"`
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
	RowEmail     string          `json:"row_email"`
	RowName      string          `json:"row_name"`
	LastDay      plan.Date       `json:"last_day"`
	Action       string          `json:"action"`
	Outcome      plan.Outcome    `json:"outcome"`
	Code         plan.Code       `json:"code"`
	Detail       string          `json:"detail"`
	Changes      []change        `json:"changes"`
	WelcomeEmail *bool           `json:"welcome_email,omitempty"`
	Leaver       *reportLeaver   `json:"leaver,omitempty"`
	RemovalDue   plan.Date       `json:"removal_due,omitempty"`
	LaterRemoval *reportLeaver   `json:"later_removal,omitempty"`
	Problems     []reportProblem `json:"problems"`
	Warnings     []reportProblem `json:"warnings"`
	Answers      []reportAnswer  `json:"answers,omitempty"`
	File         string          `json:"file,omitempty"`
}

type reportLeaver struct {
	Wipe           bool   `json:"wipe"`
	KeepAccount    bool   `json:"keep_account"`
	TransferTo     string `json:"transfer_to"`
	TransferToName string `json:"transfer_to_name"`
	TransferAdmin  string `json:"transfer_admin"`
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
		if err := enc.Encode(rowOf(p.Source, &p.Entries[i], &lines[i])); err != nil {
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
		Format:      "rosterbox-report",
		Version:     1,
		Fingerprint: p.Fingerprint,
		Settings:    reportSettings{p.Source.Settings.File, append([]string{}, p.Source.Settings.Flags...)},
		Exceptions:  exceptionsOf(&p.Header),
		Team:        reportTeam{p.TeamID, p.TeamName, p.TeamSize},
		Roster:      reportRoster{p.Source.Name, p.Source.SHA256, p.Source.Rows, string(p.Source.AsOf), p.Source.Undo},
		Licenses:    reportLicenses{p.Licenses.Total, p.Licenses.Before, p.Licenses.After},
		Summary: reportSummary{
			HasChanges: s.Steps > 0,
			Add:        s.Add, Update: s.Update, Suspend: s.Suspend, Unsuspend: s.Unsuspend, Remove: s.Remove, Recover: s.Recover,
			Transfer: s.Transfer, Unchanged: s.Unchanged, Skipped: s.Skipped, Invalid: s.Invalid,
			AdminGrants: s.AdminGrants, CreateGroups: s.CreateGroups, DeleteGroups: s.DeleteGroups,
		},
		Refusals: []reportRefusal{},
		Notes:    append([]string{}, p.Notes...),
		Groups:   []reportGroup{},
		Risks:    []reportRisk{}, GroupSizes: []reportGroupSize{},
	}
	for _, r := range p.Risks {
		head.Risks = append(head.Risks, riskOf(p, r))
	}
	for _, g := range p.GroupSizes {
		head.GroupSizes = append(head.GroupSizes, reportGroupSize(withMoves(g)))
	}
	for _, r := range p.Refusals {
		head.Refusals = append(head.Refusals, reportRefusal{r.Code, r.Message, append([]string{}, r.People...)})
	}
	for _, step := range p.GroupSteps {
		action := "create"
		if kindOf(&step) == kindDeleteGroup {
			action = "delete"
		}
		head.Groups = append(head.Groups, reportGroup{action, step.Group.ID, step.Group.Name, step.Group.Management})
	}
	return head
}

func riskOf(p *plan.Plan, r plan.Risk) reportRisk {
	risk := reportRisk{Kind: r.Kind, Count: r.Count(), People: []string{}, Remedy: r.Remedy, Cases: []reportCase{}}
	// A job that posts only the message must still say whose account to look at.
	sentences := []string{r.Message}
	for _, c := range casesOf(p, r) {
		email := cmp.Or(c.Email, c.entry.Email)
		if email != "" {
			risk.People = append(risk.People, email)
		}
		if c.near {
			sentences = append(sentences, strings.TrimSuffix(c.String(), ".")+".")
		}
		risk.Cases = append(risk.Cases, reportCase{rowNumber(c.entry), email, c.entry.Person(), c.Detail, answersOf(p.Source, c.entry), c.entry.File})
	}
	risk.Message = strings.Join(sentences, " ")
	return risk
}

// rowNumber is nil for someone who is not in the roster.
func rowNumber(e *plan.Entry) *int {
	if e.Row == 0 {
		return nil
	}
	return &e.Row
}

func rowOf(source plan.Source, e *plan.Entry, l *plan.Line) reportRow {
	row := reportRow{
		Row: rowNumber(e), File: e.File, Email: l.Email, MemberID: l.MemberID, Name: l.Name,
		RowEmail: e.RowEmail, RowName: e.RowName, LastDay: e.LastDay,
		Action: l.Action, Outcome: l.Outcome, Code: l.Code, Detail: l.Detail,
		Changes: changesOf(e), Problems: problemsOf(e.Reasons), Warnings: problemsOf(e.Warnings), Answers: answersOf(source, e),
	}
	if add := e.Step(plan.StepAdd); add != nil {
		row.WelcomeEmail = &add.Welcome
	}
	row.Leaver = leaverOf(leavingStep(e))
	if isStaged(e) {
		row.RemovalDue, row.LaterRemoval = e.RemovalDue, leaverOf(e.Removal)
	}
	return row
}

func leaverOf(s *plan.Step) *reportLeaver {
	if s == nil {
		return nil
	}
	leaver := &reportLeaver{Wipe: s.Wipe, KeepAccount: s.KeepAccount}
	if s.Transfer != nil {
		leaver.TransferTo, leaver.TransferToName, leaver.TransferAdmin = s.Transfer.ToEmail, s.Transfer.ToName, s.Transfer.AdminEmail
	}
	return leaver
}

func problemsOf(problems []plan.Problem) []reportProblem {
	list := make([]reportProblem, len(problems))
	for i, p := range problems {
		list[i] = reportProblem{p.Field, p.Code, p.Message}
	}
	return list
}

package view

import (
	"cmp"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/rosterbox/rosterbox/plan"
)

// pageRow is one person or group. Each appears once, with all its changes.
type pageRow struct {
	// Tags holds the IDs of every section that the row counts in.
	Tags, Anchor                    string
	File, Row, Name, Email, RowSays string
	Marks                           []riskLook
	Facts                           []fact
	Remarks                         []string
	Problems                        []pageProblem
}

// Odd reports whether the row must stand out.
func (r pageRow) Odd() bool { return slices.ContainsFunc(r.Marks, isOdd) }

// fact is a labelled value, with the one that it replaces if there is one.
type fact struct{ Label, From, To string }

type pageProblem struct{ Column, Message string }

func pageRowOf(e *plan.Entry, source plan.Source) pageRow {
	row := pageRow{File: e.File, Name: e.Person(), Email: cmp.Or(e.Email, e.MemberID), RowSays: rowSays(e)}
	if e.Row != 0 {
		row.Row = strconv.Itoa(e.Row)
	}
	if e.LastDay != "" {
		row.Facts = []fact{{Label: "Last day", To: withWeekday(e.LastDay)}}
	}
	row.Facts = slices.Concat(row.Facts, leaverFacts(e), stagedFacts(e), exceptionFacts(e), changeFacts(e, source))
	if add := e.Step(plan.StepAdd); add != nil && !add.Welcome {
		row.Remarks = append(row.Remarks, "Gets no welcome email.")
	}
	if slices.ContainsFunc(e.Steps, func(s plan.Step) bool { return s.IfRestored }) {
		row.Remarks = append(row.Remarks, "If the recovery brings back other groups or ownerships, they are taken away again.")
	}
	if e.Row == 0 && !source.Undo {
		row.Remarks = append(row.Remarks, "Not in the spreadsheet.")
	}
	for _, p := range slices.Concat(e.Reasons, warningsToList(e)) {
		if p.Code == plan.CodeException && len(leaverExceptions(e)) > 0 {
			continue
		}
		row.Problems = append(row.Problems, pageProblem{cmp.Or(source.Headers[p.Field], strings.ReplaceAll(string(p.Field), "_", " ")), problemForHR(p)})
	}
	return row
}

func withWeekday(date plan.Date) string {
	day, err := time.Parse(time.DateOnly, string(date))
	if err != nil {
		return string(date)
	}
	return day.Weekday().String() + " " + string(date)
}

// leaverFacts says what becomes of a leaver's files and devices.
func leaverFacts(e *plan.Entry) (facts []fact) {
	s := leavingStep(e)
	if s == nil {
		return nil
	}
	say := func(label, text string) { facts = append(facts, fact{Label: label, To: text}) }
	k := kindOf(s)
	if withdraws(e) {
		say("Invitation", "withdrawn: they never accepted it")
	}
	if s.Transfer != nil || (k == kindRemove && !withdraws(e)) {
		say("Files", filesOf(s, fullRecipient))
	}
	switch {
	case k == kindTransfer || withdraws(e):
	case s.Wipe:
		say("Devices", "Dropbox's files are deleted from them")
	default:
		say("Devices", "Dropbox's files stay on them")
	}
	return facts
}

// stagedFacts says what a later plan will do with a leaver who is suspended first.
func stagedFacts(e *plan.Entry) []fact {
	if !isStaged(e) {
		return nil
	}
	facts := []fact{{Label: "Removal", To: "due on " + withWeekday(e.RemovalDue)}}
	if e.Removal != nil {
		facts = append(facts, fact{Label: "Files", To: "then " + filesOf(e.Removal, fullRecipient)})
	}
	return facts
}

// exceptionFacts words the exceptions that touch a leaver.
func exceptionFacts(e *plan.Entry) (facts []fact) {
	for _, x := range leaverExceptions(e) {
		effect := map[plan.ExceptionRule]string{
			plan.LeaveAlone:  "the account stays as it is",
			plan.KeepProfile: "the account keeps its name and address",
			plan.SameAs:      "this person's account is " + x.Account,
			plan.NotSameAs:   x.Account + " is somebody else's account",
			plan.TransferTo:  "the files go to " + x.Account,
		}[x.Rule]
		if x.Until != "" {
			effect += ", until " + withWeekday(x.Until)
		} else if x.Rule == plan.LeaveAlone {
			effect += ", with no end date"
		}
		if facts = append(facts, fact{Label: "Exception", To: effect}); x.Reason != "" {
			facts = append(facts, fact{Label: "Reason", To: x.Reason})
		}
	}
	return facts
}

// changeFacts words an entry's changes for someone who has never seen a
// canonical column, with like changes to groups on one line.
func changeFacts(e *plan.Entry, source plan.Source) []fact {
	var facts []fact
	adding := e.Step(plan.StepAdd) != nil
	for _, c := range changesOf(e) {
		label := c.label(source)
		switch {
		case c.Field == plan.FieldGroups || c.Field == plan.FieldOwnsGroups:
			name := cmp.Or(c.To, c.From)
			if i := slices.IndexFunc(facts, func(f fact) bool { return f.Label == label }); i >= 0 {
				facts[i].To += "; " + name
			} else {
				facts = append(facts, fact{Label: label, To: name})
			}
		case c.Field == plan.FieldAdminRole:
			facts = append(facts, fact{label, rights(c.From), rights(c.To)})
		case c.Field == plan.FieldStatus && adding:
			facts = append(facts, fact{Label: label, To: "new, by invitation"})
		case c.Field == plan.FieldStatus && leavingStep(e) != nil:
			// A leaver is listed under the heading that says this.
		case !adding:
			facts = append(facts, fact{label, cmp.Or(c.From, "(blank)"), cmp.Or(c.To, "(blank)")})
		case c.Field == plan.FieldExternalID || (e.SplitName && c.Field != plan.FieldEmail):
			// A new member's address and name are beside the changes already.
			facts = append(facts, fact{Label: label, To: c.To})
		}
	}
	return facts
}

// rights words a role.
func rights(role string) string {
	switch role {
	case "member":
		return "none"
	case "admin":
		return "full control of the team"
	}
	return role
}

func (c change) label(source plan.Source) string {
	switch c.Field {
	case plan.FieldGroups:
		if c.To == "" {
			return "Leaves"
		}
		return "Joins"
	case plan.FieldOwnsGroups:
		if c.To == "" {
			return "Stops owning"
		}
		return "Owns"
	case plan.FieldEmail:
		return "Address"
	case plan.FieldExternalID:
		if header := source.Headers[c.Field]; header != "" && header != string(c.Field) {
			return header
		}
		return "Staff ID"
	case plan.FieldGivenName:
		return "Given name"
	case plan.FieldSurname:
		return "Surname"
	case plan.FieldAdminRole:
		return "Admin rights"
	case plan.FieldStatus:
		return "Account"
	}
	return string(c.Field)
}

func groupRemark(s *plan.Step) string {
	switch {
	case kindOf(s) == kindDeleteGroup:
		return "The group is deleted."
	case s.Group.Management == plan.UserManaged:
		return "A new group, which its owners manage."
	}
	return "A new group, which admins manage."
}

package company

import (
	"encoding/csv"
	"slices"
	"strings"
	"time"

	"github.com/rosterbox/rosterbox/internal/sandbox"
)

// reach is whose rows an export has.
type reach int

const (
	everyone     reach = iota
	currentStaff       // leavers are left to --absent
	someRows           // hires, leavers, and some of the rest
	leaversOnly
	fewMembers // leavers and a few who stay: what lookups alone can settle
)

type nameColumns int

const (
	noNames nameColumns = iota
	fullName
	twoNames
)

// form is the shape of an export, and the flags that it is applied with.
type form struct {
	reach                                              reach
	names                                              nameColumns
	hasEmail, hasID, hasDates, hasGroups, hasTransfers bool
	hrHeaders                                          bool
	leaverWord, absent                                 string
	exactGroups, allowReturners                        bool
}

// chooseForm takes the reaches in turn, so that even a few seeds have each.
func (c *company) chooseForm(seed int) {
	reaches := []reach{everyone, everyone, everyone, currentStaff, someRows, leaversOnly, fewMembers}
	c.form = form{
		reach:    reaches[seed%len(reaches)],
		names:    pick(c, twoNames, twoNames, twoNames, fullName, noNames),
		hasEmail: true, hasID: c.chance(0.7), hasDates: c.chance(0.5), hasGroups: c.chance(0.4), hasTransfers: c.chance(0.3),
		hrHeaders: c.chance(0.5), leaverWord: pick(c, "Terminated", "Terminated", "Inactive"), allowReturners: c.chance(0.2),
	}
	c.exactGroups = c.hasGroups && c.chance(0.6)
	c.hasTransfers = c.hasTransfers && c.leaverWord == "Terminated"
	if c.reach == currentStaff || c.reach == everyone && c.chance(0.3) {
		c.absent = pick(c, "suspend", "remove")
	}
	if c.reach == leaversOnly && c.hasID && c.chance(0.3) {
		c.hasEmail = false
	}
}

// row is one line of the file. A cell whose column is not exported is blank.
type row struct {
	// of is whom HR meant.
	of                        *person
	email, id, given, surname string
	status, group, transferTo string
	start, end                time.Time
}

const (
	activeWord = "Active"
	// unknownWord is a status that says neither stay nor go.
	unknownWord = "Code 7"
)

// saysGone reports whether the row says that its person has left by today.
func (r row) saysGone() bool { return r.status != activeWord && r.status != unknownWord }

func (c *company) rowOf(p *person) row {
	r := row{of: p, email: p.email, id: p.id, given: p.given[0], surname: p.surname[0], status: activeWord, group: p.group, start: p.start, end: p.end}
	if p.fate == leaves || p.fate == left {
		r.status = c.leaverWord
	}
	if to := c.someone(stays); p.fate == leaves && c.chance(0.7) && to.account.Status == sandbox.Active && to.email == to.account.Email {
		r.transferTo = to.email
	}
	return r
}

// export makes some mistakes, and cuts the rows down to the file's form.
func (c *company) export(mistakes int) {
	var inSpreadsheet []mistake
	for range mistakes {
		m := pick(c, allMistakes...)
		if c.mistakes = append(c.mistakes, m.name); m.wholeColumn {
			inSpreadsheet = append(inSpreadsheet, m)
		} else {
			m.make(c)
		}
	}
	c.rows = slices.DeleteFunc(c.rows, c.leavesOut)
	for i := range c.rows {
		c.dropUnexported(&c.rows[i])
	}
	for _, m := range inSpreadsheet {
		m.make(c)
	}
}

func (c *company) leavesOut(r row) bool {
	switch p := r.of; {
	case p.fate == joinsLater && !c.hasDates:
		return true // HR sends the row when the day has come
	case c.reach == currentStaff:
		return r.saysGone()
	case c.reach == leaversOnly:
		return !r.saysGone()
	case c.reach == someRows:
		return !p.muddled && (p.fate == left || p.fate == stays && c.chance(0.5))
	case c.reach == fewMembers:
		return !p.muddled && p.fate != leaves && (p.fate != stays || c.chance(0.8))
	}
	return false
}

func (f form) dropUnexported(r *row) {
	for cell, exported := range map[*string]bool{
		&r.email: f.hasEmail, &r.id: f.hasID, &r.given: f.names != noNames, &r.surname: f.names != noNames,
		&r.group: f.hasGroups, &r.transferTo: f.hasTransfers,
	} {
		if !exported {
			*cell = ""
		}
	}
	if !f.hasDates {
		r.start, r.end = time.Time{}, time.Time{}
	}
}

func day(t time.Time) string {
	if t.IsZero() {
		return ""
	}
	return t.Format(time.DateOnly)
}

// file is the export as CSV.
func (c *company) file() string {
	lines := make([][]string, 1+len(c.rows))
	column := func(exported bool, header, hrHeader string, cell func(row) string) {
		if !exported {
			return
		}
		if c.hrHeaders {
			header = hrHeader
		}
		lines[0] = append(lines[0], header)
		for i, r := range c.rows {
			lines[i+1] = append(lines[i+1], cell(r))
		}
	}
	column(c.hasEmail, "email", "Work Email", func(r row) string { return r.email })
	column(c.hasID, "external_id", "Employee ID", func(r row) string { return r.id })
	column(c.names == twoNames, "given_name", "First Name", func(r row) string { return r.given })
	column(c.names == twoNames, "surname", "Last Name", func(r row) string { return r.surname })
	column(c.names == fullName, "full_name", "Employee Name", func(r row) string { return r.surname + ", " + r.given })
	column(true, "status", "Employment Status", func(r row) string { return r.status })
	column(c.hasDates, "start_date", "Hire Date", func(r row) string { return day(r.start) })
	column(c.hasDates, "end_date", "Termination Date", func(r row) string { return day(r.end) })
	column(c.hasGroups, "groups", "Groups", func(r row) string { return r.group })
	column(c.hasTransfers, "transfer_to", "Transfer files to", func(r row) string { return r.transferTo })
	var text strings.Builder
	_ = csv.NewWriter(&text).WriteAll(lines) // a Builder takes everything
	return text.String()
}

// flags lift the guard on removals, behind which a small team would hide most harm.
func (f form) flags() []string {
	flags := []string{"--skip-invalid", "--max-removals", "100%"}
	if f.absent != "" {
		flags = append(flags, "--absent", f.absent)
	}
	if f.exactGroups {
		flags = append(flags, "--groups", "exact", "--create-groups")
	}
	if f.allowReturners {
		flags = append(flags, "--allow-returners")
	}
	return flags
}

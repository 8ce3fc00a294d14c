package plan

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/rosterbox/rosterbox/plan/internal/match"
)

// Field is a canonical roster column.
type Field string

// The roster's columns.
const (
	FieldEmail        Field = "email"
	FieldExternalID   Field = "external_id"
	FieldMemberID     Field = "member_id"
	FieldGivenName    Field = "given_name"
	FieldSurname      Field = "surname"
	FieldStatus       Field = "status"
	FieldNewEmail     Field = "new_email"
	FieldAdminRole    Field = "admin_role"
	FieldGroups       Field = "groups"
	FieldOwnsGroups   Field = "owns_groups"
	FieldTransferTo   Field = "transfer_to"
	FieldKeepAccount  Field = "keep_account"
	FieldWipe         Field = "wipe"
	FieldWelcomeEmail Field = "welcome_email"
	FieldStartDate    Field = "start_date"
	FieldEndDate      Field = "end_date"
	// FieldPersonalEmail is read only where --column names it.
	FieldPersonalEmail Field = "personal_email"
)

// Status is a member's standing on the team, or the one a row asks for.
// A blank status asks for no change.
type Status string

// A row asks for Active, Suspended or Removed. Only a member can be Invited.
const (
	Active    Status = "active"
	Invited   Status = "invited"
	Suspended Status = "suspended"
	Removed   Status = "removed"
)

func (s Status) leaving() bool { return s == Suspended || s == Removed }

// Choice is a yes-or-no cell that may be blank.
type Choice string

// The two answers. The zero Choice leaves it to the default.
const (
	Yes Choice = "yes"
	No  Choice = "no"
)

// or answers with c, else with the flag, else with the built-in default.
func (c Choice) or(flag Choice, builtIn bool) bool {
	if c == "" {
		c = flag
	}
	return c == Yes || (c == "" && builtIn)
}

// Date is a calendar day as YYYY-MM-DD, so that dates compare as strings.
// The zero Date is blank.
type Date string

// DateOf returns the day that t falls on in its own time zone.
func DateOf(t time.Time) Date { return Date(t.Format(time.DateOnly)) }

// plus returns the day that comes a number of days later. A blank day stays blank.
func (d Date) plus(days int) Date {
	if d == "" {
		return d
	}
	day, err := time.Parse(time.DateOnly, string(d))
	if err != nil {
		return d
	}
	return DateOf(day.AddDate(0, 0, days))
}

// day is the date as matching counts it, or 0 if it is blank. Parsing by hand is
// several times as fast, which counts for a long roster.
func (d Date) day() match.Day {
	if len(d) != len(time.DateOnly) {
		return 0
	}
	number := func(from, to int) (n int) {
		for _, digit := range []byte(d[from:to]) {
			n = 10*n + int(digit-'0')
		}
		return n
	}
	return dayOf(time.Date(number(0, 4), time.Month(number(5, 7)), number(8, 10), 0, 0, 0, 0, time.UTC))
}

// dayOf is the day that t falls on in its own time zone, or 0 for no time.
func dayOf(t time.Time) match.Day {
	if t.IsZero() {
		return 0
	}
	_, offset := t.Zone()
	return match.Day((t.Unix()+int64(offset)-time.Time{}.Unix())/(24*60*60)) + 1
}

// Roster is an HR spreadsheet as it was understood.
type Roster struct {
	// Name is the file's name, for messages.
	Name string
	// SHA256 is the hash of the file's bytes, in hex.
	SHA256 string
	// Headers holds each field's header as the file spells it, for messages.
	Headers map[Field]string
	Rows    []Row
	// Files lists the parts of a roster that [Join] made of several.
	Files []RosterFile
}

// RosterFile is one of several files that are read as one roster.
type RosterFile struct {
	Name    string           `json:"name"`
	SHA256  string           `json:"sha256,omitempty"`
	Headers map[Field]string `json:"headers,omitempty"`
}

// Join makes one roster of several, whose names must differ. Its rows say which file they are from.
func Join(rosters ...*Roster) *Roster {
	if len(rosters) == 1 {
		return rosters[0]
	}
	joined := &Roster{Headers: map[Field]string{}}
	var names, hashes []string
	for _, r := range rosters {
		names, hashes = append(names, r.Name), append(hashes, r.SHA256)
		joined.Files = append(joined.Files, RosterFile{Name: r.Name, SHA256: r.SHA256, Headers: r.Headers})
		for field, header := range r.Headers {
			joined.Headers[field] = cmp.Or(joined.Headers[field], header)
		}
		for _, row := range r.Rows {
			row.File = r.Name
			joined.Rows = append(joined.Rows, row)
		}
	}
	slices.Sort(hashes)
	joined.Name, joined.SHA256 = strings.Join(names, " + "), sum([]byte(strings.Join(hashes, "")))
	return joined
}

// Row says how one person should end up. A blank field changes nothing.
type Row struct {
	// Number is the row number that the spreadsheet shows.
	Number int
	// File is the name of the row's file, if the roster has several.
	File string

	Email, ExternalID, MemberID string
	GivenName, Surname          string
	Status                      Status
	NewEmail                    string
	AdminRole                   string
	// Groups and OwnsGroups are the cells as written: whether a comma
	// separates two names depends on the team's groups.
	Groups, OwnsGroups              string
	TransferTo                      string
	KeepAccount, Wipe, WelcomeEmail Choice
	StartDate, EndDate              Date
	// PersonalEmail is the person's private address. It matches no member, and serves only the access review.
	PersonalEmail string

	// SplitName says that the names were split from one full-name cell. They
	// name a new person, and never rename a member.
	SplitName bool
	// Guest says that the directory lists the person as someone from outside,
	// who is never invited.
	Guest bool
	// CutOff says that the file ends in the middle of the row, so that more may be missing.
	CutOff bool
	// Skip is CodeHiddenRow, CodeFiltered or CodeNotAPerson for a row that is only listed.
	Skip Code
	// Problems are the cells that could not be read. Their fields are blank.
	Problems []Problem
	// Warnings are the reader's own. They stop nothing, and stay with the row whatever its outcome.
	Warnings []Problem
}

// Problem is something wrong with a row, or worth a look.
type Problem struct {
	// Field is blank when the problem is not in one cell.
	Field Field `json:"field,omitempty"`
	Code  Code  `json:"code"`
	// Message gives the cause and the remedy.
	Message string `json:"message"`
	// Garbled is the cell's text, if it was only rejected for looking garbled.
	// Where the member has that very text, it is no problem.
	Garbled string `json:"-"`
}

func problemf(field Field, code Code, format string, args ...any) Problem {
	return Problem{Field: field, Code: code, Message: fmt.Sprintf(format, args...)}
}

func (r *Row) hasID() bool { return r.MemberID != "" || r.ExternalID != "" }

// identifies reports whether the row has anything to look a member up by.
func (r *Row) identifies() bool { return r.Email != "" || r.hasID() }

// finalEmail is the address that the person should end up with.
func (r *Row) finalEmail() string {
	if r.NewEmail != "" {
		return r.NewEmail
	}
	return r.Email
}

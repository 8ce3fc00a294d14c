package csvio

import "github.com/rosterbox/rosterbox/plan"

// Options settle what a file leaves open. Each is the flag of the same name,
// and the zero Options read every ordinary file.
type Options struct {
	// Sheet is the name of a workbook's sheet.
	Sheet string
	// Encoding is a name such as windows-1250 or shift_jis.
	Encoding string
	// DateOrder is dmy, mdy or ymd.
	DateOrder string
	// HiddenRows is include or skip.
	HiddenRows string
	// Columns holds FIELD=HEADER or FIELD=N, with N counted from 1. FIELD is a
	// canonical column, full_name or personal_email.
	// Only groups and status may come from several columns of one file; the
	// strictest status then counts.
	Columns []string
	// IgnoreColumns holds headers, or column numbers.
	IgnoreColumns []string
	// StatusMap holds WORD=STATUS. STATUS is active, suspended, removed, keep,
	// which reads as blank, or skip, which leaves the row out. The WORD (blank)
	// stands for an empty cell, and HEADER:WORD for a word in one column.
	StatusMap []string
	// GroupMap holds VALUE=GROUP;GROUP, for a whole groups cell or a name in one.
	// The VALUE (blank) stands for an empty cell.
	GroupMap []string
	// Where holds HEADER=A|B or HEADER!=A|B for whole cells, and HEADER~TEXT or
	// HEADER!~TEXT for a part of one. A row that fails one is left out.
	Where []string
	// Status is what [plan.Options] will take a blank status for. The cell is
	// left blank, but is then no open question.
	Status string
	// AsOf is the day by which a date in an unread column has passed; today if blank.
	AsOf plan.Date
	// Password is no flag. It is called, once, only if the file is a workbook
	// that needs a password to open, and its error is returned as the file's.
	Password func() (string, error)
}

// Validate returns the error that [Read] would give for malformed options,
// whatever the file.
func (o Options) Validate() error {
	_, err := o.parse()
	return err
}

// Layout says how a file was read.
type Layout struct {
	// Format is csv, tsv, xlsx, html (a web page) or xml (SpreadsheetML 2003).
	Format string
	// Sheet is blank unless the file is a workbook.
	Sheet string
	// Encoding and Separator (comma, semicolon, tab or pipe) are blank for an
	// .xlsx workbook. Only csv and tsv of several columns have a separator.
	Encoding, Separator string
	// HeaderRow is the row number that the spreadsheet shows, or 0 for none.
	HeaderRow int
	// Columns leaves out those that have neither a header nor a value.
	Columns []Column
	// Notes are sentences on what was assumed.
	Notes []string
	// RoutineNotes holds those of the Notes that ask for no decision, and that a
	// job which reads the same export every night may leave out.
	RoutineNotes []string
	// UnknownStatuses holds the first hundred words that StatusMap has yet to explain.
	UnknownStatuses []string
	// SuspendingStatuses holds the words, such as Inactive, that suspend a person
	// because StatusMap does not say otherwise.
	SuspendingStatuses []string
}

// Column is one of a file's columns and what it was taken to mean.
type Column struct {
	// Number counts from 1.
	Number int
	// Header is blank if the column has none.
	Header string
	// Field is blank for an ignored column, and full_name for one that holds
	// both names.
	Field plan.Field
	// Use is a remark in brackets on a column that is not simply read, or not
	// simply ignored: one that fills in for another, or that rows are chosen by.
	Use string
}

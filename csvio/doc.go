// Package csvio reads rosters as HR saves them, and writes tables that open
// correctly in Excel.
//
// [Read] takes CSV, TSV and .xlsx, told apart by content. It never guesses in
// silence: a file that is ambiguous as a whole is an error that names the flag
// that settles it, a cell that cannot be read is a [plan.Problem] on its row,
// and what was assumed is a note in the [Layout]. The cells of ignored columns
// are not kept. Whether a value is one that Dropbox takes is for package plan
// to say.
//
// The writers keep formulas from running in a spreadsheet and control
// characters from reaching a terminal. A roster that they write reads back to
// the same rows.
package csvio

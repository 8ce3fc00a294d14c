// Package sheet turns the bytes of a file into lines of cells: it finds the
// format, the encoding, the separator and the sheet.
//
// It knows nothing of what the cells mean. Where a choice takes that knowledge,
// it asks the functions in [Options]. It loses no row in silence: a file that is
// damaged, ambiguous or over a limit is an error that says what to do, and what
// was assumed is a note on the [Grid].
package sheet

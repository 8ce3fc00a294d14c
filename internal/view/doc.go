// Package view shows a plan or a run's results: as text for a terminal, as a
// JSON report for programs, and as an HTML page for sign-off.
//
// Whatever came from a roster or from Dropbox stays text: it cannot move the
// cursor, reorder a line or become markup. A view that leaves out a change says
// how many it left out, and where to see them.
package view

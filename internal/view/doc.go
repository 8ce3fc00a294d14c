// Package view shows plans, results, listings and help: as text for a terminal,
// as JSON or CSV for programs, and as HTML pages for people outside IT.
//
// Whatever came from a roster or from Dropbox stays text: it cannot move the
// cursor, reorder a line or become markup. A view that leaves out a change says
// how many it left out, and where to see them.
package view

// Package samples holds example rosters for the sandbox team. Everyone in them
// is made up.
package samples

import _ "embed" // for the demo's roster

//go:embed demo.csv
var demo string

// Demo returns the CSV roster that `rosterbox demo` applies: joiners, changes,
// leavers, and one row that Dropbox refuses.
func Demo() string { return demo }

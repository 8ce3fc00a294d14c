// Package journal keeps a run's folder: the plan, and an append-only record of
// what was sent to Dropbox and what came of it.
//
// An intent is on disk before [Journal.Intent] returns, so after any crash the
// record names every write that may have happened. A torn last record is
// dropped; damage anywhere else is an error that names the line.
package journal

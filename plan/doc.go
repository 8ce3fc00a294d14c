// Package plan holds rosterbox's vocabulary and works out what must change for
// a Dropbox team to match a roster.
//
// [Needs] says what to read from Dropbox, [Build] turns a [Roster] and a [Team]
// into a [Plan], [Plan.Recheck] tests a saved plan against today's team, and
// [Undo] reverses a run. The package is pure: it touches no network, file or
// clock, and the same input gives the same plan, byte for byte. Where it is
// unclear who would lose or gain access, the row is [Invalid], never guessed.
package plan

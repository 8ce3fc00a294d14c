// Package match decides whose account each row of a roster is about. Rows and
// accounts go in, and one [Verdict] for each row comes out. It knows nothing of
// steps, flags or wording, and the order of the rows changes nothing.
//
// Keys and dates outrank names: in a large company, namesakes, reused addresses,
// nicknames and marriages are normal. [Match] has the stages, and levels.go the
// table that grades a row against an account.
package match

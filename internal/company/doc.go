// Package company holds the test of who a row is about. It makes up a company
// whose truth is known, exports its staff with the mistakes that people make,
// applies that file unattended, and judges the team that results.
//
// The judge sees only what a user sees: the team, the file, the JSON report and
// the exit code. It shares no code with the planner, so that the two can disagree.
//
//	go test ./internal/company -v -seeds 10000 -timeout 0
//	go test ./internal/company -v -first 17 -seeds 1
//
// A failure is printed as the smallest company that still shows it.
package company

// Package company holds the test of who a row is about. It makes up a company
// whose truth is known, exports its staff with the mistakes that people make,
// applies that file unattended, and judges the team that results.
//
// The judge sees only what a user sees: the team, the file, the JSON report and
// the exit code. It shares no code with the planner, so that the two can disagree.
//
//	for n in $(seq 0 1000 9000); do go test ./internal/company -v -first $n -seeds 1000; done
//
// Long runs go in batches, as cobra never frees a command's flags, which comes
// to 0.3 MB a seed. A failure is printed with everyone left out whom it does not
// need; -show 'not given away' prints what the judge lets pass in the same way.
package company

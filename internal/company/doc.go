// Package company holds the tests of who a row is about. Each makes up a company
// whose truth is known, applies HR's export unattended, and judges the result.
// The judges see only what a user sees: the team, the file, the JSON report and
// the exit code. They share no code with the planner, so that the two can disagree.
//
// A small company's export has the mistakes that people make. None that the file
// gives away may do harm:
//
//	for n in $(seq 0 1000 9000); do go test ./internal/company -v -run NoMistake -first $n -seeds 1000; done
//
// Long runs go in batches, as cobra never frees a command's flags, which comes
// to 0.3 MB a seed. A failure is printed with everyone left out whom it does not
// need; -show 'not given away' prints what the judge lets pass in the same way.
//
// A large company's export (package staff) is correct, so every alarm is false.
// Its job runs night after night, alone or with an admin who answers each alarm.
// -show all prints each fault with its rows, members and message:
//
//	go test ./internal/company -v -run Correct -staff 3000 -seeds 6 -nights 10
//	go test ./internal/company -v -run Answered -staff 3000 -seeds 6 -nights 30
//
// The order of the rows changes the plan for neither company (-run Order).
// -binary PATH tries another build in place of today's code, and this lists how
// two builds differ over the mistakes, with a small example of each kind:
//
//	go test ./internal/company -v -run Against -against PATH -seeds 1000 -show all
package company

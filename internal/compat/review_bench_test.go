//go:build unix

package compat

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"testing"

	"github.com/rosterbox/rosterbox/internal/sandbox"
)

// BenchmarkReviewBesideReleased gives the job of internal/bench's
// BenchmarkReview to the last release's binary and to today's, in turn:
//
//	go test ./internal/compat -run '^$' -bench ReviewBeside -benchtime 3x
func BenchmarkReviewBesideReleased(b *testing.B) {
	p := pair{build(b, releasedSource(b, lastRelease), "CGO_ENABLED=0"), build(b, todaysSource, "CGO_ENABLED=0")}
	// Three in seven of the events are sign-ins, which makes a million.
	url := serveApart(b, exec.Command(p.today[0], "sandbox", "--members", strconv.Itoa(benchRows+1), "--events", "2333334"))
	roster := []byte("email,external_id,given_name,surname,status,end_date,transfer_to\n")
	for n := 1; n <= benchRows; n++ {
		state := "active,,"
		switch n % 40 {
		case 0:
			state = "removed,2026-01-31,user1@example.com"
		case 20:
			state = "suspended,2026-01-31,"
		}
		roster = fmt.Appendf(roster, "user%d@example.com,E%[1]d,Given%[1]d,Surname%[1]d,%s\n", n, state)
	}
	dir := b.TempDir()
	check(b, os.WriteFile(filepath.Join(dir, "hr.csv"), roster, 0o600))
	tool(b, dir, []string{"ROSTERBOX_API_URL=" + url, "ROSTERBOX_TOKEN=" + sandbox.DefaultToken}, p.today[0], "apply", "hr.csv", "--yes", "--run-dir", "run")
	p.measure(b, dir, url, "5,000 leavers: 5,000 late", "review", "hr.csv", "--out", "review.csv", "--html", "review.html")
}

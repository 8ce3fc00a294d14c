//go:build unix

package compat

import (
	"flag"
	"fmt"
	"net/http/httptest"
	"os"
	"os/exec"
	"os/signal"
	"path/filepath"
	"syscall"
	"testing"

	"github.com/rosterbox/rosterbox/internal/company/staff"
	"github.com/rosterbox/rosterbox/internal/sandbox"
)

var (
	serve      = flag.String("serve", "", "have TestServeCompany write hr.csv to this `FOLDER`, and serve the team until it is interrupted")
	staffCount = flag.Int("staff", 100_000, "how many people the company employs")
	idShare    = flag.Float64("id-share", 1, "the share of its members who have an ID")
)

// BenchmarkCompanyBesideLastRelease plans the correct export of a company with
// as many former staff as current, as the nightly job does:
//
//	go test ./internal/compat -run '^$' -bench CompanyBeside -benchtime 3x
func BenchmarkCompanyBesideLastRelease(b *testing.B) {
	p := pair{build(b, releasedSource(b, lastRelease), "CGO_ENABLED=0"), build(b, todaysSource, "CGO_ENABLED=0")}
	self, err := os.Executable()
	check(b, err)
	dir := b.TempDir()
	url := serveApart(b, exec.Command(self, "-test.run=^TestServeCompany$", "-serve", dir, fmt.Sprint("-staff=", *staffCount), fmt.Sprint("-id-share=", *idShare)))
	p.measure(b, dir, url, " to remove", "plan", "hr.csv", "--strict", "--skip-invalid", "--as-of", staff.Day(0).String())
}

// TestServeCompany is the benchmark's team. To profile a plan, run it alone:
//
//	go test ./internal/compat -v -timeout 0 -run ServeCompany -serve FOLDER
func TestServeCompany(t *testing.T) {
	if *serve == "" {
		t.Skip("pass -serve FOLDER to run this")
	}
	// This seed's company has had both kinds of address.
	c := staff.New(staff.Options{Seed: 2, Staff: *staffCount, IDShare: *idShare})
	check(t, os.MkdirAll(*serve, 0o700))
	check(t, os.WriteFile(filepath.Join(*serve, "hr.csv"), []byte(c.Export()), 0o600))
	server := httptest.NewServer(c.Team)
	defer server.Close()
	interrupted, stop := signal.NotifyContext(t.Context(), os.Interrupt, syscall.SIGTERM)
	defer stop()
	fmt.Printf("export ROSTERBOX_TOKEN=%s ROSTERBOX_API_URL=%s\n", sandbox.DefaultToken, server.URL)
	<-interrupted.Done()
}

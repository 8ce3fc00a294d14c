//go:build unix

package compat

import (
	"bufio"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"slices"
	"strconv"
	"strings"
	"syscall"
	"testing"

	"github.com/rosterbox/rosterbox/internal/sandbox"
)

const benchRows = 100_000

// BenchmarkPlanBesideReleased plans one roster with the first release's binary
// and today's in turn, on one team, and reports the medians of CPU time and peak memory:
//
//	go test ./internal/compat -run '^$' -bench PlanBesideReleased -benchtime 5x
func BenchmarkPlanBesideReleased(b *testing.B) {
	p := pair{build(b, releasedSource(b, firstRelease), "CGO_ENABLED=0"), build(b, todaysSource, "CGO_ENABLED=0")}
	url := serveApart(b, exec.Command(p.today[0], "sandbox", "--members", strconv.Itoa(benchRows+1)))
	member := func(n int, surname, status string) string {
		return fmt.Sprintf("user%d@example.com,E%[1]d,Given%[1]d,%s,%s,%s", n, surname, []string{"Sales", "Engineering", "Support"}[(n-1)%3], status)
	}
	updates := func(n int) string {
		if n%10 == 0 {
			return member(n, "New", "")
		}
		return member(n, fmt.Sprint("Surname", n), "")
	}
	b.Run("updates", func(b *testing.B) { p.planBoth(b, url, updates) })
	// Rows that match nobody are compared with everybody.
	b.Run("hires-leavers-former-staff", func(b *testing.B) {
		p.planBoth(b, url, func(n int) string {
			switch n % 20 {
			case 1:
				return fmt.Sprintf("hire%d@example.com,H%[1]d,Hire%[1]d,Newer%[1]d,Sales,active", n)
			case 2:
				return member(n, fmt.Sprint("Surname", n), "removed")
			case 3, 4:
				return fmt.Sprintf("former%d@example.com,F%[1]d,Former%[1]d,Older%[1]d,,removed", n)
			}
			return updates(n)
		})
	})
}

// serveApart starts the team in a process of its own, as Linux counts a
// parent's memory in a child's peak.
func serveApart(b *testing.B, cmd *exec.Cmd) (url string) {
	out, err := cmd.StdoutPipe()
	check(b, err)
	check(b, cmd.Start())
	b.Cleanup(func() { _, _ = cmd.Process.Kill(), cmd.Wait() })
	line, err := bufio.NewReader(out).ReadString('\n')
	check(b, err)
	_, url, _ = strings.Cut(line, "ROSTERBOX_API_URL=")
	return strings.Trim(url, "'\"\n")
}

func (p pair) planBoth(b *testing.B, url string, row func(n int) string) {
	roster := []byte("email,external_id,given_name,surname,groups,status\n")
	for n := 1; n <= benchRows; n++ {
		roster = fmt.Appendln(roster, row(n))
	}
	dir := b.TempDir()
	check(b, os.WriteFile(filepath.Join(dir, "hr.csv"), roster, 0o600))
	p.measure(b, dir, url, "10,000 to update", "plan", "hr.csv")
}

// measure runs a command, which must print what is wanted, with each binary in turn.
func (p pair) measure(b *testing.B, dir, url, want string, args ...string) {
	var seconds, megabytes [2][]float64
	for b.Loop() {
		for i, binary := range []program{p.released, p.today} {
			cmd := exec.Command(binary[0], args...)
			cmd.Dir, cmd.Env = dir, append(os.Environ(), "ROSTERBOX_API_URL="+url, "ROSTERBOX_TOKEN="+sandbox.DefaultToken)
			if output, err := cmd.CombinedOutput(); err != nil || !strings.Contains(string(output), want) {
				b.Fatalf("%v, or no %q in:\n%.2000s", err, want, output)
			}
			peak := float64(cmd.ProcessState.SysUsage().(*syscall.Rusage).Maxrss)
			if runtime.GOOS != "darwin" {
				peak *= 1024
			}
			seconds[i] = append(seconds[i], (cmd.ProcessState.UserTime() + cmd.ProcessState.SystemTime()).Seconds())
			megabytes[i] = append(megabytes[i], peak/1e6)
		}
	}
	median := func(of []float64) float64 { return slices.Sorted(slices.Values(of))[len(of)/2] }
	for unit, both := range map[string][2][]float64{"cpu-s": seconds, "MB": megabytes} {
		b.ReportMetric(median(both[0]), "released-"+unit)
		b.ReportMetric(median(both[1]), "today-"+unit)
		b.ReportMetric(median(both[1])/median(both[0]), "x-"+unit)
	}
	b.ReportMetric(0, "ns/op")
}

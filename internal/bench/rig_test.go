//go:build unix

package bench

import (
	"bufio"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"
	"syscall"
	"testing"
	"time"

	"golang.org/x/text/language"
	"golang.org/x/text/message"

	"github.com/rosterbox/rosterbox/internal/sandbox"
)

// rig runs the binary in a folder of its own.
type rig struct {
	*testing.B
	binary, dir, url string
}

func check(b *testing.B, err error) {
	b.Helper()
	if err != nil {
		b.Fatal(err)
	}
}

func buildBinary(b *testing.B) string {
	binary := filepath.Join(b.TempDir(), "rosterbox")
	build := exec.Command("go", "build", "-o", binary, "../..")
	build.Env, build.Stderr = append(os.Environ(), "CGO_ENABLED=0"), os.Stderr
	check(b, build.Run())
	return binary
}

// serve starts a team in this process, where its calls can be counted.
func (r *rig) serve(config sandbox.Config) *sandbox.Server {
	team := sandbox.New(config)
	endpoint, err := team.Listen("127.0.0.1:0")
	check(r.B, err)
	r.Cleanup(endpoint.Close)
	r.url = endpoint.URL
	return team
}

// serveApart starts a team in a process of its own. Linux counts a parent's
// memory in a child's peak, so a large team must not be in this one.
func (r *rig) serveApart(flags ...string) {
	cmd := exec.Command(r.binary, append([]string{"sandbox"}, flags...)...)
	out, err := cmd.StdoutPipe()
	check(r.B, err)
	check(r.B, cmd.Start())
	r.Cleanup(func() { _, _ = cmd.Process.Kill(), cmd.Wait() })
	line, err := bufio.NewReader(out).ReadString('\n')
	check(r.B, err)
	_, url, _ := strings.Cut(line, "ROSTERBOX_API_URL=")
	r.url = strings.Trim(url, "'\"\n")
}

// roster writes hr.csv, with rows numbered from 1.
func (r *rig) roster(header string, rows int, row func(n int) string) {
	r.dir = r.TempDir()
	file, err := os.Create(filepath.Join(r.dir, "hr.csv"))
	check(r.B, err)
	w := bufio.NewWriter(file)
	fmt.Fprintln(w, header)
	for n := 1; n <= rows; n++ {
		fmt.Fprintln(w, row(n))
	}
	check(r.B, w.Flush())
	check(r.B, file.Close())
}

func (r *rig) hires(rows int) {
	r.roster("email,external_id,given_name,surname", rows, func(n int) string { return fmt.Sprintf("hire%d@example.com,H%[1]d,Given%[1]d,Surname%[1]d", n) })
}

// cost is what one command took.
type cost struct {
	seconds, cpu, megabytes float64
}

// run runs the binary, which must succeed and print want.
func (r *rig) run(want string, args ...string) cost {
	cmd := exec.Command(r.binary, args...)
	cmd.Dir, cmd.Env = r.dir, append(os.Environ(), "ROSTERBOX_API_URL="+r.url, "ROSTERBOX_TOKEN="+sandbox.DefaultToken)
	start := time.Now()
	output, err := cmd.CombinedOutput()
	took := time.Since(start)
	if err != nil || !strings.Contains(string(output), want) {
		r.Fatalf("%v, without %q in:\n%s", err, want, output)
	}
	peak := float64(cmd.ProcessState.SysUsage().(*syscall.Rusage).Maxrss)
	if runtime.GOOS != "darwin" {
		peak *= 1024
	}
	return cost{took.Seconds(), (cmd.ProcessState.UserTime() + cmd.ProcessState.SystemTime()).Seconds(), peak / 1e6}
}

func (r *rig) apply(rows int) cost {
	return r.run(message.NewPrinter(language.English).Sprintf("\n%d done\n", rows), "apply", "hr.csv", "--yes", "--run-dir", "run")
}

func (r *rig) reportCalls(team *sandbox.Server) {
	stats := team.Stats()
	r.ReportMetric(float64(stats.Accepted), "calls")
	r.ReportMetric(100*float64(stats.Throttled)/float64(stats.Accepted+stats.Throttled), "%-429")
}

func (r *rig) reportSeconds(took, floor float64) {
	r.ReportMetric(took, "s")
	r.ReportMetric(took/floor, "x-floor")
}

// measure runs one job as a benchmark of its own, which reports its figures only.
func measure(b *testing.B, binary, name string, job func(*rig)) {
	b.Run(name, func(b *testing.B) {
		for b.Loop() {
			job(&rig{B: b, binary: binary})
		}
		b.ReportMetric(0, "ns/op")
	})
}

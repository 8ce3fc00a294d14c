//go:build unix

package bench

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"testing"
)

const (
	nightRows  = 20_000
	pastNights = 1000
	// Each night suspends this many more leavers.
	leaversANight = 20
)

// BenchmarkNights compares the CPU time of a night among 1,000 earlier runs with
// that of a night without any. It also weighs the folders that a night leaves.
func BenchmarkNights(b *testing.B) {
	measure(b, buildBinary(b), "20000-rows-1000-runs", func(r *rig) {
		r.serveApart("--members", strconv.Itoa(nightRows+1))
		years, left := r.TempDir(), 0
		export := func() {
			left += leaversANight
			r.roster("email,external_id,given_name,surname,status", nightRows, func(n int) string {
				status := "active"
				if n <= left {
					status = "suspended"
				}
				return fmt.Sprintf("user%d@example.com,E%[1]d,Given%[1]d,Surname%[1]d,%s", n, status)
			})
		}
		night := func(runsDir string) float64 {
			return r.run("Results:", "apply", "hr.csv", "--absent", "suspend", "--strict", "--allow-returners=own", "--yes", "--runs-dir", runsDir).cpu
		}
		export()
		oldExport, busy, calm := r.dir, r.TempDir(), r.TempDir()
		night(busy)
		night(calm)
		r.ReportMetric(r.kilobytes(busy), "KB-with-changes")
		r.ReportMetric(r.kilobytes(calm), "KB-without")
		for n := range pastNights {
			r.linkRun(busy, filepath.Join(years, fmt.Sprintf("0000-%04d", n)))
		}

		var first, later, unchanged, old []float64
		for range 5 {
			export()
			first = append(first, night(r.TempDir()))
			export()
			later = append(later, night(years))
			unchanged = append(unchanged, night(years))
		}
		// An old file makes rosterbox read what every run since then has changed.
		r.dir = oldExport
		for range 5 {
			old = append(old, r.run("from an old file", "plan", "hr.csv", "--allow-returners=own", "--runs-dir", years).cpu)
		}
		median := func(list []float64) float64 { return slices.Sorted(slices.Values(list))[len(list)/2] }
		r.ReportMetric(median(first), "cpu-s-first")
		r.ReportMetric(median(later)/median(first), "x-first")
		r.ReportMetric(median(unchanged)/median(first), "x-first-without-changes")
		r.ReportMetric(median(old)/median(first), "x-first-to-plan-an-old-file")
	})
}

// runFiles lists the files of the one run in a folder of runs.
func (r *rig) runFiles(runsDir string) []string {
	files, err := filepath.Glob(filepath.Join(runsDir, "*", "*"))
	check(r.B, err)
	return files
}

// linkRun copies the one run in runsDir by hard links, so that 1,000 copies take no room.
func (r *rig) linkRun(runsDir, to string) {
	check(r.B, os.Mkdir(to, 0o700))
	for _, file := range r.runFiles(runsDir) {
		check(r.B, os.Link(file, filepath.Join(to, filepath.Base(file))))
	}
}

func (r *rig) kilobytes(runsDir string) (total float64) {
	for _, file := range r.runFiles(runsDir) {
		info, err := os.Stat(file)
		check(r.B, err)
		total += float64(info.Size()) / 1e3
	}
	return total
}

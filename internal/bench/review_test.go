//go:build unix

package bench

import (
	"bytes"
	"fmt"
	"io"
	"net/http"
	"net/http/httptest"
	"net/http/httputil"
	"net/url"
	"sync/atomic"
	"testing"
)

// BenchmarkReview reviews 100,000 people, of whom 5,000 have left: half
// suspended, and half removed with a transfer. Three in seven of the sandbox's
// events are sign-ins, so the review reads a million.
func BenchmarkReview(b *testing.B) {
	const people, everyNth = 100_000, 20
	measure(b, buildBinary(b), "100,000 members", func(r *rig) {
		r.serveApart("--members", fmt.Sprint(people+1), "--events", "2333334")
		r.roster("email,external_id,given_name,surname,status,end_date,transfer_to", people, func(n int) string {
			row := fmt.Sprintf("user%d@example.com,E%[1]d,Given%[1]d,Surname%[1]d,", n)
			switch n % (2 * everyNth) {
			case 0:
				return row + "removed,2026-01-31,user1@example.com"
			case everyNth:
				return row + "suspended,2026-01-31,"
			}
			return row + "active,,"
		})
		r.run("5,000 done", "apply", "hr.csv", "--yes", "--run-dir", "run")

		calls := r.countCalls()
		took := r.run("5,000 leavers: 5,000 late", "review", "hr.csv", "--out", "review.csv", "--html", "review.html")
		r.ReportMetric(took.seconds, "s")
		r.ReportMetric(took.cpu, "cpu-s")
		r.ReportMetric(took.megabytes, "MB")
		r.ReportMetric(float64(calls.Load()), "calls")
	})
}

// countCalls counts the calls from now on to a team that is served apart.
func (r *rig) countCalls() *atomic.Int64 {
	team, err := url.Parse(r.url)
	check(r.B, err)
	var calls atomic.Int64
	proxy := httputil.NewSingleHostReverseProxy(team)
	counter := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, req *http.Request) {
		calls.Add(1)
		// Else the server may close the body under the proxy, which breaks off an answer.
		body, _ := io.ReadAll(req.Body)
		req.Body = io.NopCloser(bytes.NewReader(body))
		proxy.ServeHTTP(w, req)
	}))
	r.Cleanup(counter.Close)
	r.url = counter.URL
	return &calls
}

//go:build unix

package bench

import (
	"fmt"
	"io"
	"net/http"
	"net/http/httptest"
	"strconv"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"golang.org/x/sync/errgroup"

	"github.com/rosterbox/rosterbox/internal/sandbox"
)

// limited is a team of 2,000 on a server with 100 ms of latency and a rate
// limit, with a second's worth of burst.
func limited(rate float64) sandbox.Config {
	config := sandbox.Generated(2000)
	config.Latency, config.Rate, config.Burst = 100*time.Millisecond, rate, int(rate)
	return config
}

// baseline makes one call a row on 8 workers, each of which waits out its own
// 429s. It reads nothing first and keeps no record. It returns the seconds taken.
func (r *rig) baseline(route string, rows int, body func(n int) string) float64 {
	team := r.serve(limited(20))
	client := &http.Client{Transport: &http.Transport{MaxIdleConnsPerHost: 8}}
	var workers errgroup.Group
	workers.SetLimit(8)
	start := time.Now()
	for n := 1; n <= rows; n++ {
		workers.Go(func() error { return post(client, r.url+route, body(n)) })
	}
	check(r.B, workers.Wait())
	if stats := team.Stats(); len(stats.Invitations)+len(stats.Removals) != rows {
		r.Fatalf("the baseline did not do its %d rows", rows)
	}
	return time.Since(start).Seconds()
}

func post(client *http.Client, url, body string) error {
	for range 1000 {
		request, err := http.NewRequest(http.MethodPost, url, strings.NewReader(body))
		if err != nil {
			return err
		}
		request.Header = http.Header{"Authorization": {"Bearer " + sandbox.DefaultToken}, "Content-Type": {"application/json"}}
		reply, err := client.Do(request)
		if err != nil {
			return err
		}
		_, err = io.Copy(io.Discard, reply.Body)
		reply.Body.Close()
		if reply.StatusCode != http.StatusTooManyRequests {
			return err
		}
		seconds, _ := strconv.Atoi(reply.Header.Get("Retry-After"))
		time.Sleep(time.Duration(seconds) * time.Second)
	}
	return fmt.Errorf("%s stays throttled", url)
}

func BenchmarkAtTheLimit(b *testing.B) {
	binary := buildBinary(b)
	measure(b, binary, "invite-1000", func(r *rig) {
		baseline := r.baseline("/2/team/members/add_v2", 1000, func(n int) string {
			return fmt.Sprintf(`{"new_members":[{"member_email":"hire%d@example.com"}]}`, n)
		})
		team := r.serve(limited(20))
		r.hires(1000)
		took := r.apply(1000).seconds
		r.reportCalls(team)
		r.ReportMetric(took, "s")
		r.ReportMetric(baseline, "baseline-s")
		r.ReportMetric(baseline/took, "x-baseline")
	})
	measure(b, binary, "remove-200", func(r *rig) {
		baseline := r.baseline("/2/team/members/remove", 200, func(n int) string {
			return fmt.Sprintf(`{"user":{".tag":"email","email":"user%d@example.com"}}`, n)
		})
		team := r.serve(limited(20))
		r.roster("email,status", 200, func(n int) string { return fmt.Sprintf("user%d@example.com,removed", n) })
		took := r.apply(200).seconds
		r.reportCalls(team)
		r.ReportMetric(took, "s")
		r.ReportMetric(baseline, "baseline-s")
		// The floor counts only the removals, less the burst.
		r.ReportMetric(took/((200-20)/20.0), "x-floor")
	})
	measure(b, binary, "hire-1000-into-10-groups", func(r *rig) {
		config := limited(20)
		for n := range 10 {
			config.Groups = append(config.Groups, sandbox.Group{Name: fmt.Sprint("Unit ", n)})
		}
		team := r.serve(config)
		r.roster("email,groups", 1000, func(n int) string { return fmt.Sprintf("hire%d@example.com,Unit %d", n, n%10) })
		r.ReportMetric(r.apply(1000).seconds, "s")
		r.reportCalls(team)
	})
	for _, limit := range [][2]int{{5, 5}, {20, 20}, {50, 50}, {50, 20}} {
		measure(b, binary, fmt.Sprintf("update-400-at-%d-burst-%d", limit[0], limit[1]), func(r *rig) {
			rate := float64(limit[0])
			config := limited(rate)
			config.Burst = limit[1]
			team := r.serve(config)
			r.roster("email,surname", 400, func(n int) string { return fmt.Sprintf("user%d@example.com,New", n) })
			took, stats := r.apply(400).seconds, team.Stats()
			r.ReportMetric(took, "s")
			r.ReportMetric(100*float64(stats.Accepted)/took/rate, "%-of-rate")
			r.reportCalls(team)
		})
	}
}

// BenchmarkOnASlowLink holds runs to their floors: the reads that must come
// first, the writes at the limit less the burst, and the last answer.
func BenchmarkOnASlowLink(b *testing.B) {
	binary := buildBinary(b)
	slow := limited(20)
	slow.Latency = time.Second
	measure(b, binary, "remove-200", func(r *rig) {
		team := r.serve(slow)
		r.roster("email,status", 200, func(n int) string { return fmt.Sprintf("user%d@example.com,removed", n) })
		r.reportSeconds(r.apply(200).seconds, 13)
		r.reportCalls(team)
	})
	measure(b, binary, "invite-1000", func(r *rig) {
		team := r.serve(slow)
		r.hires(1000)
		r.reportSeconds(r.apply(1000).seconds, 6.5)
		r.reportCalls(team)
	})
}

func BenchmarkSlowJobs(b *testing.B) {
	measure(b, buildBinary(b), "remove-200-with-transfers", func(r *rig) {
		config := limited(20)
		config.Jobs, config.JobTime = true, 3*time.Second
		team := sandbox.New(config)
		var lastRemoval atomic.Pointer[time.Time]
		server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, request *http.Request) {
			if request.URL.Path == "/2/team/members/remove" {
				lastRemoval.Store(new(time.Now()))
			}
			team.ServeHTTP(w, request)
		}))
		defer server.Close()
		r.url = server.URL
		r.roster("email,status,transfer_to", 200, func(n int) string { return fmt.Sprintf("user%d@example.com,removed,user1000@example.com", n) })
		start := time.Now()
		r.ReportMetric(r.apply(200).seconds, "s")
		r.ReportMetric(lastRemoval.Load().Sub(start).Seconds(), "s-to-last-leaver")
		r.reportCalls(team)
	})
}

func BenchmarkAtScale(b *testing.B) {
	binary := buildBinary(b)
	// Every row has an ID, names and a group, and every tenth a new surname.
	planAll := func(r *rig, size int) cost {
		r.serveApart("--members", strconv.Itoa(size+1))
		r.roster("email,external_id,given_name,surname,groups", size, func(n int) string {
			surname := fmt.Sprint("Surname", n)
			if n%10 == 0 {
				surname = "New"
			}
			return fmt.Sprintf("user%d@example.com,E%[1]d,Given%[1]d,%s,%s", n, surname, []string{"Sales", "Engineering", "Support"}[(n-1)%3])
		})
		return r.run(" to update", "plan", "hr.csv")
	}
	measure(b, binary, "plan-100000", func(r *rig) {
		small, large := planAll(r, 10_000), planAll(r, 100_000)
		r.ReportMetric(large.cpu, "cpu-s")
		r.ReportMetric(large.megabytes, "MB")
		r.ReportMetric(large.cpu/small.cpu, "x-cpu-of-10000")
		r.ReportMetric(large.megabytes/small.megabytes, "x-MB-of-10000")
	})
	measure(b, binary, "add-100000", func(r *rig) {
		r.serveApart("--members", "2000", "--licenses", "200000")
		r.hires(100_000)
		applied := r.apply(100_000)
		r.ReportMetric(applied.seconds, "s")
		r.ReportMetric(applied.cpu, "cpu-s")
		r.ReportMetric(applied.megabytes, "MB")
		r.ReportMetric(r.run("has finished", "status", "run").seconds, "status-s")
	})
}

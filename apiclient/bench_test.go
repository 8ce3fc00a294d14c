package apiclient

import (
	"bytes"
	"io"
	"net/http"
	"net/http/httptest"
	"testing"

	"github.com/rosterbox/rosterbox/internal/sandbox"
	"github.com/rosterbox/rosterbox/plan"
)

// replaying gives a client whose repeated requests are answered from memory, so
// that after one warm-up a benchmark measures the client alone.
func replaying(b *testing.B, team sandbox.Config) *Client {
	server, answers := sandbox.New(team), map[string][]byte{}
	return scripted(b, Config{}, func(req *http.Request) (*http.Response, error) {
		var arg []byte
		if req.Body != nil {
			arg = must(io.ReadAll(req.Body))(b)
		}
		key := req.URL.Path + string(arg)
		if answers[key] == nil {
			again, rec := httptest.NewRequest(req.Method, req.URL.Path, bytes.NewReader(arg)), httptest.NewRecorder()
			again.Header = http.Header{"Authorization": {"Bearer " + sandbox.DefaultToken}, "Content-Type": {"application/json"}}
			server.ServeHTTP(rec, again)
			answers[key] = rec.Body.Bytes()
		}
		return &http.Response{StatusCode: http.StatusOK, Body: io.NopCloser(bytes.NewReader(answers[key]))}, nil
	})
}

func BenchmarkRead100000Members(b *testing.B) {
	c := replaying(b, sandbox.Generated(100_000))
	read := func() {
		team := must(c.ReadTeam(b.Context(), func(*plan.Team) plan.Need { return plan.Need{Whole: true} }))(b)
		if len(team.Members) != 100_000 {
			b.Fatalf("read %d members", len(team.Members))
		}
	}
	read()
	b.ReportAllocs()
	for b.Loop() {
		read()
	}
}

func BenchmarkStream100000Events(b *testing.B) {
	team := sandbox.Generated(100)
	team.Events = 100_000
	c := replaying(b, team)
	stream := func() {
		n := 0
		for event, err := range c.Events(b.Context(), EventFilter{}) {
			must(event, err)(b)
			n++
		}
		if n != team.Events {
			b.Fatalf("read %d events", n)
		}
	}
	stream()
	b.ReportAllocs()
	for b.Loop() {
		stream()
	}
}

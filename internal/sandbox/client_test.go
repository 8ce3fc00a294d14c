package sandbox_test

import (
	"encoding/json"
	"fmt"
	"io"
	"net/http"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"

	"github.com/rosterbox/rosterbox/internal/sandbox"
)

// client talks to a sandbox over HTTP, knowing nothing but JSON.
type client struct {
	*sandbox.Server
	t     testing.TB
	end   *sandbox.Endpoint
	token string
}

func start(t testing.TB, cfg sandbox.Config, changes ...func(*sandbox.Config)) *client {
	for _, change := range changes {
		change(&cfg)
	}
	server := sandbox.New(cfg)
	end := server.Pipe()
	t.Cleanup(end.Close)
	end.Client.Timeout = time.Minute
	return &client{server, t, end, sandbox.DefaultToken}
}

func withJobs(cfg *sandbox.Config) { cfg.Jobs, cfg.JobTime = true, time.Second }

type answer struct {
	status int
	header http.Header
	body   string
	err    error
}

func (c *client) do(method, path, body string, header http.Header) answer {
	req, err := http.NewRequestWithContext(c.t.Context(), method, c.end.URL+path, strings.NewReader(body))
	if err != nil {
		c.t.Fatal(err)
	}
	req.Header = header
	resp, err := c.end.Client.Do(req)
	if err != nil {
		return answer{err: err}
	}
	defer resp.Body.Close()
	data, err := io.ReadAll(resp.Body)
	return answer{resp.StatusCode, resp.Header, string(data), err}
}

// post calls a path, or a route below /2/team/. In the body, ' stands for ".
func (c *client) post(route, body string, args ...any) answer {
	if !strings.HasPrefix(route, "/") {
		route = "/2/team/" + route
	}
	if len(args) > 0 {
		body = fmt.Sprintf(body, args...)
	}
	return c.do(http.MethodPost, route, strings.ReplaceAll(body, "'", `"`),
		http.Header{"Authorization": {"Bearer " + c.token}, "Content-Type": {"application/json"}})
}

func (c *client) ok(route, body string, args ...any) answer {
	c.t.Helper()
	a := c.post(route, body, args...)
	if a.status != http.StatusOK || a.err != nil {
		c.t.Fatalf("%s: %d %s %v", route, a.status, a.body, a.err)
	}
	return a
}

// all returns the values at a path such as "members/*/profile/email".
func (a answer) all(path string) []string {
	var root any
	dec := json.NewDecoder(strings.NewReader(a.body))
	dec.UseNumber()
	if dec.Decode(&root) != nil {
		return nil
	}
	nodes := []any{root}
	for key := range strings.SplitSeq(path, "/") {
		var next []any
		for _, node := range nodes {
			switch node := node.(type) {
			case []any:
				next = append(next, node...)
			case map[string]any:
				if value, ok := node[key]; ok {
					next = append(next, value)
				}
			}
		}
		nodes = next
	}
	var values []string
	for _, node := range nodes {
		values = append(values, fmt.Sprint(node))
	}
	return values
}

func (a answer) at(path string) string { return strings.Join(a.all(path), " ") }

// outcome is the status and any error tag of v2: "200", "409 last_admin".
func (a answer) outcome() string {
	if a.err != nil {
		return "broken"
	}
	return strings.TrimSpace(strconv.Itoa(a.status) + " " + a.at("error/.tag"))
}

func user(name string) string { return "{'.tag':'email','email':'" + name + "@example.com'}" }

func about(name string) string { return "{'user':" + user(name) + "}" }

func hires(names ...string) string {
	var list []string
	for _, name := range names {
		list = append(list, "{'member_email':'"+name+"@example.com'}")
	}
	return "{'new_members':[" + strings.Join(list, ",") + "]}"
}

func transfer(from, to, admin string) string {
	return fmt.Sprintf("{'user':%s,'transfer_dest_id':%s,'transfer_admin_id':%s}", user(from), user(to), user(admin))
}

func (c *client) member(name string) sandbox.Member {
	m, _ := c.Member(name + "@example.com")
	return m
}

func (c *client) groupID(name string) string {
	for _, g := range c.Groups() {
		if g.Name == name {
			return g.ID
		}
	}
	return "g:none"
}

func (c *client) group(name string) string {
	return "{'.tag':'group_id','group_id':'" + c.groupID(name) + "'}"
}

func same[T any](t testing.TB, want, got T) {
	t.Helper()
	if diff := cmp.Diff(want, got); diff != "" {
		t.Errorf("(-want +got):\n%s", diff)
	}
}

package main

import (
	"crypto/tls"
	"encoding/pem"
	"io"
	"net"
	"net/http"
	"net/http/httptest"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"sync/atomic"
	"testing"

	"github.com/rosterbox/rosterbox/internal/sandbox"
)

// tunnel is a proxy that wants a password, and joins every CONNECT to one address.
type tunnel struct {
	to     string
	opened atomic.Int64
}

func (p *tunnel) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	r.Header.Set("Authorization", r.Header.Get("Proxy-Authorization"))
	if _, password, _ := r.BasicAuth(); r.Method != http.MethodConnect || password != "made-up" {
		w.WriteHeader(http.StatusProxyAuthRequired)
		return
	}
	server, err := net.Dial("tcp", p.to)
	if err != nil {
		w.WriteHeader(http.StatusBadGateway)
		return
	}
	defer server.Close()
	client, _, err := http.NewResponseController(w).Hijack()
	if err != nil {
		return
	}
	defer client.Close()
	p.opened.Add(1)
	// Either side's end shows in the run's result.
	_, _ = io.WriteString(client, "HTTP/1.1 200 OK\r\n\r\n")
	go func() { _, _ = io.Copy(client, server) }()
	_, _ = io.Copy(server, client)
}

// This test is for Linux, where SSL_CERT_FILE says whom to trust.
func TestARunThroughAnHTTPSProxy(t *testing.T) {
	dir, certificate := t.TempDir(), sandbox.Certificate()
	team := sandbox.New(sandbox.Generated(5))
	team.Force("/2/team/members/add_v2", sandbox.DropAfter, 1)
	api := httptest.NewUnstartedServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if r.ProtoMajor != 2 {
			t.Errorf("%s came by %s", r.URL.Path, r.Proto)
		}
		team.ServeHTTP(w, r)
	}))
	api.EnableHTTP2, api.TLS = true, &tls.Config{Certificates: []tls.Certificate{certificate}}
	api.StartTLS()
	defer api.Close()
	proxy := &tunnel{to: api.Listener.Addr().String()}
	plain, secure := httptest.NewServer(proxy), httptest.NewUnstartedServer(proxy)
	defer plain.Close()
	secure.TLS = &tls.Config{Certificates: []tls.Certificate{certificate}}
	secure.StartTLS()
	defer secure.Close()

	for name, data := range map[string][]byte{
		"trusted.pem": pem.EncodeToMemory(&pem.Block{Type: "CERTIFICATE", Bytes: certificate.Leaf.Raw}),
		"hr.csv":      []byte("email,status\nhire@example.com,active\nuser1@example.com,removed\n"),
	} {
		if err := os.WriteFile(filepath.Join(dir, name), data, 0o600); err != nil {
			t.Fatal(err)
		}
	}
	// Go sends nothing for 127.0.0.1 through a proxy, so the team goes by another name for loopback.
	origin := strings.Replace(api.URL, "127.0.0.1", "sandbox.localhost", 1)
	for _, test := range []struct {
		proxy, password, says string
		code                  int
	}{
		{secure.URL, "made-up", "2 done", 0},
		{plain.URL, "made-up", "2 unchanged", 0},
		{plain.URL, "mistyped", "Proxy Authentication Required", 1},
	} {
		before := proxy.opened.Load()
		cmd := exec.Command("rosterbox", "apply", "hr.csv", "--yes")
		cmd.Dir, cmd.Env = dir, []string{
			"HTTPS_PROXY=" + strings.Replace(test.proxy, "//", "//me:"+test.password+"@", 1), "SSL_CERT_FILE=trusted.pem", "GORACE=atexit_sleep_ms=0",
			"ROSTERBOX_API_URL=" + origin, "ROSTERBOX_APP_KEY=demo", "ROSTERBOX_REFRESH_TOKEN=" + sandbox.DefaultRefreshToken,
		}
		output, _ := cmd.CombinedOutput() // the exit code tells
		if cmd.ProcessState.ExitCode() != test.code || !strings.Contains(string(output), test.says) || strings.Contains(string(output), test.password) {
			t.Errorf("got %v, want exit code %d, %q and no password in:\n%s", cmd.ProcessState, test.code, test.says, output)
		}
		if tunnels := proxy.opened.Load() - before; test.code == 0 && tunnels != 1 {
			t.Errorf("%d tunnels, want one for all calls", tunnels)
		}
	}
	if stats := team.Stats(); stats.Invitations["hire@example.com"] != 1 || stats.Removals["user1@example.com"] != 1 {
		t.Errorf("invited %v, removed %v", stats.Invitations, stats.Removals)
	}
}

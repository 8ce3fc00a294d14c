package apiclient

import (
	"context"
	"net"
	"net/http"
	"sync/atomic"
	"testing"
	"time"

	"github.com/rosterbox/rosterbox/internal/sandbox"
	"github.com/rosterbox/rosterbox/plan"
)

// oldRoute is a connection whose packets vanish once the network has changed.
type oldRoute struct {
	net.Conn
	network  *atomic.Int64
	openedOn int64
}

func (c oldRoute) Write(p []byte) (int, error) {
	if c.network.Load() != c.openedOn {
		return len(p), nil
	}
	return c.Conn.Write(p)
}

func TestASilentHTTP2ConnectionIsGivenUpWithin30Seconds(t *testing.T) {
	for name, call := range map[string]func(*testing.T, *Client){
		"a read goes on a new one": func(t *testing.T, c *Client) { must(c.ReadTeam(t.Context(), nil))(t) },
		"a write is in doubt": func(t *testing.T, c *Client) {
			wantError(t, second(c.Write(t.Context(), []plan.Write{add("a@example.com")})), InDoubt, tagNoAnswer)
			must(c.ReadTeam(t.Context(), nil))(t)
		},
	} {
		virtual(t, name, func(t *testing.T) {
			end := sandbox.New(smallTeam()).PipeHTTP2()
			defer end.Close()
			// The product's own transport, but for where it dials and whom it trusts.
			transport, pipe := Config{}.transport().(*http.Transport), end.Client.Transport.(*http.Transport)
			defer transport.CloseIdleConnections()
			var network, dials atomic.Int64
			transport.TLSClientConfig = pipe.TLSClientConfig
			transport.DialContext = func(ctx context.Context, kind, addr string) (net.Conn, error) {
				dials.Add(1)
				conn, err := pipe.DialContext(ctx, kind, addr)
				return oldRoute{conn, &network, network.Load()}, err
			}
			c := must(New(Config{URL: end.URL, Token: sandbox.DefaultToken, Transport: transport}))(t)
			must(c.ReadTeam(t.Context(), nil))(t)
			time.Sleep(time.Second)

			network.Add(1)
			start := time.Now()
			call(t, c)
			if took := time.Since(start); took > 30*time.Second || dials.Load() != 2 {
				t.Errorf("took %v and %d connections", took, dials.Load())
			}
		})
	}
}

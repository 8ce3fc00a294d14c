package sandbox

import (
	"context"
	"errors"
	"fmt"
	"net"
	"net/http"
	"net/netip"
	"sync"
	"time"
)

// Endpoint is a Server being served.
type Endpoint struct {
	URL    string       // the origin, without /2
	Client *http.Client // reaches the server; for a Pipe, nothing else does

	server  *http.Server
	cancel  context.CancelFunc
	stopped chan struct{}
}

// Listen serves on a loopback address such as "127.0.0.1:0". It refuses any
// other, since the sandbox hands out tokens to whoever asks.
func (s *Server) Listen(addr string) (*Endpoint, error) {
	host, port, err := net.SplitHostPort(addr)
	if err != nil {
		return nil, fmt.Errorf("%q is not a host and port such as 127.0.0.1:8080", addr)
	}
	if host == "localhost" {
		host = "127.0.0.1"
	}
	if ip, err := netip.ParseAddr(host); err != nil || !ip.IsLoopback() {
		return nil, fmt.Errorf("%q is not a loopback address. The sandbox serves this machine only: use 127.0.0.1:%s", addr, port)
	}
	l, err := net.Listen("tcp", net.JoinHostPort(host, port))
	if err != nil {
		return nil, err
	}
	return s.serve(l, "http://"+l.Addr().String(), &http.Transport{}), nil
}

// Pipe serves real HTTP in memory, to the Endpoint's Client alone. Called
// inside a testing/synctest bubble, it lets latency, 429s and hangs pass in
// virtual time. Its URL looks like loopback, but no socket is opened.
func (s *Server) Pipe() *Endpoint {
	l := newPipeListener()
	return s.serve(l, "http://127.0.0.1:1", &http.Transport{DialContext: l.dial})
}

func (s *Server) serve(l net.Listener, url string, transport *http.Transport) *Endpoint {
	ctx, cancel := context.WithCancel(context.Background())
	transport.MaxIdleConnsPerHost = 64
	e := &Endpoint{
		URL: url, Client: &http.Client{Transport: transport},
		cancel: cancel, stopped: make(chan struct{}),
		server: &http.Server{
			Handler:           s,
			BaseContext:       func(net.Listener) context.Context { return ctx },
			ReadHeaderTimeout: time.Minute,
		},
	}
	go func() {
		defer close(e.stopped)
		_ = e.server.Serve(l) // returns when Close is called
	}()
	return e
}

// Close stops serving and breaks off calls in flight. The team stays, and may
// be served again.
func (e *Endpoint) Close() {
	_ = e.server.Close() // only reports on closing the listener
	e.cancel()
	e.Client.CloseIdleConnections()
	<-e.stopped
}

type pipeListener struct {
	conns  chan net.Conn
	closed chan struct{}
	once   sync.Once
}

func newPipeListener() *pipeListener {
	return &pipeListener{conns: make(chan net.Conn), closed: make(chan struct{})}
}

func (l *pipeListener) dial(ctx context.Context, _, _ string) (net.Conn, error) {
	client, server := net.Pipe()
	select {
	case l.conns <- server:
		return client, nil
	case <-l.closed:
		return nil, &net.OpError{Op: "dial", Net: "pipe", Err: errors.New("connection refused")}
	case <-ctx.Done():
		return nil, ctx.Err()
	}
}

func (l *pipeListener) Accept() (net.Conn, error) {
	select {
	case conn := <-l.conns:
		return conn, nil
	case <-l.closed:
		return nil, net.ErrClosed
	}
}

func (l *pipeListener) Close() error {
	l.once.Do(func() { close(l.closed) })
	return nil
}

func (l *pipeListener) Addr() net.Addr { return &net.UnixAddr{Name: "sandbox", Net: "pipe"} }

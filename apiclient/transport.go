package apiclient

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"io"
	"net"
	"net/http"
	"net/http/httptrace"
	"strconv"
	"sync/atomic"
	"time"
)

const (
	callTimeout    = 60 * time.Second
	connectTimeout = 10 * time.Second
	// A connection that has been silent for probeAfter is probed, and given up
	// if it stays so for probeTimeout more, as after a change of network.
	probeAfter, probeTimeout = 10 * time.Second, 10 * time.Second
	// maxAnswer keeps a server that never stops from filling the memory.
	maxAnswer = 256 << 20
	// defaultRetryAfter stands in for a 429 that names no wait.
	defaultRetryAfter = time.Second
	minRetryAfter     = 100 * time.Millisecond
	maxRetryAfter     = 24 * time.Hour
)

func (cfg Config) transport() http.RoundTripper {
	if cfg.Transport != nil {
		return cfg.Transport
	}
	keepAlive := net.KeepAliveConfig{Enable: true, Idle: probeAfter, Interval: probeTimeout / 4, Count: 4}
	return &http.Transport{
		Proxy:               http.ProxyFromEnvironment,
		DialContext:         (&net.Dialer{Timeout: connectTimeout, KeepAliveConfig: keepAlive}).DialContext,
		TLSHandshakeTimeout: connectTimeout,
		ForceAttemptHTTP2:   true,
		// All calls share one HTTP/2 connection, which outlives a call's time-out.
		HTTP2:               &http.HTTP2Config{SendPingTimeout: probeAfter, PingTimeout: probeTimeout, WriteByteTimeout: probeAfter + probeTimeout},
		MaxIdleConnsPerHost: 256,
		// A write on a connection that the server has just closed is in doubt,
		// so give idle ones up first.
		IdleConnTimeout: 30 * time.Second,
	}
}

// httpClient follows no redirect, which would carry the token or repeat a write.
func httpClient(rt http.RoundTripper) *http.Client {
	return &http.Client{
		Transport:     rt,
		CheckRedirect: func(*http.Request, []*http.Request) error { return http.ErrUseLastResponse },
	}
}

// attempt is what passes between a call and the transport, in the request's
// context, as the SDK lies between them.
type attempt struct {
	// write says that once the request has left, cancelling would only lose its answer.
	write bool
	// body takes the answer. The SDK would grow a new buffer for each, which
	// is most of the garbage of a large listing.
	body *bytes.Buffer
}

type attemptKey struct{}

// unsentError is a request of which the server has seen no byte.
type unsentError struct{ error }

func (e unsentError) Unwrap() error { return e.error }

// throttledError is a 429 and its wait.
type throttledError struct {
	wait time.Duration
	// collided says that it is about writes at the same time, not about the rate.
	collided bool
}

func (throttledError) Error() string { return "too many requests" }

// pacedTransport lies beneath the SDK, which drops headers and sets no
// time-out. It holds each request until the pace allows it, and sends it once.
type pacedTransport struct {
	base http.RoundTripper
	pace *pace
}

func (t *pacedTransport) RoundTrip(req *http.Request) (*http.Response, error) {
	ctx := req.Context()
	attempt := ctx.Value(attemptKey{}).(attempt)
	ticket, err := t.pace.wait(ctx, attempt.write)
	if err != nil {
		return nil, unsentError{err}
	}
	if attempt.write {
		ctx = context.WithoutCancel(ctx)
	}
	ctx, cancel := context.WithTimeout(ctx, callTimeout)
	defer cancel()
	resp, err := t.send(ctx, req)
	if err != nil {
		t.pace.finish(ticket, 0, nil)
		return nil, err
	}
	defer resp.Body.Close()
	_, err = attempt.body.ReadFrom(io.LimitReader(resp.Body, maxAnswer))
	if resp.StatusCode == http.StatusTooManyRequests {
		body := attempt.body.Bytes()
		throttle := throttledError{retryAfter(resp.Header.Get("Retry-After"), body), bytes.Contains(body, []byte("too_many_write_operations"))}
		t.pace.finish(ticket, resp.StatusCode, &throttle)
		return nil, throttle
	}
	t.pace.finish(ticket, resp.StatusCode, nil)
	if err != nil {
		return nil, err
	}
	return &http.Response{StatusCode: resp.StatusCode, Body: http.NoBody}, nil
}

// send marks an error as unsent only on proof that no connection was made.
func (t *pacedTransport) send(ctx context.Context, req *http.Request) (*http.Response, error) {
	var sought, connected atomic.Bool
	req = req.WithContext(httptrace.WithClientTrace(ctx, &httptrace.ClientTrace{
		GetConn: func(string) { sought.Store(true) },
		GotConn: func(httptrace.GotConnInfo) { connected.Store(true) },
	}))
	// net/http cannot replay a body that it cannot get again.
	req.GetBody = nil
	resp, err := t.base.RoundTrip(req)
	if err == nil {
		return resp, nil
	}
	if op, ok := errors.AsType[*net.OpError](err); ok && op.Op == "dial" || sought.Load() && !connected.Load() {
		return nil, unsentError{err}
	}
	return nil, err
}

// retryAfter trusts the header first: a 429's body may be JSON, text or empty.
func retryAfter(header string, text []byte) time.Duration {
	var body struct {
		Error struct {
			RetryAfter float64 `json:"retry_after"`
		} `json:"error"`
	}
	seconds := defaultRetryAfter.Seconds()
	if n, err := strconv.ParseFloat(header, 64); err == nil && n >= 0 {
		seconds = n
	} else if at, err := http.ParseTime(header); err == nil {
		seconds = time.Until(at).Seconds()
	} else if json.Unmarshal(text, &body) == nil && body.Error.RetryAfter > 0 {
		seconds = body.Error.RetryAfter
	}
	return max(minRetryAfter, time.Duration(min(seconds, maxRetryAfter.Seconds())*float64(time.Second)))
}

package apiclient

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"net/http"
	"strings"
	"sync"
	"sync/atomic"
	"time"

	"github.com/dropbox/dropbox-sdk-go-unofficial/v6/dropbox"
)

const (
	// maxTries with these delays rides out an outage of about 30 s.
	maxTries   = 9
	firstDelay = 250 * time.Millisecond
	maxDelay   = 8 * time.Second
	// firstContact bounds the retries to a server that has never answered,
	// which is more likely a wrong URL than an outage.
	firstContact = time.Second
	// maxThrottle is how long one call waits out rate limits.
	maxThrottle = 10 * time.Minute
	// maxRenewals bounds the fresh tokens that one call may find expired.
	maxRenewals = 5
	// maxOddities is how often a read is repeated after a refusal whose tag is
	// new to us, and so may be a passing one.
	maxOddities = 3
	// A wait is worth a note once it is this long, and again after noteEvery.
	noteAfter = 5 * time.Second
	noteEvery = 20 * time.Second
)

// conn makes calls, and decides which failures to try again.
type conn struct {
	origin  string
	sdk     dropbox.Context
	tokens  *tokens
	pace    *pace
	buffers sync.Pool
	// reached is set once the server has taken a call.
	reached atomic.Bool

	progress func(what string, read int) func()
	notify   func(string)
	noteMu   sync.Mutex
	lastNote time.Time
}

func newConn(origin string, cfg Config) (*conn, error) {
	base := cfg.transport()
	tokens, err := newTokens(origin, cfg, base)
	if err != nil {
		return nil, err
	}
	pace := newPace(cfg.Rate)
	// The SDK's own retries stay off: they would resend a write after a 503.
	sdk := dropbox.NewContext(dropbox.Config{
		Client: httpClient(&pacedTransport{base: base, pace: pace}),
		URLGenerator: func(_, version, route string) string {
			return origin + "/" + version + "/" + route
		},
	})
	c := &conn{origin: origin, sdk: sdk, tokens: tokens, pace: pace, progress: cfg.Progress, notify: cfg.Notify}
	c.buffers.New = func() any { return new(bytes.Buffer) }
	return c, nil
}

// call is one logical request. Arg and reply are JSON values; nil means none.
type call struct {
	v1         bool
	route      string
	arg, reply any
	write      bool
	// tries overrides maxTries.
	tries int
}

// do makes the call, and repeats it for as long as that is safe and has hope.
func (c *conn) do(ctx context.Context, call call) error {
	if call.tries == 0 {
		call.tries = maxTries
	}
	var failures, renewals, oddities int
	for start := time.Now(); ; {
		err := c.try(ctx, call)
		if tag := tagOf(err, Refused); !call.write && tag != "" && !known(tag) && oddities < maxOddities {
			oddities++
			if err := sleep(ctx, backoff(oddities)); err != nil {
				return err
			}
			continue
		}
		f, ok := errors.AsType[*failure](err)
		if !ok {
			return err
		}
		var delay time.Duration
		switch {
		case call.write && f.mayHaveHappened():
			return f.final(InDoubt, call.route, "The change may or may not have been made.")
		case ctx.Err() != nil:
			return ctx.Err()
		case f.tag == tagExpired:
			if renewals++; renewals > maxRenewals {
				return f.final(Denied, call.route, "Run `rosterbox login` again.")
			}
		case f.tag == tagRateLimited:
			if time.Since(start)+f.wait > maxThrottle {
				return f.final(Unavailable, call.route, "Another app may be using up the team's calls. Try again later.")
			}
			delay = f.wait
			c.note(time.Since(start)+f.wait, f.cause+" Waiting.")
		case f.tag == tagUnreachable && !f.answered && !c.reached.Load() && time.Since(start) >= firstContact:
			return f.final(Unavailable, call.route, "Check the network, any proxy, and the API URL.")
		default:
			if failures++; failures >= call.tries {
				return f.final(Unavailable, call.route, "Check the network and status.dropbox.com, then try again.")
			}
			delay = backoff(failures)
			c.note(time.Since(start)+delay, f.cause+" Trying again.")
		}
		if err := sleep(ctx, delay); err != nil {
			return err
		}
	}
}

// try makes one attempt. Its error is a *failure if another could do better.
func (c *conn) try(ctx context.Context, call call) error {
	token, err := c.tokens.get(ctx)
	if err != nil {
		return err
	}
	version := "2"
	if call.v1 {
		version = "1"
	}
	body := c.buffers.Get().(*bytes.Buffer)
	defer c.buffers.Put(body)
	body.Reset()
	ctx = context.WithValue(ctx, attemptKey{}, attempt{write: call.write, body: body})
	_, _, err = c.sdk.ExecuteContext(ctx, dropbox.Request{
		Namespace: version, Route: call.route, Style: "rpc", Auth: "team", Arg: call.arg,
		ExtraHeaders: map[string]string{"Authorization": "Bearer " + token, "User-Agent": "rosterbox"},
	}, nil)
	if err == nil {
		err = c.decode(call, body.Bytes())
	} else {
		err = c.classify(call, err, body.Bytes())
	}
	f, failed := errors.AsType[*failure](err)
	if !failed || f.tag != tagUnreachable {
		c.reached.Store(true)
	}
	if failed && f.tag == tagExpired && !c.tokens.expire(token) {
		return f.final(Denied, call.route, "Such tokens last 4 hours: set a new one, or use `rosterbox login`, which renews itself.")
	}
	return err
}

// note tells the user why a call that has taken this long is not done yet.
func (c *conn) note(waited time.Duration, text string) {
	if c.notify == nil || waited < noteAfter {
		return
	}
	c.noteMu.Lock()
	defer c.noteMu.Unlock()
	if time.Since(c.lastNote) >= noteEvery {
		c.lastNote = time.Now()
		c.notify(text)
	}
}

// failure is an attempt that another attempt might fix.
type failure struct {
	tag, cause string
	// wait is a rate limit's Retry-After.
	wait time.Duration
	// answered says that the server is there, though the call could not be made.
	answered bool
}

func (f *failure) Error() string { return f.cause }

func (f *failure) mayHaveHappened() bool {
	return f.tag != tagUnreachable && f.tag != tagRateLimited && f.tag != tagExpired
}

func (f *failure) final(kind Kind, route, remedy string) *Error {
	return &Error{Kind: kind, Route: route, Tag: f.tag, Message: f.cause + " " + remedy}
}

// backoff is the delay after the nth failure, spread so that workers who
// failed together do not return together.
func backoff(n int) time.Duration {
	d := min(firstDelay<<(n-1), maxDelay)
	return d - d/10 + rand.N(d/5)
}

func sleep(ctx context.Context, d time.Duration) error {
	if d > 0 {
		timer := time.NewTimer(d)
		defer timer.Stop()
		select {
		case <-timer.C:
		case <-ctx.Done():
		}
	}
	return ctx.Err()
}

// statusText is an HTTP status as people know it: "503 Service Unavailable".
func statusText(code int) string {
	return strings.TrimSpace(fmt.Sprintf("%d %s", code, http.StatusText(code)))
}

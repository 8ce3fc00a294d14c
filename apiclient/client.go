package apiclient

import (
	"context"
	"errors"
	"fmt"
	"iter"
	"math"
	"net/http"
	"net/netip"
	"net/url"
	"strings"
	"sync/atomic"

	"github.com/rosterbox/rosterbox/plan"
)

// DefaultURL is the origin of Dropbox's API.
const DefaultURL = "https://api.dropboxapi.com"

// Config says where a [Client] connects, and as whom.
type Config struct {
	// URL is the API's origin; blank means [DefaultURL]. Plain http is
	// allowed only to loopback.
	URL string
	// Version is the API's version: 2 (or 0), or 1, which needs a URL.
	Version int
	// Token is an access token. If it is blank, Login is used. With neither,
	// every call is [Denied].
	Token string
	Login Login
	// Rate is a ceiling in calls a second; 0 means none. The pace adapts to
	// Dropbox's limit either way.
	Rate float64
	// Transport carries the requests, and must not resend any. Nil means
	// the network, through the proxy that the environment names.
	Transport http.RoundTripper
	// Notify, if set, gets a note for the user now and then during a long
	// wait. Calls to it do not overlap.
	Notify func(string)
	// Progress, if set, is called before each page of a listing but the first,
	// with what is listed, such as "members" or "events", and how many have been
	// read. What it returns is called when the page has come. Several listings
	// may be under way at once. For one type of event, it is called before the
	// first page too.
	Progress func(what string, read int) (arrived func())
}

// Client talks to one team. It is safe for concurrent use.
type Client struct {
	conn    *conn
	api     protocol
	version int
	// lookupSize is how many people the server takes in one lookup, as far
	// as is known.
	lookupSize atomic.Int64
}

// protocol is what differs between the versions of the API.
type protocol interface {
	// info gives a team without members. LicensesUsed is 0 if not told.
	info(context.Context) (*plan.Team, error)
	// signedIn gives nil if the server does not say.
	signedIn(context.Context) (*plan.Member, error)
	roles(context.Context) ([]plan.Role, error)
	members(context.Context) iter.Seq2[plan.Member, error]
	// find gives the members that the keys name, in any order.
	find(context.Context, []key) ([]plan.Member, error)
	groups(context.Context) ([]plan.Group, error)
	groupMembers(ctx context.Context, id string) iter.Seq2[GroupMember, error]
	// smallGroups gives the members of several groups in one call. It leaves
	// out a group whose members the answer does not hold.
	smallGroups(ctx context.Context, ids []string) (map[string][]GroupMember, error)

	addBatch() int
	write(context.Context, []plan.Write) (plan.Reply, error)
	poll(ctx context.Context, writes []plan.Write, job string) (plan.Reply, error)
	remind(ctx context.Context, memberID string) error

	eventCategories() []string
	// eventUser turns an address or a member ID into what events takes as User.
	eventUser(ctx context.Context, who key) (string, error)
	events(ctx context.Context, filter EventFilter, req pageRequest) (page[Event], error)
}

// New checks the configuration and returns a client. It makes no call.
func New(cfg Config) (*Client, error) {
	origin, err := cfg.origin()
	if err != nil {
		return nil, err
	}
	if cfg.Rate < 0 || math.IsNaN(cfg.Rate) {
		return nil, fmt.Errorf("The rate %v is not a number of calls a second. Give a positive one, or 0 for no limit.", cfg.Rate)
	}
	conn, err := newConn(origin, cfg)
	if err != nil {
		return nil, err
	}
	c := &Client{conn: conn, api: v2{conn}, version: 2}
	if cfg.Version == 1 {
		c.api, c.version = v1{conn}, 1
	}
	c.lookupSize.Store(maxBatch)
	return c, nil
}

// URL returns the origin that the client calls, in its normal form: lower
// case, without a default port or a path.
func (c *Client) URL() string { return c.conn.origin }

// origin checks URL and Version, and returns the URL's normal form. Its errors
// repeat no more than the host, as a mistyped URL may hold a secret.
func (cfg Config) origin() (string, error) {
	if cfg.Version < 0 || cfg.Version > 2 {
		return "", fmt.Errorf("There is no API version %d. Use 2, or 1 for a gateway that still supports it.", cfg.Version)
	}
	raw := strings.TrimSpace(cfg.URL)
	if raw == "" {
		raw = DefaultURL
	}
	u, err := url.Parse(raw)
	if err != nil || u.Hostname() == "" || u.Scheme != "https" && u.Scheme != "http" {
		return "", errors.New("The API URL is not an http or https address. Give an origin such as " + DefaultURL + ".")
	}
	defaultPort := map[string]string{"http": ":80", "https": ":443"}[u.Scheme]
	origin := u.Scheme + "://" + strings.TrimSuffix(strings.ToLower(u.Host), defaultPort)
	versionPath := "/2"
	if cfg.Version == 1 {
		versionPath = "/1"
	}
	switch path := strings.TrimRight(u.Path, "/"); {
	case u.User != nil || u.RawQuery != "" || u.Fragment != "" || path != "" && path != versionPath:
		return "", fmt.Errorf("The API URL must be the origin alone (https and the host), without a path, query or user name. Use %s.", origin)
	case u.Scheme == "http" && !loopback(u.Hostname()):
		return "", fmt.Errorf("The API URL %s would send the token unencrypted. Use https; plain http is only for localhost.", origin)
	case cfg.Version == 1 && origin == DefaultURL:
		return "", errors.New("Dropbox retired API v1 in 2017. Leave out --api-version, or name a gateway that still supports v1 with --api-url.")
	}
	return origin, nil
}

func loopback(host string) bool {
	ip, err := netip.ParseAddr(host)
	return err == nil && ip.IsLoopback() || strings.EqualFold(host, "localhost")
}

package apiclient

import (
	"context"
	"iter"
	"slices"

	"github.com/rosterbox/rosterbox/internal/accounts"
	"github.com/rosterbox/rosterbox/plan"
	"golang.org/x/sync/errgroup"
)

const (
	// maxBatch is how many people or groups go into a call whose limit
	// Dropbox does not publish.
	maxBatch = 100
	// readers bounds the calls in flight for one kind of read.
	readers = 8
)

// ReadTeam reads the team's name and licences, and then what need asks for. It
// calls need again after each round, until a round asks for nothing new. A nil
// need asks for nothing.
//
// People are looked up in batches, unless listing the whole team takes no more
// calls. A member whose status this package does not know has Dropbox's word
// for it as Status, and a group of an unknown sort counts as system-managed.
func (c *Client) ReadTeam(ctx context.Context, need func(*plan.Team) plan.Need) (*plan.Team, error) {
	team, err := c.api.info(ctx)
	if err != nil {
		return nil, err
	}
	team.APIVersion = c.version
	r := c.newReading(team)
	r.mayList = true
	if r.countLicenses = team.LicensesUsed == 0; r.countLicenses {
		team.LicensesUsed = team.Size
	}
	for more := need != nil; more; {
		if more, err = r.round(ctx, need(team)); err != nil {
			return nil, err
		}
	}
	return team, nil
}

// Lookup reads just what need asks for, as when checking whether a write
// happened. It lists the team only if need.Whole, and leaves the team's ID,
// name and licences blank. If need names people, Transfers may hold only theirs.
func (c *Client) Lookup(ctx context.Context, need plan.Need) (*plan.Team, error) {
	r := c.newReading(&plan.Team{APIVersion: c.version})
	if _, err := r.round(ctx, need); err != nil {
		return nil, err
	}
	return r.team, nil
}

// GroupMember is a member as a group lists them: without Role, Groups or Owns.
type GroupMember struct {
	plan.Member
	Owner bool
}

// GroupMembers streams the members of a group. An error is its last value.
func (c *Client) GroupMembers(ctx context.Context, groupID string) iter.Seq2[GroupMember, error] {
	return c.api.groupMembers(ctx, groupID)
}

// reading is a team being read, and what has been fetched of it.
type reading struct {
	*Client
	team                   *plan.Team
	mayList, countLicenses bool

	hasSignedIn, hasGroups, hasRoles bool
	// settled holds the keys that need no lookup, and found the members' IDs.
	settled map[key]bool
	found   map[string]bool
	// ownersRead holds group IDs, and owns those groups by member ID.
	ownersRead map[string]bool
	owns       map[string][]string
	// byAddress is made once an event lacks a member ID.
	byAddress accounts.ByAddress
}

func (c *Client) newReading(team *plan.Team) *reading {
	return &reading{
		Client: c, team: team,
		settled: map[key]bool{}, found: map[string]bool{},
		ownersRead: map[string]bool{}, owns: map[string][]string{},
	}
}

// round fetches what is new in need, and reports whether anything was. Each
// goroutine keeps to its own fields.
func (r *reading) round(ctx context.Context, need plan.Need) (fetched bool, err error) {
	g, groupCtx := errgroup.WithContext(ctx)
	start := func(wanted bool, fetch func() error) {
		if wanted {
			fetched = true
			g.Go(fetch)
		}
	}
	start(!r.team.Whole && (need.Whole || slices.ContainsFunc(need.People, r.unsettled)), func() error {
		return r.readPeople(groupCtx, need)
	})
	start(need.SignedIn && !r.hasSignedIn, func() (err error) {
		r.hasSignedIn = true
		r.team.SignedIn, err = r.api.signedIn(groupCtx)
		return err
	})
	start(need.Roles && !r.hasRoles, func() (err error) {
		r.hasRoles = true
		r.team.Roles, err = r.api.roles(groupCtx)
		return err
	})
	unread := func(id string) bool { return id != "" && !r.ownersRead[id] }
	start(need.Groups && !r.hasGroups || slices.ContainsFunc(need.Owners, unread), func() (err error) {
		if need.Groups && !r.hasGroups {
			r.hasGroups = true
			if r.team.Groups, err = r.api.groups(groupCtx); err != nil {
				return err
			}
		}
		return r.readOwners(groupCtx, need.Owners)
	})
	if err := g.Wait(); err != nil {
		return false, err
	}
	// This waits for the members, whose statuses tell a transfer's two sides apart.
	if need.Transfers && r.team.Transfers == nil {
		if r.team.Transfers, err = r.readTransfers(ctx, need.People); err != nil {
			return false, err
		}
	} else if !fetched {
		return false, nil
	}
	r.join()
	return true, nil
}

// join puts together what came from different routes.
func (r *reading) join() {
	signedIn := r.team.SignedIn
	for i := range r.team.Members {
		m := &r.team.Members[i]
		m.Owns = r.owns[m.ID]
		if signedIn != nil && m.ID == signedIn.ID {
			// The route that names the admin does not give their role.
			*signedIn = *m
		}
	}
}

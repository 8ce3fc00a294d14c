package apiclient

import (
	"context"
	"slices"
	"strings"
	"unicode/utf8"

	"golang.org/x/sync/errgroup"

	"github.com/rosterbox/rosterbox/plan"
)

// key names a member in one way.
type key struct {
	field plan.Field
	value string
}

// valid reports whether the spec allows the key. One that it does not would
// get a whole batch refused.
func (k key) valid() bool {
	switch k.field {
	case plan.FieldEmail:
		return plan.ValidEmail(k.value)
	case plan.FieldExternalID:
		return k.value != "" && utf8.RuneCountInString(k.value) <= 64
	}
	return k.value != ""
}

func keysOf(who plan.Who) [3]key {
	return [3]key{
		{plan.FieldMemberID, who.MemberID},
		{plan.FieldExternalID, who.ExternalID},
		{plan.FieldEmail, strings.ToLower(who.Email)},
	}
}

func memberKeys(m *plan.Member) [3]key {
	return keysOf(plan.Who{MemberID: m.ID, ExternalID: m.ExternalID, Email: m.Email})
}

func (r *reading) open(k key) bool { return !r.settled[k] && k.valid() }

func (r *reading) unsettled(who plan.Who) bool {
	keys := keysOf(who)
	return slices.ContainsFunc(keys[:], r.open)
}

// openKeys gives up to limit distinct keys that are still to be looked up: all
// of a person's, or only the first where firstOnly says so.
func (r *reading) openKeys(people []plan.Who, limit int, firstOnly func(key) bool) []key {
	var keys []key
	taken := map[key]bool{}
	for _, who := range people {
		for _, k := range keysOf(who) {
			if len(keys) == limit {
				return keys
			}
			if !r.open(k) {
				continue
			}
			if !taken[k] {
				taken[k] = true
				keys = append(keys, k)
			}
			if firstOnly(k) {
				break
			}
		}
	}
	return keys
}

// listingIsCheaper compares calls. A member ID is likely to settle its person's
// other keys; an unknown external ID, as a new hire's, settles nothing.
func (r *reading) listingIsCheaper(people []plan.Who) bool {
	pages := max(1, (r.team.Size+maxPage-1)/maxPage)
	tie := (pages-1)*int(r.lookupSize.Load()) + 1
	return len(r.openKeys(people, tie, func(k key) bool { return k.field == plan.FieldMemberID })) == tie
}

func (r *reading) readPeople(ctx context.Context, need plan.Need) error {
	for !need.Whole {
		keys := r.openKeys(need.People, maxBatch+1, func(key) bool { return false })
		if len(keys) == 0 {
			return nil
		}
		if r.mayList && r.listingIsCheaper(need.People) {
			break
		}
		if len(keys) > maxBatch {
			// One key each first: whoever is found may settle their others.
			keys = r.openKeys(need.People, -1, func(key) bool { return true })
		}
		err := r.lookUp(ctx, keys)
		if r.mayList && tagOf(err, Unavailable) == tagUnknownAnswer {
			break
		} else if err != nil {
			return err
		}
	}
	return r.list(ctx)
}

func (r *reading) list(ctx context.Context) error {
	// A little more room than Size, for the removed.
	members, err := collect(r.api.members(ctx), r.team.Size+r.team.Size/16)
	if err != nil {
		return err
	}
	// A listing may skip someone while the team changes under it.
	for i := range members {
		delete(r.found, members[i].ID)
	}
	for _, m := range r.team.Members {
		if r.found[m.ID] {
			members = append(members, m)
		}
	}
	r.team.Members, r.team.Whole, r.team.Size = members, true, 0
	licensed := 0
	for i := range members {
		if m := &members[i]; m.Status != plan.Removed {
			r.team.Size++
			if !m.Limited {
				licensed++
			}
		}
	}
	if r.countLicenses {
		r.team.LicensesUsed = licensed
	}
	return nil
}

// lookUp settles the keys, and adds the members in the keys' order.
func (r *reading) lookUp(ctx context.Context, keys []key) error {
	batches := slices.Collect(slices.Chunk(keys, int(r.lookupSize.Load())))
	answers := make([][]plan.Member, len(batches))
	g, ctx := errgroup.WithContext(ctx)
	g.SetLimit(readers)
	for i, batch := range batches {
		g.Go(func() (err error) {
			answers[i], err = r.find(ctx, batch)
			return err
		})
	}
	if err := g.Wait(); err != nil {
		return err
	}
	for _, k := range keys {
		r.settled[k] = true
	}
	for _, m := range slices.Concat(answers...) {
		if r.found[m.ID] {
			continue
		}
		r.found[m.ID] = true
		r.team.Members = append(r.team.Members, m)
		for _, k := range memberKeys(&m) {
			// A removed member's address and ID may have passed to someone else.
			if m.Status != plan.Removed || k.field == plan.FieldMemberID {
				r.settled[k] = true
			}
		}
	}
	return nil
}

// find looks keys up, in halves if the server refuses so many at once.
func (c *Client) find(ctx context.Context, keys []key) ([]plan.Member, error) {
	size := int(c.lookupSize.Load())
	tooMany := false
	if len(keys) <= size {
		members, err := c.api.find(ctx, keys)
		tag := tagOf(err, Refused)
		// A v1 server may refuse a whole batch for one stranger in it.
		if tooMany = tag == tagBadRequest; len(keys) == 1 || !tooMany && !noSuchMember(tag) {
			return members, err
		}
		size = (len(keys) + 1) / 2
	}
	var all []plan.Member
	for part := range slices.Chunk(keys, size) {
		members, err := c.find(ctx, part)
		if err != nil {
			return nil, err
		}
		all = append(all, members...)
		// A part went through, so the size was the trouble.
		if tooMany && int64(size) < c.lookupSize.Load() {
			c.lookupSize.Store(int64(size))
		}
	}
	return all, nil
}

func noSuchMember(tag string) bool { return tag == "user_not_found" || tag == "user_not_in_team" }

package apiclient

import (
	"context"
	"slices"
	"sync"

	"github.com/rosterbox/rosterbox/plan"
	"golang.org/x/sync/errgroup"
)

// readOwners learns who owns the groups. Small ones share a call, which has no
// pages; large ones, and those of unknown size, are listed one by one.
func (r *reading) readOwners(ctx context.Context, ids []string) error {
	var mu sync.Mutex
	record := func(id string, m GroupMember) {
		if m.Owner {
			mu.Lock()
			defer mu.Unlock()
			r.owns[m.ID] = append(r.owns[m.ID], id)
			slices.Sort(r.owns[m.ID])
		}
	}
	g, ctx := errgroup.WithContext(ctx)
	g.SetLimit(readers)
	for _, batch := range r.ownerBatches(ids) {
		g.Go(func() error { return eachGroupMember(ctx, r.api, batch, record) })
	}
	return g.Wait()
}

// ownerBatches packs the unread groups into calls of at most a page of members.
func (r *reading) ownerBatches(ids []string) [][]string {
	groups := make(map[string]plan.Group, len(r.team.Groups))
	for _, g := range r.team.Groups {
		groups[g.ID] = g
	}
	var batches [][]string
	var small []string
	members := 0
	for _, id := range ids {
		if id == "" || r.ownersRead[id] {
			continue
		}
		r.ownersRead[id] = true
		switch g, known := groups[id]; {
		case g.Management == plan.CompanyManaged: // has no owners
		case !known || g.Size > maxPage:
			batches = append(batches, []string{id})
		default:
			if len(small) == maxBatch || members+g.Size > maxPage {
				batches, small, members = append(batches, small), nil, 0
			}
			small, members = append(small, id), members+g.Size
		}
	}
	if len(small) > 0 {
		batches = append(batches, small)
	}
	return batches
}

// eachGroupMember visits the members of the groups. A deleted group has none.
func eachGroupMember(ctx context.Context, api protocol, ids []string, visit func(string, GroupMember)) error {
	var together map[string][]GroupMember
	if len(ids) > 1 {
		var err error
		together, err = api.smallGroups(ctx, ids)
		if tagOf(err, Refused) != "" {
			half := len(ids) / 2
			if err := eachGroupMember(ctx, api, ids[:half], visit); err != nil {
				return err
			}
			return eachGroupMember(ctx, api, ids[half:], visit)
		} else if err != nil {
			return err
		}
	}
	for _, id := range ids {
		members, ok := together[id]
		if !ok {
			var err error
			members, err = collect(api.groupMembers(ctx, id), 0)
			if err != nil && tagOf(err, Refused) != "group_not_found" {
				return err
			}
		}
		for _, m := range members {
			visit(id, m)
		}
	}
	return nil
}

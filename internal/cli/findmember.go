package cli

import (
	"cmp"
	"context"
	"errors"
	"slices"
	"strings"
	"time"

	"github.com/rosterbox/rosterbox/apiclient"
	"github.com/rosterbox/rosterbox/internal/accounts"
	"github.com/rosterbox/rosterbox/internal/view"
	"github.com/rosterbox/rosterbox/plan"
)

// keysFor allows for an external ID that looks like an address.
func keysFor(who string) []plan.Who { return []plan.Who{plan.ParseWho(who), {ExternalID: who}} }

// findMembers returns the accounts that fit best, the newest first. It prefers
// someone on the team to a removed holder of the same address or ID, and an
// address or member ID to the weaker keys.
func findMembers(team *plan.Team, who string) []*plan.Member {
	same := func(address string) bool { return strings.EqualFold(address, who) }
	var ranked [6][]*plan.Member
	for i := range team.Members {
		m := &team.Members[i]
		primary, external := m.ID == who || same(m.Email), who != "" && m.ExternalID == who
		removed := m.Status == plan.Removed
		rank := slices.Index([]bool{
			primary && !removed,
			external && !removed,
			!removed && slices.ContainsFunc(m.SecondaryEmails, same),
			(primary || external) && m.Recoverable,
			primary || external,
			!removed && slices.ContainsFunc(m.UnverifiedEmails, same),
		}, true)
		if rank >= 0 {
			ranked[rank] = append(ranked[rank], m)
		}
	}
	for _, found := range ranked {
		if len(found) > 0 {
			slices.SortFunc(found, func(a, b *plan.Member) int { return accounts.Compare(b, a) })
			return found
		}
	}
	return nil
}

// needsListing reports whether a lookup's answer may not be the best one. Only
// the whole listing is sure to have every removed account.
func needsListing(found []*plan.Member, who string) bool {
	return len(found) == 0 || found[0].Status == plan.Removed && !found[0].Recoverable && found[0].ID != who
}

// pickMember returns the account that who means, or nil. If several accounts
// fit, it takes the newest and names the others.
func (a *app) pickMember(ctx context.Context, client *apiclient.Client, team *plan.Team, who string) (*plan.Member, error) {
	found := findMembers(team, who)
	if len(found) == 0 && plan.ParseWho(who).ExternalID != "" && a.connection.version != 1 {
		if err := restoreExternalID(ctx, client, team, who); err != nil {
			return nil, err
		}
		found = findMembers(team, who)
	}
	if len(found) == 0 {
		return nil, nil
	}
	if len(found) > 1 {
		a.notef("Several accounts have had %s. This is the newest one. To see another, give its member ID:", view.Safe(who))
	}
	for _, m := range found[1:] {
		joined := ""
		if !m.JoinedOn.IsZero() {
			joined = ", joined " + m.JoinedOn.Format(time.DateOnly)
		}
		a.notef("  %s  %s%s", view.Safe(m.ID), view.Safe(cmp.Or(m.Name(), m.Email)), joined)
	}
	return found[0], nil
}

// restoreExternalID gives an ID back to the removed members who had it. Dropbox
// takes it off the profile when recovery ends, and keeps it in the log.
func restoreExternalID(ctx context.Context, client *apiclient.Client, team *plan.Team, id string) error {
	lost := map[string]*plan.Member{}
	for i := range team.Members {
		if m := &team.Members[i]; m.Status == plan.Removed && m.ExternalID == "" {
			lost[m.ID] = m
		}
	}
	if len(lost) == 0 {
		return nil
	}
	for e, err := range client.Events(ctx, apiclient.EventFilter{Type: apiclient.EventStatusChange}) {
		if failed, ok := errors.AsType[*apiclient.Error](err); ok && failed.Kind == apiclient.Denied {
			// `member` does not need the right to read the log.
			return nil
		} else if err != nil {
			return err
		}
		for _, p := range e.Participants {
			if m := lost[p.MemberID]; m != nil && p.ExternalID == id {
				m.ExternalID = id
			}
		}
	}
	return nil
}

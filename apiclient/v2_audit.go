package apiclient

import (
	"cmp"
	"context"
	"encoding/json"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/dropbox/dropbox-sdk-go-unofficial/v6/dropbox"
	"github.com/dropbox/dropbox-sdk-go-unofficial/v6/dropbox/team"
	"github.com/dropbox/dropbox-sdk-go-unofficial/v6/dropbox/team_common"
	"github.com/rosterbox/rosterbox/internal/accounts"
	"github.com/rosterbox/rosterbox/plan"
)

func (v2) eventCategories() []string {
	return strings.Fields(`admin_alerting apps comments dash data_governance devices domains encryption
		file_operations file_requests groups logins members paper passwords protect reports sharing
		showcase signatures sso team_folders team_policies team_profile tfa trusted_teams`)
}

// v2Account is a member with the account ID by which the log is filtered.
type v2Account struct {
	Profile struct {
		v2Profile
		AccountID string `json:"account_id"`
	} `json:"profile"`
}

func (v v2) eventUser(ctx context.Context, who key) (string, error) {
	if who.valid() {
		var reply struct {
			Items []v2Account `json:"members_info"`
		}
		if err := v.read(ctx, v2FindRoute, team.MembersGetInfoV2Arg{Members: []*team.UserSelectorArg{userArg(who)}}, &reply); err != nil {
			return "", err
		}
		if len(reply.Items) > 0 && reply.Items[0].Profile.AccountID != "" {
			return reply.Items[0].Profile.AccountID, nil
		}
	}
	// Auditors ask about leavers, whom perhaps only the listing has. Of several
	// who had one address, the newest counts.
	var newest *plan.Member
	var accountID string
	for a, err := range listing(v.conn, "members", func(a *v2Account) string { return a.Profile.ID }, func(req pageRequest) (page[v2Account], error) {
		var reply struct {
			pageEnd
			Members []v2Account `json:"members"`
		}
		err := v.readMemberPage(ctx, req, &reply)
		return pageOf(reply.pageEnd, reply.Members, func(a *v2Account) v2Account { return *a }), err
	}) {
		if err != nil {
			return "", err
		}
		p := a.Profile
		switch {
		case p.AccountID == "":
		case who == key{plan.FieldMemberID, p.ID}:
			return p.AccountID, nil
		case who == key{plan.FieldEmail, strings.ToLower(p.Email)}:
			if m := new(p.member()); newest == nil || accounts.Compare(newest, m) < 0 {
				newest, accountID = m, p.AccountID
			}
		}
	}
	if newest != nil {
		return accountID, nil
	}
	return "", &Error{Kind: Refused, Route: v2FindRoute, Tag: "user_not_found", Message: fmt.Sprintf(
		"The team has no account for %q. Check the address or member ID. For someone who left long ago, read the log without --user and search it.", who.value)}
}

func (v v2) events(ctx context.Context, f EventFilter, req pageRequest) (page[Event], error) {
	// The SDK's team_log package would add megabytes to the binary for this one type.
	arg := struct {
		Limit    int                    `json:"limit"`
		Account  string                 `json:"account_id,omitempty"`
		Time     *team_common.TimeRange `json:"time,omitempty"`
		Category dropbox.Tagged         `json:"category,omitzero"`
		Type     dropbox.Tagged         `json:"event_type,omitzero"`
	}{Limit: req.limit, Account: f.User, Category: tagged(f.Category), Type: tagged(f.Type)}
	if !f.Since.IsZero() || !f.Until.IsZero() {
		arg.Time = &team_common.TimeRange{}
	}
	if !f.Since.IsZero() {
		arg.Time.StartTime = new(dropbox.DBXTime(f.Since))
	}
	if !f.Until.IsZero() {
		// The wire has whole seconds, and rounding down would lose the last.
		arg.Time.EndTime = new(dropbox.DBXTime(f.Until.Add(time.Second - 1)))
	}
	var reply eventPage[v2Event]
	err := v.readPage(ctx, req, "team_log/get_events", "team_log/get_events/continue", arg, &reply)
	return reply.page((*v2Event).event), err
}

// v2Party is an actor, a context or a participant. A union's struct is inlined,
// unless it has subtypes: then it lies under its tag.
type v2Party struct {
	Tag        string   `json:".tag"`
	Email      string   `json:"email"`
	Name       string   `json:"display_name"`
	MemberID   string   `json:"team_member_id"`
	ExternalID string   `json:"member_external_id"`
	Reseller   string   `json:"reseller_name"`
	Admin      *v2Party `json:"admin"`
	User       *v2Party `json:"user"`
	App        *v2Party `json:"app"`
}

func (p *v2Party) inner() *v2Party { return cmp.Or(p.Admin, p.User, p.App, p) }

func (p *v2Party) name() string {
	p = p.inner()
	return cmp.Or(strings.ToLower(p.Email), p.Name, p.Reseller)
}

func (p *v2Party) participant() Participant {
	p = p.inner()
	who := Participant{Name: p.name(), MemberID: p.MemberID, ExternalID: p.ExternalID, Outsider: strings.HasSuffix(p.Tag, "non_team_member")}
	if p.Email != "" {
		who.DisplayName = p.Name
	}
	return who
}

type v2Asset struct {
	FileID string `json:"file_id"`
	Name   string `json:"display_name"`
	Path   struct {
		Contextual string `json:"contextual"`
		Relative   struct {
			Path string `json:"relative_path"`
		} `json:"namespace_relative"`
	} `json:"path"`
	DocID    string `json:"doc_id"`
	DocTitle string `json:"doc_title"`
}

func (a *v2Asset) asset() Asset {
	return Asset{ID: cmp.Or(a.FileID, a.DocID), Path: cmp.Or(a.Path.Contextual, a.Path.Relative.Path, a.Name, a.DocTitle)}
}

type v2Event struct {
	Time     string         `json:"timestamp"`
	Category dropbox.Tagged `json:"event_category"`
	Type     struct {
		Tag         string `json:".tag"`
		Description string `json:"description"`
	} `json:"event_type"`
	Actor        v2Party   `json:"actor"`
	Context      v2Party   `json:"context"`
	Participants []v2Party `json:"participants"`
	Assets       []v2Asset `json:"assets"`
	Origin       struct {
		Place struct {
			IP string `json:"ip_address"`
		} `json:"geo_location"`
	} `json:"origin"`
	Details json.RawMessage `json:"details"`
}

func (w *v2Event) event() Event {
	e := Event{
		Time: timeOf(w.Time), Category: w.Category.Tag, Type: w.Type.Tag, Description: w.Type.Description,
		Actor: cmp.Or(w.Actor.name(), w.Actor.Tag), IPAddress: w.Origin.Place.IP, Details: w.Details,
		ActorID: w.Actor.inner().MemberID,
	}
	if len(w.Assets) > 0 {
		e.Assets = convertAll(w.Assets, (*v2Asset).asset)
	}
	target := w.target(e.Actor)
	if e.Target, e.TargetID = target.Name, target.MemberID; target != (Participant{}) {
		e.Participants = []Participant{target}
	}
	for i := range w.Participants {
		switch p := &w.Participants[i]; p.Tag {
		case "group":
			e.Group = cmp.Or(e.Group, p.Name)
			e.Participants = append(e.Participants, Participant{Name: p.Name, Group: true})
		case "user":
			if who := p.participant(); !slices.ContainsFunc(e.Participants, who.samePerson) {
				e.Participants = append(e.Participants, who)
			}
		}
	}
	return e
}

func (p Participant) samePerson(other Participant) bool {
	if p.MemberID != "" && other.MemberID != "" {
		return p.MemberID == other.MemberID
	}
	return p.Name == other.Name && !other.Group
}

// target is whom the event is about: the context, unless that is only the team
// or the actor again, and someone else takes part. The actor may be among the
// participants too, in any place.
func (w *v2Event) target(actor string) Participant {
	target := w.Context.participant()
	if vague := target == (Participant{}) || target.Name == actor || w.Context.Tag == "organization_team"; !vague {
		return target
	}
	for i := range w.Participants {
		if p := &w.Participants[i]; p.Tag == "user" {
			if target = p.participant(); target.Name != actor {
				break
			}
		}
	}
	return target
}

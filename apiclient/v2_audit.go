package apiclient

import (
	"cmp"
	"context"
	"encoding/json"
	"fmt"
	"strings"
	"time"

	"github.com/dropbox/dropbox-sdk-go-unofficial/v6/dropbox"
	"github.com/dropbox/dropbox-sdk-go-unofficial/v6/dropbox/team"
	"github.com/dropbox/dropbox-sdk-go-unofficial/v6/dropbox/team_common"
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
	// Auditors ask about leavers, whom perhaps only the listing has.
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
		if p.AccountID != "" && (who == key{plan.FieldMemberID, p.ID} || who == key{plan.FieldEmail, strings.ToLower(p.Email)}) {
			return p.AccountID, nil
		}
	}
	return "", &Error{Kind: Refused, Route: v2FindRoute, Tag: "user_not_found", Message: fmt.Sprintf(
		"The team has no account for %q. Check the address or member ID; for someone who left long ago, read the log without --user and search it.", who.value)}
}

func (v v2) events(ctx context.Context, f EventFilter, req pageRequest) (page[loggedEvent], error) {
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
	var reply eventPage
	err := v.readPage(ctx, req, "team_log/get_events", "team_log/get_events/continue", arg, &reply)
	return decodeEvents(reply, (*v2Event).event), err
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
	return Participant{Name: p.name(), MemberID: p.inner().MemberID, ExternalID: p.inner().ExternalID}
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
	// The context is whom the event is about, unless it is only the team or
	// the actor again, and someone else takes part.
	target := w.Context.participant()
	vague := target == Participant{} || target.Name == e.Actor || w.Context.Tag == "organization_team"
	var others []Participant
	for i := range w.Participants {
		switch p := &w.Participants[i]; {
		case p.Tag == "group":
			e.Group = cmp.Or(e.Group, p.Name)
			others = append(others, Participant{Name: p.Name, Group: true})
		case p.Tag == "user" && vague:
			target, vague = p.participant(), false
		case p.Tag == "user" && p.name() != target.Name:
			others = append(others, p.participant())
		}
	}
	if e.Target, e.TargetID = target.Name, target.MemberID; target != (Participant{}) {
		e.Participants = []Participant{target}
	}
	e.Participants = append(e.Participants, others...)
	return e
}

package sandbox

import (
	"encoding/json"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"time"
)

type timestamp struct{ unix int64 }

func (t *timestamp) UnmarshalText(text []byte) error {
	parsed, err := parseTime(timestampLayout, text)
	t.unix = parsed.Unix()
	return err
}

type eventCategory string

func (c *eventCategory) UnmarshalJSON(data []byte) error {
	return decodeChoice(c, data, "admin_alerting", "apps", "comments", "dash", "data_governance", "devices", "domains",
		"encryption", "file_operations", "file_requests", "groups", "logins", "members", "paper", "passwords", "protect",
		"reports", "sharing", "showcase", "signatures", "sso", "team_folders", "team_policies", "team_profile", "tfa", "trusted_teams")
}

// eventTag takes any tag: the spec has hundreds, and most never occur here.
type eventTag string

func (t *eventTag) UnmarshalJSON(data []byte) error { return decodeChoice(t, data) }

type listEventsArg struct {
	limitArg
	AccountID *string `json:"account_id"`
	Time      struct {
		Start *timestamp `json:"start_time"`
		End   *timestamp `json:"end_time"`
	} `json:"time"`
	Category eventCategory `json:"category"`
	Type     eventTag      `json:"event_type"`
}

type eventPage[E any] struct {
	Events []E `json:"events"`
	pageEnd
}

func (t *team) eventFilter(a listEventsArg) (eventFilter, error) {
	f := allEvents()
	f.Category, f.Type = string(a.Category), string(a.Type)
	if a.Time.Start != nil {
		f.From = a.Time.Start.unix
	}
	if a.Time.End != nil {
		f.Until = a.Time.End.unix
	}
	switch {
	case f.From > f.Until:
		return f, refuse("invalid_time_range")
	case f.Category != "" && f.Type != "":
		return f, refuse("invalid_filters")
	case a.AccountID == nil:
		return f, nil
	case len(*a.AccountID) != 40:
		return f, fmt.Errorf("request body: account_id: '%s' must be 40 characters", *a.AccountID)
	}
	if no, err := strconv.Atoi(strings.TrimPrefix(*a.AccountID, "dbid:")); err == nil && no >= 0 && no < len(t.members) {
		f.Member = t.members[no].id
		return f, nil
	}
	return f, refuse("account_id_not_found")
}

func (s *Server) listEvents(c *call, a listEventsArg) (eventPage[teamEvent], error) {
	cur := firstPage("events", a.Limit)
	var err error
	if cur.Filter, err = s.team.eventFilter(a); err != nil {
		return eventPage[teamEvent]{}, err
	}
	return s.eventPage(c, cur), nil
}

func (s *Server) listMoreEvents(c *call, a cursorArg) (eventPage[teamEvent], error) {
	cur, ok := parseCursor("events", a.Cursor)
	switch {
	case !ok:
		return eventPage[teamEvent]{}, refuse("bad_cursor")
	case c.fault == InvalidCursor:
		return eventPage[teamEvent]{}, &refusal{Tag: "reset", Reset: stamp(time.Unix(max(cur.Newest, cur.Filter.From), 0))}
	}
	return s.eventPage(c, cur), nil
}

func (s *Server) eventPage(c *call, cur cursor) eventPage[teamEvent] {
	page, end := s.team.log.page(c, cur, func(e event) eventType { return e.kind.v2() })
	return eventPage[teamEvent]{each(page, s.team.v2Event), end}
}

type teamEvent struct {
	Timestamp    string        `json:"timestamp"`
	Category     tagged        `json:"event_category"`
	Actor        loggedActor   `json:"actor"`
	Origin       eventOrigin   `json:"origin"`
	Outsiders    bool          `json:"involve_non_team_member"`
	Context      loggedUser    `json:"context"`
	Participants []participant `json:"participants"`
	Assets       []asset       `json:"assets"`
	Type         describedType `json:"event_type"`
	Details      eventDetails  `json:"details"`
}

type loggedUser struct {
	Tag        string `json:".tag"`
	AccountID  string `json:"account_id,omitempty"`
	Name       string `json:"display_name,omitempty"`
	Email      string `json:"email,omitempty"`
	MemberID   string `json:"team_member_id,omitempty"`
	ExternalID string `json:"member_external_id,omitempty"`
}

type loggedActor struct {
	Tag   string     `json:".tag"`
	Admin loggedUser `json:"admin,omitzero"`
	User  loggedUser `json:"user,omitzero"`
	App   loggedUser `json:"app,omitzero"`
}

type participant struct {
	Tag       string     `json:".tag"`
	User      loggedUser `json:"user,omitzero"`
	GroupID   string     `json:"group_id,omitempty"`
	GroupName string     `json:"display_name,omitempty"`
}

type eventOrigin struct {
	Location struct {
		IP string `json:"ip_address"`
	} `json:"geo_location"`
	Method json.RawMessage `json:"access_method"`
}

type describedType struct {
	Tag         string `json:".tag"`
	Description string `json:"description"`
}

type eventDetails struct {
	Tag            string       `json:".tag"`
	Previous       any          `json:"previous_value,omitempty"` // a string, a tag or a name, by type of event
	New            any          `json:"new_value,omitempty"`
	Owner          *bool        `json:"is_group_owner,omitempty"`
	CompanyManaged *bool        `json:"is_company_managed,omitempty"`
	LoginMethod    tagged       `json:"login_method,omitzero"`
	Action         statusAction `json:"action,omitzero"`
	Access         tagged       `json:"shared_content_access_level,omitzero"`
	Invitees       []string     `json:"invitees,omitempty"`
	LinkAccess     tagged       `json:"shared_link_access_level,omitzero"`
}

type statusAction struct {
	Tag     string `json:".tag"`
	Removal tagged `json:"remove_action"`
}

type loggedName struct {
	Given   string `json:"given_name"`
	Surname string `json:"surname"`
}

func (t *team) logged(i *identity) loggedUser {
	user := loggedUser{"team_member", i.accountID(), i.displayName(), i.email, i.id, i.externalID}
	if t.cfg.OmitEventIDs {
		user.MemberID = ""
	}
	return user
}

// ipAddress is in a range that is reserved for examples.
func (e event) ipAddress() string {
	if e.filler {
		return "192.0.2." + strconv.Itoa(2+e.who.no%250)
	}
	return "192.0.2.1"
}

func (t *team) v2Event(e event) teamEvent {
	if t.cfg.OddEvents && e.from == Invited && e.to == Removed {
		e.to = notJoined
	}
	kind := e.kind.v2()
	out := teamEvent{
		Timestamp: stamp(time.Unix(e.at, 0)), Category: tagged{kind.category},
		Context: loggedUser{Tag: "team"}, Participants: []participant{}, Assets: []asset{},
		Type: describedType{kind.tag, kind.description}, Details: e.details(),
	}
	out.Origin.Location.IP = e.ipAddress()
	out.Origin.Method = json.RawMessage(`{".tag":"api","request_id":"dbarid:sandbox"}`)
	switch {
	case e.filler:
		out.Actor = loggedActor{Tag: "user", User: t.logged(e.actor)}
		out.Origin.Method = json.RawMessage(`{".tag":"end_user","end_user":{".tag":"web"}}`)
	case e.actor != nil:
		out.Actor = loggedActor{Tag: "admin", Admin: t.logged(e.actor)}
	default:
		out.Actor = loggedActor{Tag: "app", App: loggedUser{Tag: "team_linked_app", Name: "Sandbox app"}}
	}
	others := e.also
	switch {
	case t.cfg.AdminTakesPart && (e.kind == filesTransferred || e.kind == statusChanged):
		others = slices.DeleteFunc([]*identity{e.actor, e.other, e.who}, func(who *identity) bool { return who == nil })
	case e.kind == filesTransferred && t.cfg.OddEvents:
		others = []*identity{e.other, e.who}
	case e.kind == filesTransferred:
		out.Context, others = t.logged(e.who), []*identity{e.other}
	case len(others) > 0:
		others = append([]*identity{e.who}, others...)
	case e.who != nil:
		out.Context = t.logged(e.who)
	}
	if e.group != nil {
		out.Participants = append(out.Participants, participant{Tag: "group", GroupID: e.group.ID, GroupName: e.group.Name})
	}
	for _, who := range others {
		out.Participants = append(out.Participants, participant{Tag: "user", User: t.logged(who)})
	}
	if e.share != nil {
		e.share.describe(e.kind, &out)
	}
	return out
}

func (e event) details() eventDetails {
	d := eventDetails{Tag: e.kind.v2().tag + "_details"}
	switch e.kind {
	case statusChanged, roleChanged:
		if d.New = (tagged{e.to}); e.from != "" {
			d.Previous = tagged{e.from}
		}
		if e.keptAccount {
			d.Action = statusAction{"remove_action", tagged{"offboard"}}
		}
	case nameChanged:
		d.Previous, d.New = loggedName{e.other.given, e.other.surname}, loggedName{e.who.given, e.who.surname}
	case emailChanged:
		d.Previous, d.New = e.other.email, e.who.email
	case externalIDAdded:
		d.New = e.who.externalID
	case externalIDChanged:
		d.Previous, d.New = e.other.externalID, e.who.externalID
	case externalIDRemoved:
		d.Previous = e.other.externalID
	case groupCreated, groupDeleted:
		d.CompanyManaged = new(e.group.Management == CompanyManaged)
	case groupJoined, groupRoleChanged:
		d.Owner = new(e.owner)
	case signedIn:
		d.LoginMethod = tagged{"password"}
	}
	return d
}

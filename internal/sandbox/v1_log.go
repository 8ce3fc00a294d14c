package sandbox

import (
	"errors"
	"fmt"
	"slices"
	"time"
)

// v1UserIDBase turns a member's place in the team into v1's numeric user_id.
const v1UserIDBase = 10_000_000

type v1LogUser struct {
	ID     string       `json:"member_id"`
	UserID int          `json:"user_id"`
	Email  emailAddress `json:"email"`
}

type v1ListEventsArg struct {
	v1PageArg
	User     *v1LogUser `json:"user"`
	Category string     `json:"category"`
	Start    *int64     `json:"start_ts"` // milliseconds
	End      *int64     `json:"end_ts"`
}

type v1Event struct {
	Type        string            `json:"event_type"`
	MemberID    string            `json:"member_id"`
	Info        map[string]string `json:"info_dict"`
	IP          string            `json:"ip_address"`
	UserID      int               `json:"user_id"`
	Name        string            `json:"name"`
	Country     string            `json:"country"`
	Description string            `json:"event_type_description"`
	Category    string            `json:"event_category"`
	Time        string            `json:"time"`
	Email       string            `json:"email"`
}

// v1Type is blank for the changes that v1 has no event for.
func (e event) v1Type() eventType {
	const admin = "team_admin_actions"
	switch {
	case e.kind == statusChanged && e.to == Invited:
		return eventType{"members", "member_invite", "Invited a member"}
	case e.kind == statusChanged && e.to == Removed:
		return eventType{"members", "member_leave", "Removed a member"}
	case e.kind == statusChanged && e.from == Invited:
		return eventType{"members", "member_join", "Accepted an invitation"}
	case e.kind == roleChanged && e.to == "member_only":
		return eventType{admin, "remove_admin", "Took admin rights away"}
	case e.kind == roleChanged:
		return eventType{admin, "make_admin", "Granted admin rights"}
	case e.kind == emailChanged:
		return eventType{admin, "change_team_member_email", e.kind.v2().description}
	case e.kind == filesTransferred:
		return eventType{admin, "transfer_account_contents", e.kind.v2().description}
	case e.kind == linkCreated:
		return eventType{"sharing", "shmodel_create", e.kind.v2().description}
	case e.filler && e.share == nil:
		return e.kind.v2()
	}
	return eventType{}
}

// v1 names the member whom the event is about. The reference does not say
// where an acting admin goes.
func (e event) v1() v1Event {
	kind := e.v1Type()
	out := v1Event{
		Type: kind.tag, Description: kind.description, Category: kind.category,
		MemberID: e.who.id, UserID: v1UserIDBase + e.who.no, Name: e.who.displayName(), Email: e.who.email,
		IP: e.ipAddress(), Country: "US", Time: time.Unix(e.at, 0).UTC().Format("2006-01-02T15:04:05-07:00"),
	}
	switch e.kind {
	case emailChanged:
		out.Info = map[string]string{"previous_value": e.other.email, "new_value": e.who.email}
	case filesTransferred:
		out.Info = map[string]string{"recipient": e.other.email}
	}
	return out
}

func (t *team) v1EventFilter(a v1ListEventsArg) (eventFilter, error) {
	f := allEvents()
	f.Category = a.Category
	if a.Start != nil {
		f.From = *a.Start / 1000
	}
	if a.End != nil {
		f.Until = (*a.End + 999) / 1000
	}
	switch {
	case !slices.Contains([]string{"", "logins", "passwords", "apps", "members", "devices", "team_admin_actions", "sharing"}, a.Category):
		return f, fmt.Errorf("unknown category '%s'", a.Category)
	case f.From > t.now.Unix():
		return f, errors.New("start_ts is in the future")
	case a.Start != nil && a.End != nil && *a.Start > *a.End:
		return f, errors.New("start_ts is after end_ts")
	case a.User == nil:
		return f, nil
	}
	var err error
	f.Member, err = t.v1LoggedMember(*a.User)
	return f, err
}

func (t *team) v1LoggedMember(user v1LogUser) (id string, err error) {
	var numbered userSelector
	if no := user.UserID - v1UserIDBase; no >= 0 && no < len(t.members) {
		numbered = byID(t.members[no].id)
	} else if user.UserID != 0 {
		return "", refuse("user_not_found")
	}
	who, err := onlyOne(byID(user.ID), numbered, userSelector{"email", string(user.Email)})
	if err != nil {
		return "", err
	}
	if m := t.find(who); m != nil {
		return m.id, nil
	}
	return "", refuse("user_not_found")
}

func (s *Server) v1ListEvents(c *call, a v1ListEventsArg) (eventPage[v1Event], error) {
	filter, err := s.team.v1EventFilter(a)
	if err != nil {
		return eventPage[v1Event]{}, err
	}
	cur, err := a.position(c, "v1 events")
	switch {
	case err != nil:
		return eventPage[v1Event]{}, err
	case a.Cursor != "" && cur.Filter != filter:
		return eventPage[v1Event]{}, errors.New("with a cursor, every parameter but limit must keep its first value")
	}
	cur.Filter = filter
	page, end := s.team.log.page(c, cur, event.v1Type)
	return eventPage[v1Event]{each(page, event.v1), end}, nil
}

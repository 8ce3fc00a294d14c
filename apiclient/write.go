package apiclient

import (
	"context"
	"errors"
	"fmt"
	"strings"

	"github.com/rosterbox/rosterbox/plan"
)

// BatchSize is how many writes of that kind one call to [Client.Write] takes.
func (c *Client) BatchSize(kind plan.StepKind) int {
	switch kind {
	case plan.StepAdd:
		return c.api.addBatch()
	case plan.StepJoin, plan.StepLeave:
		return maxBatch
	}
	return 1
}

// Write makes one call for writes of one kind and one group. The reply has a
// job to poll, or a result for each write. Only an add's results can differ.
//
// Write waits out rate limits, an expired token and a connection that will not
// open, but never sends again what may have happened: that is an [InDoubt]
// error. Cancelling ctx ends the waiting, while a request that has left is seen
// through, for up to a minute. So the context's error means that nothing happened.
func (c *Client) Write(ctx context.Context, writes []plan.Write) (plan.Reply, error) {
	if err := c.checkWrites(writes); err != nil {
		return plan.Reply{}, err
	}
	return c.api.write(ctx, writes)
}

// Poll asks once how the job that the writes started is going. While it goes
// on, the reply's Job stays set. A job that failed, or that Dropbox no longer
// knows, is an [InDoubt] error: some of its work may have been done.
func (c *Client) Poll(ctx context.Context, writes []plan.Write, job string) (plan.Reply, error) {
	if len(writes) == 0 || writes[0].Step == nil {
		return plan.Reply{}, errors.New("apiclient: Poll needs the writes that started the job")
	}
	reply, err := c.api.poll(ctx, writes, job)
	if e, ok := errors.AsType[*Error](err); ok && e.Kind == Refused {
		// It is the question that was refused, not the work.
		e.Kind = InDoubt
	}
	return reply, err
}

// Remind has Dropbox mail a member's invitation again; it does nothing for one
// who has joined. Like [Client.Write] it never sends twice, and no read can
// settle an [InDoubt] error.
func (c *Client) Remind(ctx context.Context, memberID string) error {
	return c.api.remind(ctx, memberID)
}

// checkWrites catches a caller's mistakes, which the wire would turn into a
// change to the wrong group or a write reported done and never sent.
func (c *Client) checkWrites(writes []plan.Write) error {
	if len(writes) == 0 {
		return errors.New("apiclient: no writes")
	}
	for _, w := range writes {
		if w.Step == nil || w.Kind != writes[0].Kind || w.GroupID != writes[0].GroupID {
			return errors.New("apiclient: the writes of one call must be steps of one kind and one group")
		}
		if lack := lacks(w); lack != "" {
			return fmt.Errorf("apiclient: step %d (%s) lacks %s", w.ID, w.Kind, lack)
		}
	}
	if most := c.BatchSize(writes[0].Kind); len(writes) > most {
		return fmt.Errorf("apiclient: %d writes of kind %s, where one call takes %d", len(writes), writes[0].Kind, most)
	}
	return nil
}

func lacks(w plan.Write) string {
	var member, group bool
	switch w.Kind {
	case plan.StepAdd:
		if w.Profile == nil {
			return "a profile"
		}
	case plan.StepCreateGroup:
		if w.Group == nil {
			return "a group"
		}
	case plan.StepTransfer:
		if member = true; w.Transfer == nil {
			return "a recipient"
		}
	case plan.StepDeleteGroup:
		group = true
	case plan.StepJoin, plan.StepLeave, plan.StepOwnership:
		member, group = true, true
	default:
		member = true
	}
	switch {
	case member && w.MemberID == "":
		return "a member ID"
	case group && w.GroupID == "":
		return "a group ID"
	}
	return ""
}

// allDone is the reply to a call that succeeds or fails as a whole.
func allDone(writes []plan.Write, err error) (plan.Reply, error) {
	if err != nil {
		return plan.Reply{}, err
	}
	results := make([]plan.Result, len(writes))
	for i := range results {
		results[i].Outcome = plan.Done
	}
	return plan.Reply{Results: results}, nil
}

// created is the reply to a call that makes one member or group.
func created(id string, err error) (plan.Reply, error) {
	if err != nil {
		return plan.Reply{}, err
	}
	return plan.Reply{Results: []plan.Result{{Outcome: plan.Done, NewID: id}}}, nil
}

func failed(tag, detail string) plan.Result {
	return plan.Result{Outcome: plan.Failed, Code: plan.Code(tag), Detail: detail}
}

// roleNotSet is the reply when Dropbox says yes, and shows another role.
func roleNotSet(has plan.Role) plan.Reply {
	detail := fmt.Sprintf("Dropbox accepted the change, but the role is still %q. Set it in the admin console.", has.String())
	return plan.Reply{Results: []plan.Result{failed("role_not_set", detail)}}
}

func unsupported(what string) *Error {
	return &Error{Kind: Refused, Tag: tagUnsupported, Message: "This version of Dropbox's API cannot " + what + ". Use the admin console, or leave out --api-version."}
}

// newProfile is the part of an update that both versions share. The pointers
// tell a field to be cleared from one to be left, which the SDK's type cannot.
type newProfile struct {
	Email      *string `json:"new_email,omitempty"`
	ExternalID *string `json:"new_external_id,omitempty"`
	GivenName  *string `json:"new_given_name,omitempty"`
	Surname    *string `json:"new_surname,omitempty"`
}

func newProfileOf(changes []plan.Change) (p newProfile) {
	for _, c := range changes {
		switch c.Field {
		case plan.FieldEmail:
			p.Email = new(strings.ToLower(c.To))
		case plan.FieldExternalID:
			p.ExternalID = &c.To
		case plan.FieldGivenName:
			p.GivenName = &c.To
		case plan.FieldSurname:
			p.Surname = &c.To
		}
	}
	return p
}

// updated is the reply to an update, given the profile in Dropbox's answer. The
// spec does not say that an empty value clears a field, so that is checked.
func (p newProfile) updated(now plan.Profile) plan.Reply {
	kept := func(sent *string, has string) bool { return sent != nil && *sent == "" && has != "" }
	result := plan.Result{Outcome: plan.Done}
	if kept(p.ExternalID, now.ExternalID) || kept(p.GivenName, now.GivenName) || kept(p.Surname, now.Surname) {
		result = failed("not_cleared", "Dropbox accepted the change, but kept a value that should now be empty. Change it in the admin console.")
	}
	return plan.Reply{Results: []plan.Result{result}}
}

func accessType(owner bool) string {
	if owner {
		return "owner"
	}
	return "member"
}

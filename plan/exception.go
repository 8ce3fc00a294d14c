package plan

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"
)

// ExceptionRule is what an exception says of a person.
type ExceptionRule string

// The rules. docs/exceptions.md has each one's effect.
const (
	LeaveAlone  ExceptionRule = "leave-alone"
	KeepProfile ExceptionRule = "keep-profile"
	SameAs      ExceptionRule = "same-as"
	NotSameAs   ExceptionRule = "not-same-as"
	TransferTo  ExceptionRule = "transfer-to"
)

// Exception is the admin's answer to an alarm. It outranks the roster, and lifts no guard.
type Exception struct {
	// Who is an external ID or an address, as in the roster or on the team. For
	// LeaveAlone and KeepProfile it may be `@DOMAIN` or `group:NAME`.
	Who  string        `json:"who"`
	Rule ExceptionRule `json:"rule"`
	// Account is a member's address or member ID, for the other three rules.
	Account string `json:"account,omitempty"`
	// Until is the last day on which the exception holds; blank for good.
	Until  Date   `json:"until,omitempty"`
	Reason string `json:"reason,omitempty"`
	// Place says where the exception is written, for messages: `rosterbox.toml line 12`.
	Place string `json:"-"`
	// Later says that the exception was added after the plan that holds it was made.
	// [Plan.Recheck] and [Plan.Resume] then stop the changes that go against it.
	Later bool `json:"-"`
}

// Answer is an exception that would settle an alarm.
type Answer struct {
	// If says when this is the true answer: "If it is the same person".
	If string `json:"if"`
	// Exception may have a Reason and an Until that only stand for the admin's own.
	Exception Exception `json:"exception"`
}

// Validate says what is wrong with the exception in itself, and how to fix it.
func (e Exception) Validate() error {
	forMany := e.Rule == LeaveAlone || e.Rule == KeepProfile
	rules := []string{string(LeaveAlone), string(KeepProfile), string(SameAs), string(NotSameAs), string(TransferTo)}
	_, badDate := time.Parse(time.DateOnly, string(e.Until))
	switch {
	case tidy(e.Who) == "":
		return errors.New("the exception does not say who it is for. Give an employee ID or an address as who")
	case e.Rule == "":
		return fmt.Errorf("the exception has no rule. Give one of these: %s", strings.Join(rules, ", "))
	case !slices.Contains(rules, string(e.Rule)):
		return fmt.Errorf("there is no rule %q.%s The rules are: %s", e.Rule, suggestion(string(e.Rule), rules), strings.Join(rules, ", "))
	case namesMany(e.Who) && !forMany:
		return fmt.Errorf("%s is for one person, but %q names many. Give an employee ID or an address", e.Rule, e.Who)
	case namesMany(e.Who) && !isDomainRule(e.Who) && !isGroupRule(e.Who):
		return fmt.Errorf("%q is neither a domain nor a group. Write @example.com or group:NAME", e.Who)
	case forMany && e.Account != "":
		return fmt.Errorf("%s takes no account. Leave %q out", e.Rule, e.Account)
	case !forMany && e.Account == "":
		return fmt.Errorf("%s needs an account. Give a member's address or member ID", e.Rule)
	case !forMany && !ValidEmail(e.Account) && ParseWho(e.Account).MemberID == "":
		return fmt.Errorf("the account %q is neither an address nor a member ID. Give one of the two", e.Account)
	case e.Rule == LeaveAlone && tidy(e.Reason) == "":
		return errors.New("leave-alone needs a reason, so that others can see why this person is left alone. Give one")
	case e.Until != "" && badDate != nil:
		return fmt.Errorf("%q is not a date. Write the last day as YYYY-MM-DD", e.Until)
	}
	return nil
}

// InForce reports whether the exception holds on a day.
func (e Exception) InForce(day Date) bool { return e.Until == "" || day <= e.Until }

// noticeDays is how long before its last day an exception is named.
const noticeDays = 14

// Ending says in a sentence that the exception has ended by a day, or ends within
// 14 days of it. Otherwise it is blank.
func (e Exception) Ending(day Date) string {
	switch {
	case !e.InForce(day):
		return fmt.Sprintf("%s ended on %s. Delete it, or give it a later date.", e.label(), e.Until)
	case e.Until != "" && e.Until <= day.plus(noticeDays):
		return fmt.Sprintf("%s ends on %s. If it is needed for longer, give it a later date.", e.label(), e.Until)
	}
	return ""
}

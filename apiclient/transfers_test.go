package apiclient

import (
	"fmt"
	"strings"
	"testing"
	"time"

	"github.com/rosterbox/rosterbox/internal/sandbox"
	"github.com/rosterbox/rosterbox/plan"
)

func transfer(from, recipient string) plan.Write {
	return to(from, plan.Step{Kind: plan.StepTransfer, Transfer: &plan.Transfer{ToID: "dbmid:" + recipient, AdminID: "dbmid:ada"}})
}

func TestAFormerMembersFilesMoveOnce(t *testing.T) {
	team := smallTeam()
	team.Jobs = true
	virtual(t, "v2", func(t *testing.T) {
		r := newRig(t, team, Config{})
		wantError(t, second(r.try(transfer("cy", "bo"))), Refused, "user_not_removed")
		r.done(transfer("flo", "bo"))
		same(t, "recipient", "bo@example.com", r.server.Stats().Recipients["flo@example.com"])
		same(t, "recoverable", false, r.member("flo@example.com").Recoverable)
		wantError(t, second(r.try(transfer("flo", "cy"))), Refused, "user_data_already_transferred", "only once")
	})
	virtual(t, "v1", func(t *testing.T) {
		r := newRig(t, team, Config{Version: 1})
		wantError(t, second(r.try(transfer("flo", "bo"))), Refused, tagUnsupported)
		same(t, "writes", 0, r.server.Stats().Writes)
	})
}

func TestTheRecipientIsNeverTakenForTheSource(t *testing.T) {
	needs := map[string]plan.Need{"listed": {Whole: true}, "nobody": {}, "by ID": {People: []plan.Who{{MemberID: "dbmid:flo"}, {MemberID: "dbmid:bo"}, {MemberID: "dbmid:cy"}}}}
	for _, shape := range []string{"usual", "odd", "with the admin", "with the admin, without IDs"} {
		for name, need := range needs {
			virtual(t, fmt.Sprint(name, " ", shape), func(t *testing.T) {
				team := smallTeam()
				team.OddEvents, need.Transfers = shape == "odd", true
				team.AdminTakesPart, team.OmitEventIDs = strings.Contains(shape, "admin"), strings.Contains(shape, "IDs")
				r := newRig(t, team, Config{})
				read := func() map[string]string { return must(r.Lookup(t.Context(), need))(t).Transfers }
				same(t, "before any", map[string]string{}, read())

				r.done(transfer("flo", "bo"))
				r.done(removeCy("bo", "ada"))
				want := map[string]string{"dbmid:flo": "bo@example.com", "dbmid:cy": "bo@example.com"}
				same(t, "after two", want, read())
				same(t, "reads of the log", 2, r.calls("team_log/get_events"))

				r.server.Advance(time.Hour)
				r.done(to("bo", plan.Step{Kind: plan.StepRemove}))
				r.server.Advance(2 * sandbox.RecoveryWindow)
				same(t, "once the recipient has left too", want, read())

				r.done(transfer("bo", "ada"))
				want["dbmid:bo"] = "ada@example.com"
				same(t, "at the end of a chain", want, r.read(need).Transfers)
			})
		}
	}
}

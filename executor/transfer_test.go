package executor_test

import (
	"context"
	"testing"
	"time"

	"github.com/rosterbox/rosterbox/apiclient"
	"github.com/rosterbox/rosterbox/executor"
	"github.com/rosterbox/rosterbox/internal/sandbox"
	"github.com/rosterbox/rosterbox/plan"
)

// laggingLog is a Dropbox whose log has yet to show any transfer.
type laggingLog struct{ *apiclient.Client }

func (l laggingLog) Lookup(ctx context.Context, need plan.Need) (*plan.Team, error) {
	need.Transfers = false
	return l.Client.Lookup(ctx, need)
}

func TestAFormerMembersTransferInDoubt(t *testing.T) {
	for name, test := range map[string]struct {
		fault   sandbox.Fault
		jobTime time.Duration
		lags    bool
		want    string
	}{
		"the log shows it":             {sandbox.DropAfter, time.Second, false, "done"},
		"it never left":                {sandbox.Error503Before, time.Second, false, "done"},
		"its job gives only errors":    {sandbox.JobErrorAfter, time.Second, false, "done"},
		"its lost job is under way":    {sandbox.DropAfter, time.Minute, false, "done"},
		"the log lags":                 {sandbox.DropAfter, time.Second, true, "partial transfer_unconfirmed"},
		"a slow job, and the log lags": {sandbox.DropAfter, time.Minute, true, "partial transfer_unconfirmed"},
	} {
		t.Run(name, func(t *testing.T) {
			config := sandbox.Generated(5)
			config.Jobs, config.JobTime, config.Members[1].Status = true, test.jobTime, sandbox.Removed
			inBubble(t, config, func(t *testing.T, r *rig) {
				j := r.create(r.plan(plan.Options{TransferFormer: true}, plan.Row{Email: user(1), Status: plan.Removed, TransferTo: user(2)}))
				defer j.Close()
				var dropbox executor.Dropbox = r.client
				if test.lags {
					dropbox = laggingLog{r.client}
				}
				r.server.Force("/2/team/members/move_former_member_files", test.fault, 1)
				r.check(executor.Run(t.Context(), dropbox, j, executor.Options{}))
				expect(t, "outcome", []string{test.want}, outcomes(r.lines()))
				expect(t, "transfers", 1, r.server.Stats().Transfers[user(1)])
			})
		})
	}
}

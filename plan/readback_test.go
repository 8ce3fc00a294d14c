package plan

import (
	"strings"
	"testing"
)

func TestARemovedProfileShowsWhetherTheAccountWasKept(t *testing.T) {
	kept, closed := &Member{Status: Removed, Disconnected: true}, &Member{Status: Removed}
	keep, transfer := Step{Kind: StepRemove, KeepAccount: true}, Step{Kind: StepRemove, Transfer: &Transfer{ToEmail: "ana@example.com"}}
	for name, tt := range map[string]struct {
		step   Step
		now    *Member
		want   Result
		detail string
	}{
		"kept, as asked":         {keep, kept, Result{Outcome: Done}, ""},
		"not listed":             {keep, nil, Result{Outcome: Done}, "the kept account is unconfirmed"},
		"closed by someone else": {keep, closed, Result{Outcome: Done, Code: CodeAlreadyDone}, "did not keep the account"},
		"kept, with a transfer":  {transfer, kept, Result{Outcome: Partial, Code: CodeAlreadyDone}, "no files to transfer"},
	} {
		e := Entry{Steps: []Step{tt.step}}
		got := e.Judge(&e.Steps[0], tt.now, &Team{}, "", true)
		if got.Outcome != tt.want.Outcome || got.Code != tt.want.Code || !strings.Contains(got.Detail, tt.detail) || (tt.detail == "") != (got.Detail == "") {
			t.Errorf("%s: got %+v", name, got)
		}
	}
}

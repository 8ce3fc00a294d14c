package cli

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/spf13/pflag"

	"github.com/rosterbox/rosterbox/apiclient"
	"github.com/rosterbox/rosterbox/plan"
)

func (a *app) openPlan(ctx context.Context, in *input, f *planningFlags) (*plan.Plan, *apiclient.Client, error) {
	if at := slices.IndexFunc(f.rosterOnly, func(flag *pflag.Flag) bool { return flag.Changed }); at >= 0 {
		return nil, nil, fmt.Errorf("--%s cannot change a saved plan, which does just what was reviewed. Leave it out, or make a new plan from the roster", f.rosterOnly[at].Name)
	}
	data, err := io.ReadAll(in)
	if err != nil {
		return nil, nil, fmt.Errorf("cannot read %s: %w", in.name, withoutPath(err))
	}
	p, _, err := plan.Decode(data)
	if err != nil {
		return nil, nil, fmt.Errorf("%s: %w", in.name, err)
	}
	p.Guards.MaxRemovals = cmp.Or(f.guards.MaxRemovals, p.Guards.MaxRemovals)
	p.Guards.Protect = append(p.Guards.Protect, f.guards.Protect...)
	p.Guards.ExceedLicenses = p.Guards.ExceedLicenses || f.guards.ExceedLicenses
	client, err := a.reconnect(p.APIVersion, "")
	if err != nil {
		return nil, nil, err
	}
	return p, client, recheck(ctx, client, p)
}

func recheck(ctx context.Context, client *apiclient.Client, p *plan.Plan) error {
	team, err := client.ReadTeam(ctx, p.Needs())
	if err != nil {
		return err
	}
	return p.Recheck(team)
}

// refusal is the error for a plan that may not run, or nil. It follows the
// plan's report. It says why once more where standard error is read apart from it.
func (a *app) refusal(p *plan.Plan, shownAsText bool) error {
	if len(p.Refusals) == 0 {
		return nil
	}
	var lines []string
	if !shownAsText || (!a.StdoutIsTerminal && !a.OneStream) {
		for _, r := range p.Refusals {
			lines = append(lines, "Refused: "+r.Message)
		}
	}
	return refused(strings.Join(append(lines, "Nothing was changed."), "\n"))
}

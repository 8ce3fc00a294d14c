package cli

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"slices"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/rosterbox/rosterbox/apiclient"
	"github.com/rosterbox/rosterbox/internal/sandbox"
	"github.com/rosterbox/rosterbox/plan"
	"github.com/rosterbox/rosterbox/samples"
)

// demoLatency makes the sandbox about as slow as a real server.
const demoLatency = 100 * time.Millisecond

type demoOptions struct {
	planningFlags
	dir, runsDir string
}

func newDemoCommand(a *app) *cobra.Command {
	var opts demoOptions
	cmd := &cobra.Command{
		Use:   "demo [ROSTER]",
		Short: "Try rosterbox on a made-up team, without a Dropbox account",
		Long: `Demo starts a made-up team on this computer, makes a plan for a roster, and
applies the plan without asking. It needs no account, and it never connects to
Dropbox.

Without ROSTER, it uses a sample in which one row fails on purpose.`,
		Example: `  rosterbox demo
  rosterbox demo my-hires.xlsx --create-groups`,
		Args: cobra.MaximumNArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error { return a.demo(cmd.Context(), args, &opts) },
	}
	opts.register(cmd)
	runDirVar(cmd.Flags(), &opts.dir)
	runsDirVar(cmd.Flags(), &opts.runsDir)
	return cmd
}

func (a *app) demo(ctx context.Context, args []string, opts *demoOptions) (err error) {
	in := &input{ReadCloser: io.NopCloser(strings.NewReader(samples.Demo())), name: "demo.csv"}
	if len(args) > 0 {
		if in, err = a.open(ctx, args[0]); err != nil {
			return err
		}
	}
	defer in.Close()
	a.notef("This is a demo on a made-up team on this computer. Nothing goes to Dropbox.")
	roster, err := a.readRoster(inputs{in}, opts.read)
	if err != nil {
		return err
	}

	team := sandbox.Demo()
	team.Latency = demoLatency
	server, err := sandbox.New(team).Listen("127.0.0.1:0")
	if err != nil {
		return fmt.Errorf("cannot start the sandbox: %w", err)
	}
	defer server.Close()
	client, err := apiclient.New(apiclient.Config{URL: server.URL, Version: a.connection.version, Token: sandbox.DefaultToken})
	if err != nil {
		return err
	}
	p, err := a.buildPlan(ctx, client, roster, opts.options(a), func(*plan.Team, *plan.Options) {})
	if err != nil {
		return err
	}
	meantToFail := func(email string) bool { return slices.Contains(team.OtherTeams, email) }
	if at := slices.IndexFunc(p.Entries, func(e plan.Entry) bool { return meantToFail(e.Email) }); at >= 0 {
		a.notef("Row %d is meant to fail, to show how a refusal is reported: %s is on another team.", p.Entries[at].Row, p.Entries[at].Email)
	}
	a.notef("")
	if err := a.showPlan(p, reportFlags{format: "text"}); err != nil {
		return err
	}
	// The team is new each time, so other runs say nothing about it.
	lines, err := a.start(ctx, client, p, opts.dir, &otherRuns{dir: opts.runsDir, made: time.Now()}, runFlags{})
	return cmp.Or(err, verdict(p, slices.DeleteFunc(lines, func(l plan.Line) bool { return l.Outcome == plan.Failed && meantToFail(l.Email) })))
}

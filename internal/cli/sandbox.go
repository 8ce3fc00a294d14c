package cli

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"runtime"
	"slices"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/rosterbox/rosterbox/internal/sandbox"
)

// maxSandboxMembers is as many people as a roster can have rows.
const maxSandboxMembers = 1_000_000

type sandboxOptions struct {
	listen, shell     string
	members, licenses int
	latency           time.Duration
	rate              float64
	burst             int
	jobs              bool
	faults            float64
	faultKinds        []string
	seed              uint64
	events            int
	network           sandbox.Network
}

func newSandboxCommand(a *app) *cobra.Command {
	opts := sandboxOptions{shell: "sh"}
	if runtime.GOOS == "windows" {
		opts.shell = "powershell"
	}
	cmd := &cobra.Command{
		Use:   "sandbox",
		Short: "Serve a made-up team on this machine, to try commands on",
		Long: `Serve a made-up Dropbox Business team on this machine, and print the two
variables that point rosterbox at it. Paste them into a second terminal.
The team lives in memory until you press Ctrl-C, which exits with 0.

Kinds of fault ("before" and "after" the call took effect):` + sandboxFaultList(),
		Example: `  rosterbox sandbox   # Example Co: 40 people, and a past to review
  rosterbox sandbox --members 2000 --latency 100ms --rate 20
  rosterbox sandbox --jobs --faults 0.1 --fault-kinds 500-after,failed-job`,
		Args: cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			if err := opts.check(cmd.Flags().Changed); err != nil {
				return err
			}
			return runSandbox(cmd.Context(), a, opts)
		},
	}
	flags := cmd.Flags()
	flags.StringVar(&opts.listen, "listen", "127.0.0.1:0", "the loopback `ADDRESS` to serve on; port 0 picks a free one")
	flags.IntVar(&opts.members, "members", 0, "generate a team of `N` people (default: Example Co, 40 people)")
	flags.IntVar(&opts.licenses, "licenses", 0, "give the team `N` licences (default 60, or twice --members and 1,000 more)")
	flags.DurationVar(&opts.latency, "latency", 0, "wait this `TIME` before each answer, such as 100ms")
	flags.Float64Var(&opts.rate, "rate", 0, "answer 429 beyond `N` calls a second (default: no limit)")
	flags.IntVar(&opts.burst, "burst", 0, "allow `N` calls at once under --rate (default: the rate)")
	flags.IntVar(&opts.network.WritesAtOnce, "writes-at-once", 0, "answer 429 too_many_write_operations beyond `N` writes at once (default: no limit)")
	flags.BoolVar(&opts.network.RefuseRevoke, "refuse-revoke", false, "answer logout with a 400 and keep the token alive, as Dropbox may for a team token")
	flags.BoolVar(&opts.jobs, "jobs", false, "answer adds, removals, transfers and group deletions with a job to poll")
	flags.Float64Var(&opts.faults, "faults", 0, "make this `SHARE` of calls go wrong, from 0 to 1")
	flags.StringSliceVar(&opts.faultKinds, "fault-kinds", nil, "use only these `KINDS` of fault, separated by commas (default: all)")
	flags.Uint64Var(&opts.seed, "seed", 0, "draw the faults from seed `N`")
	flags.IntVar(&opts.events, "events", 0, "fill the audit log with `N` events over the past 30 days")
	wordVar(cmd, &opts.shell, "shell", "the shell to print the variables for", "sh", "powershell")
	return cmd
}

// sandboxFaultList is the kinds of fault, five to an indented line.
func sandboxFaultList() string {
	var list strings.Builder
	for line := range slices.Chunk(sandbox.AllFaults(), 5) {
		list.WriteString("\n ")
		for _, kind := range line {
			list.WriteString(" " + string(kind))
		}
	}
	return list.String()
}

func (o sandboxOptions) check(given func(flag string) bool) error {
	switch {
	case given("members") && (o.members < 1 || o.members > maxSandboxMembers):
		return errors.New("--members must be from 1 to 1000000")
	case given("licenses") && o.licenses < 1:
		return errors.New("--licenses must be at least 1")
	case o.latency < 0 || o.rate < 0 || o.burst < 0 || o.events < 0 || o.network.WritesAtOnce < 0:
		return errors.New("--latency, --rate, --burst, --writes-at-once and --events cannot be negative")
	case o.burst > 0 && o.rate == 0:
		return errors.New("--burst does nothing without a limit. Add --rate, as in --rate 20")
	case o.faults < 0 || o.faults > 1:
		return errors.New("--faults is a share of calls, from 0 to 1. For 5%, pass --faults 0.05")
	case len(o.faultKinds) > 0 && !given("faults"):
		return errors.New("--fault-kinds does nothing without a share of calls. Add --faults, as in --faults 0.1")
	}
	for _, kind := range o.faultKinds {
		if !slices.Contains(sandbox.AllFaults(), sandbox.Fault(kind)) {
			return fmt.Errorf("--fault-kinds: no kind %q. The kinds are:%s", kind, sandboxFaultList())
		}
	}
	return nil
}

func (o sandboxOptions) config() sandbox.Config {
	cfg := sandbox.DemoWithPast()
	if o.members > 0 {
		cfg = sandbox.Generated(o.members)
	}
	cfg.Licenses = cmp.Or(o.licenses, cfg.Licenses)
	cfg.Latency, cfg.Rate, cfg.Burst = o.latency, o.rate, o.burst
	cfg.Jobs, cfg.Events, cfg.Seed = o.jobs, o.events, o.seed
	cfg.Network, cfg.Faults.Rate = o.network, o.faults
	for _, kind := range o.faultKinds {
		cfg.Faults.Kinds = append(cfg.Faults.Kinds, sandbox.Fault(kind))
	}
	return cfg
}

func runSandbox(ctx context.Context, a *app, opts sandboxOptions) error {
	cfg := opts.config()
	team := sandbox.New(cfg)
	end, err := team.Listen(opts.listen)
	if err != nil {
		return fmt.Errorf("--listen: %w", err)
	}
	defer end.Close()

	line := "export %s=%s\n"
	switch {
	case opts.shell == "powershell":
		line = "$env:%s = '%s'\n"
	case strings.Contains(end.URL, "["): // zsh would read an IPv6 address as a pattern
		line = "export %s='%s'\n"
	}
	if _, err := fmt.Fprintf(a.Stdout, line+line, "ROSTERBOX_API_URL", end.URL, "ROSTERBOX_TOKEN", sandbox.DefaultToken); err != nil {
		return err
	}
	people := slices.DeleteFunc(cfg.Members, func(m sandbox.Member) bool { return m.Status == sandbox.Removed && !m.Recoverable })
	a.notef("Serving %s, a made-up team (people: %d, licences: %d).\nPaste the two variables into another terminal, and try `rosterbox team` there. Ctrl-C stops the sandbox and forgets the team.",
		cfg.Name, len(people), cfg.Licenses)

	<-ctx.Done()
	stats := team.Stats()
	a.notef("Stopped. Calls accepted: %d, of which writes: %d. Answered 429: %d.", stats.Accepted, stats.Writes, stats.Throttled)
	return nil
}

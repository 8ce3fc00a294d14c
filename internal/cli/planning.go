package cli

import (
	"cmp"
	"context"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/rosterbox/rosterbox/apiclient"
	"github.com/rosterbox/rosterbox/internal/runs"
	"github.com/rosterbox/rosterbox/plan"
)

// guardFlags loosen or tighten the guards.
type guardFlags struct {
	guards      plan.Guards
	skipInvalid bool
	// flags tells a typed guard, which is Changed, from one of the settings file.
	flags *pflag.FlagSet
}

func (f *guardFlags) register(cmd *cobra.Command) {
	flags := cmd.Flags()
	f.flags = flags
	switchVar(cmd, &f.guards.Hold, "guards", "if the plan is over --max-removals or needs too many licences: refuse the whole plan, or hold back only those rows", "refuse", "hold")
	flags.StringVar((*string)(&f.guards.MaxRemovals), "max-removals", "", "refuse a plan that removes or suspends more than `N|P%` members (default 10%, at least 5)")
	flags.StringArrayVar(&f.guards.Protect, "protect", nil, "never remove, suspend or demote `EMAIL|@DOMAIN|group:NAME` (repeatable)")
	flags.BoolVar(&f.guards.Strict, "strict", false, "apply the default limit to each kind of risk")
	flags.StringArrayVar(&f.guards.Limits, "limit", nil, "set your own limit for a risk, as `KIND=N|P%`; above it, the rows are invalid (repeatable)")
	flags.StringArrayVar(&f.guards.Domains, "domain", nil, "accept addresses at this `DOMAIN`, although no member has one there yet (repeatable)")
	flags.BoolVar(&f.guards.ExceedLicenses, "exceed-licenses", false, "allow more members than there are licences, which Dropbox may bill")
	flags.BoolVar(&f.skipInvalid, "skip-invalid", false, "go on without the invalid rows")
}

// planningFlags are all that shapes a plan.
type planningFlags struct {
	rosterFlags
	guardFlags
	choices               plan.Options
	absent, match, groups string
	// all holds these flags, and rosterOnly those that cannot change a plan that is saved.
	all, rosterOnly []*pflag.Flag
	// saved says that loadPlan was given a saved plan.
	saved bool
}

// register must be the first to add flags to cmd.
func (f *planningFlags) register(cmd *cobra.Command) {
	f.match, f.groups = "id", "join"
	f.rosterFlags.register(cmd)
	flags := cmd.Flags()
	wordVar(cmd, &f.absent, "absent", "what happens to members who are not in the roster (default: nothing)", "suspend", "remove")
	flags.StringArrayVar(&f.choices.Scope, "scope", nil, "apply --absent only to the members of `@DOMAIN|group:NAME` (repeatable)")
	wordVar(cmd, &f.match, "match", "with email, the address decides who a row is about, and an ID that differs is updated", "id", "email")
	wordVar(cmd, &f.groups, "groups", "with exact, people also leave the groups that are not in their row", "join", "exact")
	flags.StringArrayVar(&f.choices.AddGroups, "add-group", nil, "put everyone who joins or stays in the group `NAME` (repeatable)")
	flags.StringArrayVar(&f.choices.KeepGroups, "keep-group", nil, "with --groups exact, take nobody out of the group `NAME`; * stands for any text (repeatable)")
	flags.BoolVar(&f.choices.KeepNames, "keep-names", false, "give names to new people only, and never change a member's name")
	flags.Var((*daysFlag)(&f.choices.LeadDays), "lead-time", "invite new hires `DAYS` before their start date, as in 7d or 2w")
	flags.BoolVar(&f.choices.CreateGroups, "create-groups", false, "create the groups that the team does not have yet")
	returnersVar(flags, &f.choices.AllowReturners, &f.choices.OnlyOwnReturners)
	flags.Var((*daysFlag)(&f.choices.RemoveAfterDays), "remove-after", "suspend leavers first, and remove them `DAYS` after the suspension or their last day, whichever is later, as in 30d")
	flags.StringVar(&f.choices.TransferTo, "transfer-to", "", "give the files of removed members to `WHO`, unless their row names someone")
	flags.StringVar(&f.choices.TransferAdmin, "transfer-admin", "", "Dropbox tells this `ADMIN` about errors in a transfer (default: the signed-in admin)")
	flags.BoolVar(&f.choices.TransferFormer, "transfer-former", false, "let a transfer_to cell move the files of someone who is removed already")
	choiceVar(flags, &f.choices.KeepAccount, "keep-account", "let removed members keep their account as a personal one")
	choiceVar(flags, &f.choices.Wipe, "wipe", "delete Dropbox's files from leavers' devices; =no turns it off (default: on removal, not on suspension)")
	choiceVar(flags, &f.choices.WelcomeEmail, "welcome-email", "email the invitation to new members; =no turns it off (default yes)")
	flags.Var(new(durationFlag), "max-age", "refuse a roster file that was last written longer ago than `TIME`, as in 26h")
	flags.VisitAll(func(flag *pflag.Flag) { f.rosterOnly = append(f.rosterOnly, flag) })
	f.guardFlags.register(cmd)
	flags.VisitAll(func(flag *pflag.Flag) { f.all = append(f.all, flag) })
}

// validate finds flags that are malformed, or contradict each other.
func (f *planningFlags) validate() error { return cmp.Or(f.read.Validate(), f.given().Validate()) }

func (f *planningFlags) options(a *app) plan.Options {
	opts := f.given()
	opts.AsOf, opts.Settings = f.rosterFlags.options(a).AsOf, a.settings.record(f.all)
	opts.Settings.StatusMap = f.read.StatusMap
	a.settings.addExceptions(&opts.Guards)
	return opts
}

// given is what the flags say by themselves.
func (f *planningFlags) given() plan.Options {
	opts := f.choices
	opts.Status = plan.Status(f.read.Status)
	opts.Absent = map[string]plan.Status{"suspend": plan.Suspended, "remove": plan.Removed}[f.absent]
	opts.MatchEmail, opts.ExactGroups = f.match == "email", f.groups == "exact"
	opts.Guards, opts.SkipInvalid = f.guards, f.skipInvalid
	return opts
}

// loadPlan plans a roster, or opens a saved plan and checks it against the team.
func (a *app) loadPlan(ctx context.Context, paths []string, f *planningFlags, others *otherRuns) (*plan.Plan, *apiclient.Client, error) {
	files, err := a.openAll(ctx, paths)
	if err != nil {
		return nil, nil, err
	}
	defer files.close()
	if files[0].isSavedPlan() {
		return a.openPlan(ctx, files[0], paths[0], f, others)
	}
	roster, err := a.readRoster(files, f.read)
	if err != nil {
		return nil, nil, err
	}
	opts := f.options(a)
	if err := opts.Validate(); err != nil {
		return nil, nil, err
	}
	client, err := a.connect()
	if err != nil {
		return nil, nil, err
	}
	if err := a.takeTurnFirst(ctx, others, client, "the run of "+roster.Name); err != nil {
		return nil, nil, err
	}
	p, err := a.buildPlan(ctx, client, roster, opts, func(team *plan.Team, opts *plan.Options) {
		a.learn(others, runs.Read(others.dir, team.ID))
		opts.Reverses, opts.SuspendedByRun = others.past.Reverses(roster, opts.AsOf), others.past.Suspended
	})
	_, hasStatus := roster.Headers[plan.FieldStatus]
	// With --absent, the admin has said that the roster lists current employees.
	mayListLeavers := !hasStatus && opts.Status == "" && opts.Absent == ""
	if err == nil && mayListLeavers && p.Summary().Add > 0 {
		a.notef("Note: no column gives a status, so everyone who is not on the team is invited. For a list of leavers, pass --status removed.")
	}
	return p, client, err
}

// buildPlan reads the team and plans. inform may add to the options once the team is known.
func (a *app) buildPlan(ctx context.Context, client *apiclient.Client, roster *plan.Roster, opts plan.Options, inform func(*plan.Team, *plan.Options)) (*plan.Plan, error) {
	team, err := a.readTeam(ctx, client, plan.Needs(roster, opts))
	if err != nil {
		return nil, err
	}
	inform(team, &opts)
	return plan.Build(roster, team, opts)
}

package cli

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"time"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/rosterbox/rosterbox/internal/review"
	"github.com/rosterbox/rosterbox/internal/view"
	"github.com/rosterbox/rosterbox/plan"
)

type reviewOptions struct {
	planningFlags
	list              listFlags
	within            time.Duration
	since, html       string
	detailed, sharing bool
}

func newReviewCommand(a *app) *cobra.Command {
	opts := reviewOptions{within: dayLength}
	cmd := &cobra.Command{
		Use:   "review ROSTER...",
		Short: "Check every leaver and member against HR's list, for an auditor",
		Long: `Review compares HR's whole list, with former staff, with the team and with
Dropbox's log. It shows whose access ended late or not at all, who may still
have access, who signed in after their last day, whose files went to nobody, and
which members HR does not know. It never changes anything.

It gives one of three verdicts: breaches were found, not all could be judged, or
no breach was found. It matches people as plan does, and takes the same flags
and settings. A day ends at midnight in this machine's time zone.`,
		Example: `  rosterbox review staff.xlsx
  rosterbox review staff.xlsx --html review.html --out review.csv
  rosterbox review staff.xlsx --sharing --column "personal_email=Home email"
  rosterbox review staff.xlsx --within 3d --detailed-exitcode`,
		Args: rosterArgs("HR's list of staff and leavers"),
		RunE: func(cmd *cobra.Command, args []string) error { return a.review(cmd.Context(), args, &opts) },
	}
	opts.register(cmd)
	hideFlagsThatOnlyPlan(cmd)
	flags := cmd.Flags()
	flags.Var((*durationFlag)(&opts.within), "within", "the `TIME` allowed for ending access once the end date has passed, as in 24h or 3d")
	flags.StringVar(&opts.since, "since", "", "read the log only from `WHEN` on: a day, a time, or 90d for so long ago (default: all of it)")
	flags.StringVar(&opts.html, "html", "", "also write the review to `FILE` as a web page, to sign")
	flags.BoolVar(&opts.sharing, "sharing", false, "also search the log for guest access and edit links that leavers may still have")
	flags.BoolVar(&opts.detailed, "detailed-exitcode", false, "exit with 2 if there is a breach, or a leaver may still have access")
	opts.list.register(cmd)
	return cmd
}

// hideFlagsThatOnlyPlan keeps from the help the flags that a review takes, so
// that plan's command line works, and that say nothing of who a row is about.
func hideFlagsThatOnlyPlan(cmd *cobra.Command) {
	var reading cobra.Command
	new(rosterFlags).register(&reading)
	cmd.Flags().VisitAll(func(flag *pflag.Flag) {
		flag.Hidden = reading.Flags().Lookup(flag.Name) == nil && flag.Name != "match" && flag.Name != "domain"
	})
}

func (a *app) review(ctx context.Context, paths []string, opts *reviewOptions) error {
	since, _, err := parsePeriod(opts.since, "", a.Now())
	if err := cmp.Or(err, checkOutput("--out", opts.list.out, paths...), checkOutput("--html", opts.html, append([]string{opts.list.out}, paths...)...)); err != nil {
		return err
	}
	if a.connection.version == 1 {
		return errors.New("review needs API v2: v1 shows no suspensions and no removed members, and cannot read the log by type of event. Leave out --api-version")
	}
	files, err := a.openAll(ctx, paths)
	if err != nil {
		return err
	}
	defer files.close()
	if files[0].isSavedPlan() {
		return fmt.Errorf("%s is a saved plan. Give HR's list; for the evidence of a run, use `rosterbox audit --run`", paths[0])
	}
	roster, err := a.readRoster(files, opts.read)
	if err != nil {
		return err
	}
	all := opts.options(a)
	match := plan.Options{Status: all.Status, AsOf: all.AsOf, MatchEmail: all.MatchEmail, Settings: all.Settings, Guards: plan.Guards{Domains: all.Guards.Domains, Exceptions: all.Guards.Exceptions}}
	if err := match.Validate(); err != nil {
		return err
	}
	client, err := a.connect()
	if err != nil {
		return err
	}
	now := a.Now()
	team, err := a.readTeam(ctx, client, review.Needs(match))
	if err != nil {
		return err
	}
	if opts.sharing {
		a.notef("Reading the log, with its sharing events. On a busy team this can take some minutes.")
	}
	report, err := review.Access(roster, team, logOf(ctx, client), review.Options{Match: match, Within: opts.within, Since: since, Now: now, Sharing: opts.sharing})
	if err != nil {
		return err
	}
	return a.showReview(report, opts)
}

func (a *app) showReview(report *review.Report, opts *reviewOptions) error {
	style := view.Style{}
	if opts.list.toStdout() {
		style = a.style(true)
	}
	err := a.output(opts.list, func(w io.Writer) error { return view.Review(w, opts.list.format, report, style) })
	if err == nil && (opts.list.format != "text" || !opts.list.toStdout()) {
		err = view.ReviewTotals(a.Stderr, report, a.noteStyle(true))
	}
	if err == nil && opts.html != "" {
		if err = writeFile(opts.html, func(w io.Writer) error { return view.ReviewHTML(w, report) }); err == nil {
			a.notef("Wrote the page to sign: %s", opts.html)
		}
	}
	if err == nil && opts.detailed && report.Alarming() {
		return &exitStatus{code: exitChanges}
	}
	return err
}

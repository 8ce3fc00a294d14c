package cli

import (
	"context"
	"io"
	"strings"

	"github.com/rosterbox/rosterbox/internal/review"
	"github.com/rosterbox/rosterbox/internal/runs"
	"github.com/rosterbox/rosterbox/internal/shell"
	"github.com/rosterbox/rosterbox/internal/view"
)

func (a *app) auditRun(ctx context.Context, dir string, flags listFlags) error {
	if err := checkOutput("--out", flags.out, runs.Files(dir)...); err != nil {
		return err
	}
	run, client, err := a.revisit(dir)
	if err != nil {
		return err
	}
	team, err := client.ReadTeam(ctx, nil)
	if err != nil {
		return err
	}
	if team.ID != run.Plan.TeamID {
		return refused(run.Plan.WrongTeam(team).Message)
	}
	claims, unmade := review.Claims(run)
	if err := review.FindEvidence(claims, run.Started, logOf(ctx, client)); err != nil {
		return err
	}
	if err := a.output(flags, func(w io.Writer) error { return view.Evidence(w, flags.format, claims) }); err != nil {
		return err
	}
	a.noteEvidence(claims, run.Plan.APIVersion)
	if unmade > 0 {
		a.notef("Steps that failed or have not ended are not listed (%d). See `rosterbox status %s`.", unmade, shell.Command(dir))
	}
	return nil
}

func (a *app) noteEvidence(claims []*review.Claim, apiVersion int) {
	const mostNamed = 20
	counts := map[string]int{}
	for _, c := range claims {
		if counts[c.Evidence()]++; c.Evidence() == review.NoneYet && counts[review.NoneYet] <= mostNamed {
			a.notef("No event yet: %s", view.Safe(strings.TrimSpace(c.Email+" "+c.Action()+": "+c.Change)))
		}
	}
	missing := counts[review.NoneYet]
	if missing > mostNamed {
		a.notef("No event yet: %d more, marked %s in the listing.", missing-mostNamed, review.NoneYet)
	}
	a.notef("Dropbox's log has an event for %d of the run's %d changes.", counts[review.Logged], counts[review.Logged]+missing)
	if missing > 0 {
		a.notef("The log can lag behind: try again later.")
	}
	if missing > 0 && apiVersion == 1 {
		a.notef("API v1 has no events for names, external IDs or groups.")
	}
}

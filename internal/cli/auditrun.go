package cli

import (
	"cmp"
	"context"
	"iter"
	"strings"

	"github.com/rosterbox/rosterbox/apiclient"
	"github.com/rosterbox/rosterbox/internal/view"
)

func (a *app) auditRun(ctx context.Context, dir string, flags listFlags) error {
	if err := checkOutput("--out", flags.out, runFiles(dir)...); err != nil {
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
	claims, unmade := claimsOf(run)
	if err := findEvidence(claims, run.Started, func(f apiclient.EventFilter) iter.Seq2[apiclient.Event, error] { return client.Events(ctx, f) }); err != nil {
		return err
	}
	if err := a.listClaims(claims, flags); err != nil {
		return err
	}
	a.noteEvidence(claims, run.Plan.APIVersion)
	if unmade > 0 {
		a.notef("Steps that failed or have not ended are not listed (%d). See `rosterbox status %s`.", unmade, shellWord(dir))
	}
	return nil
}

func (a *app) listClaims(claims []*claim, flags listFlags) error {
	columns := "row email member_id action change finished_at evidence " + eventColumns
	if flags.format == "text" {
		columns = "row email action evidence time event_type actor change"
	}
	return a.list(flags, columns, func(l *view.Listing) (err error) {
		for _, c := range claims {
			row, e := view.BlankCell(), cmp.Or(c.event, &apiclient.Event{})
			if c.row != 0 {
				row = view.CountCell(c.row)
			}
			if flags.format == "text" {
				err = l.Add(row, view.TextCell(c.email), view.TextCell(c.action()), view.TextCell(c.evidence()),
					view.TimeCell(e.Time), view.TextCell(e.Type), view.TextCell(e.Actor), view.TextCell(c.change))
			} else {
				err = l.Add(append([]view.Cell{row, view.TextCell(c.email), view.TextCell(c.memberID), view.TextCell(c.action()), view.TextCell(c.change),
					view.TimeCell(c.result.At), view.TextCell(c.evidence())}, eventCells(e)...)...)
			}
			if err != nil {
				return err
			}
		}
		return nil
	})
}

func (a *app) noteEvidence(claims []*claim, apiVersion int) {
	const mostNamed = 20
	counts := map[string]int{}
	for _, c := range claims {
		if counts[c.evidence()]++; c.evidence() == evidenceNoneYet && counts[evidenceNoneYet] <= mostNamed {
			a.notef("No event yet: %s", view.Safe(strings.TrimSpace(c.email+" "+c.action()+": "+c.change)))
		}
	}
	missing := counts[evidenceNoneYet]
	if missing > mostNamed {
		a.notef("No event yet: %d more, marked %s in the listing.", missing-mostNamed, evidenceNoneYet)
	}
	a.notef("Dropbox's log has an event for %d of the run's %d changes.", counts[evidenceLogged], counts[evidenceLogged]+missing)
	if missing > 0 {
		a.notef("The log can lag behind: try again later.")
	}
	if missing > 0 && apiVersion == 1 {
		a.notef("API v1 has no events for names, external IDs or groups.")
	}
}

package cli

import (
	"cmp"
	"context"
	"fmt"
	"os"
	"slices"
	"time"

	"github.com/rosterbox/rosterbox/apiclient"
	"github.com/rosterbox/rosterbox/internal/runs"
	"github.com/rosterbox/rosterbox/plan"
)

// afterRunTimeout bounds the reading that follows a run, which only adds to its record.
const afterRunTimeout = 2 * time.Minute

// otherRuns is a command's link to the other runs in --runs-dir.
type otherRuns struct {
	dir string
	// own is the folder of the command's run, if that was named. It may be outside dir.
	own string
	// exclusive says that the command is to change the team, and so must wait for its turn.
	exclusive bool
	lock      *runs.Lock
	// past is nil until the team is known.
	past *runs.Past
	// made is when the roster of the command's plan was read.
	made time.Time
	// said holds the notes that were given, as the folders are read again after a prompt.
	said []string
}

// takeTurn waits until no other run is changing the team. what names this run
// for those that come to wait.
func (a *app) takeTurn(ctx context.Context, o *otherRuns, teamID, what string) error {
	if !o.exclusive {
		return nil
	}
	folders := []string{o.dir}
	if o.own != "" {
		folders = append(folders, parentOf(o.own))
	}
	lock, err := runs.Acquire(ctx, teamID, folders, func(holder string) {
		a.notef("Waiting for another run on this team to end: %s", cmp.Or(holder, "it has just started."))
	})
	if lock == nil {
		return err
	}
	// Tonight's leavers matter more than a lock.
	if err != nil {
		a.warnf("rosterbox cannot check that no other run is changing the team: %v. Give a --runs-dir that it can write to.", err)
	}
	o.lock = lock
	o.announce(what)
	return nil
}

// takeTurnFirst is takeTurn for a command that does not know its team yet.
func (a *app) takeTurnFirst(ctx context.Context, o *otherRuns, client *apiclient.Client, what string) error {
	if !o.exclusive {
		return nil
	}
	team, err := client.ReadTeam(ctx, nil)
	if err != nil {
		return err
	}
	return a.takeTurn(ctx, o, team.ID, what)
}

func (o *otherRuns) announce(what string) {
	if o.lock != nil {
		host, _ := os.Hostname()
		o.lock.Say(fmt.Sprintf("%s, process %d on %s, since %s.", what, os.Getpid(), host, time.Now().Format(time.DateTime)))
	}
}

func (o *otherRuns) endTurn() {
	if o.lock != nil {
		o.lock.Release()
		o.lock = nil
	}
}

// learn takes in what the run folders show, and says what they cannot.
func (a *app) learn(o *otherRuns, past *runs.Past) {
	o.past = past
	for _, gap := range past.Gaps() {
		if !slices.Contains(o.said, gap) {
			o.said = append(o.said, gap)
			a.warnf("%s", gap)
		}
	}
}

// noteUnfinished mentions the team's runs that have stopped, but for the one in
// the folder own. p is the command's plan, if that has not run.
func (a *app) noteUnfinished(o *otherRuns, p *plan.Plan, own string) {
	if o.past == nil {
		return
	}
	for _, run := range o.past.Unfinished() {
		if sameFile(run.Dir, own) || slices.Contains(o.said, run.Dir) {
			continue
		}
		o.said = append(o.said, run.Dir)
		if p != nil && run.Opposes(p) {
			a.warnf("The earlier run %s stopped before it finished, and %s now says the opposite about someone in it. Do not finish that run. Apply this roster instead.", run.Dir, p.Source.Name)
		} else {
			a.warnf("An earlier run on this team is unfinished. If it is no longer running, finish it with: %s", a.resumeCommand(run.Dir, o.dir))
		}
	}
}

// resumeCommand names --runs-dir where the resume would not find the later runs without it.
func (a *app) resumeCommand(dir, parent string) string {
	if parent == runsFolder || sameFile(parentOf(dir), parent) {
		return a.settings.command("resume", dir)
	}
	return a.settings.command("resume", dir, "--runs-dir", parent)
}

// record adds a run that has ended or stopped to what later commands know. began
// is when this command took it up. Nothing here changes how the run ends.
func (a *app) record(ctx context.Context, o *otherRuns, client *apiclient.Client, run runs.Folder, began time.Time) {
	ctx, cancel := context.WithTimeout(ctx, afterRunTimeout)
	defer cancel()
	finished, since := run.Left() == 0, map[string]time.Time{}
	// Dropbox's own time tells this run's suspension from a later one, whatever this computer's clock says.
	if people := run.SuspendedAfter(began); finished && len(people) > 0 {
		if team, err := client.Lookup(ctx, plan.Need{People: people}); err == nil {
			for i := range team.Members {
				since[team.Members[i].ID] = team.Members[i].SuspendedOn
			}
		}
	}
	if err := o.past.Record(run, since); err != nil {
		a.warnf("%v.", err)
	}
	if finished {
		o.past.Settle(run, func(need func(*plan.Team) plan.Need) (*plan.Team, error) { return a.readTeam(ctx, client, need) })
	}
	o.past.Save()
}

package cli

import (
	"context"
	"io"

	"github.com/spf13/cobra"

	"github.com/rosterbox/rosterbox/internal/view"
	"github.com/rosterbox/rosterbox/plan"
)

func newTeamCommand(a *app) *cobra.Command {
	var flags listFlags
	cmd := &cobra.Command{
		Use:   "team",
		Short: "Show the team's name, licences and signed-in admin",
		Long: `Team shows which team rosterbox would change, and as whom: a quick test of a
login. Invited and suspended members use a licence too.`,
		Example: `  rosterbox team
  rosterbox team --format json`,
		Args: noArguments,
		RunE: func(cmd *cobra.Command, _ []string) error { return a.team(cmd.Context(), flags) },
	}
	flags.register(cmd)
	return cmd
}

func needSignedIn(*plan.Team) plan.Need { return plan.Need{SignedIn: true} }

func (a *app) team(ctx context.Context, flags listFlags) error {
	client, err := a.connect()
	if err != nil {
		return err
	}
	team, err := client.ReadTeam(ctx, needSignedIn)
	if err != nil {
		return err
	}
	if team.SignedIn == nil {
		a.notef("Dropbox does not say which admin is signed in.")
	}
	return a.output(flags, func(w io.Writer) error { return view.Team(w, flags.format, team) })
}

func lookupCommands(a *app) []*cobra.Command {
	return []*cobra.Command{
		newExportCommand(a), newTeamCommand(a), newMemberCommand(a), newGroupsCommand(a),
		newReviewCommand(a), newRemindCommand(a), newAuditCommand(a), newReportCommand(a),
	}
}

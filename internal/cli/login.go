package cli

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"strings"

	"github.com/spf13/cobra"

	"github.com/rosterbox/rosterbox/apiclient"
	"github.com/rosterbox/rosterbox/internal/login"
	"github.com/rosterbox/rosterbox/internal/view"
)

type loginOptions struct {
	appKey   string
	printEnv bool
}

func newLoginCommand(a *app) *cobra.Command {
	var opts loginOptions
	cmd := &cobra.Command{
		Use:   "login",
		Short: "Sign in to a Dropbox team",
		Long: `Login prints a link. Open it as a team admin, allow the app, and paste the code
that Dropbox shows. The login lasts until it is revoked. rosterbox keeps it in
the system keyring or, if there is none, in a file that only you can read.

You need the key of your own Dropbox app. Create the app at
https://www.dropbox.com/developers/apps with the team scopes team_info.read,
members.read, members.write, members.delete, groups.read, groups.write and
events.read. Add no others, because a login gets every scope of its app. For each
step, see docs/setup.md in the manual.`,
		Example: `  rosterbox login --app-key abcd1234efgh567
  rosterbox login --app-key abcd1234efgh567 --print-env   # for a scheduled job`,
		Args: noArguments,
		RunE: func(cmd *cobra.Command, _ []string) error { return a.login(cmd.Context(), opts) },
	}
	cmd.Flags().StringVar(&opts.appKey, "app-key", "", "your Dropbox app's `KEY`, which is not a secret (default: $ROSTERBOX_APP_KEY, or the key of the saved login)")
	cmd.Flags().BoolVar(&opts.printEnv, "print-env", false, "print the login as two environment variables instead of saving it; the refresh token is a secret")
	return cmd
}

func (a *app) login(ctx context.Context, opts loginOptions) error {
	cfg := a.apiConfig()
	anonymous, err := apiclient.New(cfg)
	if err != nil {
		return err
	}
	store := a.loginStore()
	appKey := cmp.Or(opts.appKey, a.env("ROSTERBOX_APP_KEY"))
	var earlier login.Saved
	if appKey == "" || !opts.printEnv {
		// A login that cannot be read is about to be replaced.
		earlier, err = store.Load(ctx)
		if ctx.Err() != nil {
			return ctx.Err()
		}
		if errors.Is(err, login.ErrLocked) && !opts.printEnv {
			a.notef("Note: %v, so the new login will be saved in a file, and a login in the keyring will stay valid. To avoid that, press Ctrl-C, unlock the keyring and sign in again.", err)
		}
	}
	if appKey == "" && earlier.Origin == anonymous.URL() {
		appKey = earlier.AppKey
	}
	if earlier.Origin != "" && !opts.printEnv {
		a.notef("This replaces the saved login for %s. To keep both, press Ctrl-C and set ROSTERBOX_CONFIG_DIR to another folder.", earlier.Origin)
	}
	if cfg.Login, err = a.authorize(ctx, cfg, appKey); err != nil {
		return err
	}
	if opts.printEnv {
		_, err = fmt.Fprintf(a.Stdout, "ROSTERBOX_APP_KEY=%s\nROSTERBOX_REFRESH_TOKEN=%s\n", view.Safe(cfg.Login.AppKey), view.Safe(cfg.Login.RefreshToken))
		if err != nil {
			return err
		}
		a.notef("Nothing was saved. Protect the refresh token like an admin's password.")
		return a.greet(ctx, cfg)
	}
	place, err := store.Save(ctx, login.Saved{Origin: anonymous.URL(), AppKey: cfg.Login.AppKey, RefreshToken: cfg.Login.RefreshToken})
	if err != nil {
		return err
	}
	a.notef("The login is saved in %s.", place)
	if name := a.tokenVariable(); name != "" {
		a.notef("%s is set, and is used instead of the saved login until you unset it.", name)
	}
	return a.greet(ctx, cfg)
}

// authorize takes the admin through Dropbox's page, and returns the login.
func (a *app) authorize(ctx context.Context, cfg apiclient.Config, appKey string) (_ apiclient.Login, err error) {
	if appKey == "" && a.canAsk() == nil {
		if appKey, err = a.ask(ctx, "Your Dropbox app's key: "); err != nil {
			return apiclient.Login{}, err
		}
	}
	if appKey == "" {
		return apiclient.Login{}, errors.New("give your Dropbox app's key with --app-key. `rosterbox login --help` says how to get one")
	}
	pending, err := apiclient.StartLogin(cfg, appKey)
	if err != nil {
		return apiclient.Login{}, err
	}
	a.notef("Open this link as a team admin, and allow the app:\n\n  %s\n", pending.URL)
	const tries = 3
	for try := 1; ; try++ {
		code, err := a.ask(ctx, "Paste the code: ")
		if err != nil {
			return apiclient.Login{}, err
		}
		granted, err := pending.Finish(ctx, code)
		if extra := pending.ExtraScopes(); len(extra) > 0 {
			a.notef("Warning: this login also has scopes that rosterbox does not need: %s. Whoever gets its token can use them. Untick them on the app's Permissions tab, or create an app for rosterbox alone; then run `rosterbox logout` and sign in again.", strings.Join(extra, ", "))
		}
		if e, ok := errors.AsType[*apiclient.Error](err); !ok || e.Kind == apiclient.Unavailable || try == tries || !a.StdinIsTerminal {
			return granted, err
		}
		a.notef("%s", err)
	}
}

// greet tries a new login out, and says which team it is for.
func (a *app) greet(ctx context.Context, cfg apiclient.Config) error {
	client, err := apiclient.New(cfg)
	if err != nil {
		return err
	}
	team, err := client.ReadTeam(ctx, needSignedIn)
	switch {
	case err != nil:
		return fmt.Errorf("you are signed in, but rosterbox cannot read the team. %w", err)
	case team.SignedIn == nil:
		a.notef("Signed in to %s.", view.Safe(team.Name))
	default:
		a.notef("Signed in to %s as %s.", view.Safe(team.Name), view.Safe(team.SignedIn.Email))
	}
	return nil
}

// tokenVariable names the variable, if any, that goes before the saved login.
func (a *app) tokenVariable() string {
	for _, name := range []string{"ROSTERBOX_TOKEN", "ROSTERBOX_REFRESH_TOKEN"} {
		if a.env(name) != "" {
			return name
		}
	}
	return ""
}

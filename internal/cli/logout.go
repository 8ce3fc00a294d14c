package cli

import (
	"context"
	"errors"
	"fmt"

	"github.com/spf13/cobra"

	"github.com/rosterbox/rosterbox/apiclient"
	"github.com/rosterbox/rosterbox/internal/login"
)

func newLogoutCommand(a *app) *cobra.Command {
	return &cobra.Command{
		Use:   "logout",
		Short: "Revoke and delete the saved login",
		Long: `Logout revokes the saved login at the origin that issued it, and deletes it from
this machine. It leaves tokens in environment variables alone.`,
		Example: "  rosterbox logout",
		Args:    noArguments,
		RunE:    func(cmd *cobra.Command, _ []string) error { return a.logout(cmd.Context()) },
	}
}

func (a *app) logout(ctx context.Context) error {
	if name := a.tokenVariable(); name != "" {
		defer a.notef("%s is set, and rosterbox still signs in with it.", name)
	}
	store := login.NewStore(a.Getenv)
	saved, err := store.Load()
	switch {
	case errors.Is(err, login.ErrNone):
		a.notef("There is no saved login.")
		return nil
	case err == nil:
		err = a.revoke(ctx, saved)
	}
	if ctx.Err() != nil {
		return ctx.Err()
	}
	// Whoever signs out wants the token off this machine, whatever Dropbox said.
	if err := store.Delete(); err != nil {
		return err
	}
	if err != nil {
		return fmt.Errorf("the saved login is deleted, but was not revoked: to be sure, unlink the app in Dropbox's admin console.\nThe cause: %w", err)
	}
	a.notef("Signed out: the login is revoked and deleted.")
	return nil
}

func (a *app) revoke(ctx context.Context, saved login.Saved) error {
	cfg := a.apiConfig()
	cfg.URL, cfg.Login = saved.Origin, apiclient.Login{AppKey: saved.AppKey, RefreshToken: saved.RefreshToken}
	client, err := apiclient.New(cfg)
	if err != nil {
		return err
	}
	return client.Revoke(ctx)
}

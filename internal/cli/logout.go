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
		Long: `Logout asks Dropbox to revoke the saved login, and deletes the login from this
computer. If Dropbox does not confirm that, logout tells you how to revoke it
yourself, and exits with 1. It does not revoke a token that is in an environment
variable.`,
		Example: "  rosterbox logout",
		Args:    noArguments,
		RunE:    func(cmd *cobra.Command, _ []string) error { return a.logout(cmd.Context()) },
	}
}

func (a *app) logout(ctx context.Context) error {
	if name := a.tokenVariable(); name != "" {
		defer a.notef("%s is set, and rosterbox still signs in with it.", name)
	}
	store := a.loginStore()
	var trouble []error
	found := 0
	// The file's login comes first, and may hide an older one in the keyring.
	for range 2 {
		saved, err := store.Load(ctx)
		switch {
		case errors.Is(err, login.ErrNone):
			continue
		case errors.Is(err, login.ErrLocked):
			return errors.Join(append(trouble, fmt.Errorf("%w, so the login in it is neither revoked nor deleted. Unlock it and run `rosterbox logout` again, or %s", err, unlinkTheApp))...)
		case err == nil:
			err = a.revoke(ctx, saved)
		}
		if ctx.Err() != nil {
			return ctx.Err()
		}
		found++
		if err != nil {
			err = fmt.Errorf("the login is still valid at Dropbox, so any copy of it works. To revoke it, %s.\nThe cause: %w", unlinkTheApp, err)
		}
		// Whoever signs out wants the token off this machine, whatever Dropbox said.
		if undeleted := store.Delete(ctx); undeleted != nil {
			return errors.Join(append(trouble, err, undeleted)...)
		}
		if trouble = append(trouble, err); err == nil {
			a.notef("Signed out: the login is revoked and deleted.")
		} else {
			a.notef("The saved login is deleted, but was not revoked.")
		}
	}
	if found == 0 {
		a.notef("There is no saved login.")
	}
	return errors.Join(trouble...)
}

const unlinkTheApp = "unlink the app in Dropbox's admin console"

func (a *app) revoke(ctx context.Context, saved login.Saved) error {
	cfg := a.apiConfig()
	cfg.URL, cfg.Login = saved.Origin, apiclient.Login{AppKey: saved.AppKey, RefreshToken: saved.RefreshToken}
	client, err := apiclient.New(cfg)
	if err != nil {
		return err
	}
	return client.Revoke(ctx)
}

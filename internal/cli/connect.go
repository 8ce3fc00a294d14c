package cli

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"strings"

	"github.com/spf13/pflag"

	"github.com/rosterbox/rosterbox/apiclient"
	"github.com/rosterbox/rosterbox/internal/login"
	"github.com/rosterbox/rosterbox/journal"
	"github.com/rosterbox/rosterbox/plan"
)

// connectionFlags say where Dropbox is. No flag holds a token: other users of
// a machine can read a command line.
type connectionFlags struct {
	url     string
	version int
	rate    float64
}

func (f *connectionFlags) register(flags *pflag.FlagSet) {
	flags.StringVar(&f.url, "api-url", "", "connect to this `ORIGIN`, such as a gateway or the sandbox; leave out the /2 (default: $ROSTERBOX_API_URL, or Dropbox)")
	flags.IntVar(&f.version, "api-version", 0, "use version `N` of the API: 2, or 1 for a gateway that still offers the retired v1 (default 2)")
}

// apiConfig says where to connect, without saying as whom.
func (a *app) apiConfig() apiclient.Config {
	return apiclient.Config{
		URL: cmp.Or(a.connection.url, a.env("ROSTERBOX_API_URL")), Version: a.connection.version, Rate: a.connection.rate,
		Notify: func(note string) { a.notef("%s", note) }, Progress: a.newReadProgress().waiting,
	}
}

func (a *app) env(name string) string { return strings.TrimSpace(a.Getenv(name)) }

// connect returns a client for the team that the flags and the environment name.
func (a *app) connect() (*apiclient.Client, error) { return a.signIn(a.apiConfig()) }

// reconnect is connect for work that was begun earlier: through the same API
// version and, unless another is named, at the origin url.
func (a *app) reconnect(version int, url string) (*apiclient.Client, error) {
	cfg := a.apiConfig()
	if cfg.Version != 0 && cfg.Version != version {
		return nil, fmt.Errorf("the plan was made with API version %d. Leave out --api-version", version)
	}
	cfg.Version, cfg.URL = version, cmp.Or(cfg.URL, url)
	return a.signIn(cfg)
}

// revisit reads a run, and connects as that run did.
func (a *app) revisit(dir string) (*journal.Run, *apiclient.Client, error) {
	run, err := journal.Read(dir)
	if err != nil {
		return nil, nil, err
	}
	client, err := a.reconnect(run.Plan.APIVersion, run.APIURL)
	return run, client, err
}

func (a *app) signIn(cfg apiclient.Config) (*apiclient.Client, error) {
	anonymous, err := apiclient.New(cfg)
	if err != nil {
		return nil, err
	}
	cfg.Token = a.env("ROSTERBOX_TOKEN")
	cfg.Login = apiclient.Login{AppKey: a.env("ROSTERBOX_APP_KEY"), RefreshToken: a.env("ROSTERBOX_REFRESH_TOKEN")}
	switch {
	case cfg.Token != "":
	case cfg.Login.RefreshToken != "" && cfg.Login.AppKey == "":
		return nil, errors.New("ROSTERBOX_REFRESH_TOKEN is set without ROSTERBOX_APP_KEY. Set both, or neither")
	case cfg.Login.RefreshToken == "":
		if cfg.Login, err = a.savedLogin(anonymous.URL()); err != nil {
			return nil, err
		}
	}
	return apiclient.New(cfg)
}

func (a *app) loginStore() *login.Store {
	return login.NewStore(a.Getenv, func(note string) { a.notef("%s", note) })
}

// savedLogin returns the saved login, which goes only to the origin that issued it.
func (a *app) savedLogin(origin string) (apiclient.Login, error) {
	saved, err := a.loginStore().Load(a.ctx)
	switch {
	case errors.Is(err, login.ErrNone):
		return apiclient.Login{}, errors.New("you are not signed in. Run `rosterbox login`, or set ROSTERBOX_TOKEN. To try rosterbox without an account, run `rosterbox demo`")
	case errors.Is(err, login.ErrLocked):
		return apiclient.Login{}, fmt.Errorf("%w, so the saved login cannot be read. Unlock it and try again. A scheduled job cannot unlock it, so give the job the two variables that `rosterbox login --print-env` prints", err)
	case err != nil:
		return apiclient.Login{}, err
	case saved.Origin != origin:
		return apiclient.Login{}, fmt.Errorf("the saved login is for %s, so rosterbox does not send it to %s. Run `rosterbox login` for that address, or set ROSTERBOX_TOKEN", saved.Origin, origin)
	}
	return apiclient.Login{AppKey: saved.AppKey, RefreshToken: saved.RefreshToken}, nil
}

// readTeam reads what need asks for, and says on which day.
func (a *app) readTeam(ctx context.Context, client *apiclient.Client, need func(*plan.Team) plan.Need) (*plan.Team, error) {
	team, err := client.ReadTeam(ctx, need)
	if err != nil {
		return nil, err
	}
	team.Today = plan.DateOf(a.Now())
	return team, nil
}

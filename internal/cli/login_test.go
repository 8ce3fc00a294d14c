package cli

import (
	"bytes"
	"errors"
	"io"
	"regexp"
	"strings"
	"testing"
	"time"

	"github.com/rosterbox/rosterbox/internal/login"
	"github.com/rosterbox/rosterbox/internal/sandbox"
)

// desk is an admin at a terminal, with a sandbox team and no login yet.
type desk struct {
	*testing.T
	server         *sandbox.Server
	endpoint       *sandbox.Endpoint
	vars           map[string]string
	stdout, stderr bytes.Buffer
	// answers are typed at the prompts. pasteCode stands for opening the link.
	answers []string
}

const pasteCode = "<the code>"

func newDesk(t *testing.T) *desk { return deskOf(t, sandbox.Demo()) }

func deskOf(t *testing.T, config sandbox.Config) *desk {
	d := &desk{T: t, server: sandbox.New(config)}
	var err error
	if d.endpoint, err = d.server.Listen("127.0.0.1:0"); err != nil {
		t.Fatal(err)
	}
	t.Cleanup(d.endpoint.Close)
	d.vars = map[string]string{"ROSTERBOX_API_URL": d.endpoint.URL, "ROSTERBOX_CONFIG_DIR": t.TempDir()}
	return d
}

func (d *desk) getenv(name string) string { return d.vars[name] }

func (d *desk) Read(p []byte) (int, error) {
	if len(d.answers) == 0 {
		return 0, io.EOF
	}
	answer := d.answers[0]
	if d.answers = d.answers[1:]; answer == pasteCode {
		link := regexp.MustCompile(regexp.QuoteMeta(d.endpoint.URL) + `/oauth2/\S+`).FindString(d.stderr.String())
		response, err := d.endpoint.Client.Get(link)
		if err != nil {
			return 0, err
		}
		defer response.Body.Close()
		page, err := io.ReadAll(response.Body)
		if err != nil {
			return 0, err
		}
		words := strings.Fields(string(page))
		answer = words[len(words)-1]
	}
	return copy(p, answer+"\r\n"), nil
}

// run expects a command's exit code, and some words on standard error.
func (d *desk) run(command string, code int, note string, answers ...string) {
	d.Helper()
	d.stdout.Reset()
	d.stderr.Reset()
	d.answers = answers
	got := Run(d.Context(), strings.Fields(command), Env{
		Stdin: d, Stdout: &d.stdout, Stderr: &d.stderr, StdinIsTerminal: true, StdoutIsTerminal: true, StderrIsTerminal: true,
		Getenv: d.getenv, Now: time.Now,
	})
	if got != code || !strings.Contains(d.stderr.String(), note) {
		d.Fatalf("%s: exit code %d, want %d and %q in:\n%s", command, got, code, note, &d.stderr)
	}
}

func TestLoginLastsUntilLogoutRevokesIt(t *testing.T) {
	d := newDesk(t)
	d.run("login", exitOK, "Signed in to Example Co as admin@example.com", "demo-key", "mistyped", pasteCode)
	saved, err := login.NewStore(d.getenv, nil).Load(t.Context())
	if err != nil || saved.Origin != d.endpoint.URL || saved.AppKey != "demo-key" {
		t.Fatalf("saved %+v, %v", saved, err)
	}
	if strings.Contains(d.stdout.String()+d.stderr.String(), saved.RefreshToken) {
		t.Error("the token was shown")
	}
	d.run("team", exitOK, "")
	d.run("team --api-version 1", exitOK, "")

	// The login is revoked where it came from, not where the variable points.
	other := newDesk(t)
	d.vars["ROSTERBOX_API_URL"] = other.endpoint.URL
	d.run("logout", exitOK, "revoked and deleted")
	if calls := other.server.Stats().Calls; len(calls) > 0 {
		t.Errorf("another origin was called: %v", calls)
	}
	d.vars["ROSTERBOX_API_URL"] = d.endpoint.URL
	d.run("team", exitError, "not signed in")
	d.vars["ROSTERBOX_APP_KEY"], d.vars["ROSTERBOX_REFRESH_TOKEN"] = saved.AppKey, saved.RefreshToken
	d.run("team", exitError, "")
}

func TestLogoutSaysThatALoginLivesOnWhenDropboxAnswers400(t *testing.T) {
	config := sandbox.Demo()
	config.RefuseRevoke = true
	d := deskOf(t, config)
	d.run("login --app-key demo-key", exitOK, "", pasteCode)
	saved, _ := login.NewStore(d.getenv, nil).Load(t.Context())
	d.run("logout", exitError, "still valid at Dropbox, so any copy of it works. To revoke it, unlink the app")
	if strings.Contains(d.stderr.String(), "Signed out") {
		t.Errorf("it also said:\n%s", &d.stderr)
	}
	d.run("team", exitError, "not signed in")
	d.vars["ROSTERBOX_APP_KEY"], d.vars["ROSTERBOX_REFRESH_TOKEN"] = saved.AppKey, saved.RefreshToken
	d.run("team", exitOK, "")
}

func TestLoginWarnsOfScopesBeyondOurs(t *testing.T) {
	config := sandbox.Demo()
	config.Scopes = []string{"team_info.read", "files.content.read", "members.read", "team_data.member"}
	d := deskOf(t, config)
	d.run("login --app-key demo-key", exitOK, "does not need: files.content.read, team_data.member.", pasteCode)
	d.run("login --app-key demo-key --print-env", exitOK, "does not need: files.content.read", pasteCode)
	d = newDesk(t)
	if d.run("login --app-key demo-key", exitOK, "", pasteCode); strings.Contains(d.stderr.String(), "scopes") {
		t.Errorf("our own scopes got a warning:\n%s", &d.stderr)
	}
}

func TestLoginAgainKeepsTheAppKeyAndWarns(t *testing.T) {
	d := newDesk(t)
	d.run("login --app-key demo-key", exitOK, "", pasteCode)
	d.run("login", exitError, "replaces the saved login", "wrong", "wrong", "wrong", pasteCode)
	d.run("team", exitOK, "")
	d.vars["ROSTERBOX_TOKEN"] = sandbox.DefaultToken
	d.run("login", exitOK, "ROSTERBOX_TOKEN is set", pasteCode)
}

func TestPrintEnvSavesNothing(t *testing.T) {
	d := newDesk(t)
	d.run("login --app-key demo-key --print-env", exitOK, "Nothing was saved", pasteCode)
	if _, err := login.NewStore(d.getenv, nil).Load(t.Context()); !errors.Is(err, login.ErrNone) {
		t.Errorf("Load: %v", err)
	}
	for _, line := range strings.Fields(d.stdout.String()) {
		name, value, _ := strings.Cut(line, "=")
		d.vars[name] = value
	}
	d.run("team", exitOK, "")
}

func TestDeletingAGroupAsksAtATerminal(t *testing.T) {
	d := newDesk(t)
	d.vars["ROSTERBOX_TOKEN"] = sandbox.DefaultToken
	d.run("groups delete Sales", exitRefused, `Delete the group "Sales" for good? Its members (13)`, "")
	if d.server.Stats().Writes != 0 || !strings.Contains(d.stdout.String(), "ana.diaz@example.com") {
		t.Errorf("%d writes after showing:\n%s", d.server.Stats().Writes, &d.stdout)
	}
	d.run("groups delete Sales", exitOK, "Deleted", "y")
	d.run("groups show Sales", exitError, "no group")
}

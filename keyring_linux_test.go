package main

import (
	"bufio"
	"bytes"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/godbus/dbus/v5"

	"github.com/rosterbox/rosterbox/internal/sandbox"
)

// desktop is a throw-away home with a session bus of its own, and a sandbox team.
type desktop struct {
	*testing.T
	home string
	env  []string
	bus  *dbus.Conn
	team *sandbox.Endpoint
}

func (d *desktop) check(err error) {
	d.Helper()
	if err != nil {
		d.Fatal(err)
	}
}

func (d *desktop) command(name string, args ...string) *exec.Cmd {
	cmd := exec.Command(name, args...)
	cmd.Dir, cmd.Env = d.home, d.env
	return cmd
}

func newDesktop(t *testing.T) *desktop {
	d := &desktop{T: t, home: t.TempDir()}
	var err error
	d.team, err = sandbox.New(sandbox.Demo()).Listen("127.0.0.1:0")
	d.check(err)
	t.Cleanup(d.team.Close)
	// Nothing else is passed on, so neither the user's display nor their keyring is within reach.
	d.env = []string{"PATH=" + os.Getenv("PATH"), "HOME=" + d.home, "XDG_RUNTIME_DIR=" + d.home, "ROSTERBOX_API_URL=" + d.team.URL}

	session := d.command("dbus-run-session", "--", "sh", "-c", `echo "$DBUS_SESSION_BUS_ADDRESS"; exec cat`)
	in, err := session.StdinPipe()
	d.check(err)
	out, err := session.StdoutPipe()
	d.check(err)
	d.check(session.Start())
	t.Cleanup(func() { _, _ = in.Close(), session.Wait() })
	address, err := bufio.NewReader(out).ReadString('\n')
	d.check(err)
	address = strings.TrimSpace(address)
	d.env = append(d.env, "DBUS_SESSION_BUS_ADDRESS="+address)
	d.bus, err = dbus.Connect(address)
	d.check(err)
	t.Cleanup(func() { d.bus.Close() })
	return d
}

// unlock starts gnome-keyring as signing in to the desktop does, and returns what stops it.
func (d *desktop) unlock() (stop func()) {
	d.awaitKeyring(false)
	daemon := d.command("gnome-keyring-daemon", "--foreground", "--unlock", "--components=secrets")
	daemon.Stdin = strings.NewReader("made-up password")
	d.check(daemon.Start())
	stop = func() { _, _ = daemon.Process.Kill(), daemon.Wait() }
	d.Cleanup(stop)
	d.awaitKeyring(true)
	return stop
}

func (d *desktop) awaitKeyring(want bool) {
	for range 500 {
		var running bool
		d.check(d.bus.BusObject().Call("org.freedesktop.DBus.NameHasOwner", 0, "org.freedesktop.secrets").Store(&running))
		if running == want {
			return
		}
		time.Sleep(20 * time.Millisecond)
	}
	d.Fatalf("gnome-keyring is running: %v", !want)
}

func (d *desktop) lock() {
	service := d.bus.Object("org.freedesktop.secrets", "/org/freedesktop/secrets")
	d.check(service.Call("org.freedesktop.Secret.Service.Lock", 0, []dbus.ObjectPath{"/org/freedesktop/secrets/collection/login"}).Err)
}

// unattendedPrompter takes the keyring's request for a password, and never gets one.
type unattendedPrompter struct{}

func (unattendedPrompter) BeginPrompting(dbus.ObjectPath) *dbus.Error { return nil }

func (d *desktop) leavePromptsUnanswered() {
	d.check(d.bus.Export(unattendedPrompter{}, "/org/gnome/keyring/Prompter", "org.gnome.keyring.internal.Prompter"))
	_, err := d.bus.RequestName("org.gnome.keyring.SystemPrompter", dbus.NameFlagDoNotQueue)
	d.check(err)
}

// run runs rosterbox, pasting the code if it prints a link, and pressing Ctrl-C
// if it says that it waits and is expected to end by that.
func (d *desktop) run(args string, code int, says ...string) {
	d.Helper()
	cmd := d.command("rosterbox", strings.Fields(args)...)
	in, err := cmd.StdinPipe()
	d.check(err)
	stderr, err := cmd.StderrPipe()
	d.check(err)
	d.check(cmd.Start())
	defer time.AfterFunc(time.Minute, func() { _ = cmd.Process.Kill() }).Stop()
	var said bytes.Buffer
	for lines := bufio.NewScanner(io.TeeReader(stderr, &said)); lines.Scan(); {
		switch line := strings.TrimSpace(lines.Text()); {
		case strings.HasPrefix(line, d.team.URL+"/oauth2/"):
			fmt.Fprintln(in, d.codeAt(line))
		case strings.HasPrefix(line, "Waiting") && code == 130:
			d.check(cmd.Process.Signal(os.Interrupt))
		}
	}
	_ = cmd.Wait() // the exit code tells
	for _, words := range append(says, "") {
		if cmd.ProcessState.ExitCode() != code || !strings.Contains(said.String(), words) {
			d.Fatalf("%s: got %v, want exit code %d and %q in:\n%s", args, cmd.ProcessState, code, words, &said)
		}
	}
}

func (d *desktop) codeAt(link string) string {
	response, err := d.team.Client.Get(link)
	d.check(err)
	defer response.Body.Close()
	page, err := io.ReadAll(response.Body)
	d.check(err)
	words := strings.Fields(string(page))
	return words[len(words)-1]
}

func TestGnomeKeyring(t *testing.T) {
	if os.Getenv("ROSTERBOX_TEST_KEYRING") != "1" {
		t.Skip("set ROSTERBOX_TEST_KEYRING=1, with Debian's gnome-keyring and dbus installed")
	}
	const login = "login --app-key demo"
	t.Run("no keyring", func(t *testing.T) {
		d := newDesktop(t)
		d.env = append(d.env, "DBUS_SESSION_BUS_ADDRESS=unix:path="+filepath.Join(d.home, "no-bus"))
		d.run("team", 1, "not signed in")
		d.run(login, 0, "login.json")
		d.run("logout", 0, "revoked and deleted")
	})
	t.Run("locked without a display", func(t *testing.T) {
		d := newDesktop(t)
		stop := d.unlock()
		d.lock()
		d.run("team", 1, "not signed in")
		stop()
		stop = d.unlock()
		d.run(login, 0, "saved in the system keyring")
		d.run("team", 0)
		d.lock()
		d.run("team", 1, "keyring is locked")
		d.run("logout", 1, "keyring is locked", "neither revoked nor deleted")
		d.run(login, 0, "keyring is locked", "login.json")
		d.run("team", 0)
		d.run("logout", 1, "revoked and deleted", "keyring is locked")
		stop()
		d.unlock()
		d.run("team", 0)
		d.run("logout", 0, "revoked and deleted")
		d.run("logout", 0, "no saved login")
	})
	t.Run("a prompt that nobody answers", func(t *testing.T) {
		d := newDesktop(t)
		d.unlock()
		d.run(login, 0, "saved in the system keyring")
		d.leavePromptsUnanswered()
		d.lock()
		for _, command := range []string{"team", login, "logout"} {
			d.run(command, 130, "Waiting up to 30s for the system keyring")
		}
		d.run("team", 1, "keyring is locked", "did not answer within 30s")
	})
}

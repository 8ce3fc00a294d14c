package compat

import (
	"bufio"
	"bytes"
	"fmt"
	"io"
	"net/http"
	"net/http/httptest"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"github.com/rosterbox/rosterbox/internal/sandbox"
)

// everyStep is a roster of made-up people that takes the demo team through
// each kind of step. It needs everyStepFlags.
const everyStep = `email,external_id,given_name,surname,status,admin_role,groups,owns_groups,transfer_to,keep_account
mia.chen@example.com,00141,Mia,Chen,active,,Sales; Design,,,
tomas.nunez@example.com,00142,Tomás,Núñez,active,Support,Engineering,,,
ana.diaz@example.com,00104,Ana,Diaz,active,,Sales,,,
jo.berg@example.com,00106,Jo,Berg,active,,,,,
sam.roy@example.com,00107,Sam,Roy,active,User management,,,,
marcus.reed@example.com,00125,Marcus,Reed,active,,Support,,,
kenji.sato@example.com,00111,Kenji,Sato,active,,,Book Club,,
noah.wilson@example.com,00113,Noah,Wilson,suspended,,,,,
lee.park@example.com,00105,Lee,Park,removed,,,,ana.diaz@example.com,
ruth.cohen@example.com,00128,Ruth,Cohen,removed,,,,,
ivan.petrov@example.com,00121,Ivan,Petrov,removed,,,,,yes
ben.foster@example.com,00139,Ben,Foster,active,,,,,
carla.mendes@example.com,00140,Carla,Mendes,active,,Engineering,,,
`

const everyStepFlags = " --groups exact --create-groups --allow-returners --protect priya.nair@example.com"

// office is a folder with everyStep as hr.csv, and the team that binaries are run against.
type office struct {
	*testing.T
	dir, url string
	env      []string
	team     *sandbox.Server
	// beforeAnswer, if set, runs when a call has taken effect and its caller does not know yet.
	beforeAnswer atomic.Pointer[func()]
}

func newOffice(t *testing.T, config sandbox.Config) *office {
	o := &office{T: t, dir: t.TempDir(), team: sandbox.New(config)}
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		// A short answer stays in the server's buffer until this returns.
		o.team.ServeHTTP(w, r)
		if hook := o.beforeAnswer.Load(); hook != nil {
			(*hook)()
		}
	}))
	t.Cleanup(server.Close)
	o.url = server.URL
	o.env = []string{"ROSTERBOX_API_URL=" + o.url, "ROSTERBOX_CONFIG_DIR=config", "ROSTERBOX_TOKEN=" + sandbox.DefaultToken, "ROSTERBOX_REFRESH_TOKEN="}
	o.write("hr.csv", everyStep)
	return o
}

func (o *office) write(name, text string) {
	check(o, os.WriteFile(filepath.Join(o.dir, name), []byte(text), 0o600))
}

func (o *office) read(name string) string {
	data, err := os.ReadFile(filepath.Join(o.dir, name))
	check(o, err)
	return string(data)
}

func (o *office) command(p program, line string) *exec.Cmd {
	cmd := exec.CommandContext(o.Context(), p[0], slices.Concat(p[1:], strings.Fields(line))...)
	cmd.Dir, cmd.Env, cmd.WaitDelay = o.dir, append(os.Environ(), o.env...), time.Minute
	return cmd
}

// answer is what a command left behind.
type answer struct {
	code           int
	stdout, stderr string
}

func (a answer) String() string { return fmt.Sprintf("exit code %d\n%s%s", a.code, a.stdout, a.stderr) }

// try runs a command, with a pipe of its own for each stream.
func (o *office) try(p program, line string) answer {
	o.Helper()
	var stdout, stderr bytes.Buffer
	cmd := o.command(p, line)
	cmd.Stdout, cmd.Stderr = &stdout, &stderr
	if err := cmd.Run(); cmd.ProcessState == nil {
		o.Fatal(err)
	}
	return answer{cmd.ProcessState.ExitCode(), stdout.String(), stderr.String()}
}

// run is try for a command whose exit code is known.
func (o *office) run(p program, line string, code int) answer {
	o.Helper()
	got := o.try(p, line)
	if got.code != code {
		o.Fatalf("%s: want exit code %d, got %s", line, code, got)
	}
	return got
}

// killAtWrite kills a command once the team's nth write has taken effect, and
// before it is answered.
func (o *office) killAtWrite(p program, line string, n int) {
	o.Helper()
	arrived, ended := make(chan struct{}), make(chan struct{})
	var once atomic.Bool
	o.beforeAnswer.Store(new(func() {
		if o.team.Stats().Writes >= n {
			if !once.Swap(true) {
				close(arrived)
			}
			<-ended
		}
	}))
	defer o.beforeAnswer.Store(nil)
	var output bytes.Buffer
	cmd := o.command(p, line)
	cmd.Stdout, cmd.Stderr = &output, &output
	check(o, cmd.Start())
	go func() {
		_ = cmd.Wait() // killed, or reported below
		close(ended)
	}()
	select {
	case <-arrived:
		check(o, cmd.Process.Kill())
		<-ended
	case <-ended:
		o.Fatalf("%s ended before write %d:\n%s", line, n, &output)
	}
}

// signIn goes through login as an admin would: it opens the link and pastes
// the code. It returns what login said. From then on no token is in the environment.
func (o *office) signIn(p program) string {
	o.Helper()
	o.env = append(o.env, "ROSTERBOX_TOKEN=")
	cmd := o.command(p, "login --app-key demo")
	stdin, err := cmd.StdinPipe()
	check(o, err)
	stderr, err := cmd.StderrPipe()
	check(o, err)
	check(o, cmd.Start())
	var said strings.Builder
	link := regexp.MustCompile(regexp.QuoteMeta(o.url) + `/oauth2/\S+`)
	for lines := bufio.NewScanner(io.TeeReader(stderr, &said)); lines.Scan(); {
		if url := link.FindString(lines.Text()); url != "" {
			fmt.Fprintf(stdin, "%s\r\n", o.codeAt(url))
			check(o, stdin.Close())
		}
	}
	if err := cmd.Wait(); err != nil {
		o.Fatalf("login: %v\n%s", err, &said)
	}
	return said.String()
}

func (o *office) codeAt(url string) string {
	response, err := http.Get(url)
	check(o, err)
	defer response.Body.Close()
	page, err := io.ReadAll(response.Body)
	check(o, err)
	words := strings.Fields(string(page))
	return words[len(words)-1]
}

// state is the team, and what was done to it that a second time would harm, as
// lines that do not depend on the order of calls.
func (o *office) state() []string {
	var lines []string
	stats := o.team.Stats()
	for _, m := range o.team.Members() {
		lines = append(lines, fmt.Sprintf("%s %s %s %s %s role=%s groups=%v owns=%v invitations=%d removals=%d wipes=%d kept=%d files=%s",
			m.Email, m.ExternalID, m.GivenName, m.Surname, m.Status, m.Role, m.Groups, m.Owns,
			stats.Invitations[m.Email], stats.Removals[m.Email], stats.Wipes[m.Email], stats.KeptAccounts[m.Email], stats.Recipients[m.Email]))
	}
	for _, g := range o.team.Groups() {
		lines = append(lines, g.Name+" "+g.Management)
	}
	slices.Sort(lines)
	return lines
}

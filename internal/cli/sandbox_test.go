package cli

import (
	"bufio"
	"context"
	"io"
	"net/http"
	"regexp"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
)

func TestSandboxServesUntilStopped(t *testing.T) {
	const sh = `^export ROSTERBOX_API_URL=(\S+)\nexport ROSTERBOX_TOKEN=(\S+)\n$`
	for _, tt := range []struct {
		name, flags, variables string
		status                 int
		body                   string
	}{
		{"the demo team", "--shell sh", sh, 200, `"num_licensed_users":60,"num_provisioned_users":38`},
		{
			"a generated team", "--shell powershell --members 5 --licenses 7",
			`^\$env:ROSTERBOX_API_URL = '(\S+)'\n\$env:ROSTERBOX_TOKEN = '(\S+)'\n$`,
			200, `"num_licensed_users":7,"num_provisioned_users":5`,
		},
		{"one kind of fault", "--shell sh --faults 1 --fault-kinds 503-before", sh, 503, "unavailable"},
	} {
		t.Run(tt.name, func(t *testing.T) {
			ctx, stop := context.WithCancel(t.Context())
			defer stop()
			printed, stdout := io.Pipe()
			exit := make(chan int, 1)
			go func() {
				defer stdout.Close()
				exit <- Run(ctx, strings.Fields("sandbox "+tt.flags), Env{Stdout: stdout, Stderr: io.Discard})
			}()
			lines := bufio.NewReader(printed)
			first, _ := lines.ReadString('\n')
			second, _ := lines.ReadString('\n')
			values := regexp.MustCompile(tt.variables).FindStringSubmatch(first + second)
			if values == nil {
				t.Fatalf("standard output: %q", first+second)
			}

			req, err := http.NewRequestWithContext(ctx, http.MethodPost, values[1]+"/2/team/get_info", nil)
			if err != nil {
				t.Fatal(err)
			}
			req.Header.Set("Authorization", "Bearer "+values[2])
			resp, err := http.DefaultClient.Do(req)
			if err != nil {
				t.Fatal(err)
			}
			defer resp.Body.Close()
			if body, _ := io.ReadAll(resp.Body); resp.StatusCode != tt.status || !strings.Contains(string(body), tt.body) {
				t.Errorf("got %d %s, want %d with %s", resp.StatusCode, body, tt.status, tt.body)
			}

			stop()
			if diff := cmp.Diff(exitOK, <-exit); diff != "" {
				t.Errorf("exit code (-want +got):\n%s", diff)
			}
		})
	}
}

func TestSandboxRefusesBadFlags(t *testing.T) {
	// Were a flag let through, the command would end at once and with 0.
	stopped, stop := context.WithCancel(t.Context())
	stop()
	for flags, want := range map[string]string{
		"--listen :8080":                   "not a loopback address",
		"--members 0":                      "from 1 to",
		"--licenses 0":                     "at least 1",
		"--latency -1s":                    "cannot be negative",
		"--burst 5":                        "Add --rate",
		"--faults 5":                       "--faults 0.05",
		"--fault-kinds cut-off":            "Add --faults",
		"--faults 0.1 --fault-kinds flood": "drop-after",
	} {
		var stdout, stderr strings.Builder
		code := Run(stopped, strings.Fields("sandbox "+flags), Env{Stdout: &stdout, Stderr: &stderr})
		if code != exitError || stdout.Len() > 0 || !strings.Contains(stderr.String(), want) {
			t.Errorf("%s: exit %d, output %q, message %q; want an error with %q", flags, code, &stdout, &stderr, want)
		}
	}
}

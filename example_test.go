package main_test

import (
	"context"
	"fmt"
	"log"
	"os"
	"strings"

	"github.com/rosterbox/rosterbox/apiclient"
	"github.com/rosterbox/rosterbox/csvio"
	"github.com/rosterbox/rosterbox/executor"
	"github.com/rosterbox/rosterbox/internal/sandbox"
	"github.com/rosterbox/rosterbox/journal"
	"github.com/rosterbox/rosterbox/plan"
)

// sync makes a team match a roster, and prints what became of each row.
func sync(ctx context.Context, cfg apiclient.Config, csv, runDir string) error {
	roster, _, err := csvio.Read(strings.NewReader(csv), "hr.csv", csvio.Options{})
	if err != nil {
		return err
	}
	client, err := apiclient.New(cfg)
	if err != nil {
		return err
	}
	opts := plan.Options{AsOf: "2026-03-31"}
	team, err := client.ReadTeam(ctx, plan.Needs(roster, opts))
	if err != nil {
		return err
	}
	p, err := plan.Build(roster, team, opts)
	if err != nil {
		return err
	}
	j, err := journal.Create(runDir, p, client.URL()) // fails if p has Refusals
	if err != nil {
		return err
	}
	defer j.Close()
	if err := executor.Run(ctx, client, j, executor.Options{}); err != nil {
		return err // journal.Open and executor.Resume finish the run
	}
	for _, line := range p.Lines(j.Run().Results) {
		fmt.Println(line.Row, line.Email, line.Action, line.Outcome)
	}
	return nil
}

// The packages as a library, on the sandbox's made-up team.
func Example() {
	server, err := sandbox.New(sandbox.Demo()).Listen("127.0.0.1:0")
	if err != nil {
		log.Fatal(err)
	}
	defer server.Close()
	runDir, err := os.MkdirTemp("", "run")
	if err != nil {
		fmt.Println(err)
		return
	}
	defer os.RemoveAll(runDir)

	const roster = "email,status,groups\nmia.chen@example.com,,Sales\nlee.park@example.com,removed,\n"
	if err := sync(context.Background(), apiclient.Config{URL: server.URL, Token: sandbox.DefaultToken}, roster, runDir); err != nil {
		fmt.Println(err)
	}
	// Output:
	// 2 mia.chen@example.com add+groups done
	// 3 lee.park@example.com remove done
}

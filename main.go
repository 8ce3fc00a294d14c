// Command rosterbox makes a Dropbox Business team match an HR spreadsheet.
package main

import (
	"context"
	"os"
	"os/signal"
	"syscall"

	"github.com/rosterbox/rosterbox/internal/cli"
)

func main() {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	// The first signal asks for a clean stop. A second one kills, which the journal survives.
	context.AfterFunc(ctx, stop)
	// A reader that goes away, as head does, must not kill a run midway.
	signal.Ignore(syscall.SIGPIPE)
	os.Exit(cli.Run(ctx, os.Args[1:], cli.System()))
}

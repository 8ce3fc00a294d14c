package cli

import (
	"context"
	"errors"

	"github.com/rosterbox/rosterbox/executor"
	"github.com/rosterbox/rosterbox/plan"
)

const (
	exitOK          = 0
	exitError       = 1
	exitChanges     = 2
	exitRowsFailed  = 3
	exitRefused     = 4
	exitInterrupted = 130
)

const exitCodesHelp = `Exit codes:
  0    The command succeeded, or there was nothing to do.
  1    There was an error in the command line, a file, the login or the network.
  2    With --detailed-exitcode: the plan has changes, or the review found a
       breach or a leaver who may still have access.
  3    The run finished, but a row is failed, partial or invalid. With --strict,
       it also means that a leaver may still have access. With --quiet,
       it also means that there is a new notice.
  4    rosterbox refused, and changed nothing.
  130  The command was interrupted. You can resume a run.`

// exitStatus is an error that has an exit code of its own. Its message may be
// blank, if the command's output says it all.
type exitStatus struct {
	code    int
	message string
}

func (e *exitStatus) Error() string { return e.message }

// refused says that nothing was changed, and why.
func refused(message string) error { return &exitStatus{exitRefused, message} }

func exitCode(err error) int {
	status, hasStatus := errors.AsType[*exitStatus](err)
	_, runRefused := errors.AsType[*executor.RefusedError](err)
	switch {
	case err == nil:
		return exitOK
	case hasStatus:
		return status.code
	case runRefused || errors.Is(err, plan.ErrEdited):
		return exitRefused
	case errors.Is(err, context.Canceled):
		return exitInterrupted
	}
	return exitError
}

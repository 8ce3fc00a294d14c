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
  0    done, or nothing to do
  1    error: usage, unreadable file, login, network
  2    --detailed-exitcode: plan has changes, or review found a leaver
       who kept or used access
  3    the run finished, but some row is failed, partial or invalid,
       or under --strict a leaver may still have access
  4    refused, and nothing was changed
  130  interrupted; a run can be resumed`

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

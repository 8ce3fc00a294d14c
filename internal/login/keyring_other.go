//go:build !linux

package login

import (
	"errors"
	"os/exec"
)

// MayHold goes by the error. macOS's security tool names a missing entry as
// such, so its other failures are a keychain that is locked or access that was
// denied. Windows has no lock: there a failure is a session without a keyring.
func (systemKeyring) MayHold(err error) bool {
	_, refused := errors.AsType[*exec.ExitError](err)
	return refused || errors.Is(err, errNoAnswer)
}

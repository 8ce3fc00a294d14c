package cli

import "github.com/rosterbox/rosterbox/internal/settings"

// settingsFile gives flags the values that were not typed. It leaves their
// Changed false, which is how a command tells the two sources apart.
type settingsFile struct {
	// path is blank after load if no file was read.
	path string
	none bool
	// inForce holds the settings that the command took.
	inForce []settings.Setting
}

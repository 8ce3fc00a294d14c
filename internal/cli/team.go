package cli

import "github.com/spf13/cobra"

// Placeholder, to be replaced.
func newTeamCommand(*app) *cobra.Command { return &cobra.Command{Use: "team"} }

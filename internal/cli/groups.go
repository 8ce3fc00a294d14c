package cli

import "github.com/spf13/cobra"

// Placeholder, to be replaced.
func newGroupsCommand(*app) *cobra.Command { return &cobra.Command{Use: "groups"} }

package cli

import "github.com/spf13/cobra"

// Placeholder, to be replaced.
func newLoginCommand(*app) *cobra.Command { return &cobra.Command{Use: "login"} }

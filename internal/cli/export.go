package cli

import "github.com/spf13/cobra"

// Placeholder, to be replaced.
func newExportCommand(*app) *cobra.Command { return &cobra.Command{Use: "export"} }

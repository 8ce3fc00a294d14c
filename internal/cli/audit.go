package cli

import "github.com/spf13/cobra"

// Placeholder, to be replaced.
func newAuditCommand(*app) *cobra.Command { return &cobra.Command{Use: "audit"} }

package cli

import "github.com/spf13/cobra"

// Placeholder, to be replaced.
func newMemberCommand(*app) *cobra.Command { return &cobra.Command{Use: "member"} }

package cli

import "github.com/spf13/cobra"

// setHelp says how the help of root and its commands is laid out.
func (a *app) setHelp(root *cobra.Command) {
	root.SetUsageTemplate(root.UsageTemplate() + "\n" + exitCodesHelp + "\n")
}

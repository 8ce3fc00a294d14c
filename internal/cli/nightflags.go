package cli

import "github.com/spf13/cobra"

// switchFlag is a flag with one word for false and one for true.
type switchFlag struct {
	wordFlag
	on *bool
}

func switchVar(cmd *cobra.Command, value *bool, name, usage, off, on string) {
	word := off
	wordVar(cmd, &word, name, usage, off, on)
	cmd.Flags().Lookup(name).Value = &switchFlag{wordFlag{&word, []string{off, on}}, value}
}

func (f *switchFlag) Set(word string) error {
	err := f.wordFlag.Set(word)
	*f.on = *f.value == f.words[1]
	return err
}

const ownReturners = "own"

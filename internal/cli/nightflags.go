package cli

import (
	"errors"
	"strconv"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"
)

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

// returnersFlag is --allow-returners: a yes-or-no flag that also takes the word own.
type returnersFlag struct{ allow, onlyOwn *bool }

func returnersVar(flags *pflag.FlagSet, allow, onlyOwn *bool) {
	const usage = "unsuspend or recover people whose status is active; with =own, only unsuspend those whom a run in --runs-dir suspended"
	flags.VarPF(returnersFlag{allow, onlyOwn}, "allow-returners", "", usage).NoOptDefVal = "true"
}

func (f returnersFlag) String() string {
	if *f.onlyOwn {
		return ownReturners
	}
	return strconv.FormatBool(*f.allow)
}

func (f returnersFlag) Type() string { return "bool" }

func (f returnersFlag) Set(word string) error {
	if *f.onlyOwn = strings.EqualFold(word, ownReturners); *f.onlyOwn {
		*f.allow = true
		return nil
	}
	allow, err := strconv.ParseBool(word)
	if err != nil {
		return errors.New("use yes, no or own")
	}
	*f.allow = allow
	return nil
}

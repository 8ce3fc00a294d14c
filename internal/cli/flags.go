package cli

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/rosterbox/rosterbox/plan"
)

// wordFlag is a flag whose value is one of a few words.
type wordFlag struct {
	value *string
	words []string
}

// wordVar adds a flag that takes one of words, and completes them in a shell.
// Its default is what value holds.
func wordVar(cmd *cobra.Command, value *string, name, usage string, words ...string) {
	cmd.Flags().Var(&wordFlag{value, words}, name, usage)
	// This fails only for a flag that is missing or has a function already.
	_ = cmd.RegisterFlagCompletionFunc(name, cobra.FixedCompletions(words, cobra.ShellCompDirectiveNoFileComp))
}

func (f *wordFlag) String() string { return *f.value }

func (f *wordFlag) Type() string { return strings.Join(f.words, "|") }

func (f *wordFlag) Set(word string) error {
	if word = strings.ToLower(word); !slices.Contains(f.words, word) {
		return fmt.Errorf("use %s", strings.Join(f.words, " or "))
	}
	*f.value = word
	return nil
}

// choiceFlag is a yes-or-no flag that knows whether it was given.
type choiceFlag plan.Choice

func choiceVar(flags *pflag.FlagSet, value *plan.Choice, name, usage string) {
	flags.VarPF((*choiceFlag)(value), name, "", usage).NoOptDefVal = "true"
}

func (f *choiceFlag) String() string { return string(*f) }

func (f *choiceFlag) Type() string { return "bool" }

func (f *choiceFlag) Set(word string) error {
	switch strings.ToLower(word) {
	case "yes", "true", "1":
		*f = choiceFlag(plan.Yes)
	case "no", "false", "0":
		*f = choiceFlag(plan.No)
	default:
		return errors.New("use yes or no")
	}
	return nil
}

func isYesOrNo(word string) bool { return new(choiceFlag).Set(word) == nil }

// dateFlag is a day as YYYY-MM-DD.
type dateFlag plan.Date

func (f *dateFlag) String() string { return string(*f) }

func (f *dateFlag) Type() string { return "DATE" }

func (f *dateFlag) Set(text string) error {
	day, err := time.Parse(time.DateOnly, text)
	if err != nil {
		return errors.New("give a date as YYYY-MM-DD")
	}
	*f = dateFlag(plan.DateOf(day))
	return nil
}

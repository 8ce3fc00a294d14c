package cli

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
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

// boolFlag is one of pflag's own yes-or-no flags, which also takes those two words.
type boolFlag struct{ pflag.Value }

func (f boolFlag) Set(word string) error {
	var choice choiceFlag
	if f.Value.Set(word) == nil {
		return nil
	} else if err := choice.Set(word); err != nil {
		return err
	}
	return f.Value.Set(strconv.FormatBool(plan.Choice(choice) == plan.Yes))
}

// takeYesAndNo makes a boolFlag of each yes-or-no flag of a command and of those below it.
func takeYesAndNo(cmd *cobra.Command) {
	cmd.Flags().VisitAll(func(flag *pflag.Flag) {
		if flag.Value.Type() == "bool" {
			flag.Value = boolFlag{flag.Value}
		}
	})
	for _, sub := range cmd.Commands() {
		takeYesAndNo(sub)
	}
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

const dayLength = 24 * time.Hour

// parseDuration reads a whole number of hours, days or weeks: 24h, 30d, 2w.
// It takes no bare number but 0, and no m, which may be minutes or months.
func parseDuration(text string) (time.Duration, error) {
	const longest = 100 * 365 * dayLength
	text = strings.ToLower(strings.TrimSpace(text))
	word := strings.TrimLeft(text, "0123456789")
	var unit time.Duration
	switch strings.TrimSpace(word) {
	case "h", "hour", "hours":
		unit = time.Hour
	case "d", "day", "days":
		unit = dayLength
	case "w", "week", "weeks":
		unit = 7 * dayLength
	}
	n, err := strconv.ParseInt(strings.TrimSuffix(text, word), 10, 64)
	switch {
	case text == "0":
		return 0, nil
	case unit == 0 || word == text:
		return 0, errors.New("give a whole number with its unit: h for hours, d for days or w for weeks, as in 30d")
	case err != nil || n > int64(longest/unit):
		return 0, errors.New("that is over 100 years. Give a shorter time")
	}
	return time.Duration(n) * unit, nil
}

// durationFlag is a length of time, as parseDuration reads it.
type durationFlag time.Duration

func (f *durationFlag) String() string {
	switch d := time.Duration(*f); {
	case d == 0:
		return "0"
	case d > dayLength && d%dayLength == 0:
		return fmt.Sprintf("%dd", d/dayLength)
	default:
		return fmt.Sprintf("%dh", d/time.Hour)
	}
}

func (f *durationFlag) Type() string { return "TIME" }

func (f *durationFlag) Set(text string) error {
	d, err := parseDuration(text)
	*f = durationFlag(d)
	return err
}

// daysFlag is a length of time in whole days.
type daysFlag int

func (f *daysFlag) String() string {
	if *f == 0 {
		return "0"
	}
	return fmt.Sprintf("%dd", *f)
}

func (f *daysFlag) Type() string { return "DAYS" }

func (f *daysFlag) Set(text string) error {
	d, err := parseDuration(text)
	if err != nil || d%dayLength != 0 {
		return errors.New("give whole days or weeks, as in 30d or 2w")
	}
	*f = daysFlag(d / dayLength)
	return nil
}

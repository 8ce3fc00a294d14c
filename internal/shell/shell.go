// Package shell writes commands that an admin can paste. Whatever a cell, a
// header or a file's name holds stays text: no shell runs or expands it.
package shell

import (
	"regexp"
	"runtime"
	"strings"
	"unicode"
)

// Dialect is a family of shells that quote alike.
type Dialect int

// Windows stands for PowerShell. Most of its words also suit cmd.exe.
const (
	POSIX Dialect = iota
	Windows
)

// Command joins words into a command, or a part of one, for this system's shell.
func Command(words ...string) string {
	if runtime.GOOS == "windows" {
		return Windows.Command(words...)
	}
	return POSIX.Command(words...)
}

// Command joins words into a command, each quoted if it needs to be.
func (d Dialect) Command(words ...string) string {
	quoted := make([]string, len(words))
	for i, word := range words {
		quoted[i] = d.quote(word)
	}
	return strings.Join(quoted, " ")
}

// quote prefers the forms that mean the same in every shell: bare, then in double quotes.
func (d Dialect) quote(word string) string {
	switch {
	case d.isBare(word):
		return word
	case d.isSafeInDoubleQuotes(word):
		return `"` + word + `"`
	case d == POSIX:
		// The usual '\'' would end the quotes if the command were pasted into PowerShell.
		return "'" + singleQuote.ReplaceAllString(word, `'"$0"'`) + "'"
	}
	return "'" + singleQuote.ReplaceAllString(word, "$0$0") + "'"
}

// singleQuote includes the typographic quotes, which PowerShell takes for plain ones.
var singleQuote = regexp.MustCompile("['‘’‚‛]")

func (d Dialect) isBare(word string) bool {
	needsQuotes := func(r rune) bool {
		plain := unicode.IsLetter(r) || unicode.IsDigit(r) || strings.ContainsRune("@_+=:./-", r)
		return !plain && (r != '\\' || d != Windows)
	}
	// A leading @ is an operator in PowerShell, and a leading = in zsh.
	isOperator := strings.HasPrefix(word, "@") || strings.HasPrefix(word, "=")
	// PowerShell cuts -a.b into two words.
	isCut := strings.HasPrefix(word, "-") && !strings.HasPrefix(word, "--") && strings.Contains(word, ".")
	return word != "" && !isOperator && !isCut && !strings.ContainsFunc(word, needsQuotes)
}

func (d Dialect) isSafeInDoubleQuotes(word string) bool {
	if d == Windows {
		return !strings.ContainsAny(word, "$`\"“”„") && !strings.HasSuffix(word, `\`)
	}
	return !strings.ContainsAny(word, "$`\"“”„\\!")
}

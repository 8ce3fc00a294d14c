// Package shell writes commands that an admin can paste. Whatever a cell, a
// header or a file's name holds stays text: no shell runs or expands it.
package shell

import (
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
		return "'" + strings.ReplaceAll(word, "'", `'\''`) + "'"
	}
	// PowerShell takes the typographic quotes for plain ones.
	return "'" + strings.NewReplacer("'", "''", "‘", "‘‘", "’", "’’", "‚", "‚‚", "‛", "‛‛").Replace(word) + "'"
}

func (d Dialect) isBare(word string) bool {
	needsQuotes := func(r rune) bool {
		plain := unicode.IsLetter(r) || unicode.IsDigit(r) || strings.ContainsRune("@_+=:./-", r)
		return !plain && (r != '\\' || d != Windows)
	}
	// A leading @ is an operator in PowerShell, and a leading = in zsh.
	return word != "" && word[0] != '@' && word[0] != '=' && !strings.ContainsFunc(word, needsQuotes)
}

func (d Dialect) isSafeInDoubleQuotes(word string) bool {
	if d == Windows {
		return !strings.ContainsAny(word, "$`\"“”„") && !strings.HasSuffix(word, `\`)
	}
	return !strings.ContainsAny(word, "$`\"“”„\\!")
}

//go:build unix

package main

import (
	"errors"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"

	"github.com/rosterbox/rosterbox/csvio"
)

// awkward is text that a shell would run, expand or cut, and longer than a message quotes.
const awkward = "it's $(touch PASTED) `touch PASTED` \"and\" $HOME \\ ! * & more than sixty characters of it"

// shellWord matches one word of a command, however it is quoted.
const shellWord = `(?:'[^']*'|"[^"]*"|[\w=/-]|\.\b)+`

// paste runs a command line in sh, as an admin would, and returns what it printed.
func paste(t *testing.T, dir, line string) (output string, ok bool) {
	t.Helper()
	cmd := exec.Command("sh", "-c", line)
	cmd.Dir, cmd.Env = dir, append(os.Environ(), "ROSTERBOX_API_URL=http://127.0.0.1:1", "ROSTERBOX_CONFIG_DIR="+dir, "COLUMNS=80")
	out, err := cmd.CombinedOutput()
	if _, exited := errors.AsType[*exec.ExitError](err); err != nil && !exited {
		t.Fatal(err)
	}
	if _, err := os.Stat(filepath.Join(dir, "PASTED")); err == nil {
		t.Fatalf("the shell ran a cell's text in: %s", line)
	}
	return string(out), err == nil
}

func writeTable(t *testing.T, path string, rows ...[]string) {
	t.Helper()
	var text strings.Builder
	table := csvio.NewTable(&text)
	for _, row := range rows {
		_ = table.Write(row...)
	}
	if err := errors.Join(table.Flush(), os.WriteFile(path, []byte(text.String()), 0o600)); err != nil {
		t.Fatal(err)
	}
}

func offered(t *testing.T, output, start string) string {
	t.Helper()
	found := regexp.MustCompile(start + " " + shellWord).FindString(output)
	if found == "" {
		t.Fatalf("no %s in:\n%s", start, output)
	}
	return found
}

func TestTheReadersFlagsCanBePasted(t *testing.T) {
	const a = "a@example.com"
	for name, tc := range map[string]struct {
		header, cell, typed, flag string
		want                      string
	}{
		"a status":           {"status", awkward, "", "--status-map", ",suspended,"},
		"a column to read":   {awkward, "Terminated", "", "--column", ",removed,"},
		"a column to ignore": {awkward, "Terminated", "", "--ignore-column", a + ",,,,,,"},
		"a group":            {"Department", "Sales, " + awkward, "--column groups=2", "--group-map", ",Sales,"},
	} {
		t.Run(name, func(t *testing.T) {
			dir := t.TempDir()
			writeTable(t, filepath.Join(dir, "hr.csv"), []string{"email", tc.header}, []string{a, tc.cell})
			output, _ := paste(t, dir, "rosterbox check hr.csv "+tc.typed)
			flag := strings.NewReplacer("=STATUS", "=suspended", "=GROUP", "=Sales").Replace(offered(t, output, tc.flag))
			if output, ok := paste(t, dir, "rosterbox check hr.csv --format csv "+tc.typed+" "+flag); !ok || !strings.Contains(output, tc.want) {
				t.Errorf("%s gave no %q:\n%s", flag, tc.want, output)
			}
		})
	}
}

func TestASheetsNameCanBePasted(t *testing.T) {
	const name = `x'$(touch PASTED) "y"`
	dir, book := t.TempDir(), excelize.NewFile()
	_, err := book.NewSheet("Other")
	err = errors.Join(err, book.SetSheetName("Sheet1", name), book.SetCellStr(name, "A1", "a@example.com"), book.SetCellStr("Other", "A1", "b@example.com"))
	if err = errors.Join(err, book.SaveAs(filepath.Join(dir, "hr.xlsx"))); err != nil {
		t.Fatal(err)
	}
	output, _ := paste(t, dir, "rosterbox check hr.xlsx")
	if output, ok := paste(t, dir, "rosterbox check hr.xlsx --format csv "+offered(t, output, "--sheet")); !ok || !strings.Contains(output, "a@example.com") {
		t.Error(output)
	}
}

func TestInitsNextCommandCanBePasted(t *testing.T) {
	dir := t.TempDir()
	writeTable(t, filepath.Join(dir, awkward+".csv"), []string{"email"}, []string{"a@example.com"})
	output, _ := paste(t, dir, "rosterbox init ./*.csv")
	// check takes the same arguments as plan, and needs no team.
	next := strings.Replace(offered(t, output, "rosterbox plan"), "plan", "check", 1)
	if output, ok := paste(t, dir, next); !ok || !strings.Contains(output, "1 fine") {
		t.Errorf("%s:\n%s", next, output)
	}
}

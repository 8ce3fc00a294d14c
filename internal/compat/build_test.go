package compat

import (
	"archive/zip"
	"bytes"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
)

// The releases to which the promises were made.
const (
	firstRelease = "44c1f7f"
	lastRelease  = "a03947d"
)

func eachRelease(t *testing.T, test func(t *testing.T, commit string)) {
	for _, commit := range []string{firstRelease, lastRelease} {
		t.Run(commit, func(t *testing.T) { test(t, commit) })
	}
}

// todaysSource is the root of the clone.
const todaysSource = "../.."

func check(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func skipWithout(t *testing.T, variable string) {
	t.Helper()
	if os.Getenv(variable) == "" {
		t.Skipf("set %s=1 to run this", variable)
	}
}

// tool runs a program that must succeed, and returns its standard output.
func tool(t testing.TB, dir string, env []string, name string, args ...string) string {
	t.Helper()
	var stdout, stderr bytes.Buffer
	cmd := exec.Command(name, args...)
	cmd.Dir, cmd.Env, cmd.Stdout, cmd.Stderr = dir, append(os.Environ(), env...), &stdout, &stderr
	if err := cmd.Run(); err != nil {
		t.Fatalf("%s %s: %v\n%s", name, strings.Join(args, " "), err, &stderr)
	}
	return stdout.String()
}

// releasedSource unpacks a released commit from git's history.
func releasedSource(t testing.TB, commit string) string {
	t.Helper()
	if err := exec.Command("git", "cat-file", "-e", commit+"^{commit}").Run(); err != nil {
		t.Fatalf("git does not find the released commit %s here (%v). These tests need a full clone: in a shallow one, run `git fetch --unshallow`", commit, err)
	}
	archive := tool(t, todaysSource, nil, "git", "archive", "--format=zip", commit)
	files, err := zip.NewReader(strings.NewReader(archive), int64(len(archive)))
	check(t, err)
	dir := t.TempDir()
	check(t, os.CopyFS(dir, files))
	return dir
}

// program is how a binary is started.
type program []string

func build(t testing.TB, source string, env ...string) program {
	t.Helper()
	// Windows needs the ending, and no other system minds it.
	binary := filepath.Join(t.TempDir(), "rosterbox.exe")
	tool(t, source, env, "go", "build", "-buildvcs=false", "-o", binary, ".")
	return program{binary}
}

// Command release builds the release archives, with the licence notices of what
// is compiled in, and their checksums. Run it from the root of a clone:
//
//	go run ./internal/release VERSION [FOLDER]
//
// FOLDER is dist unless given.
package main

import (
	"crypto/sha256"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
)

const module = "github.com/rosterbox/rosterbox"

func main() {
	if err := release(os.Args[1:]); err != nil {
		fmt.Fprintln(os.Stderr, "release:", err)
		os.Exit(1)
	}
}

func release(args []string) error {
	if len(args) == 0 || len(args) > 2 || !regexp.MustCompile(`^v\d[\w.+-]*$`).MatchString(args[0]) {
		return errors.New("usage: go run ./internal/release VERSION [FOLDER], with a version such as v1.0.0")
	}
	version, out := args[0], append(args, "dist")[1]
	if err := os.MkdirAll(out, 0o755); err != nil {
		return err
	}
	var sums strings.Builder
	for _, system := range []string{"linux", "darwin", "windows"} {
		for _, arch := range []string{"amd64", "arm64"} {
			name, archive, err := buildArchive(version, system, arch)
			if err != nil {
				return fmt.Errorf("%s/%s: %w", system, arch, err)
			}
			if err := os.WriteFile(filepath.Join(out, name), archive, 0o644); err != nil {
				return err
			}
			fmt.Fprintf(&sums, "%x  %s\n", sha256.Sum256(archive), name)
			fmt.Println(filepath.Join(out, name))
		}
	}
	return os.WriteFile(filepath.Join(out, "SHA256SUMS"), []byte(sums.String()), 0o644)
}

// buildArchive returns the name and the bytes of one platform's archive.
func buildArchive(version, system, arch string) (string, []byte, error) {
	stage, err := os.MkdirTemp("", "rosterbox-release")
	if err != nil {
		return "", nil, err
	}
	defer os.RemoveAll(stage)
	name := strings.Join([]string{"rosterbox", version, system, arch}, "_")
	folder := filepath.Join(stage, name)

	binary := filepath.Join(folder, "rosterbox")
	if system == "windows" {
		binary += ".exe"
	}
	build := exec.Command("go", "build", "-trimpath", "-ldflags", "-s -w -X "+module+"/internal/cli.version="+version, "-o", binary, module)
	build.Env, build.Stderr = append(os.Environ(), "CGO_ENABLED=0", "GOOS="+system, "GOARCH="+arch), os.Stderr
	if err := build.Run(); err != nil {
		return "", nil, err
	}
	if err := writeNotices(binary, build.Env); err != nil {
		return "", nil, err
	}
	if err := copyManual(folder); err != nil {
		return "", nil, fmt.Errorf("%w. Run this from the root of a clone", err)
	}
	if system == "windows" {
		archive, err := zipped(os.DirFS(stage))
		return name + ".zip", archive, err
	}
	archive, err := tarred(os.DirFS(stage))
	return name + ".tar.gz", archive, err
}

// copyManual puts the README, the docs and the sample rosters beside the binary.
func copyManual(folder string) error {
	readme, err := os.ReadFile("README.md")
	if err != nil {
		return err
	}
	return errors.Join(
		os.WriteFile(filepath.Join(folder, "README.md"), readme, 0o644),
		os.CopyFS(filepath.Join(folder, "docs"), os.DirFS("docs")),
		os.CopyFS(filepath.Join(folder, "samples"), os.DirFS("samples")),
		os.Remove(filepath.Join(folder, "samples", "samples.go")),
	)
}

package main

import (
	"debug/buildinfo"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"os/exec"
	"path"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
)

// writeNotices puts the notices beside a binary that was built with env.
func writeNotices(binary string, env []string) error {
	all, err := components(binary, env)
	if err != nil {
		return err
	}
	text, err := notices(all)
	if err != nil {
		return err
	}
	return os.WriteFile(filepath.Join(filepath.Dir(binary), "THIRD-PARTY-NOTICES.txt"), text, 0o644)
}

// component is Go or a module, as far as it is compiled in.
type component struct {
	name string
	root string
	// packages are folders below root, with forward slashes.
	packages []string
}

// components lists what goes into the binary for the platform that env selects, Go first.
func components(binary string, env []string) ([]component, error) {
	built, err := buildinfo.ReadFile(binary)
	if err != nil {
		return nil, err
	}
	list := exec.Command("go", "list", "-deps", "-f", "{{with .Module}}{{.Path}}\t{{.Dir}}{{else}}\t{{context.GOROOT}}{{end}}\t{{.Dir}}", module)
	list.Env, list.Stderr = env, os.Stderr
	lines, err := list.Output()
	if err != nil {
		return nil, err
	}
	all, at := []component{{name: "Go " + built.GoVersion}}, map[string]int{"": 0}
	for _, dep := range built.Deps {
		at[dep.Path] = len(all)
		all = append(all, component{name: dep.Path + " " + dep.Version})
	}
	for line := range strings.Lines(string(lines)) {
		cells := strings.Split(strings.TrimRight(line, "\r\n"), "\t")
		if i, ok := at[cells[0]]; ok {
			dir, err := filepath.Rel(cells[1], cells[2])
			if err != nil {
				return nil, err
			}
			all[i].root, all[i].packages = cells[1], append(all[i].packages, filepath.ToSlash(dir))
		}
	}
	return all, nil
}

// notices is the text that the components' licences ask to be passed on with a binary.
func notices(all []component) ([]byte, error) {
	text := []byte("rosterbox is built with the software below. These are its licences and notices,\nas its authors ship them. They are not a licence for rosterbox itself.\n")
	for _, c := range all {
		source := os.DirFS(c.root)
		names, err := legalFiles(source, c.packages)
		if err != nil {
			return nil, fmt.Errorf("%s, in %s: %w", c.name, c.root, err)
		}
		for _, name := range names {
			content, err := fs.ReadFile(source, name)
			if err != nil {
				return nil, err
			}
			text = fmt.Appendf(text, "\n%s\n%s: %s\n\n%s", strings.Repeat("=", 78), c.name, name, content)
		}
	}
	return text, nil
}

// legalFiles finds the licences and notices in the packages' folders and in
// those above them: code that a module took from elsewhere has its own.
func legalFiles(source fs.FS, packages []string) ([]string, error) {
	legal := regexp.MustCompile(`(?i)^(licen[cs]e|unlicense|copying|copyright|notice|patents)([-_.].*)?$`)
	dirs := map[string]bool{".": true}
	for _, dir := range packages {
		for ; !dirs[dir]; dir = path.Dir(dir) {
			dirs[dir] = true
		}
	}
	var names []string
	for dir := range dirs {
		entries, err := fs.ReadDir(source, dir)
		if err != nil {
			return nil, err
		}
		for _, entry := range entries {
			if !entry.IsDir() && legal.MatchString(entry.Name()) && path.Ext(entry.Name()) != ".go" {
				names = append(names, path.Join(dir, entry.Name()))
			}
		}
	}
	if !slices.ContainsFunc(names, regexp.MustCompile(`(?i)^(licen[cs]e|unlicense|copying)[^/]*$`).MatchString) {
		return nil, errors.New("there is no licence file, so it cannot be passed on. Use a copy that has one; for Go, that is the one from go.dev")
	}
	slices.Sort(names)
	return names, nil
}

package cli

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/rosterbox/rosterbox/csvio"
)

// input is an opened roster or saved plan.
type input struct {
	io.ReadCloser
	name string
	// start is the input's first few bytes, which are still to be read.
	start string
}

const startLength = 64

// streamInput is an input that can be read only once. An error in looking at
// its start comes again when it is read.
func streamInput(name string, r io.ReadCloser) *input {
	buffer := bufio.NewReader(r)
	start, _ := buffer.Peek(startLength)
	return &input{name: name, start: string(start), ReadCloser: struct {
		io.Reader
		io.Closer
	}{buffer, r}}
}

// open opens a file, or standard input for "-".
func (a *app) open(ctx context.Context, path string) (*input, error) {
	if path == "-" {
		// Through a pipe, so that Ctrl-C ends a wait for input that never comes.
		r, w := io.Pipe()
		context.AfterFunc(ctx, func() { w.CloseWithError(ctx.Err()) })
		go func() {
			_, err := io.Copy(w, a.input)
			w.CloseWithError(err)
		}()
		return streamInput("standard input", r), nil
	}
	if info, err := os.Stat(path); err == nil && info.IsDir() {
		return nil, fmt.Errorf("%s is a folder. Give a roster file; to finish a run, use `rosterbox resume`", path)
	}
	file, err := os.Open(path)
	if errors.Is(err, os.ErrNotExist) {
		return nil, fmt.Errorf("%s: no such file. Check the name and the folder", path)
	} else if err != nil {
		return nil, fmt.Errorf("cannot read %s: %w. Check its permissions, and that no other program has it locked", path, withoutPath(err))
	}
	// A plain file stays one, so that its reader can refuse it by its size.
	start := make([]byte, startLength)
	if n, err := file.ReadAt(start, 0); err == nil {
		return &input{ReadCloser: file, name: filepath.Base(path), start: string(start[:n])}, nil
	}
	return streamInput(filepath.Base(path), file), nil
}

// isSavedPlan tells a saved plan from a roster.
func (in *input) isSavedPlan() bool {
	rest, isObject := strings.CutPrefix(strings.TrimLeft(in.start, csvio.BOM+" \t\r\n"), "{")
	return strings.EqualFold(filepath.Ext(in.name), ".json") || (isObject && strings.HasPrefix(strings.TrimSpace(rest), `"`))
}

// rosterArgs accepts one or more files, and explains the usual mistakes in a command line.
func rosterArgs(what string) cobra.PositionalArgs {
	return func(cmd *cobra.Command, args []string) error {
		if cmd.Flags().Changed("allow-returners") && slices.Contains(args, ownReturners) && !mayExist(ownReturners) {
			return errors.New("--allow-returners takes its value after an equals sign. Write --allow-returners=own")
		}
		files := slices.DeleteFunc(slices.Clone(args), func(arg string) bool { return arg == "-" })
		if len(args) > 1 && !slices.ContainsFunc(args, isYesOrNo) && (len(files) < 2 || !wasCutAtSpaces(files)) {
			return nil
		}
		return oneArg(what)(cmd, args)
	}
}

// inputs are the files of one roster, or one saved plan.
type inputs []*input

func (files inputs) close() {
	for _, in := range files {
		in.Close()
	}
}

// openAll opens files that are to be read as one, and gives each a name of its own.
func (a *app) openAll(ctx context.Context, paths []string) (inputs, error) {
	var files inputs
	for i, path := range paths {
		in, err := a.openNext(ctx, path, paths[:i])
		if err == nil {
			files = append(files, in)
			if len(paths) > 1 && in.isSavedPlan() {
				err = fmt.Errorf("%s is a saved plan, which cannot be read together with other files. Pass it alone", path)
			}
		}
		if err != nil {
			files.close()
			return nil, err
		}
	}
	for i, path := range paths {
		if path != "-" {
			files[i].name = distinctName(path, slices.Delete(slices.Clone(paths), i, i+1))
		}
	}
	return files, nil
}

func (a *app) openNext(ctx context.Context, path string, before []string) (*input, error) {
	if slices.ContainsFunc(before, func(other string) bool { return sameFile(path, other) }) {
		return nil, fmt.Errorf("%s is given twice. Pass each file once", path)
	}
	in, err := a.open(ctx, path)
	if _, statErr := os.Stat(path); err != nil && len(before) > 0 && errors.Is(statErr, os.ErrNotExist) {
		return nil, fmt.Errorf("%w. If it is a second value for a flag, repeat the flag before it", err)
	}
	return in, err
}

// distinctName is a file's name, with as many of its folders as tell it from the others.
func distinctName(path string, others []string) string {
	ending := func(path string, n int) (name string, whole bool) {
		if abs, err := filepath.Abs(path); err == nil {
			path = abs
		}
		parts := strings.Split(filepath.ToSlash(path), "/")
		return strings.Join(parts[max(len(parts)-n, 0):], "/"), n >= len(parts)
	}
	for n := 1; ; n++ {
		name, whole := ending(path, n)
		if whole || !slices.ContainsFunc(others, func(other string) bool {
			theirs, _ := ending(other, n)
			return theirs == name
		}) {
			return name
		}
	}
}

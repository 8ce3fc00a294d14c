package cli

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"

	"github.com/rosterbox/rosterbox/csvio"
	"github.com/rosterbox/rosterbox/internal/view"
)

// listFlags say how and where a listing is written.
type listFlags struct {
	format, out string
}

func (f *listFlags) register(cmd *cobra.Command) {
	wordVar(cmd, &f.format, "format", "the format of the list; json writes one object on each line (default: text, or the ending of the --out file)", "text", "csv", "json")
	cmd.Flags().StringVar(&f.out, "out", "", "write to `FILE` instead of standard output; if the command fails, the file is not changed")
	cmd.PreRunE = func(*cobra.Command, []string) error {
		if strings.EqualFold(filepath.Ext(f.out), ".xlsx") {
			return errors.New("only export writes .xlsx. Name a .csv file, which Excel opens too")
		}
		return f.settle("text")
	}
}

func (f *listFlags) toStdout() bool { return f.out == "" || f.out == "-" }

// settle picks the format, and refuses a file name that suggests another.
func (f *listFlags) settle(fallback string) error {
	var named string
	switch ext := strings.ToLower(filepath.Ext(f.out)); ext {
	case ".csv", ".xlsx", ".json":
		named = ext[1:]
	case ".jsonl":
		named = "json"
	case ".xls", ".xlsm", ".ods", ".numbers", ".tsv", ".pdf", ".html":
		return fmt.Errorf("--out %s: this command does not write %s files. Name a .csv file. The export command also writes .xlsx", f.out, ext)
	}
	if f.format != "" && named != "" && f.format != named {
		return fmt.Errorf("--format %s does not fit --out %s. Leave out --format, or change the name", f.format, f.out)
	}
	f.format = cmp.Or(f.format, named, fallback)
	return nil
}

// output gives write the file that the flags name, or else standard output.
func (a *app) output(f listFlags, write func(io.Writer) error) error {
	if f.toStdout() {
		return buffered(a.Stdout, func(w io.Writer) error { return write(view.Screen{Writer: w, Width: a.StdoutWidth}) })
	}
	var cause error
	err := writeFile(f.out, func(w io.Writer) error {
		if f.format == "csv" {
			// A failure shows again in the writes that follow.
			_, _ = io.WriteString(w, csvio.BOM)
		}
		cause = write(w)
		return cause
	})
	if _, fromDisk := errors.AsType[*fs.PathError](cause); cause != nil && !fromDisk {
		// The file is not to blame for what Dropbox said.
		a.notef("%s was not written.", f.out)
		return cause
	}
	if err == nil {
		a.notef("Wrote %s.", f.out)
	}
	return err
}

// list streams the lines that fill adds, under the space-separated columns.
// If fill fails, standard output still gets the lines so far.
func (a *app) list(f listFlags, columns string, fill func(*view.Listing) error) error {
	return a.output(f, func(w io.Writer) error {
		l := view.NewListing(w, f.format, strings.Fields(columns))
		err := fill(l)
		if err != nil && l.Len() == 0 {
			return err
		}
		return cmp.Or(err, l.Close())
	})
}

// noArguments refuses arguments, and points to the help.
func noArguments(cmd *cobra.Command, args []string) error {
	if len(args) > 0 {
		return fmt.Errorf("`%s` does not take %q. See `%[1]s --help`", cmd.CommandPath(), args[0])
	}
	return nil
}

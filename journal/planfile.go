package journal

import (
	"bytes"
	"cmp"
	"compress/gzip"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"

	"github.com/rosterbox/rosterbox/internal/atomicfile"
	"github.com/rosterbox/rosterbox/plan"
)

// planPath returns the path of a run's plan, which [Compress] may have changed.
func planPath(dir string) string {
	plain, packed := filepath.Join(dir, planFile), filepath.Join(dir, packedPlanFile)
	if _, err := os.Lstat(plain); errors.Is(err, fs.ErrNotExist) {
		if _, err := os.Lstat(packed); err == nil {
			return packed
		}
	}
	return plain
}

// ReadPlan reads only a run's plan, so it also works where the journal is damaged.
func ReadPlan(dir string) (*plan.Plan, error) {
	p, _, err := readPlan(dir)
	return p, err
}

func readPlan(dir string) (p *plan.Plan, checksum string, err error) {
	path := planPath(dir)
	data, err := os.ReadFile(path)
	if err != nil {
		return nil, "", notARun(dir, err)
	}
	if filepath.Base(path) == packedPlanFile {
		if data, err = unpack(data); err != nil {
			return nil, "", fmt.Errorf("%s is damaged: %w. Restore the folder from a copy, or delete it", path, err)
		}
	}
	if p, checksum, err = plan.Decode(data); err != nil {
		return nil, "", fmt.Errorf("%s: %w", path, err)
	}
	return p, checksum, nil
}

func unpack(data []byte) ([]byte, error) {
	r, err := gzip.NewReader(bytes.NewReader(data))
	if err != nil {
		return nil, err
	}
	return io.ReadAll(r)
}

// Compress replaces the plan in a run's folder with a compressed copy, which
// this package reads in its place.
func Compress(dir string) error {
	path := filepath.Join(dir, planFile)
	data, err := os.ReadFile(path)
	if err != nil {
		return err
	}
	err = atomicfile.Write(filepath.Join(dir, packedPlanFile), func(w io.Writer) error {
		packer := gzip.NewWriter(w)
		_, err := packer.Write(data)
		return cmp.Or(err, packer.Close())
	})
	if err != nil {
		return err
	}
	return os.Remove(path)
}

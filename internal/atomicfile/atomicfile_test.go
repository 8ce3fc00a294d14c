package atomicfile_test

import (
	"cmp"
	"errors"
	"io"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"testing"

	"github.com/rosterbox/rosterbox/internal/atomicfile"
)

func TestAFileIsReplacedWholeOrNotAtAll(t *testing.T) {
	// Longer than the buffer, so that a failure comes after bytes have reached the disk.
	fresh := strings.Repeat("new ", 50_000)
	for want, failure := range map[string]error{fresh: nil, "old": errors.New("stopped midway")} {
		path := filepath.Join(t.TempDir(), "file")
		if err := os.WriteFile(path, []byte("old"), 0o644); err != nil {
			t.Fatal(err)
		}
		err := atomicfile.Write(path, func(w io.Writer) error {
			_, err := io.WriteString(w, fresh)
			return cmp.Or(err, failure)
		})
		got, _ := os.ReadFile(path)
		files, _ := os.ReadDir(filepath.Dir(path))
		if !errors.Is(err, failure) || string(got) != want || len(files) != 1 {
			t.Fatalf("error %v, %d bytes and %d files; want %v, %d and 1", err, len(got), len(files), failure, len(want))
		}
		if info, _ := os.Stat(path); failure == nil && runtime.GOOS != "windows" && info.Mode().Perm() != 0o600 {
			t.Errorf("the new file has mode %v", info.Mode())
		}
	}
}

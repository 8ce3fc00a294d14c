package main

import (
	"testing"
	"testing/fstest"

	"github.com/google/go-cmp/cmp"
)

func TestLegalFilesAreThoseOfWhatIsCompiledIn(t *testing.T) {
	source := fstest.MapFS{
		"LICENSE.md": {}, "NOTICE": {}, "README.md": {}, "license.go": {},
		"borrowed/COPYING": {}, "borrowed/deep/deep.go": {}, "unused/LICENSE": {},
	}
	got, err := legalFiles(source, []string{"borrowed/deep"})
	if diff := cmp.Diff([]string{"LICENSE.md", "NOTICE", "borrowed/COPYING"}, got); diff != "" || err != nil {
		t.Errorf("%v (-want +got):\n%s", err, diff)
	}

	delete(source, "LICENSE.md")
	if got, err := legalFiles(source, []string{"borrowed/deep"}); err == nil {
		t.Errorf("a module without a licence of its own passed, with %v", got)
	}
}

package cli

import (
	"io"
	"strings"
	"sync/atomic"
)

// asksForJSON looks at the words themselves, since the error may be that the flags cannot be parsed.
func asksForJSON(args []string) bool {
	format := ""
	for i, arg := range args {
		if value, found := strings.CutPrefix(arg, "--format="); found {
			format = value
		} else if arg == "--format" && i+1 < len(args) {
			format = args[i+1]
		} else if arg == "--" {
			break
		}
	}
	return strings.EqualFold(format, "json")
}

// usedWriter knows whether anything was written to it. Standard output holds
// one JSON document, so an error is JSON only where no other has begun.
type usedWriter struct {
	io.Writer
	used atomic.Bool
}

func (w *usedWriter) Write(p []byte) (int, error) {
	if len(p) > 0 {
		w.used.Store(true)
	}
	return w.Writer.Write(p)
}

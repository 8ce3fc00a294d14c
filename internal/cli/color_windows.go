package cli

import (
	"os"

	"golang.org/x/sys/windows"
)

// enableColor asks the console to act on ANSI codes, which an old one would print.
func enableColor(f *os.File) bool {
	console := windows.Handle(f.Fd())
	var mode uint32
	return windows.GetConsoleMode(console, &mode) == nil &&
		windows.SetConsoleMode(console, mode|windows.ENABLE_VIRTUAL_TERMINAL_PROCESSING) == nil
}

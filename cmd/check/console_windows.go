package main

import (
	"os"

	"golang.org/x/sys/windows"
)

// takesEscapes turns them on. The classic console prints them raw until then, and before Windows 10 always.
func takesEscapes(f *os.File) bool {
	var mode uint32
	handle := windows.Handle(f.Fd())
	return windows.GetConsoleMode(handle, &mode) == nil &&
		windows.SetConsoleMode(handle, mode|windows.ENABLE_PROCESSED_OUTPUT|windows.ENABLE_VIRTUAL_TERMINAL_PROCESSING) == nil
}

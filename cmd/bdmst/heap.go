package main

import (
	"os"
	"runtime"
	"runtime/debug"
	"time"
)

const (
	// heapGrowth is in percent. A quarter of Go's default saves a third of the peak
	// memory of a large run, whose heap has few pointers to follow.
	heapGrowth = 25
	// ballastBytes keeps a small heap from being collected so often that the
	// collector takes a core from the search. Nothing touches its pages.
	ballastBytes = 256 << 20
	// shortRun is about what tuning the heap takes, so a run that is over by then
	// is better off without it.
	shortRun = 5 * time.Millisecond
)

var ballast []byte //nolint:unused // It is held, never read.

// tuneHeap sets the garbage collector's pace, unless the user has. Windows would
// count the ballast as memory in use.
func tuneHeap() {
	if os.Getenv("GOGC") != "" || os.Getenv("GOMEMLIMIT") != "" || runtime.GOOS == "windows" {
		return
	}
	debug.SetGCPercent(-1)
	time.AfterFunc(shortRun, func() {
		ballast = make([]byte, ballastBytes)
		useHugePages()
		debug.SetGCPercent(heapGrowth)
	})
}

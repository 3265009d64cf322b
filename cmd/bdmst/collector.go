package main

import (
	"os"
	"runtime/debug"
)

const (
	// heapGrowth is in percent. Half of Go's default saves a quarter of the peak
	// memory of a large run, whose heap has few pointers to follow.
	heapGrowth = 50
	// ballastBytes keeps a small heap from being collected so often that the
	// collector takes a core from the search. Nothing touches its pages.
	ballastBytes = 160 << 20
)

// paceCollector sets the garbage collector's pace, unless the user has. The
// caller keeps the result alive.
func paceCollector() (ballast []byte) {
	if os.Getenv("GOGC") != "" || os.Getenv("GOMEMLIMIT") != "" {
		return nil
	}
	debug.SetGCPercent(heapGrowth)
	return make([]byte, ballastBytes)
}

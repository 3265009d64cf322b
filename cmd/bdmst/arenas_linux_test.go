//go:build cgo && !race

package main

import (
	"testing"

	"golang.org/x/sync/errgroup"
)

// Go begins its heap at a random place in a block of 64 MB, so only some runs
// need a second block. The arenas of malloc must leave room for it.
func TestSolvesFitInALimitedAddressSpace(t *testing.T) {
	if testing.Short() {
		t.Skip("it takes hundreds of runs")
	}
	dir := t.TempDir()
	if err := copyExamples(dir); err != nil {
		t.Fatal(err)
	}
	const solve = "ulimit -s 8192; ulimit -v 1700000; GOMAXPROCS=2 exec bdmst solve docs/examples/towns.csv -d 4"
	var runs errgroup.Group
	runs.SetLimit(6)
	for range 400 {
		runs.Go(func() error {
			output, err := shellIn(t, dir, solve).CombinedOutput()
			if err != nil {
				t.Logf("%.120s", output)
			}
			return err
		})
	}
	if err := runs.Wait(); err != nil {
		t.Error(err)
	}
}

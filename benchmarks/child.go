package benchmarks

import (
	"cmp"
	"context"
	"encoding/gob"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"math"
	"os"
	"path/filepath"
	"sync"
	"sync/atomic"
	"time"

	"github.com/bdmst/bdmst/benchmarks/internal/process"
	"github.com/bdmst/bdmst/solver"
)

const (
	// childVariable marks a child process, and names its scratch folder.
	childVariable = "BDMST_BENCHMARK_CHILD"
	outcomeFile   = "outcome.jsonl"
	// memoryInterval lets a run pass its cap by some tens of megabytes at most,
	// and costs it under 1% of a core.
	memoryInterval = 10 * time.Millisecond
)

// serving records that this program's children will know what to do.
var serving atomic.Bool

// ServeChild makes one run and exits, if a [Comparison] started this process.
// Otherwise it returns at once. Call it at the start of main, or of TestMain,
// after registering any formulations.
func ServeChild() {
	serving.Store(true)
	dir := os.Getenv(childVariable)
	if dir == "" {
		return
	}
	var t task
	err := gob.NewDecoder(os.Stdin).Decode(&t)
	go func() {
		_, _ = io.Copy(io.Discard, os.Stdin)
		_ = os.RemoveAll(dir) // the parent is gone
		process.EndGroup()
	}()
	c := &child{task: t, dir: dir, started: time.Now(), cpuAtStart: process.CPUSeconds()}
	go c.capMemory()
	if err == nil {
		err = c.work(context.Background())
	}
	c.update(func(o *Outcome) {
		switch {
		case errors.Is(err, solver.ErrTooLarge):
			o.Status, o.Error = TooLarge, err.Error()
		case err != nil:
			o.Status, o.Error = Failed, err.Error()
		}
		o.Status = cmp.Or(o.Status, Status(solver.Unknown))
	})
	os.Exit(0)
}

// child is a run as its own process sees it.
type child struct {
	task
	dir        string
	started    time.Time
	cpuAtStart float64

	mu          sync.Mutex
	outcome     Outcome
	program     int // the process id of a running external solver, or 0
	programPeak int64
}

func (c *child) work(ctx context.Context) error {
	p, err := c.problem()
	if err != nil {
		return err
	}
	if c.Analyze {
		return c.analyze(ctx, p)
	}
	c.locked(func() { c.started, c.cpuAtStart = time.Now(), process.CPUSeconds() })
	solve := solver.Solve
	if c.Contender.isExternal() {
		solve = c.solveOutside
	}
	result, err := solve(ctx, p, c.options())
	c.update(func(o *Outcome) {
		o.Status, o.Weight, o.LowerBound = Status(result.Status), finite(result.Objective), finite(result.LowerBound)
		o.Nodes, o.RowsAdded = result.Nodes, result.RowsAdded
	})
	return err
}

func finite(x float64) *float64 {
	if math.IsInf(x, 0) || math.IsNaN(x) {
		return nil
	}
	return &x
}

func (c *child) locked(f func()) {
	c.mu.Lock()
	defer c.mu.Unlock()
	f()
}

// update changes the outcome and writes it, so that a crash loses only the rest.
func (c *child) update(change func(*Outcome)) {
	c.mu.Lock()
	defer c.mu.Unlock()
	o := &c.outcome
	change(o)
	o.Seconds, o.CPUSeconds, o.PeakMemory = time.Since(c.started).Seconds(), process.CPUSeconds()-c.cpuAtStart, c.peakMemory()
	overCap := c.overCap()
	if overCap {
		o.Status = OutOfMemory
	}
	file, err := os.OpenFile(filepath.Join(c.dir, outcomeFile), os.O_WRONLY|os.O_CREATE|os.O_APPEND, 0o600)
	if err == nil {
		err = errors.Join(json.NewEncoder(file).Encode(o), file.Close())
	}
	if err != nil {
		fmt.Fprintln(os.Stderr, err) // the parent reads this
	}
	if err != nil || overCap {
		process.EndGroup()
	}
}

// peakMemory is the larger of this process's and the external solver's.
func (c *child) peakMemory() int64 {
	if c.program != 0 {
		c.programPeak = max(c.programPeak, process.PeakMemory(c.program))
	}
	return max(process.PeakMemory(os.Getpid()), c.programPeak)
}

func (c *child) overCap() bool {
	return c.peakMemory() > cmp.Or(c.Settings.MemoryLimit, math.MaxInt64)
}

func (c *child) capMemory() {
	for range time.Tick(memoryInterval) {
		var over bool
		if c.locked(func() { over = c.overCap() }); over {
			c.update(func(*Outcome) {})
		}
	}
}

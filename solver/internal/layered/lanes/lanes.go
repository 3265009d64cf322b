// Package lanes runs one step of an algorithm on several cores.
package lanes

import (
	"runtime"
	"sync"
	"sync/atomic"
	"time"
)

// Run calls work once for each lane, concurrently, and waits for all.
func Run(count int, work func(lane int)) {
	var others sync.WaitGroup
	for lane := 1; lane < count; lane++ {
		others.Go(func() { work(lane) })
	}
	work(0)
	others.Wait()
}

// Each calls work for each item below items, on whichever lane is free.
func Each(count, items int, work func(lane, item int)) {
	// Enough batches to even out the lanes, and few enough not to contend.
	batch := max(1, items/(32*count))
	var next atomic.Int64
	Run(count, func(lane int) {
		for {
			end := int(next.Add(int64(batch)))
			if end-batch >= items {
				return
			}
			for item := end - batch; item < min(end, items); item++ {
				work(lane, item)
			}
		}
	})
}

// Barrier makes Count lanes wait for each other. It spins, because the waits
// are shorter than waking a parked thread takes.
type Barrier struct {
	Count                    int
	arrived, passed, stalled atomic.Int64
}

// Wait returns when every lane has called it.
func (b *Barrier) Wait() {
	round := b.passed.Load()
	if b.arrived.Add(1) == int64(b.Count) {
		b.arrived.Store(0)
		b.passed.Add(1)
		return
	}
	// A few microseconds; after that, a lane may be waiting for this core.
	const spinsBeforeYielding = 4096
	for range spinsBeforeYielding {
		if b.passed.Load() != round {
			return
		}
	}
	began := time.Now()
	for b.passed.Load() == round {
		runtime.Gosched()
	}
	b.stalled.Add(int64(time.Since(began)))
}

// Stalled returns the time that the lanes have spent in long waits, in all.
func (b *Barrier) Stalled() time.Duration { return time.Duration(b.stalled.Load()) }

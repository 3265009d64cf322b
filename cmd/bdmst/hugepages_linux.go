package main

import (
	"runtime"
	"runtime/debug"
	"syscall"
	"time"
)

const (
	// hugeHeapBytes holds the heap of all but the largest runs. It is only address
	// space until it is used.
	hugeHeapBytes = 384 << 20
	// ampleSpaceBytes is the least limit on the address space under which that block
	// takes nothing that HiGHS or a new thread may need.
	ampleSpaceBytes = 4 << 30
	// shortRun is about what asking takes, so a run that is over by then is better
	// off without it.
	shortRun = 5 * time.Millisecond
)

// useHugePages soon puts the heap on huge pages. Go never asks for them, and on a
// virtual machine the faults of small pages take half the time of reading or
// exporting a large file.
func useHugePages() {
	// Go would write zeros to all of a block that began in memory it had freed.
	percent := debug.SetGCPercent(-1)
	time.AfterFunc(shortRun, func() {
		adviseHugeBlock()
		debug.SetGCPercent(percent)
	})
}

// adviseHugeBlock asks for huge pages on a block of the heap, and frees the block for later allocations.
func adviseHugeBlock() {
	var space syscall.Rlimit
	if syscall.Getrlimit(syscall.RLIMIT_AS, &space) != nil || space.Cur < ampleSpaceBytes {
		return
	}
	// An allocation that the system refuses is fatal; a mapping is not.
	probe, err := syscall.Mmap(-1, 0, 2*hugeHeapBytes, syscall.PROT_READ|syscall.PROT_WRITE, syscall.MAP_ANON|syscall.MAP_PRIVATE)
	if err != nil || syscall.Munmap(probe) != nil {
		return
	}
	// A kernel without huge pages refuses, and the block is freed all the same.
	_ = syscall.Madvise(make([]byte, hugeHeapBytes), syscall.MADV_HUGEPAGE)
	runtime.GC()
}

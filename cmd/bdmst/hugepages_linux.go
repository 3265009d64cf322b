package main

import (
	"runtime"
	"syscall"
)

// hugeHeapBytes holds the heap of all but the largest runs. It is only address
// space until it is used.
const hugeHeapBytes = 384 << 20

// useHugePages asks for huge pages on a block of the heap, and frees the block
// for later allocations. Go never asks, and on a virtual machine the faults of
// small pages take half the time of reading or exporting a large file.
func useHugePages() {
	// An allocation that the system refuses is fatal; a mapping is not.
	probe, err := syscall.Mmap(-1, 0, 2*hugeHeapBytes, syscall.PROT_READ|syscall.PROT_WRITE, syscall.MAP_ANON|syscall.MAP_PRIVATE)
	if err != nil || syscall.Munmap(probe) != nil {
		return
	}
	// A kernel without huge pages refuses, and the block is freed all the same.
	_ = syscall.Madvise(make([]byte, hugeHeapBytes), syscall.MADV_HUGEPAGE)
	runtime.GC()
}

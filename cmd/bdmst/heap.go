package main

import "github.com/bdmst/bdmst/internal/base/pace"

// tuneHeap gives reading and writing the collector's pace that a solve has, and
// asks for huge pages. It does neither if the user has set the pace.
func tuneHeap() {
	if !pace.IsSetByUser() {
		pace.Start()
		useHugePages()
	}
}

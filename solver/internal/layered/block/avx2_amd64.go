//go:build !purego

package block

import "golang.org/x/sys/cpu"

var hasAVX2 = cpu.X86.HasAVX2

// stepConstants are for the assembly, which cannot name a floating-point constant.
var stepConstants = [...]float32{Overshoot, keptShare, leastDrop} //nolint:unused // See above.

//go:noescape
func pushAVX2(a *Arcs, n *Nodes)

//go:noescape
func liftAVX2(potentials, shortage []Floats, rates []float32, floor float32)

//go:noescape
func sharedAVX2(sheet, blocks []Ints, groups []int32) int64

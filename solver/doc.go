// Package solver finds the lightest spanning tree within a diameter or hop
// limit, and proves it.
//
// [Solve] takes a [model.Problem] and returns a [Result]: a verified tree, a
// lower bound, and a [Status] that says what has been proved. [Sweep] does that
// for a range of limits. [Options] choose the method and when to stop; their
// zero value suits most uses.
//
// With integer weights, [Optimal] means that no lighter tree exists. With other
// weights, none is lighter by more than 1e-9 of the sum of the tree's absolute
// weights.
//
// Built with cgo, the package links the HiGHS solver. Without it, the [Native]
// method, which is pure Go, does the work.
package solver

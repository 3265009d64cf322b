// Package solver finds the lightest spanning tree within a diameter or hop
// limit, and proves it. A problem may also have several roots, optional sites,
// degree limits and linear conditions; the least objective is then sought.
//
// [Solve] takes a [model.Problem] and returns a [Result]: a verified tree, a
// lower bound, and a [Status] that says what has been proved. [Sweep] does that
// for a range of limits. [Options] choose the method and when to stop; their
// zero value suits most uses.
//
// With integer weights and costs, [Optimal] means that no cheaper tree exists.
// With others, none is cheaper by more than 1e-9 of the sum of the tree's
// absolute weights and costs.
//
// Built with cgo, the package links the HiGHS solver. Without it, the [Native]
// method, which is pure Go, does the work.
package solver

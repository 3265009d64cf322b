// Package relax solves the cut relaxation of a layered graph:
//
//	min cost·x   such that   one center is picked, each vertex is entered once,
//	                         each cut is entered at least once, and the limits hold.
//
// Leaving out a vertex counts as entering it and its cuts.
//
// It works on a core of columns of low reduced cost, and separates cuts by
// maximum flow. Nothing here has to be exact: package dual turns the
// multipliers, whatever they are, into a bound on the whole graph.
package relax

import (
	"slices"

	"github.com/bdmst/bdmst/solver/internal/layered/dag"
	"github.com/bdmst/bdmst/solver/internal/layered/dual"
)

// State is a near-solution of the relaxation. It is never changed, and any
// subproblem of its graph can start from it.
type State struct {
	Cuts []dual.Cut // ordered by terminal
	// Base and CenterBase are the multipliers of the equations.
	Base       []int64
	CenterBase int64
	Tolls      dual.Tolls
	Point      Point
	// Typical is the size of a vertex's share of the multipliers. It sets the
	// step length and the core's margin.
	Typical float64
	// haste lengthens the steps by so many times their usual length.
	haste float64
}

// Point is a fractional tree: the arcs and centers in use.
type Point struct {
	Arcs    []ArcUse // ordered by head
	Centers []CenterUse
	skips   []float64 // by vertex, or nil
}

// Skipped returns how far the point leaves out v.
func (p Point) Skipped(v int) float64 {
	if p.skips == nil {
		return 0
	}
	return p.skips[v]
}

// ArcUse is the value of the arc between two nodes.
type ArcUse struct {
	Head, Tail  int32
	Value, Cost float64
}

// CenterUse is the value of a center.
type CenterUse struct {
	dag.Center
	Value float64
}

// Presence returns how much of each node the point uses.
func (p Point) Presence(g *dag.Graph) []float64 {
	presence := make([]float64, len(g.In))
	for _, a := range p.Arcs {
		presence[a.Head] += a.Value
	}
	for _, c := range p.Centers {
		if presence[c.U] += c.Value; c.V != c.U {
			presence[c.V] += c.Value
		}
	}
	return presence
}

const (
	// maxStartNodes limits the cuts of an ascent. Merging them saves work in
	// every sweep, but loses much of their bound.
	maxStartNodes = 16_000_000
	// marginShare of the typical multiplier is how far a reduced cost moves in a
	// round. With much less, columns outside the core keep spoiling the bound.
	marginShare = 0.4
	// stepShare of it is ρ. From 0.2 to 0.35 converge alike. Far less makes the
	// multipliers crawl, and at 1 they never settle in a wide tree.
	stepShare = 0.3
	// tollStride lengthens the steps where there are limits. The ascent leaves
	// their tolls at zero, and on clustered sites they end far above the typical
	// multiplier. From 4 to 20 do alike; at 1, proofs take twice as long or fail.
	tollStride = 8
)

// Start returns the state that has the multipliers of an ascent, and no point.
func Start(d *dual.Dual) *State {
	s := &State{Cuts: d.Cuts(1), Base: slices.Clone(d.Base), CenterBase: d.Bound, Tolls: dual.Tolls{Limits: d.Graph().Limits}}
	for ratio := 1.01; nodesIn(s.Cuts) > maxStartNodes && ratio < 100; ratio *= ratio {
		s.Cuts = d.Cuts(ratio)
	}
	shares := make([]int64, len(s.Base))
	for _, cut := range s.Cuts {
		s.CenterBase -= cut.Value
		shares[cut.Terminal] += cut.Value
	}
	for _, base := range s.Base {
		s.CenterBase -= base
	}
	// The median, because one necessary edge may outweigh all the others.
	shares = slices.DeleteFunc(shares, func(share int64) bool { return share == 0 })
	// Without a cut, only the limits are left to move anything.
	for head := 0; len(s.Cuts) == 0 && head < len(d.Reduced); head++ {
		if i := slices.IndexFunc(d.Reduced[head], func(reduced int64) bool { return reduced > 0 }); i >= 0 {
			shares = append(shares, d.Reduced[head][i])
		}
	}
	slices.Sort(shares)
	if s.Typical = 1; len(shares) > 0 {
		s.Typical = float64(shares[len(shares)/2])
	}
	if s.Tolls.Limits != nil {
		s.Typical *= tollStride
	}
	return s
}

func nodesIn(cuts []dual.Cut) (count int) {
	for _, cut := range cuts {
		count += len(cut.Nodes)
	}
	return count
}

// Margin returns the reduced cost below which a column belongs in the core.
func (s *State) Margin() int64 { return int64(marginShare*s.Typical*(1+s.haste)) + 1 }

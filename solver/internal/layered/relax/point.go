package relax

import "github.com/bdmst/bdmst/solver/internal/layered/dag"

// Point is a fractional tree: the arcs and centers in use.
type Point struct {
	Arcs    []ArcUse // ordered by head
	Centers []CenterUse
	Skips   []float64 // by vertex, or nil
}

// Skipped returns how far the point leaves out v.
func (p Point) Skipped(v int) float64 {
	if p.Skips == nil {
		return 0
	}
	return p.Skips[v]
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

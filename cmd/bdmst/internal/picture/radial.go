package picture

import (
	"math"
	"slices"

	"github.com/bdmst/bdmst/internal/problem/structure"
	"github.com/bdmst/bdmst/model"
)

// radial puts a vertex on the ring of its depth, in the middle of a wedge as
// wide as its subtree's share of the leaves. Along an edge the angle follows the
// same function of the radius for all edges, so edges keep their order between
// two rings and never cross.
type radial struct {
	angle, radius []float64
	rings         []float64 // the radius of each depth
}

// placeRadially spreads the vertices that the tree lacks on a ring beyond its own.
func placeRadially(n int, t model.Tree, center []int) Layout {
	parent, depth := structure.Hang(n, t, center...)
	var order, leftOut []int
	for v, d := range depth {
		if d < 0 {
			leftOut = append(leftOut, v)
		} else {
			order = append(order, v)
		}
	}
	slices.SortStableFunc(order, func(u, v int) int { return depth[u] - depth[v] })

	leaves, total := make([]float64, n), 0.0
	for _, v := range slices.Backward(order) {
		if leaves[v] = max(leaves[v], 1); parent[v] >= 0 {
			leaves[parent[v]] += leaves[v]
		} else {
			total += leaves[v]
		}
	}

	r := &radial{angle: make([]float64, n), radius: make([]float64, n)}
	// The two ends of a center edge get a ring of their own, half a step out, and more roots a whole step.
	inner, deepest := float64(max(0, min(len(center)-1, 2)))/2, max(0, slices.Max(depth))
	steps := max(inner+float64(deepest+min(len(leftOut), 1)), 1)
	for d := range deepest + 1 {
		r.rings = append(r.rings, (inner+float64(d))/steps/2)
	}
	layout := Layout{At: make([]model.Point, n), Width: 1, Height: 1, radial: r}
	for i, v := range leftOut {
		layout.At[v] = polar(2*math.Pi*(float64(i)+0.5)/float64(len(leftOut)), 0.5)
	}
	// free[v+1] is where the wedge of v's next child starts; free[0] is for the center.
	free := make([]float64, n+1)
	if len(order) > 0 {
		free[0] = math.Pi - math.Pi*leaves[order[0]]/total
	}
	for _, v := range order {
		start, width := free[parent[v]+1], 2*math.Pi*leaves[v]/total
		free[parent[v]+1], free[v+1] = start+width, start
		r.angle[v], r.radius[v] = start+width/2, r.rings[depth[v]]
		layout.At[v] = polar(r.angle[v], r.radius[v])
	}
	return layout
}

func polar(angle, radius float64) model.Point {
	return model.Point{X: 0.5 + radius*math.Cos(angle), Y: 0.5 + radius*math.Sin(angle)}
}

func (r *radial) route(u, v int) []model.Point {
	// A turn this small, in radians, does not show as a corner.
	const smoothTurn = 0.06
	turn, rise := r.angle[v]-r.angle[u], r.radius[v]-r.radius[u]
	steps := 1 + int(math.Abs(turn)/smoothTurn)
	if rise == 0 || min(r.radius[u], r.radius[v]) == 0 {
		steps = 1
	}
	corners := make([]model.Point, steps+1)
	for i := range corners {
		share := float64(i) / float64(steps)
		corners[i] = polar(r.angle[u]+share*turn, r.radius[u]+share*rise)
	}
	return corners
}

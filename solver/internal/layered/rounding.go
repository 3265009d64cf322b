package layered

import (
	"github.com/bdmst/bdmst/internal/problem/structure"
	"github.com/bdmst/bdmst/model"
	"github.com/bdmst/bdmst/solver/internal/heuristic"
	"github.com/bdmst/bdmst/solver/internal/layered/dag"
	"github.com/bdmst/bdmst/solver/internal/layered/dual"
	"github.com/bdmst/bdmst/solver/internal/layered/relax"
)

// guideByDual suggests the tree that an ascent favors. It takes what [dual.Dual.Reduce] returns.
func (a *annealer) guideByDual(d *dual.Dual, reduced *dag.Graph, excess []int64) heuristic.Guide {
	if heuristic.ByLevels(a.r.Network) {
		return heuristic.Guide{Levels: levelsByExcess(reduced, bestCenter(d), excess)}
	}
	g := d.Graph()
	var free []relax.ArcUse
	for head, costs := range d.Reduced {
		for i, cost := range costs {
			if arc := g.In[head][i]; cost == 0 {
				free = append(free, relax.ArcUse{Head: int32(head), Tail: int32(g.Above(head)) + arc.Tail, Value: -float64(arc.Cost)})
			}
		}
	}
	return trace(g, bestCenter(d), free, func(v int) bool { return d.SkipExcess(v) > 0 })
}

// guideByPoint rounds a fractional tree, at random.
func (a *annealer) guideByPoint(g *dag.Graph, point relax.Point) heuristic.Guide {
	// Too shallow is easier to mend than too deep, so the thresholds lean low.
	threshold := 0.2 + 0.35*a.rng.Float64()
	center, most := g.Centers[0], 0.0
	for _, c := range point.Centers {
		if value := c.Value * (1 + a.rng.Float64()); value > most {
			center, most = c.Center, value
		}
	}
	if heuristic.ByLevels(a.r.Network) {
		return heuristic.Guide{Levels: levelsByPoint(g, center, point, threshold)}
	}
	return sample(g, center, point, a.rng)
}

// levelsByExcess puts each vertex at the depth where the dual likes it best.
func levelsByExcess(g *dag.Graph, center dag.Center, excess []int64) []int {
	levels := make([]int, g.N)
	for v := range levels {
		levels[v] = g.Depth
		for l := g.Depth - 1; l > 0; l-- {
			if e := excess[l*g.N+v]; e <= excess[levels[v]*g.N+v] && e < dag.Infinite {
				levels[v] = l
			}
		}
	}
	levels[center.U], levels[center.V] = 0, 0
	return levels
}

// levelsByPoint puts each vertex at the first depth by which it is present beyond the threshold.
func levelsByPoint(g *dag.Graph, center dag.Center, point relax.Point, threshold float64) []int {
	presence, levels := point.Presence(g), make([]int, g.N)
	for v := range levels {
		for sum := presence[v]; levels[v] < g.Depth && (levels[v] == 0 || sum < threshold); {
			levels[v]++
			sum += presence[levels[v]*g.N+v]
		}
	}
	levels[center.U], levels[center.V] = 0, 0
	return levels
}

// tour lists the vertices of a tree depth first, and then those that it lacks.
func tour(n int, t model.Tree) []int {
	root := t.Center()[0]
	parent, depth := structure.Hang(n, t, root)
	order, children := make([]int, 0, n), make([][]int, n)
	for v, p := range parent {
		if p >= 0 {
			children[p] = append(children[p], v)
		}
	}
	for stack := []int{root}; len(stack) > 0; {
		v := stack[len(stack)-1]
		order, stack = append(order, v), append(stack[:len(stack)-1], children[v]...)
	}
	for v, d := range depth {
		if d < 0 {
			order = append(order, v)
		}
	}
	return order
}

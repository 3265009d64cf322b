package layered

import (
	"math/rand/v2"

	"github.com/bdmst/bdmst/model"
	"github.com/bdmst/bdmst/solver/internal/layered/dag"
	"github.com/bdmst/bdmst/solver/internal/layered/relax"
)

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

// levelsByPoint rounds a fractional tree. A vertex goes to the first depth by
// which it is present beyond a random threshold.
func levelsByPoint(g *dag.Graph, point relax.Point, rng *rand.Rand) []int {
	presence, levels := point.Presence(g), make([]int, g.N)
	// Too shallow is easier to mend than too deep, so the thresholds lean low.
	threshold := 0.2 + 0.35*rng.Float64()
	for v := range levels {
		for sum := presence[v]; levels[v] < g.Depth && (levels[v] == 0 || sum < threshold); {
			levels[v]++
			sum += presence[levels[v]*g.N+v]
		}
	}
	center, most := g.Centers[0], 0.0
	for _, c := range point.Centers {
		if value := c.Value * (1 + rng.Float64()); value > most {
			center, most = c.Center, value
		}
	}
	levels[center.U], levels[center.V] = 0, 0
	return levels
}

// tour lists the vertices of a tree depth first, or in their own order if there
// is no tree.
func tour(n int, t model.Tree) []int {
	order := make([]int, 0, n)
	if len(t) == 0 {
		for v := range n {
			order = append(order, v)
		}
		return order
	}
	root := t.Center()[0]
	parent, _ := t.Hang(root)
	children := make([][]int, n)
	for v, p := range parent {
		if p >= 0 {
			children[p] = append(children[p], v)
		}
	}
	for stack := []int{root}; len(stack) > 0; {
		v := stack[len(stack)-1]
		order, stack = append(order, v), append(stack[:len(stack)-1], children[v]...)
	}
	return order
}

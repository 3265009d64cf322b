package layered

import (
	"cmp"
	"math"
	"slices"

	"github.com/bdmst/bdmst/solver/internal/layered/dag"
	"github.com/bdmst/bdmst/solver/internal/layered/dual"
	"github.com/bdmst/bdmst/solver/internal/layered/tune"
)

var depthPower, outPower = tune.F("DPOW", 1), tune.F("OPOW", 1)

// splitDepth branches as the paper's Rule 4.1 does, on the depth of a vertex
// with many children, but in two: at most some depth, or deeper. It returns nil
// if every vertex has one depth left.
func splitDepth(n *node) []*node {
	g := n.g
	presence, children := make([]float64, len(g.In)), make([]float64, g.N)
	if n.state != nil {
		presence = n.state.Point.Presence(g)
		for _, a := range n.state.Point.Arcs {
			children[int(a.Tail)%g.N] += a.Value
		}
	}
	placeable := g.Placeable()
	vertex, depth, best, likelyShallow := -1, 0, -1.0, false
	for v := range g.N {
		last, shallow := -1, 0.0
		for l := 0; l <= g.Depth; l++ {
			if !placeable[l*g.N+v] {
				continue
			}
			if last >= 0 {
				// A choice near the center moves more of the tree.
				score := max(0, min(shallow, 1-shallow)) * math.Pow(1+children[v], outPower) * math.Pow(float64(g.Depth-last), depthPower)
				if score > best {
					vertex, depth, best, likelyShallow = v, last, score, shallow > 0.5
				}
			}
			last, shallow = l, shallow+presence[l*g.N+v]
		}
	}
	if vertex < 0 {
		return nil
	}
	parts := []*node{
		{g.Confine(vertex, depth+1, g.Depth), n.bound, n.state, n.depth + 1},
		{g.Confine(vertex, 0, depth), n.bound, n.state, n.depth + 1},
	}
	if likelyShallow {
		slices.Reverse(parts)
	}
	return parts
}

// splitCenters makes one subproblem per center of the graph that d has priced.
// Center edges that share an end stay together, until that end is certain.
func splitCenters(n *node, d *dual.Dual, cutoff int64) []*node {
	g := d.Graph()
	var order []int
	degree := make([]int, g.N)
	for i, c := range g.Centers {
		if d.CenterExcess[i] <= cutoff-d.Bound {
			order = append(order, i)
			degree[c.U]++
			degree[c.V]++
		}
	}
	slices.SortStableFunc(order, func(i, j int) int { return cmp.Compare(d.CenterExcess[i], d.CenterExcess[j]) })
	var parts []*node
	partAt := make([]*node, g.N)
	for _, i := range order {
		c := g.Centers[i]
		part := cmp.Or(partAt[c.U], partAt[c.V])
		if part == nil {
			part = &node{g: n.g.WithCenters(nil), bound: max(n.bound, d.Bound+d.CenterExcess[i]), depth: n.depth + 1}
			parts = append(parts, part)
			end := c.U
			if degree[c.V] > degree[c.U] {
				end = c.V
			}
			if degree[end] < len(order) {
				partAt[end] = part
			}
		}
		part.g.Centers = append(part.g.Centers, c)
	}
	return parts
}

// bestCenter returns the center with the least bound in d.
func bestCenter(d *dual.Dual) dag.Center {
	return d.Graph().Centers[slices.Index(d.CenterExcess, 0)]
}

// peelCenter splits off the trees that have one end of the given center, or
// returns nil if that is all or none of them.
func peelCenter(n *node, center dag.Center) []*node {
	with, without := n.g.Confine(int(center.U), 0, 0), n.g.Confine(int(center.U), 1, n.g.Depth)
	if len(with.Centers) == 0 || len(without.Centers) == 0 {
		return nil
	}
	return []*node{{with, n.bound, nil, n.depth + 1}, {without, n.bound, nil, n.depth + 1}}
}

package layered

import "slices"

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
				score := max(0, min(shallow, 1-shallow)) * (1 + children[v]) * float64(g.Depth-last)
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
	parts := []*node{n.part(g.Confine(vertex, depth+1, g.Depth)), n.part(g.Confine(vertex, 0, depth))}
	if likelyShallow {
		slices.Reverse(parts)
	}
	return parts
}

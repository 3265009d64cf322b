package dag

// Among the lightest trees, take one whose depths have the least sum. In it no
// vertex v has a neighbor p that is shallower than v and cheaper than v's
// parent, nor one as cheap and shallower than that parent: hanging v on p
// would lighten the tree or lift a subtree. Simplify keeps that tree, and so
// does branching on depths, which is all that a proof needs.

// Simplify drops the arcs that are dominated or cannot be reached, and the
// centers that leave a vertex out. It reports whether a tree may remain.
func (g *Graph) Simplify() bool {
	deepest := make([]int32, g.N)
	// Later rounds drop next to nothing.
	for range 2 {
		if !g.dropUnreachable(deepest) {
			return false
		}
		if !g.dropDominated(deepest) {
			return true
		}
	}
	return g.dropUnreachable(deepest)
}

// dropUnreachable also records the greatest depth at which each vertex may lie.
func (g *Graph) dropUnreachable(deepest []int32) bool {
	above, here := make([]bool, g.N), make([]bool, g.N)
	for _, c := range g.Centers {
		above[c.U], above[c.V] = true, true
	}
	clear(deepest)
	for _, v := range g.SureCenters() {
		for l := 1; l <= g.Depth; l++ {
			g.In[l*g.N+v] = nil
		}
	}
	for l := 1; l <= g.Depth; l++ {
		reached := listed(above)
		for v := range g.N {
			arcs := g.In[l*g.N+v]
			// Copying long lists to drop a few arcs costs more than it saves.
			if len(arcs) <= shortList || 2*reached <= g.N {
				arcs = filter(arcs, func(a Arc) bool { return above[a.Tail] })
			}
			for len(arcs) > 0 && !above[arcs[0].Tail] {
				arcs = arcs[1:]
			}
			g.In[l*g.N+v], here[v] = arcs, len(arcs) > 0
			if here[v] {
				deepest[v] = int32(l)
			}
		}
		above, here = here, above
	}
	centers := len(g.Centers)
	for v, l := range deepest {
		if l == 0 {
			g.Centers = filter(g.Centers, func(c Center) bool { return c.Has(v) })
		}
	}
	// The arcs out of the centers that have just gone must go too.
	return len(g.Centers) > 0 && (len(g.Centers) == centers || g.dropUnreachable(deepest))
}

// shortList is the length up to which an arc list is cheap to copy.
const shortList = 16

func listed(flags []bool) (count int) {
	for _, f := range flags {
		if f {
			count++
		}
	}
	return count
}

func (g *Graph) dropDominated(deepest []int32) (dropped bool) {
	for v := range g.N {
		// Depths past limit are done: a cheaper neighbor has capped them.
		limit := int(deepest[v])
		dearest := g.dearestArc(v, limit)
		for _, p := range g.neighbors[v] {
			if p.Cost > dearest {
				break
			}
			depth := int(deepest[p.Tail])
			if depth >= limit {
				continue
			}
			for l := depth + 1; l <= limit; l++ {
				most := p.Cost
				if l > depth+1 {
					most--
				}
				dropped = g.capCost(l*g.N+v, most) || dropped
			}
			limit = depth
			dearest = g.dearestArc(v, limit)
		}
	}
	return dropped
}

func (g *Graph) dearestArc(v, maxDepth int) int64 {
	dearest := -Infinite
	for l := 1; l <= maxDepth; l++ {
		if arcs := g.In[l*g.N+v]; len(arcs) > 0 {
			dearest = max(dearest, arcs[len(arcs)-1].Cost)
		}
	}
	return dearest
}

func (g *Graph) capCost(node int, most int64) (dropped bool) {
	arcs := g.In[node]
	lo, hi := 0, len(arcs)
	for lo < hi {
		if mid := (lo + hi) / 2; arcs[mid].Cost <= most {
			lo = mid + 1
		} else {
			hi = mid
		}
	}
	g.In[node] = arcs[:lo]
	return lo < len(arcs)
}

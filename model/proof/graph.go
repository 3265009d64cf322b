package proof

import (
	"cmp"
	"fmt"
	"slices"
)

// A tree picks a center, which places one or two vertices at depth 0, and for each other
// vertex an arc from a node that it has placed, or else leaves it out. Node l·n+v is v at depth l.
//
// The proof follows one tree, the best: of the least cost, and among those of the least
// sum of depths. Where limits are kept, it is the best of those that meet them.
// Each step shows what that costs at least, if it lies in the step's subproblem.

// arc leaves the node tail, counted from the depth above its head. Its rank is its
// position in the vertex's first list, which goes by cost and then by the parent's number.
type arc struct {
	tail, rank int32
	cost       int64
}

func (a arc) key() int64 { return int64(a.rank) }

// center has a bound on the trees that pick it.
type center struct {
	u, v              int32
	code, cost, bound int64
}

func (c center) key() int64 { return c.code }

func (c center) has(v int) bool { return int(c.u) == v || int(c.v) == v }

// graph is a subproblem. Graphs share their lists, so nothing changes one in place.
type graph struct {
	*costs
	// first has each vertex's arcs in the whole problem.
	first [][]arc

	in      [][]arc // by node
	centers []center
	needed  []bool // by vertex: it cannot be left out
	// alive, by node, says that some tree may place it. Arcs from other nodes count for nothing.
	alive []bool
	// forks are the rows that branching has added.
	forks []gate
	// held measures what has been copied on the way to this graph.
	held int
}

// These are beyond what the search takes on, and keep the memory to a few gigabytes.
const mostNodes, mostArcs = 1 << 22, 1 << 25

func (c *costs) nodes() int {
	if c.depth+1 > mostNodes/c.n {
		refuse("its graph has more than %d nodes", mostNodes)
	}
	return (c.depth + 1) * c.n
}

// above returns the node that the tails of the arcs into head count from.
func (c *costs) above(head int) int { return (head/c.n - 1) * c.n }

func (c *costs) nodeName(node int) string {
	if c.flat {
		return c.name(node % c.n)
	}
	return fmt.Sprintf("%s at depth %d", c.name(node%c.n), node/c.n)
}

// arcsOn appends the arcs from a parent. In a flat graph, a second comes from its copy outside the center.
func (c *costs) arcsOn(arcs []arc, parent int, cost int64) []arc {
	if arcs = append(arcs, arc{tail: int32(parent), cost: cost}); c.flat {
		arcs = append(arcs, arc{tail: int32(c.n + parent), cost: cost})
	}
	return arcs
}

func (c *costs) listCenters() (centers []center) {
	for e := range c.centers() {
		if cost := c.centerCost(e); cost < infinite {
			centers = append(centers, center{int32(e.U), int32(e.V), int64(e.U)*int64(c.n) + int64(e.V), cost, -infinite})
		}
		if len(centers) > mostArcs {
			refuse("its graph has more than %d centers", mostArcs)
		}
	}
	return centers
}

func (c *costs) newGraph() *graph {
	g := &graph{costs: c, in: make([][]arc, c.n, c.nodes()), centers: c.listCenters()}
	count := 0
	for v := range c.n {
		var arcs []arc
		for u, cost := range c.parents(v) {
			arcs = c.arcsOn(arcs, u, cost)
		}
		if count += len(arcs); count > mostArcs {
			refuse("its graph has more than %d arcs", mostArcs)
		}
		n := int32(c.n)
		slices.SortFunc(arcs, func(a, b arc) int {
			if a.cost != b.cost {
				return cmp.Compare(a.cost, b.cost)
			}
			return int(cmp.Or(a.tail%n-b.tail%n, a.tail-b.tail))
		})
		for i := range arcs {
			arcs[i].rank = int32(i)
		}
		g.first, g.needed = append(g.first, arcs), append(g.needed, c.skip[v] == infinite)
	}
	for range c.depth {
		g.in = append(g.in, g.first...)
	}
	return g
}

func (g *graph) clone() *graph {
	next := *g
	next.in, next.needed = slices.Clone(g.in), slices.Clone(g.needed)
	return &next
}

func (g *graph) keepCenters(keep func(center) bool) (dropped bool) {
	drop := func(c center) bool { return !keep(c) }
	if dropped = slices.ContainsFunc(g.centers, drop); dropped {
		g.centers = slices.DeleteFunc(slices.Clone(g.centers), drop)
	}
	return dropped
}

// dropDepths takes away the places of v from one depth to another.
func (g *graph) dropDepths(v, from, to int) {
	for l := max(1, from); l <= to; l++ {
		g.in[l*g.n+v] = nil
	}
	if from == 0 {
		g.keepCenters(func(c center) bool { return !c.has(v) })
	}
}

// simplify drops all that the best tree plainly cannot have, and reports whether it may still be here.
func (g *graph) simplify() bool {
	for changed := true; changed && len(g.centers) > 0; {
		stopIf(g.file.ctx.Err())
		deepest := g.findAlive()
		changed = false
		for v, depth := range deepest {
			if g.needed[v] && depth == 0 {
				changed = g.keepCenters(func(c center) bool { return c.has(v) }) || changed
			}
		}
		if !changed && !g.hasLimits {
			changed = g.dropDominated(deepest)
		}
		if !changed && (!g.hasLimits || len(g.p.Conditions) == 0) {
			changed = g.dropIdle()
		}
	}
	return len(g.centers) > 0
}

// findAlive returns the greatest depth at which each vertex may lie, or 0.
func (g *graph) findAlive() (deepest []int) {
	for _, v := range []int{int(g.centers[0].u), int(g.centers[0].v)} {
		if !slices.ContainsFunc(g.centers, func(c center) bool { return !c.has(v) }) {
			g.needed[v] = true
			g.dropDepths(v, 1, g.depth)
		}
	}
	g.alive, deepest = make([]bool, len(g.in)), make([]int, g.n)
	for _, c := range g.centers {
		g.alive[c.u], g.alive[c.v] = true, true
	}
	if g.flat {
		g.spreadWithin()
	}
	for head := g.n; head < len(g.in); head++ {
		arcs, alive := g.in[head], g.alive[g.above(head):]
		for len(arcs) > 0 && !alive[arcs[0].tail] {
			arcs = arcs[1:]
		}
		for len(arcs) > 0 && !alive[arcs[len(arcs)-1].tail] {
			arcs = arcs[:len(arcs)-1]
		}
		if g.in[head] = arcs; len(arcs) > 0 {
			g.alive[head], deepest[head%g.n] = true, head/g.n
		}
	}
	return deepest
}

// spreadWithin brings to life all that the centers of a flat graph reach.
func (g *graph) spreadWithin() {
	var reached []int32
	heads := make([][]int32, len(g.in))
	for node, arcs := range g.in {
		for _, a := range arcs {
			heads[a.tail] = append(heads[a.tail], int32(node))
		}
		if g.alive[node] {
			reached = append(reached, int32(node))
		}
	}
	for i := 0; i < len(reached); i++ {
		for _, head := range heads[reached[i]] {
			if !g.alive[head] {
				g.alive[head], reached = true, append(reached, head)
			}
		}
	}
}

// dropDominated applies this: if p is surely in the tree and above v, then v costs no more than it
// would on p. If p is even above v's parent it costs less, or hanging v on p would lift it for free.
func (g *graph) dropDominated(deepest []int) (dropped bool) {
	cheapest := make([]int64, g.depth) // by the greatest depth of p
	for v, arcs := range g.first {
		dearest := -infinite
		for l := range deepest[v] {
			if list := g.in[(l+1)*g.n+v]; len(list) > 0 {
				dearest = max(dearest, list[len(list)-1].cost)
			}
			cheapest[l] = infinite
		}
		for _, a := range arcs {
			if p := int(a.tail); a.cost > dearest {
				break
			} else if p < g.n && g.needed[p] && deepest[p] < deepest[v] {
				cheapest[deepest[p]] = min(cheapest[deepest[p]], a.cost)
			}
		}
		higher := infinite
		for l := range deepest[v] {
			dropped = g.dropAbove((l+1)*g.n+v, min(cheapest[l], higher-1)) || dropped
			higher = min(higher, cheapest[l])
		}
	}
	return dropped
}

// dropIdle applies this: an optional vertex is no leaf if it costs as little to leave it out.
func (g *graph) dropIdle() (dropped bool) {
	if !slices.Contains(g.optional, true) {
		return false
	}
	isParent := make([]bool, len(g.in))
	mark := func(head int) {
		for _, a := range g.in[head] {
			isParent[g.above(head)+int(a.tail)] = true
		}
	}
	for head := g.n; g.flat && head < len(g.in); head++ {
		mark(head)
	}
	for head := len(g.in) - 1; head >= g.n; head-- {
		if !isParent[head] {
			dropped = g.dropAbove(head, g.skip[head%g.n]-1) || dropped
		}
		mark(head)
	}
	return dropped
}

func (g *graph) dropAbove(head int, most int64) (dropped bool) {
	arcs := g.in[head]
	if len(arcs) == 0 || arcs[len(arcs)-1].cost <= most {
		return false
	}
	g.in[head] = arcs[:slices.IndexFunc(arcs, func(a arc) bool { return a.cost > most })]
	return true
}

package relax

import (
	"cmp"
	"slices"

	"github.com/bdmst/bdmst/solver/internal/layered/dag"
	"github.com/bdmst/bdmst/solver/internal/layered/dual"
	"github.com/bdmst/bdmst/solver/internal/layered/tune"
)

// core is the arcs and centers of low reduced cost, as the columns of an LP.
// The arcs come first, by head; then come the centers.
type core struct {
	g       *dag.Graph
	start   []int32 // by node: its first arc
	tail    []int32 // by arc: a node
	cost    []int64 // by column
	centers []dag.Center
	at      [][]int32 // by vertex: the columns of its centers
}

func (c *core) arcs() int32  { return int32(len(c.tail)) }
func (c *core) columns() int { return len(c.cost) }

var perHead = tune.I("PERHEAD", 6)

type candidate struct {
	index   int
	reduced int64
}

// cheapest keeps the given number of candidates, those of least reduced cost.
func cheapest(candidates []candidate, count int) []candidate {
	if len(candidates) > count {
		slices.SortFunc(candidates, func(a, b candidate) int { return cmp.Compare(a.reduced, b.reduced) })
		return candidates[:count]
	}
	return candidates
}

// choose fills the core with what the point uses and what d prices below margin,
// and returns the point's value on each column.
func (c *core) choose(d *dual.Dual, state *State) (values []float64) {
	g, base, margin, point := d.Graph(), state.Base, state.Margin(), state.Point
	c.g, c.start, c.tail, c.cost = g, c.start[:0], c.tail[:0], c.cost[:0]
	used, uses := make([]float64, g.N), point.Arcs
	var candidates []candidate
	for head, arcs := range g.In {
		c.start = append(c.start, c.arcs())
		above, count := int32(g.Above(head)), 0
		for ; count < len(uses) && int(uses[count].Head) == head; count++ {
			used[uses[count].Tail-above] = uses[count].Value
		}
		add := func(a dag.Arc) {
			c.tail, c.cost, values = append(c.tail, above+a.Tail), append(c.cost, a.Cost), append(values, used[a.Tail])
		}
		candidates = candidates[:0]
		below := margin + max(0, base[head%g.N]-d.Base[head%g.N])
		for i, reduced := range d.Reduced[head] {
			if used[arcs[i].Tail] > 0 {
				add(arcs[i])
			} else if reduced <= below {
				candidates = append(candidates, candidate{i, reduced})
			}
		}
		for _, k := range cheapest(candidates, perHead) {
			add(arcs[k.index])
		}
		for _, use := range uses[:count] {
			used[use.Tail-above] = 0
		}
		uses = uses[count:]
	}
	c.start = append(c.start, c.arcs())
	return c.chooseCenters(d, margin, point.Centers, values)
}

func (c *core) chooseCenters(d *dual.Dual, margin int64, uses []CenterUse, values []float64) []float64 {
	used := make(map[dag.Center]float64, len(uses))
	usedAt := make([]bool, c.g.N)
	for _, use := range uses {
		used[use.Center], usedAt[use.U] = use.Value, true
	}
	c.centers, c.at = c.centers[:0], make([][]int32, c.g.N)
	add := func(center dag.Center) {
		column := int32(c.columns())
		if c.at[center.U] = append(c.at[center.U], column); center.V != center.U {
			c.at[center.V] = append(c.at[center.V], column)
		}
		c.centers, c.cost, values = append(c.centers, center), append(c.cost, center.Cost), append(values, used[center])
	}
	// A center outside the core may be far below those in it.
	var dearestUsed int64
	for i, center := range c.g.Centers {
		if usedAt[center.U] && used[center] > 0 && d.CenterExcess[i] < dag.Infinite {
			add(center)
			dearestUsed = max(dearestUsed, d.CenterExcess[i])
		}
	}
	var candidates []candidate
	for i, center := range c.g.Centers {
		if d.CenterExcess[i] <= dearestUsed+4*margin && (!usedAt[center.U] || used[center] == 0) {
			candidates = append(candidates, candidate{i, d.CenterExcess[i]})
		}
	}
	for _, k := range cheapest(candidates, 2*c.g.N) {
		add(c.g.Centers[k.index])
	}
	return values
}

// point returns the columns of positive value.
func (c *core) point(values []int64) (p Point) {
	value := func(column int32) float64 { return float64(values[column]) / float64(one) }
	for head := range int32(len(c.g.In)) {
		for a := c.start[head]; a < c.start[head+1]; a++ {
			if x := value(a); x > 0 {
				p.Arcs = append(p.Arcs, ArcUse{head, c.tail[a], x})
			}
		}
	}
	for i, center := range c.centers {
		if x := value(c.arcs() + int32(i)); x > 0 {
			p.Centers = append(p.Centers, CenterUse{center, x})
		}
	}
	return p
}

// nodeSet is a set of nodes that empties in constant time.
type nodeSet struct {
	stamp []int32
	now   int32
}

func (s *nodeSet) clear(nodes int) {
	if s.now++; len(s.stamp) < nodes || s.now < 0 {
		s.stamp, s.now = make([]int32, nodes), 1
	}
}

func (s *nodeSet) add(node int32)      { s.stamp[node] = s.now }
func (s *nodeSet) remove(node int32)   { s.stamp[node] = 0 }
func (s *nodeSet) has(node int32) bool { return s.stamp[node] == s.now }

// entering writes the columns that enter a set of nodes, and returns their
// number. There is room for every column.
func (c *core) entering(columns, nodes []int32, inside *nodeSet) (count int) {
	inside.clear(len(c.g.In))
	stamp, now := inside.stamp, inside.now
	for _, node := range nodes {
		stamp[node] = now
	}
	for _, node := range nodes {
		if int(node) < c.g.N {
			for _, column := range c.at[node] {
				// A center edge with both ends inside counts once.
				if center := c.centers[column-c.arcs()]; node == center.U || stamp[center.U] != now {
					columns[count] = column
					count++
				}
			}
			continue
		}
		first := c.start[node]
		for i, tail := range c.tail[first:c.start[node+1]] {
			// Stamps never exceed now; a branch here would be mispredicted.
			columns[count] = first + int32(i)
			count += int(uint32(stamp[tail]-now) >> 31)
		}
	}
	return count
}

// copies appends the nodes of a vertex.
func (c *core) copies(nodes []int32, v int32) []int32 {
	for node := v; int(node) < len(c.g.In); node += int32(c.g.N) {
		nodes = append(nodes, node)
	}
	return nodes
}

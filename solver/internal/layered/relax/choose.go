package relax

import (
	"cmp"
	"slices"

	"github.com/bdmst/bdmst/solver/internal/layered/dag"
	"github.com/bdmst/bdmst/solver/internal/layered/dual"
)

const (
	// arcsPerHead limits the unused arcs into a node. Six do as well in a deep
	// tree, but in a wide one the arcs left out keep spoiling the bound.
	arcsPerHead = 15
	// centersPerVertex limits the unused centers, which enter most large cuts.
	centersPerVertex = 2
	// centerMargins is the margin for a center, whose reduced cost gathers the
	// changes of far more multipliers than an arc's.
	centerMargins = 4
)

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

func (c *core) chooseAll(g *dag.Graph) {
	c.reset(g)
	for _, arcs := range g.In {
		for _, a := range arcs {
			c.addArc(a)
		}
		c.endHead()
	}
	for _, center := range g.Centers {
		c.addCenter(center)
	}
	c.addSkips()
}

// choose fills the core with what the state's point uses and what d prices
// within its margin. It returns the point's value on each column.
func (c *core) choose(d *dual.Dual, state *State) (values []float64) {
	g := d.Graph()
	c.reset(g)
	used, uses := make([]float64, 2*g.N), state.Point.Arcs
	var candidates []candidate
	for head, arcs := range g.In {
		above, count := int32(g.Above(head)), 0
		for ; count < len(uses) && int(uses[count].Head) == head; count++ {
			used[uses[count].Tail-above] = uses[count].Value
		}
		// d has moved the base to suit the cheapest arc, but the LP has not.
		margin := state.Margin() + max(0, state.Base[head%g.N]-d.Base[head%g.N])
		candidates = candidates[:0]
		for i, reduced := range d.Reduced[head] {
			if value := used[arcs[i].Tail]; value > 0 {
				c.addArc(arcs[i])
				values = append(values, value)
			} else if reduced <= margin {
				candidates = append(candidates, candidate{i, reduced})
			}
		}
		for _, k := range cheapest(candidates, arcsPerHead) {
			c.addArc(arcs[k.index])
			values = append(values, 0)
		}
		c.endHead()
		for _, use := range uses[:count] {
			used[use.Tail-above] = 0
		}
		uses = uses[count:]
	}
	values = c.chooseCenters(d, state, values)
	c.addSkips()
	for v, column := range c.skip {
		if column != none {
			values = append(values, state.Point.Skipped(v))
		}
	}
	return values
}

func (c *core) chooseCenters(d *dual.Dual, state *State, values []float64) []float64 {
	used, usedAt := map[dag.Center]float64{}, make([]bool, c.g.N)
	for _, use := range state.Point.Centers {
		used[use.Center], usedAt[use.U] = use.Value, true
	}
	isUsed := func(center dag.Center) bool { return usedAt[center.U] && used[center] > 0 }
	// Excess counts from the best center, which may be far below those in use.
	var dearestUsed int64
	for i, center := range c.g.Centers {
		if isUsed(center) && d.CenterExcess[i] < dag.Infinite {
			c.addCenter(center)
			values, dearestUsed = append(values, used[center]), max(dearestUsed, d.CenterExcess[i])
		}
	}
	var candidates []candidate
	for i, center := range c.g.Centers {
		if d.CenterExcess[i] <= dearestUsed+centerMargins*state.Margin() && !isUsed(center) {
			candidates = append(candidates, candidate{i, d.CenterExcess[i]})
		}
	}
	for _, k := range cheapest(candidates, centersPerVertex*c.g.N) {
		c.addCenter(c.g.Centers[k.index])
		values = append(values, 0)
	}
	return values
}

package proof

import (
	"math"
	"math/big"
	"slices"

	"github.com/bdmst/bdmst/model"
)

// A row says that the coefficients of a tree's choices sum to at most some number. With a toll of
// λ ≥ 0, each choice pays λ times its coefficient, and the bound owes λ times that number.
//
// There are three kinds. A condition gives a row on edges. Each node has one for its ports:
// its arcs out are at most those that are free once it has been entered. The third is a gate.

// row is one side of a condition, in whole units. Every plan that [model.Verify] accepts meets it.
type row struct {
	terms map[model.Pair]int64
	most  int64
}

func (c *costs) readRow(b *body) row {
	condition := c.p.Conditions[b.below(len(c.p.Conditions))]
	limit, sign := condition.AtMost, 1.0
	if atLeast := b.flag(); atLeast {
		limit, sign = condition.AtLeast, -1
	}
	unit := b.amount()
	if limit == nil || unit == 0 {
		refuse("a row has no limit or no unit")
	}
	sums, magnitude := map[model.Pair]*big.Float{}, exactly(math.Abs(*limit))
	for _, t := range condition.Terms {
		if w, ok := c.p.Graph.Weight(t.U, t.V); ok && c.admits(t.U, t.V, w) {
			e := model.Pair{U: t.U, V: t.V}.Sorted()
			if sums[e] == nil {
				sums[e] = exactly(0)
			}
			sums[e], magnitude = plus(sums[e], exactly(sign*t.Coefficient)), plus(magnitude, exactly(math.Abs(t.Coefficient)))
		}
	}
	r, lowest := row{terms: map[model.Pair]int64{}}, int64(0)
	for e, sum := range sums {
		nearest, _ := sum.Float64()
		r.terms[e] = finite(floorOf(nearest, unit))
		lowest = add(lowest, min(0, r.terms[e]))
	}
	// Verify forgives 2⁻⁵¹ of the magnitude. This also covers its rounding, and that of the sums here.
	forgiven := plus(exactly(sign**limit), times(magnitude, exactly(0x1p-49)))
	// No tree meets a row below its lowest sum, so that serves for any lower limit.
	r.most = max(lowest-1, floorOf(max(-roundDown(forgiven.Neg(forgiven)), -unit*0x1p60), unit))
	return r
}

// gate is a row on how a tree enters some vertices: by an arc from outside them, or as its center. Each
// entry has a worth, by its depth and by whether it takes a port. With the vertices left out, they sum to at least need.
type gate struct {
	vertices   set
	worth      [][2]int64
	skip, need int64
}

func (c *costs) readGateVertices(b *body) set {
	if c.flat || !c.hasLimits {
		refuse("a gate needs depths and limits")
	}
	return b.set(int64(c.n))
}

// readEntryFork returns two gates, of which every tree meets one: down to some depth,
// it enters the vertices at most so many times, or more often.
func (c *costs) readEntryFork(b *body) (gates [2]gate) {
	vertices, depth, count := c.readGateVertices(b), b.below(c.depth+1), b.natural(infinite)
	for i, sign := range []int64{-1, 1} {
		gates[i] = gate{vertices, make([][2]int64, c.depth+1), 0, sign*count + int64(i)}
		for l := range depth + 1 {
			gates[i].worth[l] = [2]int64{sign, sign}
		}
	}
	return gates
}

// readCover returns a gate that every tree meets. One entry serves only so many of the k vertices, and
// one left out serves itself. Those numbers sum to at least k, and still do after rounding by any divisor.
func (c *costs) readCover(b *body) gate {
	vertices, ports, divisor := c.readGateVertices(b), b.natural(int64(c.n)), 1+b.natural(int64(c.n))
	var k int64
	for v := range vertices.all() {
		if k++; int64(c.ports[v]) > ports {
			refuse("a cover counts on %d ports, and %s has more", ports, c.name(v))
		}
	}
	if k == 0 {
		refuse("a cover has no vertex")
	}
	remainder := (k-1)%divisor + 1
	rounded := func(served int64) int64 { return remainder*(served/divisor) + min(served%divisor, remainder) }
	cover := gate{vertices, make([][2]int64, c.depth+1), 1, rounded(k)}
	for l, below := c.depth, int64(0); l >= 0; l-- {
		free, taken := min(k, 1+ports*below), min(k, 1+max(0, ports-1)*below)
		cover.worth[l], below = [2]int64{rounded(free), rounded(taken)}, taken
	}
	return cover
}

// tolls are those of one bound.
type tolls struct {
	*costs
	owed   int64
	onEdge map[model.Pair]int64
	// onPorts is by node, and nil without limits. The others are by vertex: the most
	// that one of its edges is paid, and the gates that hold it.
	onPorts, favor []int64
	gates          [][]*tolledGate
}

type tolledGate struct {
	gate
	toll int64
}

func (c *costs) readTolls(b *body, forks []gate) *tolls {
	t := &tolls{costs: c}
	if !c.hasLimits {
		return t
	}
	t.onEdge, t.onPorts, t.favor, t.gates = map[model.Pair]int64{}, make([]int64, c.nodes()), make([]int64, c.n), make([][]*tolledGate, c.n)
	for _, r := range c.rows {
		if toll := b.natural(infinite); toll > 0 {
			t.owed = add(t.owed, mul(toll, r.most))
			for e, coefficient := range r.terms {
				t.onEdge[e] = add(t.onEdge[e], mul(toll, coefficient))
			}
		}
	}
	for e, toll := range t.onEdge {
		t.favor[e.U], t.favor[e.V] = max(t.favor[e.U], -toll), max(t.favor[e.V], -toll)
	}
	for node := range b.set(int64(len(t.onPorts))).all() {
		t.onPorts[node] = b.natural(infinite)
	}
	for range b.below(mostArcs / (c.n + c.depth)) {
		g := &tolledGate{toll: b.natural(infinite)}
		if way := b.below(3); way == 2 {
			g.gate = c.readCover(b)
		} else if g.gate = c.readEntryFork(b)[way]; !slices.ContainsFunc(forks, g.equals) {
			refuse("it has a toll on a gate that no fork has made")
		}
		t.owed = add(t.owed, -mul(g.toll, g.need))
		for v := range g.vertices.all() {
			t.gates[v] = append(t.gates[v], g)
		}
	}
	return t
}

func (g gate) equals(other gate) bool {
	return g.need == other.need && g.skip == other.skip && slices.Equal(g.vertices, other.vertices) && slices.Equal(g.worth, other.worth)
}

// onEntry returns the tolls for placing a node from a vertex, or from none. The way is 1 if that takes a port.
func (t *tolls) onEntry(from, node, way int) int64 {
	v := node % t.n
	sum := mul(t.onPorts[node], int64(way-t.ports[v]))
	for _, g := range t.gates[v] {
		if !g.vertices.has(int64(from)) {
			sum = add(sum, -mul(g.toll, g.worth[node/t.n][way]))
		}
	}
	return sum
}

func (t *tolls) onArc(tail, head int) int64 {
	if !t.hasLimits {
		return 0
	}
	u, way := tail%t.n, 1
	if u == t.source {
		way = 0
	}
	return add(add(t.onPorts[tail], t.onEdge[model.Pair{U: u, V: head % t.n}.Sorted()]), t.onEntry(u, head, way))
}

func (t *tolls) onCenter(u, v int) int64 {
	switch {
	case !t.hasLimits:
		return 0
	case u == v:
		return t.onEntry(none, u, 0)
	}
	return add(add(t.onEntry(none, u, 1), t.onEntry(none, v, 1)), t.onEdge[model.Pair{U: u, V: v}])
}

func (t *tolls) onSkip(v int) (sum int64) {
	for i := 0; t.hasLimits && i < len(t.gates[v]); i++ {
		sum = add(sum, -mul(t.gates[v][i].toll, t.gates[v][i].skip))
	}
	return sum
}

// rebate returns at least what the tolls take off any arc into head.
func (t *tolls) rebate(head int) int64 {
	if !t.hasLimits {
		return 0
	}
	v := head % t.n
	sum := add(t.favor[v], mul(t.onPorts[head], int64(t.ports[v])))
	for _, g := range t.gates[v] {
		sum = add(sum, mul(g.toll, max(0, g.worth[head/t.n][0], g.worth[head/t.n][1])))
	}
	return sum
}

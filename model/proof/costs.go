package proof

import (
	"iter"
	"math"
	"math/big"
	"slices"

	"github.com/bdmst/bdmst/model"
)

// costs is a relaxation of the problem, in integers. The file chooses it, and any choice is sound.
//
// All vertices but one pay for a link, or for being left out, which counts as a link of weight zero:
//
//	cost = (⌊weight/unit⌋ − least) · step, less the bonus if the edge is required.
//
// An optional vertex adds its cost to the ways to enter it, or its revenue to leaving it out.
type costs struct {
	*network
	file *file
	// flat drops the limit on depth. hasLimits keeps those on degrees, and the conditions.
	flat, hasLimits bool
	rows            []row

	unit               float64
	least, step, bonus int64
	// entry and skip are by vertex, and infinite where that choice is not there.
	entry, skip []int64
	// offset is at most what a plan's objective has beside its cost.
	offset *big.Float
	// dearest is at least the cost of every tree, before the bonuses.
	dearest *big.Float

	// A link over heaviest is omitted, and so is any other choice that costs more than a
	// spread over the least. A plan that makes an omitted choice costs at least omitted.
	heaviest float64
	omitted  *big.Float
}

func readCosts(f *file, b *body, p model.Problem) *costs {
	c := &costs{file: f, flat: b.flag(), hasLimits: b.flag()}
	if loose := b.flag(); loose {
		if p.Required = nil; p.HasCenterEdge() {
			p.Diameter = min(p.Diameter, 2*p.Graph.Order()-1) + 1
		}
	}
	if c.network = lower(p); c.flat {
		c.dropDepth()
	}
	var spread float64
	c.unit, spread, c.step, c.bonus = b.amount(), b.amount(), b.natural(infinite), b.natural(infinite)
	if c.unit == 0 || c.step == 0 {
		refuse("its unit or its step is zero")
	}
	for range b.below(2*len(p.Conditions) + 1) {
		c.rows = append(c.rows, c.readRow(b))
	}
	c.derive(spread) // the rest of the body is for the solver
	return c
}

// dropDepth leaves two levels: the center, and all else. Any candidate that every plan has will do as the center.
func (c *costs) dropDepth() {
	c.depth, c.centerEdge = min(1, c.n-1), false
	for v := range c.n {
		if c.candidate[v] && !c.optional[v] {
			c.candidate = make([]bool, c.n)
			c.candidate[v] = true
			return
		}
	}
}

func (c *costs) derive(spread float64) {
	lightest, heaviest, hasOptional := math.Inf(1), math.Inf(-1), slices.Contains(c.optional, true)
	for v := range c.n {
		stopIf(c.file.ctx.Err())
		for _, w := range c.links(v) {
			lightest, heaviest = min(lightest, w), max(heaviest, w)
		}
	}
	if hasOptional || lightest > heaviest {
		lightest, heaviest = min(lightest, 0), max(heaviest, 0)
	}
	// A float above the rounded sum is above the true one.
	c.least, c.heaviest = floorOf(lightest, c.unit), min(heaviest, lightest+spread)
	omits, payers := c.heaviest < heaviest, whole(int64(c.n-1))
	floor := times(payers, exactly(lightest))
	c.offset, c.dearest = times(payers, c.amountOf(c.least)), times(payers, whole(c.plain(c.heaviest)))

	c.entry, c.skip = make([]int64, c.n), slices.Repeat([]int64{infinite}, c.n)
	for v, cost := range c.cost {
		if !c.optional[v] || cost < 0 {
			floor = plus(floor, exactly(cost))
		}
		var extra int64
		switch {
		case !c.optional[v] || cost < -spread:
			c.offset, omits = plus(c.offset, exactly(cost)), omits || c.optional[v]
			continue
		case cost > spread:
			c.entry[v], omits = infinite, true
		case cost >= 0:
			c.entry[v] = finite(mul(floorOf(cost, c.unit), c.step))
			c.dearest = plus(c.dearest, whole(c.entry[v]))
		default:
			extra = mul(-floorOf(cost, c.unit), c.step)
			c.offset, c.dearest = plus(c.offset, c.amountOf(floorOf(cost, c.unit))), plus(c.dearest, whole(extra))
		}
		if c.heaviest >= 0 {
			c.skip[v] = finite(add(c.plain(0), extra))
		}
	}
	if c.omitted = exactly(math.Inf(1)); omits {
		c.omitted = plus(floor, exactly(spread))
	}
}

func finite(cost int64) int64 {
	if max(cost, -cost) >= infinite {
		refuse(overflow)
	}
	return cost
}

func (c *costs) amountOf(units int64) *big.Float { return times(whole(units), exactly(c.unit)) }

func (c *costs) plain(weight float64) int64 {
	return mul(add(floorOf(weight, c.unit), -c.least), c.step)
}

// hang returns the cost of hanging v on u by a link of the given weight, or infinite.
func (c *costs) hang(u, v int, weight float64) int64 {
	if weight > c.heaviest || c.entry[v] == infinite {
		return infinite
	}
	cost := add(c.plain(weight), c.entry[v])
	if holds(c.required, u, v) {
		cost = add(cost, -c.bonus)
	}
	return finite(cost)
}

// parents yields the vertices that v may hang on, with the costs.
func (c *costs) parents(v int) iter.Seq2[int, int64] {
	return func(yield func(int, int64) bool) {
		stopIf(c.file.ctx.Err())
		isFixed := c.isFixedRoot(v)
		for u, w := range c.links(v) {
			if v == c.source || isFixed && u != c.source {
				continue
			}
			if cost := c.hang(u, v, w); cost < infinite && !yield(u, cost) {
				return
			}
		}
	}
}

// centerCost returns that of one of [network.centers], or infinite.
func (c *costs) centerCost(e model.Edge) int64 {
	cost := c.entry[e.U]
	if e.U != e.V && cost < infinite {
		if link := c.hang(e.U, e.V, e.Weight); link < infinite {
			return finite(add(cost, link))
		}
		return infinite
	}
	return cost
}

// prove returns the bound on the objective that follows from the records after r.
func (c *costs) prove(r *record) *big.Float {
	var bound int64
	switch first := c.file.next[place{r, 0}]; {
	case first == nil:
		bound = -infinite
	case first.kind == starsKind:
		c.file.open(first, func(b *body) { b.end(); bound = c.checkStars(first.bound) })
	case first.kind == wholeKind:
		c.file.open(first, func(b *body) { bound = c.checkWhole(b, first.bound) })
	default:
		bound = c.newGraph().walk(place{r, 0})
	}
	if bound == -infinite {
		return exactly(math.Inf(-1))
	}
	// Every plan earns every bonus, and what remains of its cost is a multiple of the step.
	plain := add(bound, c.bonuses())
	if bound == infinite || whole(plain).Cmp(c.dearest) > 0 {
		return c.omitted
	}
	units := plain / c.step
	if plain%c.step > 0 {
		units++
	}
	return lesser(c.omitted, plus(c.offset, c.amountOf(units)))
}

func (c *costs) bonuses() int64 { return finite(mul(int64(len(c.required)), c.bonus)) }

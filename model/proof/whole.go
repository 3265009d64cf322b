package proof

import "slices"

// These two arguments go through the links as they come, so they serve graphs too large to list.

// checkWhole confirms a bound on the graph as it is at first, with no reduction.
func (c *costs) checkWhole(b *body, claim int64) int64 {
	centers := c.listCenters()
	for t := range b.set(int64(c.n)).all() {
		if stopIf(c.file.ctx.Err()); c.skip[t] < infinite || c.flat {
			refuse("a tree need not reach %s within the depth", c.name(t))
		}
		hops := c.hops(t)
		centers = slices.DeleteFunc(centers, func(e center) bool { return min(hops[e.u], hops[e.v]) > c.depth })
	}
	m := c.readMultipliers(b, nil)
	isCenter := make([]bool, c.n)
	for _, e := range centers {
		m.boundAt(e, claim, claim)
		isCenter[e.u], isCenter[e.v] = true, true
	}
	var arcs []arc
	for v := range c.n {
		if c.skip[v] < infinite {
			m.reducedSkip(v)
		}
		most := -infinite
		for head := v + c.n; head < c.nodes(); head += c.n {
			most = max(most, m.drain(head))
		}
		arcs = arcs[:0]
		for u, cost := range c.parents(v) {
			if cost < most {
				arcs = c.arcsOn(arcs, u, cost)
			}
		}
		for head := v + c.n; head < c.nodes(); head += c.n {
			drain, above := m.drain(head), c.above(head)
			for _, a := range arcs {
				if tail := above + int(a.tail); a.cost < drain && (tail >= c.n || isCenter[tail]) {
					m.reduced(tail, head, a.cost)
				}
			}
		}
	}
	return claim
}

// mostCached vertices have their costs in about 130 MB.
const mostCached = 4000

// checkStars confirms a bound at depth 1, where each vertex takes its cheaper link to the center.
func (c *costs) checkStars(claim int64) int64 {
	if c.flat || c.depth > 1 || c.source != none || slices.Contains(c.optional, true) {
		refuse("not every plan is a star")
	}
	degrees, cache := make([]int, c.n), make([][]int64, c.n)
	for v := range degrees {
		degrees[v] = c.degree(v, c.n)
	}
	costsAt := func(v int) []int64 {
		if cache[v] != nil {
			return cache[v]
		}
		costs := slices.Repeat([]int64{infinite}, c.n)
		for u, cost := range c.parents(v) {
			costs[u] = cost
		}
		if c.n <= mostCached {
			cache[v] = costs
		}
		return costs
	}
	// Once a sum has reached enough, not even all the bonuses bring it below the claim. Until then it cannot overflow.
	enough, last, fromU := add(claim, c.bonuses()), none, []int64(nil)
	for e := range c.centers() {
		if stopIf(c.file.ctx.Err()); degrees[e.U]+degrees[e.V] < c.n || e.U == e.V && degrees[e.U] < c.n-1 {
			continue
		} else if e.U != last {
			last, fromU = e.U, costsAt(e.U)
		}
		sum, fromV := c.centerCost(e), fromU
		if e.V != e.U {
			fromV = costsAt(e.V)
		}
		for v := 0; v < c.n && sum < enough; v++ {
			if v != e.U && v != e.V {
				sum += min(fromU[v], fromV[v])
			}
		}
		if sum < claim {
			refuse("the star around %s costs %d, short of %d", c.centerName(center{u: int32(e.U), v: int32(e.V)}), sum, claim)
		}
	}
	return claim
}

package proof

import "slices"

// Give each vertex t, as a terminal, a potential π_t on every node, from 0 to total_t, and equal to
// total_t on the copies of t. A tree that has t leads from its center to one of those, so the charges
//
//	charge(arc)    = Σ_t max(0, π_t(head) − π_t(tail))
//	charge(center) = Σ_t max(π_t(u), π_t(v))
//	charge(leaving out t) = total_t
//
// come to at least Σ_t total_t. The tree also enters or leaves out each vertex v once, which earns
// base_v, and it meets the rows that have tolls. A choice's reduced cost is its cost and its tolls,
// less its charge and the bases of the vertices that it settles. So every tree costs at least
//
//	Σ total + Σ base − what the tolls owe + the reduced costs of its choices.
//
// If only centers have negative ones, then the center and the path to any one arc bound that sum.

type potential struct {
	terminal int32
	value    int64
}

// multipliers are those of one bound.
type multipliers struct {
	*costs
	total, base []int64
	// The potentials of a node run from its start to the next, and load is their sum.
	start      []int32
	potentials []potential
	load       []int64
	tolls      *tolls
	// constant is what every tree costs beside its reduced costs.
	constant int64

	// sheet has the potentials of the node shown, by terminal.
	sheet []int64
	shown int
}

// mostPotentials take about a gigabyte while they are read.
const mostPotentials = 1 << 25

func (c *costs) readMultipliers(b *body, forks []gate) *multipliers {
	nodes := c.nodes()
	m := &multipliers{costs: c, start: make([]int32, nodes+2), load: make([]int64, nodes), sheet: make([]int64, c.n), shown: none}
	// The first reading counts each node's potentials, and the second puts them in place.
	again := *b
	m.readPotentials(&again, func(node int, _ potential) { m.start[node+2]++ })
	for node := range nodes {
		m.start[node+2] += m.start[node+1]
	}
	m.potentials = make([]potential, m.start[nodes+1])
	m.readPotentials(b, func(node int, p potential) {
		at := m.start[node+1]
		m.potentials[at], m.start[node+1], m.load[node] = p, at+1, add(m.load[node], p.value)
	})
	constant := exactly(0)
	for v := range c.n {
		m.base = append(m.base, b.integer())
		constant = plus(constant, whole(m.total[v]+m.base[v]))
	}
	m.tolls = c.readTolls(b, forks)
	if constant = plus(constant, whole(-m.tolls.owed)); constant.Cmp(whole(-2*infinite)) < 0 {
		refuse(overflow)
	}
	m.constant, _ = lesser(constant, whole(infinite+infinite/2)).Int64()
	b.end()
	return m
}

func (m *multipliers) readPotentials(b *body, visit func(node int, p potential)) {
	m.total = make([]int64, m.n)
	grain, count := 1+b.natural(infinite-1), 0
	// seen is by node: one more than the last terminal that it has a potential for.
	seen := make([]int32, len(m.load))
	for t := range int32(m.n) {
		level := b.natural(infinite / grain)
		m.total[t] = level * grain
		for node := int(t); node < len(seen) && level > 0; node += m.n {
			seen[node] = t + 1
			visit(node, potential{t, m.total[t]})
		}
		others := b.below(len(seen))
		if count += others; count > mostPotentials {
			refuse("it has more than %d potentials", mostPotentials)
		}
		for range others {
			node := b.below(len(seen))
			if level -= b.natural(level - 1); seen[node] == t+1 {
				refuse("%s has two potentials for %s", m.nodeName(node), m.name(int(t)))
			}
			seen[node] = t + 1
			visit(node, potential{t, level * grain})
		}
	}
}

func (m *multipliers) of(node int) []potential { return m.potentials[m.start[node]:m.start[node+1]] }

// shared sums the lesser of two nodes' potentials, and so cannot pass a load.
func (m *multipliers) shared(node, other int) (sum int64) {
	if m.shown != node {
		for _, p := range m.of(max(0, m.shown)) {
			m.sheet[p.terminal] = 0
		}
		for _, p := range m.of(node) {
			m.sheet[p.terminal] = p.value
		}
		m.shown = node
	}
	sheet := m.sheet
	for _, p := range m.of(other) {
		sum += min(p.value, sheet[p.terminal])
	}
	return sum
}

func (m *multipliers) earned(node int) int64 { return add(m.base[node%m.n], m.load[node]) }

// drain is the most that the multipliers take off an arc into head. It spares the dear arcs their pricing.
func (m *multipliers) drain(head int) int64 { return add(m.earned(head), m.tolls.rebate(head)) }

// reduced returns an arc's reduced cost, and refuses a negative one.
func (m *multipliers) reduced(tail, head int, cost int64) int64 {
	reduced := add(add(cost, m.tolls.onArc(tail, head)), add(m.shared(head, tail), -m.earned(head)))
	if reduced < 0 {
		refuse("the arc from %s to %s has the reduced cost %d", m.name(tail%m.n), m.nodeName(head), reduced)
	}
	return reduced
}

// reducedSkip does the same for leaving out v.
func (m *multipliers) reducedSkip(v int) int64 {
	reduced := add(add(m.skip[v], m.tolls.onSkip(v)), -add(m.base[v], m.total[v]))
	if reduced < 0 {
		refuse("leaving out %s has the reduced cost %d", m.name(v), reduced)
	}
	return reduced
}

// boundAt returns what a center's trees cost at least, which has to meet the claim. It takes no pains past enough.
func (m *multipliers) boundAt(c center, claim, enough int64) int64 {
	u, v := int(c.u), int(c.v)
	reduced := add(add(c.cost, m.tolls.onCenter(u, v)), -m.earned(u))
	if u != v {
		if reduced = add(reduced, -m.earned(v)); add(m.constant, reduced) < enough {
			reduced = add(reduced, m.shared(u, v))
		}
	}
	bound := min(infinite-1, add(m.constant, reduced))
	if bound < claim {
		refuse("the center %s has the bound %d, short of %d", m.centerName(c), bound, claim)
	}
	return bound
}

// reduction is what a bound keeps of its subproblem.
type reduction struct {
	centers, optional set
	arcs              []set // by node
}

func (g *graph) readReduction(b *body) *reduction {
	if !b.flag() {
		return nil
	}
	kept := &reduction{b.set(int64(g.n) * int64(g.n)), b.set(int64(g.n)), make([]set, len(g.in))}
	runs := 0
	for head := g.n; head < len(g.in); head++ {
		kept.arcs[head] = b.set(int64(len(g.first[head%g.n])))
		if runs += len(kept.arcs[head]); runs > mostArcs {
			refuse("it lists more than %d runs of arcs", mostArcs)
		}
	}
	return kept
}

// checkBound confirms r's bound, and reduces g if r does. It returns a bound on the trees that go.
func (g *graph) checkBound(b *body, r *record) (lost int64) {
	kept := g.readReduction(b)
	for t := range b.set(int64(g.n)).all() {
		g.dropCentersApartFrom(t)
	}
	m := g.readMultipliers(b, g.forks)
	// All that goes must be shown to cost the goal. Past that, no node's bound matters.
	goal := -infinite
	if kept != nil {
		goal = r.cutoff + 1
	}
	at, floor := slices.Repeat([]int64{goal}, len(g.in)), goal
	g.centers = slices.Clone(g.centers)
	for i, c := range g.centers {
		bound := m.boundAt(c, r.bound, max(r.bound, goal))
		if bound < goal && !kept.centers.has(c.code) {
			refuse("the center %s is dropped, but its bound of %d is within the cutoff %d", g.centerName(c), bound, r.cutoff)
		}
		g.centers[i].bound, at[c.u], at[c.v], floor = max(c.bound, bound), min(at[c.u], bound), min(at[c.v], bound), min(floor, bound)
	}
	if len(g.centers) == 0 {
		return infinite
	}
	for v, needed := range g.needed {
		if !needed && add(floor, m.reducedSkip(v)) < goal && !kept.optional.has(int64(v)) {
			refuse("%s is made needed, but the bound without it is within the cutoff %d", g.name(v), r.cutoff)
		}
	}
	if g.flat {
		// A path may wander within the second level, so there it counts for nothing.
		at = append(at[:g.n], slices.Repeat([]int64{floor}, len(at)-g.n)...)
	}
	for head := g.n; head < len(g.in); head++ {
		if len(g.in[head]) == 0 {
			continue
		}
		var arcs set
		if kept != nil {
			arcs = kept.arcs[head]
		}
		at[head] = g.checkArcs(m, head, arcs, at, floor, goal)
	}
	if kept == nil {
		return infinite
	}
	g.centers = pick(g.centers, kept.centers)
	for v := range g.needed {
		g.needed[v] = g.needed[v] || !kept.optional.has(int64(v))
	}
	for head, arcs := range kept.arcs {
		if g.in[head] = pick(g.in[head], arcs); len(arcs) > 1 {
			g.held += len(g.in[head])
		}
	}
	return goal
}

// checkArcs returns a bound on the trees that place head, given those at its tails, of which none is below floor.
func (g *graph) checkArcs(m *multipliers, head int, kept set, at []int64, floor, goal int64) int64 {
	least, drain, above := at[head], m.drain(head), g.above(head)
	for _, a := range g.in[head] {
		tail, reduced := above+int(a.tail), add(a.cost, -drain)
		if reduced >= goal-floor {
			break
		} else if !g.alive[tail] {
			continue
		}
		for len(kept) > 0 && kept[0].end <= a.key() {
			kept = kept[1:]
		}
		isKept, enough := len(kept) > 0 && kept[0].first <= a.key(), goal
		if isKept {
			enough = least
		}
		if reduced < max(0, enough-at[tail]) {
			reduced = m.reduced(tail, head, a.cost)
		}
		bound := add(at[tail], reduced)
		if least = min(least, bound); bound < goal && !isKept {
			refuse("the arc from %s to %s is dropped, but its bound of %d is within the cutoff %d", g.name(tail%g.n), g.nodeName(head), bound, goal-1)
		}
	}
	return least
}

// dropCentersApartFrom drops those from which no arcs lead to t, which every tree has.
func (g *graph) dropCentersApartFrom(t int) {
	if stopIf(g.file.ctx.Err()); !g.needed[t] {
		refuse("a tree need not reach %s", g.name(t))
	}
	var queue []int
	leads := make([]bool, len(g.in))
	for node := t; node < len(g.in); node += g.n {
		leads[node], queue = true, append(queue, node)
	}
	for i := 0; i < len(queue); i++ {
		for _, a := range g.in[queue[i]] {
			if tail := g.above(queue[i]) + int(a.tail); !leads[tail] {
				leads[tail], queue = true, append(queue, tail)
			}
		}
	}
	g.keepCenters(func(c center) bool { return leads[c.u] || leads[c.v] })
}

package simplex

import "slices"

// flow finds the cuts that a point violates: where less than one unit can flow
// from the centers to the copies of a vertex, the minimum cut nearest the vertex.
// So much less has to flow as the vertex is left out.
type flow struct {
	*network
	room    []int64 // by edge
	changed []int32 // edges whose room differs from their capacity
	seen    nodeSet
	visited []int32
}

// nestedCuts per terminal; more add rows as fast as they save rounds.
const nestedCuts = 2

func (f *flow) reset(n *network) { f.network, f.room = n, append(f.room[:0], n.capacity...) }

// separate calls found with the cuts around terminal that are violated by more
// than the given amount, nearest first. The nodes are valid during the call.
func (f *flow) separate(terminal int32, violation int64, found func(nodes []int32)) {
	need := one - violation - f.core.skipped(terminal, f.values)
	for cuts := 0; need > 0 && cuts < nestedCuts; {
		if pushed := f.augment(terminal, need); pushed > 0 {
			need -= pushed
			continue
		}
		cuts++
		f.widen()
		f.openCut()
		found(slices.DeleteFunc(f.visited, func(node int32) bool { return !f.isLayered(node) }))
	}
	for _, e := range f.changed {
		f.room[e], f.room[e^1] = f.capacity[e], f.capacity[e^1]
	}
	f.changed = f.changed[:0]
}

// augment pushes up to need more flow. If it cannot, visited is a minimum cut.
func (f *flow) augment(terminal int32, need int64) (pushed int64) {
	f.seen.clear(int(f.source) + 1)
	f.visited = f.core.copies(f.visited[:0], terminal)
	for _, node := range f.visited {
		f.seen.add(node)
	}
	for _, node := range f.visited {
		if pushed += f.push(node, need-pushed); pushed == need {
			break
		}
	}
	return pushed
}

// push sends up to limit from node to the source, depth first.
func (f *flow) push(node int32, limit int64) (pushed int64) {
	for _, e := range f.edgesAt(node) {
		to, offer := f.to[e], min(limit-pushed, f.room[e])
		if offer == 0 || f.seen.has(to) {
			continue
		}
		taken := offer
		if to != f.source {
			f.seen.add(to)
			f.visited = append(f.visited, to)
			if taken = f.push(to, offer); taken == 0 {
				continue
			}
			// A node that passed on all it was offered may have room for more.
			if taken == offer {
				f.seen.remove(to)
			}
		}
		f.room[e] -= taken
		f.room[e^1] += taken
		f.changed = append(f.changed, e)
		if pushed += taken; pushed == limit {
			break
		}
	}
	return pushed
}

// widen adds to the cut the unused nodes that reach it by tight arcs. They add
// nothing to its value, and without them the next point would just use them.
func (f *flow) widen() {
	for i := 0; i < len(f.visited); i++ {
		if node := f.visited[i]; f.isLayered(node) {
			for _, tail := range f.tight[node] {
				if !f.seen.has(tail) && f.inflow[tail] == 0 {
					f.seen.add(tail)
					f.visited = append(f.visited, tail)
				}
			}
		}
	}
}

// openCut lifts the capacities into the cut, so that the next one lies beyond it.
func (f *flow) openCut() {
	for _, node := range f.visited {
		for _, e := range f.edgesAt(node) {
			if e&1 == 0 && !f.seen.has(f.to[e]) {
				f.room[e], f.changed = one, append(f.changed, e)
			}
		}
	}
}

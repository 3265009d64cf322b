package heuristic

import (
	"slices"

	"github.com/bdmst/bdmst/internal/problem/structure"
	"github.com/bdmst/bdmst/model"
)

const none = -1

// layout is a choice of levels, and the tree that it gives.
type layout struct {
	*Space
	level  []int32
	parent []int32   // none at level 0, and for a vertex with no lower neighbor
	paid   []float64 // the cost of the edge to the parent

	// The rest lags behind during a trial move. byLevel lists the vertices of
	// level l from position start[l], and place is each one's position there.
	byLevel, start, place []int32
	// The children of a vertex form a doubly linked list.
	firstChild, next, previous []int32
}

func newLayout(s *Space) layout {
	ints := func() []int32 { return make([]int32, s.n) }
	return layout{s, ints(), ints(), make([]float64, s.n), ints(), make([]int32, s.depth+2), ints(), ints(), ints(), ints()}
}

// decode hangs every vertex according to the levels.
func (l *layout) decode() {
	clear(l.start)
	for _, level := range l.level {
		l.start[level]++
	}
	for level := 1; level < len(l.start); level++ {
		l.start[level] += l.start[level-1]
	}
	for v, level := range l.level {
		l.start[level]--
		l.byLevel[l.start[level]], l.place[v], l.firstChild[v] = int32(v), l.start[level], none
	}
	for v := range int32(l.n) {
		l.parent[v], l.paid[v] = l.nearestLower(v, none)
		l.attach(v, l.parent[v])
	}
}

// nearestLower returns the best parent for v. The vertex raised, if any, has
// risen since byLevel was last brought up to date.
func (l *layout) nearestLower(v, raised int32) (parent int32, cost float64) {
	level := l.level[v]
	if level == 0 {
		return none, 0
	}
	// Among k lower vertices, the list would find one after about n/k steps.
	lower := l.byLevel[:l.start[level]]
	if len(lower)*len(lower) > l.n || l.matrix == nil {
		for _, link := range l.near[v] {
			if l.level[link.to] < level {
				return link.to, link.cost
			}
		}
		if !l.truncated {
			return none, l.missing
		}
	}
	parent, cost = none, l.missing
	if raised != none && l.level[raised] < level && l.cost(v, raised) < cost {
		parent, cost = raised, l.cost(v, raised)
	}
	for _, u := range lower {
		if c := l.cost(v, u); c < cost && l.level[u] < level {
			parent, cost = u, c
		}
	}
	return parent, cost
}

func (l *layout) attach(v, parent int32) {
	if parent == none {
		return
	}
	first := l.firstChild[parent]
	if l.firstChild[parent], l.next[v], l.previous[v] = v, first, none; first != none {
		l.previous[first] = v
	}
}

func (l *layout) detach(v, parent int32) {
	if parent == none {
		return
	}
	before, after := l.previous[v], l.next[v]
	if before == none {
		l.firstChild[parent] = after
	} else {
		l.next[before] = after
	}
	if after != none {
		l.previous[after] = before
	}
}

// refile moves v in byLevel from an old level to its current one.
func (l *layout) refile(v, old int32) {
	swapWith := func(position int32) {
		u := l.byLevel[position]
		l.byLevel[l.place[v]], l.byLevel[position] = u, v
		l.place[u], l.place[v] = l.place[v], position
	}
	for ; old < l.level[v]; old++ {
		l.start[old+1]--
		swapWith(l.start[old+1])
	}
	for ; old > l.level[v]; old-- {
		swapWith(l.start[old])
		l.start[old]++
	}
}

func (l *layout) isOrphan(v int32) bool { return l.parent[v] == none }

func (l *layout) center() []int32 { return l.byLevel[:l.start[1]] }

// centerCost returns the cost of making u and v, which may be equal, the center.
func (s *Space) centerCost(u, v int32) float64 {
	switch {
	case !s.net.Candidate[u] && !s.net.Candidate[v]:
		return s.missing
	case u == v:
		return 0
	}
	return s.cost(u, v)
}

func (l *layout) total() float64 {
	center := l.center()
	sum := l.centerCost(center[0], center[len(center)-1])
	for _, cost := range l.paid {
		sum += cost
	}
	return sum
}

// tree returns the tree, if it solves the problem.
func (l *layout) tree() (model.Tree, bool) {
	center := l.center()
	u, v := center[0], center[len(center)-1]
	if l.centerCost(u, v) == l.missing || slices.ContainsFunc(l.byLevel[len(center):], l.isOrphan) {
		return nil, false
	}
	tree, required := make(model.Tree, 0, l.n-1), 0
	for _, child := range l.byLevel[1:] {
		parent := l.parent[child]
		if child == v {
			parent = u
		}
		if tree = append(tree, l.net.Link(int(parent), int(child))); l.net.Required(int(parent), int(child)) {
			required++
		}
	}
	return tree, required == len(l.net.RequiredLinks())
}

// latest writes the greatest level that each vertex can have in this tree.
func (l *layout) latest(levels []int32) {
	for v := range levels {
		levels[v] = int32(l.depth)
	}
	for _, v := range slices.Backward(l.byLevel) {
		if p := l.parent[v]; p != none {
			levels[p] = min(levels[p], levels[v]-1)
		} else {
			levels[v] = l.level[v]
		}
	}
}

// Levels returns the depths in a tree that solves the problem, negative for a
// vertex that it leaves out. It has a link, unless there is just one vertex.
func (s *Space) Levels(t model.Tree) []int {
	_, offCenter := structure.Hang(s.n, t, t.Center()...)
	// The candidate nearest the middle, and for a center edge a step towards it.
	end := none
	for v, ok := range s.net.Candidate {
		if ok && offCenter[v] >= 0 && (end == none || offCenter[v] < offCenter[end]) {
			end = v
		}
	}
	parent, depth := structure.Hang(s.n, t, end)
	if !s.net.CenterEdge {
		return depth
	}
	other := slices.Index(depth, slices.Max(depth))
	for parent[other] != end {
		other = parent[other]
	}
	_, depth = structure.Hang(s.n, t, end, other)
	return depth
}

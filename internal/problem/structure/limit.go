package structure

import (
	"context"
	"errors"
	"slices"

	"github.com/bdmst/bdmst/model"
)

// A limit can be met exactly when some center reaches every vertex within the
// depth. When a center fails, the vertex farthest from it is a witness: one
// search from there rules out every center too far from the witness. A few
// witnesses usually rule out all, where trying each center would be quadratic.

// ErrDisconnected is returned for a graph that has no spanning tree.
var ErrDisconnected = errors.New("the graph is disconnected")

// ShallowCenter returns the root, a center vertex or the ends of a center edge
// that reach every vertex within the problem's depth, or nil if none does. It
// ignores required edges.
func ShallowCenter(ctx context.Context, p model.Problem) ([]int, error) {
	edges, candidate := Usable(p), Candidates(p)
	// Distant from the witnesses means unlikely; at first, so does a low degree.
	remoteness := make([]int, len(candidate))
	for v := range remoteness {
		remoteness[v] = -edges.Degree(v)
	}
	centers := []model.Pair{firstCenter(p, edges, candidate, remoteness)}
	for round := 0; len(centers) > 0; round++ {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		best := slices.MinFunc(centers, func(a, b model.Pair) int {
			return remoteness[a.U] + remoteness[a.V] - remoteness[b.U] - remoteness[b.V]
		})
		center := slices.Compact([]int{best.U, best.V})
		hops, order := edges.Hops(center...)
		witness := order[len(order)-1]
		if len(order) < len(hops) {
			return nil, nil
		}
		if hops[witness] <= p.Depth() {
			return center, nil
		}
		if round == 0 {
			clear(remoteness)
			centers = allCenters(p, edges, candidate)
		}
		hops, _ = edges.Hops(witness)
		centers = slices.DeleteFunc(centers, func(c model.Pair) bool { return min(hops[c.U], hops[c.V]) > p.Depth() })
		for v, h := range hops {
			remoteness[v] += h * h
		}
	}
	return nil, nil
}

// firstCenter spares a large complete graph the list of all its edges.
func firstCenter(p model.Problem, edges *Edges, candidate []bool, remoteness []int) model.Pair {
	u := slices.Index(candidate, true)
	for v, r := range remoteness {
		if candidate[v] && r < remoteness[u] {
			u = v
		}
	}
	center := model.Pair{U: u, V: u}
	if p.HasCenterEdge() {
		for v := range edges.Neighbors(u) {
			if center.V == u || remoteness[v] < remoteness[center.V] {
				center.V = v
			}
		}
	}
	return center
}

func allCenters(p model.Problem, edges *Edges, candidate []bool) (centers []model.Pair) {
	for u := range candidate {
		switch {
		case !candidate[u]:
		case !p.HasCenterEdge():
			centers = append(centers, model.Pair{U: u, V: u})
		case p.Depth() > 0:
			for v := range edges.Neighbors(u) {
				if u < v || !candidate[v] {
					centers = append(centers, model.Pair{U: u, V: v})
				}
			}
		}
	}
	return centers
}

// WithLimit returns p with another diameter, or hop limit if it is rooted.
func WithLimit(p model.Problem, limit int) model.Problem {
	if p.Rooted {
		p.Hops = limit
	} else {
		p.Diameter = limit
	}
	return p
}

// LeastLimit returns the least feasible diameter, or hop limit if p is rooted.
// With required edges it is only a lower bound.
func LeastLimit(ctx context.Context, p model.Problem) (int, error) {
	hops, order := Usable(p).Hops(slices.Index(Candidates(p), true))
	if len(order) < len(hops) {
		return 0, ErrDisconnected
	}
	reach := hops[order[len(order)-1]]
	if p.Rooted {
		return max(reach, RequiredLimit(p)), nil
	}
	low, high := reach, 2*reach
	for low < high {
		p.Diameter = (low + high) / 2
		center, err := ShallowCenter(ctx, p)
		if err != nil {
			return 0, err
		}
		if center == nil {
			low = p.Diameter + 1
		} else {
			high = p.Diameter
		}
	}
	return max(low, RequiredLimit(p)), nil
}

// RequiredLimit returns the least limit that the required edges alone allow.
func RequiredLimit(p model.Problem) (limit int) {
	if len(p.Required) == 0 {
		return 0
	}
	n, forest := p.Graph.Order(), make([][]int, p.Graph.Order())
	for e := range Usable(p).required.set {
		forest[e.U], forest[e.V] = append(forest[e.U], e.V), append(forest[e.V], e.U)
	}
	seen, longest := make([]bool, n), 0
	var height func(v int) int
	height = func(v int) (tallest int) {
		seen[v] = true
		for _, child := range forest[v] {
			if !seen[child] {
				h := 1 + height(child)
				longest, tallest = max(longest, tallest+h), max(tallest, h)
			}
		}
		return tallest
	}
	fromRoot := height(p.Root)
	for v := range n {
		if !seen[v] {
			height(v)
		}
	}
	if p.Rooted {
		return max(fromRoot, (longest+1)/2)
	}
	return longest
}

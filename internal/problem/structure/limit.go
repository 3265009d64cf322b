package structure

import (
	"cmp"
	"context"
	"errors"
	"slices"
	"sort"

	"github.com/bdmst/bdmst/model"
)

// A limit can be met exactly when some center reaches every vertex within the
// depth. When a center fails, the vertex farthest from it is a witness: one
// search from there rules out every center too far from the witness. A few
// witnesses usually rule out all, where trying each center would be quadratic.

// ErrDisconnected is returned for a network whose needed vertices no tree can join.
var ErrDisconnected = errors.New("the graph is disconnected")

// ShallowCenter returns a center that reaches every needed vertex within the
// depth, or nil if none does. It ignores required edges, ports and rows.
func (net *Network) ShallowCenter(ctx context.Context) ([]int, error) {
	// Distant from the witnesses means unlikely; at first, so does a low degree.
	remoteness := make([]int, net.N)
	for v := range remoteness {
		remoteness[v] = -net.MostDegree(v)
	}
	centers := []model.Pair{net.firstCenter(remoteness)}
	for round := 0; len(centers) > 0; round++ {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		best := slices.MinFunc(centers, func(a, b model.Pair) int {
			return remoteness[a.U] + remoteness[a.V] - remoteness[b.U] - remoteness[b.V]
		})
		center := slices.Compact([]int{best.U, best.V})
		hops, order := net.Hops(center...)
		witness := net.Farthest(hops, order)
		if witness == None || hops[witness] <= net.Depth {
			return center, nil
		}
		hops, _ = net.Hops(witness)
		if round == 0 {
			clear(remoteness)
			centers = net.centersNear(hops)
		}
		centers = slices.DeleteFunc(centers, func(c model.Pair) bool { return min(hops[c.U], hops[c.V]) > net.Depth })
		for v, h := range hops {
			remoteness[v] += min(h, net.N) * min(h, net.N)
		}
	}
	return nil, nil
}

// firstCenter spares a large complete graph the list of all its edges.
func (net *Network) firstCenter(remoteness []int) model.Pair {
	u := slices.Index(net.Candidate, true)
	for v, r := range remoteness {
		if net.Candidate[v] && r < remoteness[u] {
			u = v
		}
	}
	center := model.Pair{U: u, V: u}
	if net.CenterEdge {
		for v := range net.Neighbors(u) {
			if center.V == u || remoteness[v] < remoteness[center.V] {
				center.V = v
			}
		}
	}
	return center
}

// centersNear lists the centers within the depth of a vertex, given the hops from it.
func (net *Network) centersNear(hops []int) (centers []model.Pair) {
	for u, candidate := range net.Candidate {
		if hops[u] > net.Depth {
			continue
		}
		if candidate && (!net.CenterEdge || net.HasOptional) {
			centers = append(centers, model.Pair{U: u, V: u})
		}
		if !net.CenterEdge {
			continue
		}
		for v := range net.Neighbors(u) {
			if (candidate || net.Candidate[v]) && (u < v || hops[v] > net.Depth) {
				centers = append(centers, model.Pair{U: u, V: v})
			}
		}
	}
	return centers
}

// LeastLimit returns the least feasible diameter, or hop limit if the problem is
// rooted. With required edges, ports or rows it is only a lower bound.
func (net *Network) LeastLimit(ctx context.Context) (int, error) {
	trial := *net
	trial.setLimit(Limit(Loosest(net.Problem)))
	center, err := trial.ShallowCenter(ctx)
	if err != nil || center == nil {
		return 0, cmp.Or(err, ErrDisconnected)
	}
	hops, order := net.Hops(center...)
	reach := 0
	if v := net.Farthest(hops, order); v != None {
		reach = hops[v]
	}
	if net.Source != None {
		reach = max(0, reach-1)
	}
	low, high := reach, 2*reach
	if net.Problem.Rooted {
		high = reach
	} else if net.HasOptional {
		low = 0 // the center may lie far from all that is needed
	}
	for low < high {
		middle := (low + high) / 2
		trial.setLimit(middle)
		center, err := trial.ShallowCenter(ctx)
		if err != nil {
			return 0, err
		}
		if center == nil {
			low = middle + 1
		} else {
			high = middle
		}
	}
	if loosest := Limit(Loosest(net.Problem)); net.HasLimits {
		if fits := sort.Search(loosest, func(limit int) bool { trial.setLimit(limit); return trial.Capacity() >= net.Needed() }); fits < loosest {
			low = max(low, fits)
		}
	}
	return max(low, net.RequiredLimit()), nil
}

// RequiredLimit returns the least limit that the required edges alone allow.
func (net *Network) RequiredLimit() (limit int) {
	p := net.Problem
	if len(p.Required) == 0 {
		return 0
	}
	n, forest := p.Graph.Order(), make([][]int, p.Graph.Order())
	for _, e := range net.required.list {
		if net.IsEdge(e.U, e.V) {
			forest[e.U], forest[e.V] = append(forest[e.U], e.V), append(forest[e.V], e.U)
		}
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
	fromRoot := 0
	for _, r := range p.AllRoots() {
		if !r.Optional {
			fromRoot = max(fromRoot, height(r.Vertex))
		}
	}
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

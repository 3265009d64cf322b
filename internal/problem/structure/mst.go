package structure

import (
	"context"
	"math"
	"slices"

	"github.com/bdmst/bdmst/internal/base/partition"
	"github.com/bdmst/bdmst/internal/problem/spatial"
	"github.com/bdmst/bdmst/model"
)

// fewPoints is the order below which trying every pair beats a k-d tree.
const fewPoints = 400

// MST returns the lightest tree that spans the network and has its required
// links, whatever its limits. Unlike gonum's, it can be stopped and needs no stored edges.
func (net *Network) MST(ctx context.Context) (model.Tree, error) {
	switch {
	case net.Graph.Metric() != model.NoMetric && net.N > fewPoints:
		index := spatial.New(net.Graph)
		return net.boruvka(ctx, func(component []int, offer func(v, u int, w float64)) {
			for _, e := range index.Exits(component, func(u, v int) bool { _, ok := net.Weight(u, v); return ok }) {
				offer(e.U, e.V, net.Link(e.U, e.V).Weight)
			}
			for v, w := range net.rootCost {
				offer(v, net.Source, w)
				offer(net.Source, v, w)
			}
		})
	case net.dense():
		return net.prim(ctx)
	}
	return net.boruvka(ctx, func(component []int, offer func(v, u int, w float64)) {
		for v, c := range component {
			for u, w := range net.Neighbors(v) {
				if component[u] != c {
					offer(v, u, w)
				}
			}
		}
	})
}

// boruvka adds a lightest edge out of each component until one is left. Where
// ties close a cycle, its edges weigh the same, so any one can be left out.
// The exits are links from v to u, among them the lightest out of each component.
func (net *Network) boruvka(ctx context.Context, exits func(component []int, offer func(v, u int, w float64))) (model.Tree, error) {
	n := net.N
	tree, parts, component := make(model.Tree, 0, n-1), partition.New(n), make([]int, n)
	for next := net.required.list; ; {
		for _, e := range next {
			if parts.Join(e.U, e.V) {
				tree = append(tree, net.Link(e.U, e.V))
			}
		}
		if err := ctx.Err(); err != nil || len(tree) == n-1 {
			return tree, err
		}
		for v := range component {
			component[v] = parts.Find(v)
		}
		lightest, exit := slices.Repeat([]float64{math.Inf(1)}, n), make([]model.Pair, n)
		exits(component, func(v, u int, w float64) {
			if c := component[v]; w < lightest[c] && component[u] != c {
				lightest[c], exit[c] = w, model.Pair{U: v, V: u}
			}
		})
		if next = slices.DeleteFunc(exit, func(e model.Pair) bool { return e.U == e.V }); len(next) == 0 {
			return nil, ErrDisconnected
		}
	}
}

func (net *Network) prim(ctx context.Context) (model.Tree, error) {
	n := net.N
	tree, outside := make(model.Tree, 0, n-1), make([]model.Edge, n-1)
	for i := range outside {
		outside[i] = model.Edge{V: i + 1, Weight: math.Inf(1)}
	}
	for u := 0; len(outside) > 0; {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		nearest := 0
		for i := range outside {
			link := &outside[i]
			if net.Required(u, link.V) {
				link.U, link.Weight = u, math.Inf(-1)
			} else if w, ok := net.Weight(u, link.V); ok && w < link.Weight {
				link.U, link.Weight = u, w
			}
			if link.Weight < outside[nearest].Weight {
				nearest = i
			}
		}
		link := outside[nearest]
		if math.IsInf(link.Weight, 1) {
			return nil, ErrDisconnected
		}
		tree, u = append(tree, net.Link(link.U, link.V)), link.V
		outside[nearest] = outside[len(outside)-1]
		outside = outside[:len(outside)-1]
	}
	return tree, nil
}

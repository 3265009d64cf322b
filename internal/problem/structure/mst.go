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
// Only the first call searches.
func (net *Network) MST(ctx context.Context) (model.Tree, error) {
	tree, err := net.mst.get(ctx, net.findMST)
	return slices.Clone(tree), err
}

func (net *Network) findMST(ctx context.Context) (model.Tree, error) {
	switch {
	case net.Graph.Metric() != model.NoMetric && net.N > fewPoints:
		index := spatial.New(net.Graph)
		return net.boruvka(ctx, func(x exits) {
			for _, e := range index.Exits(x.component, func(u, v int) bool { _, ok := net.Weight(u, v); return ok }) {
				x.offer(e.U, e.V, net.Link(e.U, e.V).Weight)
			}
			for v, w := range net.rootCost {
				x.offer(v, net.Source, w)
				x.offer(net.Source, v, w)
			}
		})
	case net.dense():
		return net.prim(ctx)
	}
	// No exit at v is lighter than floor[v], so later rounds pass over most vertices.
	floor := slices.Repeat([]float64{math.Inf(-1)}, net.N)
	return net.boruvka(ctx, func(x exits) {
		for v, c := range x.component {
			if lightest := &x.lightest[c]; floor[v] < lightest.Weight {
				for u, w := range net.Neighbors(v) {
					if w < lightest.Weight && x.component[u] != c {
						*lightest = model.Edge{U: v, V: u, Weight: w}
					}
				}
				floor[v] = lightest.Weight
			}
		}
	})
}

// exits holds the lightest link known out of each component.
type exits struct {
	component []int        // by vertex, numbered from 0
	lightest  []model.Edge // by component
}

func (x exits) offer(v, u int, w float64) {
	if c := x.component[v]; w < x.lightest[c].Weight && x.component[u] != c {
		x.lightest[c] = model.Edge{U: v, V: u, Weight: w}
	}
}

// boruvka adds a lightest edge out of each component until one is left. Where
// ties close a cycle, its edges weigh the same, so any one can be left out.
func (net *Network) boruvka(ctx context.Context, findLightest func(exits)) (model.Tree, error) {
	tree, x := make(model.Tree, 0, net.N-1), exits{make([]int, net.N), make([]model.Edge, net.N)}
	for v := range x.component {
		x.component[v] = v
	}
	var next []model.Edge
	for _, e := range net.required.list {
		next = append(next, net.Link(e.U, e.V))
	}
	for {
		parts := partition.New(len(x.lightest))
		for _, e := range next {
			if parts.Join(x.component[e.U], x.component[e.V]) {
				tree = append(tree, e)
			}
		}
		if err := ctx.Err(); err != nil || len(tree) == net.N-1 {
			return tree, err
		}
		renumbered, count := parts.Number()
		for v, c := range x.component {
			x.component[v] = renumbered[c]
		}
		x.lightest = x.lightest[:count]
		for c := range x.lightest {
			x.lightest[c] = model.Edge{Weight: math.Inf(1)}
		}
		findLightest(x)
		if next = x.lightest; slices.ContainsFunc(next, func(e model.Edge) bool { return e.U == e.V }) {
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

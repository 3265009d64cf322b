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

// MST returns the lightest spanning tree that has the required edges, whatever
// the limit. Unlike gonum's, it can be stopped and needs no stored edges.
func MST(ctx context.Context, p model.Problem) (model.Tree, error) {
	edges := Usable(p)
	switch {
	case p.Graph.Metric() != model.NoMetric && p.Graph.Order() > fewPoints:
		index := spatial.New(p.Graph)
		return boruvka(ctx, p, edges, func(component []int) []model.Pair {
			return index.Exits(component, func(u, v int) bool { return !edges.Forbidden(u, v) })
		})
	case edges.dense():
		return prim(ctx, edges)
	}
	return boruvka(ctx, p, edges, edges.exits)
}

// boruvka adds a lightest edge out of each component until one is left. Where
// ties close a cycle, its edges weigh the same, so any one can be left out.
func boruvka(ctx context.Context, p model.Problem, edges *Edges, exits func(component []int) []model.Pair) (model.Tree, error) {
	n := p.Graph.Order()
	tree, parts, component := make(model.Tree, 0, n-1), partition.New(n), make([]int, n)
	for next := p.Required; ; {
		for _, e := range next {
			if parts.Join(e.U, e.V) {
				tree = append(tree, edges.Edge(e.U, e.V))
			}
		}
		if err := ctx.Err(); err != nil || len(tree) == n-1 {
			return tree, err
		}
		for v := range component {
			component[v] = parts.Find(v)
		}
		if next = exits(component); len(next) == 0 {
			return nil, ErrDisconnected
		}
	}
}

func (e *Edges) exits(component []int) []model.Pair {
	lightest, exit := slices.Repeat([]float64{math.Inf(1)}, len(component)), make([]model.Pair, len(component))
	for v, c := range component {
		for u, w := range e.Neighbors(v) {
			if w < lightest[c] && component[u] != c {
				lightest[c], exit[c] = w, model.Pair{U: v, V: u}
			}
		}
	}
	return slices.DeleteFunc(exit, func(e model.Pair) bool { return e.U == e.V })
}

func prim(ctx context.Context, edges *Edges) (model.Tree, error) {
	n := edges.Graph.Order()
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
			if edges.Required(u, link.V) {
				link.U, link.Weight = u, math.Inf(-1)
			} else if w, ok := edges.Weight(u, link.V); ok && w < link.Weight {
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
		tree, u = append(tree, edges.Edge(link.U, link.V)), link.V
		outside[nearest] = outside[len(outside)-1]
		outside = outside[:len(outside)-1]
	}
	return tree, nil
}

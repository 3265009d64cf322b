package dag

import (
	"cmp"
	"context"
	"slices"

	"github.com/bdmst/bdmst/internal/problem/structure"
	"github.com/bdmst/bdmst/model"
)

// Build returns the layered graph of p, with costs on the given scale.
func Build(ctx context.Context, p model.Problem, scale *Scale) (*Graph, error) {
	n := p.Graph.Order()
	g := &Graph{N: n, Depth: min(p.Depth(), n-1), neighbors: make([][]Arc, n)}
	var arcs []Arc
	for v := range n {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		arcs = arcs[:0]
		for u, w := range scale.usable.Neighbors(v) {
			if cost, ok := scale.cost(u, v, w); ok {
				arcs = append(arcs, Arc{int32(u), cost})
			}
		}
		slices.SortFunc(arcs, func(a, b Arc) int {
			if a.Cost != b.Cost {
				return cmp.Compare(a.Cost, b.Cost)
			}
			return int(a.Tail - b.Tail)
		})
		g.neighbors[v] = slices.Clone(arcs)
	}
	g.layer(p)
	return g, nil
}

// layer makes the arcs and centers from the lists of neighbors.
func (g *Graph) layer(p model.Problem) {
	g.In = make([][]Arc, g.N, (g.Depth+1)*g.N)
	for range g.Depth {
		g.In = append(g.In, g.neighbors...)
	}
	candidate := structure.Candidates(p)
	for v, arcs := range g.neighbors {
		if !p.HasCenterEdge() || g.N == 1 {
			if candidate[v] {
				g.Centers = append(g.Centers, Center{U: int32(v), V: int32(v)})
			}
			continue
		}
		for _, a := range arcs {
			if int(a.Tail) > v && (candidate[v] || candidate[a.Tail]) {
				g.Centers = append(g.Centers, Center{int32(v), a.Tail, a.Cost})
			}
		}
	}
}

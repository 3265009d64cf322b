// Package enumerate is the tests' oracle: it solves small problems by listing
// every spanning tree or forest, and draws the awkward problems to try.
package enumerate

import (
	"iter"
	"math/big"
	"slices"

	"github.com/bdmst/bdmst/internal/base/partition"
	"github.com/bdmst/bdmst/model"
)

// Trees yields every tree that solves p. It reuses the slice that it yields.
func Trees(p model.Problem) iter.Seq[model.Tree] {
	return func(yield func(model.Tree) bool) {
		candidates(p, func(t model.Tree) bool { return model.Verify(p, t) != nil || yield(t) })
	}
}

// Optimum returns a cheapest tree that solves p, by exact arithmetic.
func Optimum(p model.Problem) (best model.Tree, feasible bool) {
	var least model.Tree
	weighs := len(p.Roots)+len(p.Sites) == 0
	candidates(p, func(t model.Tree) bool {
		if weighs && feasible && t.Weight() > least.Weight() {
			return true
		}
		if bill := Bill(p, t); bill != nil && (!feasible || bill.Weight() <= least.Weight() && Excess(bill, least) < 0) {
			best, least, feasible = append(model.Tree{}, t...), bill, true
		}
		return true
	})
	return best, feasible
}

// Bill returns t with one more edge for each cost of its plan, so that its weight
// is the objective; or nil if t is nil or does not solve p.
func Bill(p model.Problem, t model.Tree) model.Tree {
	plan, err := model.Evaluate(p, t)
	if t == nil || err != nil {
		return nil
	}
	bill := append(model.Tree{}, t...)
	for v, s := range p.Sites {
		if !slices.Contains(plan.LeftOut, v) {
			bill = append(bill, model.Edge{Weight: s.Cost})
		}
	}
	for _, r := range p.Roots {
		if slices.Contains(plan.Center, r.Vertex) {
			bill = append(bill, model.Edge{Weight: r.Cost})
		}
	}
	return bill
}

// Excess returns the weight of a less that of b, rounded only once.
func Excess(a, b model.Tree) float64 {
	const everyFloat64Bit = 2200
	sum := new(big.Float).SetPrec(everyFloat64Bit)
	for _, e := range a {
		sum.Add(sum, big.NewFloat(e.Weight))
	}
	for _, e := range b {
		sum.Sub(sum, big.NewFloat(e.Weight))
	}
	excess, _ := sum.Float64()
	return excess
}

func candidates(p model.Problem, visit func(model.Tree) bool) {
	if len(p.Roots) > 0 || slices.ContainsFunc(p.Sites, func(s model.Site) bool { return s.Optional }) {
		forests(slices.Collect(p.Graph.Edges()), model.Tree{}, partition.New(p.Graph.Order()), visit)
	} else {
		spanningTrees(p.Graph, visit)
	}
}

// forests adds to t each set of the edges that closes no cycle.
func forests(edges []model.Edge, t model.Tree, parts partition.Partition, visit func(model.Tree) bool) bool {
	for i, e := range edges {
		if joined := slices.Clone(parts); joined.Join(e.U, e.V) && !forests(edges[i+1:], append(t, e), joined, visit) {
			return false
		}
	}
	return visit(t)
}

// spanningTrees gives each vertex but 0 a parent in turn, closing no cycle.
func spanningTrees(g *model.Graph, visit func(model.Tree) bool) {
	parent := slices.Repeat([]int{-1}, g.Order())
	tree := make(model.Tree, g.Order()-1)
	var assign func(v int) bool
	assign = func(v int) bool {
		if v == g.Order() {
			return visit(tree)
		}
		for u, w := range g.Neighbors(v) {
			top := u
			for parent[top] >= 0 {
				top = parent[top]
			}
			if top == v {
				continue
			}
			parent[v], tree[v-1] = u, model.Edge{U: u, V: v, Weight: w}
			more := assign(v + 1)
			parent[v] = -1
			if !more {
				return false
			}
		}
		return true
	}
	assign(1)
}

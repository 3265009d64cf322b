// Package enumerate is the tests' oracle: it solves small problems by listing
// every spanning tree, and draws the awkward problems to try.
package enumerate

import (
	"iter"
	"math/big"
	"slices"

	"github.com/bdmst/bdmst/model"
)

// Trees yields every tree that solves p. It reuses the slice that it yields.
func Trees(p model.Problem) iter.Seq[model.Tree] {
	return func(yield func(model.Tree) bool) {
		spanningTrees(p.Graph, func(t model.Tree) bool { return model.Verify(p, t) != nil || yield(t) })
	}
}

// Optimum returns a lightest tree that solves p, by exact arithmetic.
func Optimum(p model.Problem) (best model.Tree, feasible bool) {
	var least float64
	spanningTrees(p.Graph, func(t model.Tree) bool {
		w := t.Weight()
		if (!feasible || w < least || w == least && Excess(t, best) < 0) && model.Verify(p, t) == nil {
			best, least, feasible = append(model.Tree{}, t...), w, true
		}
		return true
	})
	return best, feasible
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

package formulations

import (
	"slices"

	"github.com/bdmst/bdmst/model"
	"github.com/bdmst/bdmst/model/milp"
)

// arc is an arc into some vertex, and the column that chooses it.
type arc struct{ tail, column int }

// arcLists holds the arcs into each vertex, in the order of their tails.
type arcLists [][]arc

// addArcs adds x(i,j) for both directions of each edge, but none into a root.
func addArcs(m *Model, roots []int) arcLists {
	g := m.net.Graph
	arcs := make(arcLists, g.Order())
	all := make([]arc, 0, 2*g.Size())
	for j := range arcs {
		if slices.Contains(roots, j) {
			continue
		}
		first := len(all)
		for i, w := range g.Neighbors(j) {
			all = append(all, arc{i, m.addEdgeColumn(name("x", i+1, j+1), model.Edge{U: i, V: j, Weight: w})})
		}
		arcs[j] = all[first:]
	}
	return arcs
}

// column finds the arc from tail to head.
func (arcs arcLists) column(tail, head int) (column int, ok bool) {
	at, ok := slices.BinarySearchFunc(arcs[head], tail, func(a arc, tail int) int { return a.tail - tail })
	if !ok {
		return 0, false
	}
	return arcs[head][at].column, true
}

// addInDegrees has each vertex of the plan outside m.Center entered once: by an
// arc, or by its expression in otherwise.
func (arcs arcLists) addInDegrees(m *Model, otherwise []milp.Expression) {
	var terms milp.Expression
	for j, entering := range arcs {
		if slices.Contains(m.Center, j) {
			continue
		}
		terms = terms[:0]
		for _, a := range entering {
			terms = append(terms, plus(a.column))
		}
		m.AddRow(m.ifPresent(j, milp.Row{Name: name("in", j+1), Terms: append(terms, otherwise[j]...), Sense: milp.Equal, RHS: 1}))
	}
}

// addPresenceRows lets an optional vertex have a child only if it is in the plan.
func (arcs arcLists) addPresenceRows(m *Model) {
	for j, entering := range arcs {
		for _, a := range entering {
			if m.site[a.tail] == none {
				continue
			}
			terms := milp.Expression{plus(a.column)}
			if reverse, ok := arcs.column(j, a.tail); ok {
				terms = append(terms, plus(reverse))
			}
			m.AddRow(m.ifPresent(a.tail, milp.Row{Name: name("present", a.tail+1, j+1), Terms: terms, Sense: milp.AtMost, RHS: 1}))
		}
	}
}

// addCenterEdges adds z(e) for each edge at a candidate, and chooses one. It
// returns the sum of z at each vertex.
func addCenterEdges(m *Model) []milp.Expression {
	g, candidate := m.net.Graph, candidates(m.Problem)
	at := make([]milp.Expression, g.Order())
	var all milp.Expression
	for e := range g.Edges() {
		if candidate[e.U] || candidate[e.V] {
			z := plus(m.addEdgeColumn(name("z", e.U+1, e.V+1), e))
			all, at[e.U], at[e.V] = append(all, z), append(at[e.U], z), append(at[e.V], z)
		}
	}
	// A plan of one vertex has no edge to hang from.
	for j, lone := 0, m.net.Needed() <= 1; lone && j < g.Order(); j++ {
		if candidate[j] {
			z := plus(m.AddColumn(milp.Column{Name: name("z", j+1, j+1), Upper: 1, Integer: true}))
			all, at[j] = append(all, z), append(at[j], z)
		}
	}
	m.addOneCenter(all)
	return at
}

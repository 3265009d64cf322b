package formulations

import (
	"fmt"
	"math"
	"slices"

	"github.com/bdmst/bdmst/model"
	"github.com/bdmst/bdmst/model/milp"
)

// mostNonzeros is what a solver with 32-bit indices can load.
const mostNonzeros = math.MaxInt32

// Build returns the model of p. If [Formulation.NeedsCenter], it takes one of
// [Centers], and otherwise none. Ask Size first: a model takes up to about 60
// bytes a nonzero. An error for bad input wraps [model.ErrInvalidProblem].
func (f Formulation) Build(p model.Problem, center ...int) (*Model, error) {
	if err := p.Validate(); err != nil {
		return nil, err
	}
	m := newModel(p)
	if fault := f.centerFault(m, center); fault != "" {
		return nil, fmt.Errorf("%w: %s", model.ErrInvalidProblem, fault)
	}
	m.Center = slices.Clone(center)
	if p.Rooted {
		m.Center = []int{p.Root}
	}
	size := f.Size(p)
	if size.Nonzeros > mostNonzeros {
		return nil, fmt.Errorf("%w: %s would have up to %d nonzeros", ErrTooLarge, f.Name, size.Nonzeros)
	}
	m.Grow(size)
	m.edgeOf = make([]ends, 0, size.Columns)
	m.Comments = describe(f, m)
	if err := f.Define(m); err != nil {
		return nil, fmt.Errorf("formulation %s: %w", f.Name, err)
	}
	for _, e := range p.Required {
		m.AddRow(milp.Row{Terms: m.Edge(e.U, e.V), Sense: milp.Equal, RHS: 1})
	}
	return m, nil
}

// NeedsCenter reports whether p takes one model for each of its [Centers].
func (f Formulation) NeedsCenter(p model.Problem) bool { return f.PerCenter && !p.Rooted }

func (f Formulation) centerFault(m *Model, center []int) string {
	p := m.Problem
	switch {
	case !f.NeedsCenter(p) && len(center) == 0:
		return ""
	case !f.NeedsCenter(p):
		return f.Name + " takes no center for this problem"
	case hasCenterEdge(p) && len(center) != 2:
		return f.Name + " needs the two ends of the center edge for an odd diameter"
	case !hasCenterEdge(p) && len(center) != 1:
		return f.Name + " needs one center vertex for an even diameter"
	case slices.Min(center) < 0 || slices.Max(center) >= p.Graph.Order():
		return fmt.Sprintf("the center %v is not in the graph", center)
	case len(p.Centers) > 0 && !slices.ContainsFunc(center, func(v int) bool { return slices.Contains(p.Centers, v) }):
		return "the center is not among the candidates"
	case len(center) == 1:
		return ""
	}
	if _, ok := p.Graph.Weight(center[0], center[1]); !ok || m.forbids(center[0], center[1]) {
		return fmt.Sprintf("the center edge %q-%q is forbidden or not in the graph", p.Graph.Label(center[0]), p.Graph.Label(center[1]))
	}
	return ""
}

// Centers lists what a tree of the valid problem p may hang from: the root, or
// each candidate vertex, or for an odd diameter each edge at a candidate.
func Centers(p model.Problem) (centers [][]int) {
	if p.Rooted {
		return [][]int{{p.Root}}
	}
	candidate := candidates(p)
	if !hasCenterEdge(p) {
		for v, ok := range candidate {
			if ok {
				centers = append(centers, []int{v})
			}
		}
		return centers
	}
	m := newModel(p)
	for e := range p.Graph.Edges() {
		if (candidate[e.U] || candidate[e.V]) && !m.forbids(e.U, e.V) {
			centers = append(centers, []int{e.U, e.V})
		}
	}
	return centers
}

// describe returns the head of a model's file.
func describe(f Formulation, m *Model) []string {
	p, g := m.Problem, m.Problem.Graph
	limit := fmt.Sprintf("diameter at most %d", p.Diameter)
	if p.Rooted {
		limit = fmt.Sprintf("depth at most %d from vertex %d", p.Hops, p.Root+1)
	}
	lines := []string{fmt.Sprintf("Formulation %s: the lightest spanning tree of %s.", f.Name, limit)}
	if f.NeedsCenter(p) {
		center := fmt.Sprintf("vertex %d", m.Center[0]+1)
		if len(m.Center) == 2 {
			center = fmt.Sprintf("edge %d-%d", m.Center[0]+1, m.Center[1]+1)
		}
		lines = append(lines, "Only trees centered on "+center+". The problem's optimum is the least over all centers.")
	}
	for v := range g.Order() {
		lines = append(lines, fmt.Sprintf("vertex %d: %q", v+1, g.Label(v)))
	}
	return lines
}

// hasCenterEdge is false for one vertex, which has no edge to hang from.
func hasCenterEdge(p model.Problem) bool { return p.HasCenterEdge() && p.Graph.Order() > 1 }

// depth keeps a limit that cannot bind from swelling a model or its coefficients.
func depth(p model.Problem) int { return min(p.Depth(), p.Graph.Order()-1) }

// candidates marks the vertices that may be the root, the center or one end of it.
func candidates(p model.Problem) []bool {
	marks := slices.Repeat([]bool{!p.Rooted && len(p.Centers) == 0}, p.Graph.Order())
	for _, v := range p.Centers {
		marks[v] = true
	}
	marks[p.Root] = marks[p.Root] || p.Rooted
	return marks
}

// tally holds the numbers that sizes follow from, in a type that cannot overflow.
type tally struct {
	vertices, edges, arcs, depth, required float64
	centerEdges                            float64 // all edges for an odd diameter, else none
}

func count(p model.Problem) tally {
	t := tally{vertices: float64(p.Graph.Order()), edges: float64(p.Graph.Size()), depth: float64(depth(p)), required: float64(len(p.Required))}
	t.arcs = 2 * t.edges
	if hasCenterEdge(p) {
		t.centerEdges = t.edges
	}
	return t
}

// size adds the rows of the required edges, each of which has up to perEdge columns.
func (t tally) size(columns, rows, nonzeros, perEdge float64) milp.Size {
	whole := func(x float64) int { return int(min(x, math.MaxInt/2)) }
	return milp.Size{Columns: whole(columns), Rows: whole(rows + t.required), Nonzeros: whole(nonzeros + t.required*perEdge)}
}

func plus(column int) milp.Term { return times(1, column) }

func minus(column int) milp.Term { return times(-1, column) }

func times(factor float64, column int) milp.Term {
	return milp.Term{Column: column, Coefficient: factor}
}

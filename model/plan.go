package model

import (
	"fmt"
	"slices"

	"github.com/bdmst/bdmst/internal/base/partition"
	"github.com/bdmst/bdmst/internal/base/sum"
)

// Plan is a verified solution, with all that follows from its edges.
type Plan struct {
	Tree Tree
	// Center lists, in increasing order, all roots, or the one or two vertices
	// in the middle of the tree. It is empty if every vertex is left out.
	Center []int
	// LeftOut lists the vertices that the plan does without, in increasing order.
	LeftOut []int
	// Objective is the weight of the edges, plus the costs of the sites in the
	// plan and of its roots.
	Objective float64
}

// Evaluate returns the cheapest plan that solves p with exactly the edges t, or
// the error of [Verify]. Edges leave little open: each tree takes the cheapest
// root that reaches all of it, and an optional vertex without an edge is in the
// plan only if it gains by standing alone.
func Evaluate(p Problem, t Tree) (Plan, error) {
	if err := p.Validate(); err != nil {
		return Plan{}, err
	}
	f := &forest{p: p, parts: partition.New(p.Graph.Order()), degree: make([]int, p.Graph.Order())}
	hang := f.hangFromCenter
	if p.Rooted {
		hang = f.hangFromRoots
	}
	for _, check := range []func(Problem, Tree) *Violation{f.checkEdges, hang, checkChosenEdges, f.checkLimit, f.checkCenters, f.checkDegrees, checkConditions} {
		if violation := check(p, t); violation != nil {
			return Plan{}, violation
		}
	}
	plan := Plan{Tree: t, Center: slices.Sorted(slices.Values(f.center))}
	var objective sum.Sum
	for _, e := range t {
		objective.Add(e.Weight)
	}
	for v, depth := range f.hung.depth {
		if depth < 0 {
			plan.LeftOut = append(plan.LeftOut, v)
		} else {
			objective.Add(p.site(v).Cost)
		}
	}
	for _, r := range p.Roots {
		if f.hung.depth[r.Vertex] == 0 {
			objective.Add(r.Cost)
		}
	}
	plan.Objective = objective.Value()
	return plan, nil
}

// forest is a set of edges while it is checked.
type forest struct {
	p       Problem
	parts   partition.Partition
	degree  []int
	center  []int
	hung    walk  // from the center
	longest []int // a path, unless the problem is rooted
}

func (f *forest) needs(v int) bool { return f.degree[v] > 0 || !f.p.site(v).Optional }

func (f *forest) hangFromCenter(p Problem, t Tree) *Violation {
	g, first := p.Graph, -1
	for v := range g.Order() {
		switch {
		case !f.needs(v):
		case first < 0:
			first = v
		case f.parts.Find(v) != f.parts.Find(first):
			return &Violation{fmt.Sprintf("it does not connect %q to %q", g.labels[v], g.labels[first]), []int{v}}
		}
	}
	links := t.neighbors(g.Order())
	switch {
	case len(t) > 0:
		f.longest = links.longestPath()
		f.center = middle(f.longest)
	case first >= 0:
		f.center = []int{first}
	default:
		least := 0.0
		for v, s := range p.Sites {
			if s.Cost < least && (len(p.Centers) == 0 || slices.Contains(p.Centers, v)) {
				f.center, least = []int{v}, s.Cost
			}
		}
	}
	f.hung = links.walk(f.center...)
	return nil
}

func (f *forest) hangFromRoots(p Problem, t Tree) *Violation {
	g, roots, links := p.Graph, p.AllRoots(), t.neighbors(p.Graph.Order())
	var reach []int
	if slices.ContainsFunc(roots, func(r Root) bool { return r.Optional }) {
		reach = links.eccentricities()
	}
	// Where no root reaches far enough, the one that comes nearest shows the fault.
	better := func(a, b Root) bool {
		if overA, overB := max(reach[a.Vertex], p.Hops), max(reach[b.Vertex], p.Hops); overA != overB {
			return overA < overB
		}
		return a.Cost < b.Cost
	}
	chosen := map[int]Root{} // by part
	for _, r := range roots {
		part := f.parts.Find(r.Vertex)
		switch rival, taken := chosen[part]; {
		case taken && !r.Optional && !rival.Optional:
			path := links.walk(rival.Vertex).pathTo(r.Vertex)
			return &Violation{fmt.Sprintf("the path %s joins two roots", g.pathName(path)), path}
		case r.Optional && !f.needs(r.Vertex) && r.Cost+p.site(r.Vertex).Cost >= 0:
		case !taken || !r.Optional || rival.Optional && better(r, rival):
			chosen[part] = r
		}
	}
	for _, r := range roots {
		if best, ok := chosen[f.parts.Find(r.Vertex)]; ok && best == r {
			f.center = append(f.center, r.Vertex)
		}
	}
	f.hung = links.walk(f.center...)
	for v, depth := range f.hung.depth {
		if depth < 0 && f.needs(v) {
			target := "a root"
			if len(roots) == 1 {
				target = fmt.Sprintf("%q", g.labels[roots[0].Vertex])
			}
			return &Violation{fmt.Sprintf("it does not connect %q to %s", g.labels[v], target), []int{v}}
		}
	}
	return nil
}

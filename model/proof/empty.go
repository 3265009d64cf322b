package proof

import "github.com/bdmst/bdmst/model"

// These show that limits leave a simplified subproblem no tree.

// cannotMeet reports that a row is broken even if each vertex makes the choice that suits it best.
func (g *graph) cannotMeet(r row) bool {
	coefficient := func(u, v int) int64 { return r.terms[model.Pair{U: u, V: v}.Sorted()] }
	total := infinite
	for _, c := range g.centers {
		total = min(total, coefficient(int(c.u), int(c.v)))
	}
	for v, needed := range g.needed {
		least := infinite
		if !needed || g.alive[v] {
			least = 0
		}
		for head := g.n + v; head < len(g.in); head += g.n {
			for _, a := range g.in[head] {
				if g.alive[g.above(head)+int(a.tail)] {
					least = min(least, coefficient(int(a.tail)%g.n, v))
				}
			}
		}
		total = add(total, least)
	}
	return total > r.most
}

// onlyTreeIsInvalid reports that at most one tree is left, and that it breaks a degree limit or a condition.
func (g *graph) onlyTreeIsInvalid() bool {
	if len(g.centers) > 1 {
		return false
	}
	var tree model.Tree
	placed := make([]bool, g.n)
	hang := func(u, v int) {
		if placed[v] = true; u != v && u != g.source {
			weight, _ := g.p.Graph.Weight(u, v)
			tree = append(tree, model.Edge{U: u, V: v, Weight: weight})
		}
	}
	hang(int(g.centers[0].u), int(g.centers[0].v))
	for head, arcs := range g.in {
		if len(arcs) == 0 {
			continue
		} else if v := head % g.n; len(arcs) > 1 || placed[v] || !g.needed[v] {
			return false
		}
		hang(int(arcs[0].tail)%g.n, head%g.n)
	}
	p := g.p
	if p.Required, p.Centers = nil, nil; p.Rooted {
		p.Hops = g.n
	} else {
		p.Diameter = g.n
	}
	return model.Verify(p, tree) != nil
}

package layered

import (
	"github.com/bdmst/bdmst/solver/internal/layered/dag"
	"github.com/bdmst/bdmst/solver/internal/layered/relax"
)

// fork is a way to split a subproblem in two. Its score is negative if there is none.
type fork struct {
	score float64
	// parts returns the two graphs, the likelier first.
	parts func() []*dag.Graph
}

// branch splits n by the best fork. It returns nil if n has one tree left to try.
func branch(n *node) (parts []*node) {
	var point relax.Point
	if n.state != nil {
		point = n.state.Point
	}
	best := forkOnDepth(n.g, point)
	if !n.g.TakesCheapestArcs() {
		if other := forkOnParent(n.g, point); other.score > best.score {
			best = other
		}
	}
	if best.score < 0 {
		return nil
	}
	for _, g := range best.parts() {
		parts = append(parts, n.part(g))
	}
	return parts
}

func likelierFirst(first, second *dag.Graph, likely float64) []*dag.Graph {
	if likely > 0.5 {
		return []*dag.Graph{first, second}
	}
	return []*dag.Graph{second, first}
}

// forkOnDepth branches as the paper's Rule 4.1 does, on the depth of a vertex
// with many children, but in two: at most some depth, or deeper. To be left out
// is deepest of all.
func forkOnDepth(g *dag.Graph, point relax.Point) fork {
	presence, children := point.Presence(g), make([]float64, g.N)
	for _, a := range point.Arcs {
		children[int(a.Tail)%g.N] += a.Value
	}
	placeable, best := g.Placeable(), fork{score: -1}
	for v := range g.N {
		last, shallow := -1, 0.0
		for l := 0; l <= g.Depth+1; l++ {
			if l <= g.Depth && !placeable[l*g.N+v] || l > g.Depth && g.SkipCost(v) == dag.Infinite {
				continue
			}
			if last >= 0 {
				// A choice near the center moves more of the tree, and so does that of being in it.
				weight := g.Depth - last
				if l > g.Depth {
					weight = g.Depth + 1
				}
				if score := max(0, min(shallow, 1-shallow)) * (1 + children[v]) * float64(weight); score > best.score {
					depth, likely := last, shallow
					best = fork{score, func() []*dag.Graph {
						return likelierFirst(g.Confine(v, 0, depth), g.Confine(v, depth+1, g.Depth+1), likely)
					}}
				}
			}
			if l <= g.Depth {
				last, shallow = l, shallow+presence[l*g.N+v]
			}
		}
	}
	return best
}

// forkOnParent splits the arcs into a node: the cheaper ones, or the others.
func forkOnParent(g *dag.Graph, point relax.Point) fork {
	best, used, uses := fork{score: -1}, make([]float64, 2*g.N), point.Arcs
	for head, arcs := range g.In {
		count, above, present := 0, int32(g.Above(head)), 0.0
		for ; count < len(uses) && int(uses[count].Head) == head; count++ {
			used[uses[count].Tail-above], present = uses[count].Value, present+uses[count].Value
		}
		cheap := 0.0
		for i := 1; i < len(arcs) && (i == 1 || cheap < present); i++ {
			cheap += used[arcs[i-1].Tail]
			if score := max(0, min(cheap, present-cheap)); score > best.score {
				likely := cheap + (1-present)/2
				best = fork{score, func() []*dag.Graph {
					return likelierFirst(g.WithArcs(head, arcs[:i]), g.WithArcs(head, arcs[i:]), likely)
				}}
			}
		}
		for _, use := range uses[:count] {
			used[use.Tail-above] = 0
		}
		uses = uses[count:]
	}
	return best
}

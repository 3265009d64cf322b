package layered

import (
	"sync"

	"github.com/bdmst/bdmst/model"
	"github.com/bdmst/bdmst/solver/internal/layered/dag"
	"github.com/bdmst/bdmst/solver/internal/run"
)

// incumbent is the run's best tree and bound, seen in the costs of one scale.
type incumbent struct {
	r     *run.Run
	scale *dag.Scale

	mu    sync.Mutex
	tree  model.Tree
	limit int64
}

func newIncumbent(r *run.Run) *incumbent {
	scale := dag.NewScale(r.Problem, r.Weight())
	return &incumbent{r: r, scale: scale, limit: scale.Ceiling()}
}

// cutoff returns the greatest cost of a tree still worth finding.
func (in *incumbent) cutoff() int64 {
	in.mu.Lock()
	defer in.mu.Unlock()
	// The run replaces its tree and never changes it.
	if t, _ := in.r.Best(); len(t) > 0 && (in.tree == nil || &t[0] != &in.tree[0]) {
		in.tree, in.limit = t, min(in.limit, in.scale.Cutoff(t))
	}
	return in.limit
}

// report passes on the least bound of the open subproblems.
func (in *incumbent) report(bound int64) {
	if bound > -dag.Infinite {
		in.r.RaiseBound(in.scale.Weight(min(bound, in.cutoff()+1)))
	}
}

// offerOnly offers the best tree of a graph that has one depth left for each
// vertex, and therefore one center.
func (in *incumbent) offerOnly(g *dag.Graph) error {
	tree := model.Tree{}
	link := func(u, v int) {
		w, _ := in.r.Problem.Graph.Weight(u, v)
		tree = append(tree, model.Edge{U: u, V: v, Weight: w})
	}
	center := g.Centers[0]
	if center.U != center.V {
		link(int(center.U), int(center.V))
	}
	costs := []int64{center.Cost}
	for node, arcs := range g.In {
		if len(arcs) > 0 {
			link(int(arcs[0].Tail), node%g.N)
			costs = append(costs, arcs[0].Cost)
		}
	}
	// Above the cutoff, the tree may lack a required edge.
	if dag.Sum(0, costs) > in.cutoff() {
		return nil
	}
	_, err := in.r.Offer(tree)
	return err
}

package layered

import (
	"reflect"
	"sync"

	"github.com/bdmst/bdmst/solver/internal/journal"
	"github.com/bdmst/bdmst/solver/internal/layered/dag"
	"github.com/bdmst/bdmst/solver/internal/layered/relax"
	"github.com/bdmst/bdmst/solver/internal/run"
)

// resumption is what an earlier run has left of a search. Its subproblems are read when they are taken.
type resumption struct {
	*journal.Search
	whole *dag.Graph

	mu sync.Mutex
	// states are by the place of their hint, and waiting counts the subproblems that have yet to ask for each.
	states  map[journal.Place]*relax.State
	waiting map[journal.Place]int
}

func stageOf(r *run.Run, shape dag.Shape) journal.Stage {
	return journal.StageOf(r.Network.HasLimits, shape == dag.Flat)
}

// resume returns what to go on with, or nils. A search is no use if it has dropped trees that
// are now wanted, as that of a relaxation has once its best tree broke the real limits.
func resume(r *run.Run, shape dag.Shape) (*incumbent, *resumption) {
	earlier := r.Journal.TakeSearch(stageOf(r, shape))
	if earlier == nil || r.Objective() > earlier.Costs.Upper {
		return nil, nil
	}
	scale := dag.NewScale(r.Network, earlier.Costs.Upper)
	in := &incumbent{r: r, scale: scale, limit: scale.Ceiling()}
	wanted := in.cutoff()
	if best := r.Incumbent(); best != nil {
		wanted -= scale.Doubt(best.Price)
	}
	if earlier.Cutoff < wanted || !reflect.DeepEqual(scale.Costs(shape), earlier.Costs) {
		return nil, nil
	}
	in.limit = min(in.limit, earlier.Cutoff)
	return in, &resumption{Search: earlier, states: map[journal.Place]*relax.State{}, waiting: map[journal.Place]int{}}
}

// nodes returns the subproblems that this run is to solve, and the least bound of the others.
func (r *resumption) nodes(whole *dag.Graph) (own []*node, elsewhere int64) {
	whole.SortCenters()
	r.whole, elsewhere = whole, dag.Infinite
	for _, leaf := range r.Open {
		if !leaf.Own {
			elsewhere = min(elsewhere, leaf.Bound)
			continue
		}
		n := &node{bound: leaf.Bound, depth: leaf.Depth, at: leaf.At}
		if at, ok := leaf.HintAt(); ok {
			n.stateAt = at
			r.waiting[at]++
		}
		own = append(own, n)
	}
	return own, elsewhere
}

// read gives n its graph and, if the proof has one at or above it, a state.
func (r *resumption) read(n *node, j *journal.Journal) error {
	path, err := j.PathTo(n.at)
	if err != nil {
		return err
	}
	n.g = r.whole.Follow(path)
	state := r.state(n.stateAt, j)
	if state == nil {
		return nil
	}
	var branched []*dag.Gate
	for _, turn := range path.Turns {
		if turn.Way == journal.ByEntries {
			branched = append(branched, r.whole.Limits.Gate(turn.Gate(turn.Part)))
		}
	}
	// An ancestor's state serves as its origin. Neither needs saving again.
	if n.state = state.Within(branched); n.stateAt != n.at {
		n.origin = n.state
	}
	n.stateAt = journal.Place{}
	return nil
}

func (r *resumption) state(at journal.Place, j *journal.Journal) *relax.State {
	r.mu.Lock()
	defer r.mu.Unlock()
	state, known := r.states[at]
	if !known {
		state = relax.Load(j.State(at), r.whole)
		r.states[at] = state
	}
	if r.waiting[at]--; r.waiting[at] <= 0 {
		delete(r.states, at)
	}
	return state
}

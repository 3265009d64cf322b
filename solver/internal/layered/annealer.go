package layered

import (
	"context"
	"math/rand/v2"

	"github.com/bdmst/bdmst/model"
	"github.com/bdmst/bdmst/solver/internal/heuristic"
	"github.com/bdmst/bdmst/solver/internal/layered/dag"
	"github.com/bdmst/bdmst/solver/internal/layered/lanes"
	"github.com/bdmst/bdmst/solver/internal/layered/relax"
	"github.com/bdmst/bdmst/solver/internal/layered/tune"
)

var (
	// An annealing move takes about as long as an ascent spends per
	// arcsPerMove arcs, or a round of the cut loop per nonzerosPerMove nonzeros.
	arcsPerMove     = tune.F("APM", 4)
	nonzerosPerMove = tune.F("NPM", 3)

	// Annealing gets as much time as bounding after it has improved the tree,
	// and shareDecay as much after each failure, down to leastShare.
	shareDecay = tune.F("DECAY", 0.5)
	leastShare = tune.F("LEAST", 0.05)
	// heuristicShare is the least share when no proof is wanted.
	heuristicShare = 3.0

	// Efforts are in moves per vertex. A few long anneals beat many short ones,
	// so each waits for effortGrowth times the effort of the last.
	leastEffort  = tune.F("MINEFF", 16)
	mostEffort   = tune.F("MAXEFF", 2000)
	effortGrowth = tune.F("EGROW", 1.5)
)

// annealer turns a worker's relaxations into trees. It balances its time against
// the worker's by counting operations, so that a run can be repeated.
type annealer struct {
	search    *search
	rng       *rand.Rand
	searchers []*heuristic.Searcher // one per core

	share, saved, next float64
}

func newAnnealer(s *search, rng *rand.Rand) *annealer {
	a := &annealer{search: s, rng: rng, share: 1, next: leastEffort}
	a.hire(1)
	return a
}

func (a *annealer) hire(cores int) {
	for len(a.searchers) < cores {
		a.searchers = append(a.searchers, a.search.space.NewSearcher(a.rng.Uint64()))
	}
}

func effortOfAscent(g *dag.Graph) int {
	return int(max(leastEffort, float64(g.Size())/arcsPerMove/float64(g.N)))
}

// start finds a tree before the first ascent, in case that outlasts the time.
func (a *annealer) start(ctx context.Context, g *dag.Graph) {
	if tree, ok := a.searchers[0].Fresh(ctx, effortOfAscent(g)/2); ok {
		a.offer(a.searchers[0], tree)
	}
}

// improve anneals the incumbent until the context ends.
func (a *annealer) improve(ctx context.Context) {
	if !a.search.plan.noAnnealing {
		a.search.check(a.searchers[0].Improve(ctx, a.search.r))
	}
}

func (a *annealer) offer(by *heuristic.Searcher, tree model.Tree) {
	if !a.search.plan.noAnnealing {
		a.search.check(by.Offer(a.search.r, tree))
	}
}

// afterAscent anneals from the levels that an ascent of g favors.
func (a *annealer) afterAscent(ctx context.Context, g *dag.Graph, levels []int) {
	a.polish(ctx, [][]int{levels}, min(effortOfAscent(g), int(mostEffort)))
}

// afterRound rounds the point of a cut loop, and anneals if it has saved up enough.
func (a *annealer) afterRound(ctx context.Context, g *dag.Graph, point relax.Point, nonzeros, cores int) {
	if !a.search.plan.branch {
		a.share = max(a.share, heuristicShare)
	}
	a.saved += a.share * float64(nonzeros) / nonzerosPerMove / float64(g.N)
	if a.saved < a.next*float64(cores) {
		// The point may be all but a tree, and then a descent finds it.
		a.polish(ctx, [][]int{levelsByPoint(g, point, a.rng)}, 0)
		return
	}
	starts := make([][]int, cores)
	for i := range starts {
		starts[i] = levelsByPoint(g, point, a.rng)
	}
	before := a.search.r.Weight()
	a.polish(ctx, starts, int(a.saved)/cores)
	a.saved, a.next, a.share = 0, min(mostEffort, a.next*effortGrowth), max(leastShare, a.share*shareDecay)
	if a.search.r.Weight() < before {
		a.share = 1
	}
}

func (a *annealer) polish(ctx context.Context, starts [][]int, effort int) {
	a.hire(len(starts))
	lanes.Run(len(starts), func(i int) {
		if tree, ok := a.searchers[i].Polish(ctx, starts[i], effort); ok {
			a.offer(a.searchers[i], tree)
		}
	})
}

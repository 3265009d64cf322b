package layered

import (
	"context"
	"math/rand/v2"

	"github.com/bdmst/bdmst/model"
	"github.com/bdmst/bdmst/solver/internal/heuristic"
	"github.com/bdmst/bdmst/solver/internal/layered/dag"
	"github.com/bdmst/bdmst/solver/internal/layered/lanes"
	"github.com/bdmst/bdmst/solver/internal/layered/relax"
	"github.com/bdmst/bdmst/solver/internal/run"
)

const (
	// An annealing move takes about as long as an ascent spends on arcsPerMove
	// arcs, or a round of the cut loop on nonzerosPerMove nonzeros.
	arcsPerMove, nonzerosPerMove = 4, 3

	// Annealing gets as much time as bounding after it has improved the tree,
	// and shareDecay as much after each failure, down to leastShare.
	shareDecay, leastShare = 0.5, 0.05
	// From largeOrder vertices a proof is unlikely, so largeShare is the least.
	largeOrder, largeShare = 400, 0.5
	// heuristicShare is the least when no proof is wanted.
	heuristicShare = 3

	// Efforts are in moves per vertex. A few long anneals beat many short ones,
	// so each waits for effortGrowth times the effort of the last. Past
	// mostEffort, recombining several gains more.
	leastEffort, mostEffort, effortGrowth = 16, 2000, 1.5
)

// Anneals of the incumbent start with one round, and each outlasts the one
// before by at most about 2 s: one that the time limit cuts short is mostly wasted.
const firstEffort, mostExtraMoves = 4, 8_000_000

// Of hundreds of centers, few hold a better tree, and annealing after every
// ascent would take a third of the time. So one more ascent is skipped for each
// failuresPerSkip anneals in a row that gain nothing.
const failuresPerSkip, mostSkips = 2, 15

// annealer finds trees for one worker. It balances its time against the worker's
// by counting operations, so that a run can be repeated.
type annealer struct {
	r     *run.Run
	plan  plan
	space *heuristic.Space
	rng   *rand.Rand
	// fail ends the search with an error.
	fail func(error)

	searchers          []heuristic.Annealer // one per core
	share, saved, next float64
	// failures counts the anneals after ascents since one improved the tree, and
	// skipped the ascents since the last of them.
	failures, skipped int
}

func newAnnealer(r *run.Run, plan plan, space *heuristic.Space, seed uint64, fail func(error)) *annealer {
	a := &annealer{r: r, plan: plan, space: space, rng: rand.New(rand.NewPCG(seed, 1)), fail: fail, share: 1, next: leastEffort}
	a.hire(1)
	return a
}

func (a *annealer) hire(cores int) {
	for len(a.searchers) < cores {
		a.searchers = append(a.searchers, a.space.NewAnnealer(a.rng.Uint64()))
	}
}

// construct offers a tree that takes next to no time.
func (a *annealer) construct(ctx context.Context) {
	if tree, ok := a.searchers[0].Fresh(ctx, 0); ok && !a.plan.noAnnealing {
		a.offer(ctx, a.searchers[0], tree, 0)
	}
}

// improve anneals the incumbent ever more slowly, until the context ends or it
// has spent the given effort.
func (a *annealer) improve(ctx context.Context, budget int) {
	s, n, fresh := a.searchers[0], a.r.Network.N, true
	for effort := firstEffort; effort <= budget && ctx.Err() == nil && !a.plan.noAnnealing; effort += min(effort, mostExtraMoves/n+1) {
		tree, ok := a.r.Best()
		// Without recombining, a tree keeps the hubs of the first, so every other is new.
		if fresh = !fresh && !heuristic.ByLevels(a.r.Network); ok && !fresh {
			tree, ok = s.Reheat(ctx, tree, effort)
		} else {
			tree, ok = s.Fresh(ctx, effort)
		}
		if budget -= effort; ok {
			a.offer(ctx, s, tree, effort)
		}
	}
}

// effortOfAscent returns the effort that takes about as long as an ascent of g.
func effortOfAscent(g *dag.Graph) int {
	return max(leastEffort, g.Size()/arcsPerMove/g.N)
}

// afterAscent anneals from the tree that an ascent of g favors.
func (a *annealer) afterAscent(ctx context.Context, g *dag.Graph, start func() heuristic.Guide, cores int) {
	if a.skipped++; a.skipped <= min(a.failures/failuresPerSkip, mostSkips) {
		return
	}
	before, guide := a.r.Objective(), start()
	a.polish(ctx, cores, min(effortOfAscent(g), mostEffort)/cores, func() heuristic.Guide { return guide })
	if a.skipped, a.failures = 0, a.failures+1; a.r.Objective() < before {
		a.failures = 0
	}
}

// afterRound rounds the point of a cut loop, and anneals if it has saved up enough.
func (a *annealer) afterRound(ctx context.Context, g *dag.Graph, point relax.Point, nonzeros, cores int) {
	if !a.plan.branch {
		a.share = max(a.share, heuristicShare)
	} else if g.N >= largeOrder {
		a.share = max(a.share, largeShare)
	}
	a.saved += a.share * float64(nonzeros) / nonzerosPerMove / float64(g.N)
	if a.saved < a.next*float64(cores) {
		a.round(ctx, g, point)
		return
	}
	before := a.r.Objective()
	a.polish(ctx, cores, int(a.saved)/cores, func() heuristic.Guide { return a.guideByPoint(g, point) })
	a.saved, a.next, a.share = 0, min(mostEffort, a.next*effortGrowth), max(leastShare, a.share*shareDecay)
	if a.r.Objective() < before {
		a.share = 1
	}
}

// round only descends from the point, which is enough if it is all but a tree.
func (a *annealer) round(ctx context.Context, g *dag.Graph, point relax.Point) {
	a.polish(ctx, 1, 1, func() heuristic.Guide { return a.guideByPoint(g, point) })
}

// polish anneals one start on each core.
func (a *annealer) polish(ctx context.Context, cores, effort int, start func() heuristic.Guide) {
	if a.plan.noAnnealing {
		return
	}
	a.hire(cores)
	runs := make([]func(heuristic.Annealer) (model.Tree, bool), cores)
	for i := range runs {
		runs[i] = a.choose(ctx, effort, start)
	}
	lanes.Run(cores, func(i int) {
		if tree, ok := runs[i](a.searchers[i]); ok {
			a.offer(ctx, a.searchers[i], tree, effort)
		}
	})
}

// choose returns an anneal from a guide. Under limits a relaxation mixes trees that
// no rounding is near, so half of the longer anneals start from elsewhere.
func (a *annealer) choose(ctx context.Context, effort int, start func() heuristic.Guide) func(heuristic.Annealer) (model.Tree, bool) {
	if best, ok := a.r.Best(); a.r.Network.HasLimits && effort > 1 && a.rng.IntN(2) == 0 {
		if ok && a.rng.IntN(2) == 0 {
			return func(s heuristic.Annealer) (model.Tree, bool) { return s.Reheat(ctx, best, effort) }
		}
		return func(s heuristic.Annealer) (model.Tree, bool) { return s.Fresh(ctx, effort) }
	}
	guide := start()
	return func(s heuristic.Annealer) (model.Tree, bool) { return s.Polish(ctx, guide, effort) }
}

// offer offers a tree that was annealed with the given effort, then what parts
// of it and of the incumbent make together.
func (a *annealer) offer(ctx context.Context, from heuristic.Annealer, tree model.Tree, effort int) {
	var err error
	s, byLevels := from.(*heuristic.Searcher)
	if byLevels {
		tree, err = refine(ctx, a.r.Network, s, tree, effort)
	}
	best, hasBest := a.r.Best()
	if err == nil {
		_, err = a.r.Offer(tree)
	}
	if err == nil && byLevels && hasBest && ctx.Err() == nil {
		if merged, ok := s.Recombine(best, tree); ok {
			_, err = a.r.Offer(merged)
		}
	}
	if err != nil {
		a.fail(err)
	}
}

package layered

import (
	"context"
	"fmt"
	"math/rand/v2"
	"os"
	"time"

	"github.com/bdmst/bdmst/solver/internal/layered/dual"
	"github.com/bdmst/bdmst/solver/internal/layered/relax"
	"github.com/bdmst/bdmst/solver/internal/layered/tune"
)

var (
	verbose = tune.I("V", 0)
	began   = time.Now()
)

func (w *worker) log(level int, n *node, format string, a ...any) {
	if verbose >= level {
		fmt.Fprintf(os.Stderr, "%7.3f w%d d%d lb %.7g ub %.7g size %d cen %d "+format+"\n", append([]any{time.Since(began).Seconds(), w.id, n.depth, w.scale.Weight(n.bound), w.r.Weight(), n.g.Size(), len(n.g.Centers)}, a...)...)
	}
}

// worker solves one subproblem at a time. Its steps report whether the
// subproblem is still open; none is once the context has ended.
type worker struct {
	*search
	id          int
	rng         *rand.Rand
	annealer    *annealer
	dual, probe dual.Dual
	lp          relax.Solver
	// diving counts the subproblems above this one whose parts the frontier had
	// no room for.
	diving int
}

func newWorker(s *search, id int, seed uint64) *worker {
	rng := rand.New(rand.NewPCG(seed, 0))
	return &worker{search: s, id: id, rng: rng, annealer: newAnnealer(s.r, s.plan, s.space, seed, s.abort), lp: relax.Solver{Rand: rng}}
}

// work takes subproblems until none is left.
func (w *worker) work(ctx context.Context) {
	for n := w.frontier.take(w.id); n != nil; n = w.frontier.take(w.id) {
		// A stopped subproblem must stay held, for its bound.
		if w.solve(ctx, n); ctx.Err() != nil {
			return
		}
		w.frontier.finish(w.id)
	}
}

// solve settles a subproblem or opens its parts.
func (w *worker) solve(ctx context.Context, n *node) {
	parts := w.split(ctx, n)
	if len(parts) == 0 || w.frontier.add(parts...) {
		return
	}
	w.diving++
	for _, part := range parts {
		w.solve(ctx, part)
	}
	w.diving--
}

// split bounds a subproblem, and returns its parts unless that settles it.
func (w *worker) split(ctx context.Context, n *node) []*node {
	if ctx.Err() != nil || !w.raise(n, n.bound) {
		return nil
	}
	w.r.Nodes.Add(1)
	if !n.g.Simplify() {
		return nil
	}
	if n.state == nil {
		open := w.ascend(ctx, n)
		byCenter := open && w.plan.branch && w.centersDiffer(ctx, n)
		if !open {
			return nil
		}
		if byCenter {
			w.log(1, n, "split centers")
			return splitCenters(n, &w.dual, w.cutoff())
		}
		if n.depth == 0 && w.plan.branch && len(n.g.Centers) > 1 && n.g.Size() > peel {
			if parts := peelCenter(n, bestCenter(&w.dual)); parts != nil {
				// One center's relaxation converges fast, and its tree shrinks the rest.
				w.diving++
				defer func() { w.diving-- }()
				return append(w.split(ctx, parts[0]), parts[1])
			}
		}
		n.state = relax.Start(&w.dual)
	} else if !w.certify(n) {
		return nil
	}
	if !w.cutLoop(ctx, n) {
		w.log(1, n, "closed")
		return nil
	}
	w.log(1, n, "branch")
	parts := splitDepth(n)
	if parts == nil {
		if err := w.offerOnly(n.g); err != nil {
			w.abort(err)
		}
	} else if !w.plan.branch || w.plan.maxSubproblems > 0 && w.r.Nodes.Load() >= w.plan.maxSubproblems {
		w.abort(errNoBetterBound)
	}
	return parts
}

// raise records a bound for n.
func (w *worker) raise(n *node, bound int64) (open bool) {
	n.bound = max(n.bound, bound)
	if w.diving == 0 {
		w.report(w.frontier.raise(w.id, n.bound))
	}
	return n.bound <= w.cutoff()
}

package layered

import (
	"context"
	"fmt"
	"math/rand/v2"
	"os"
	"time"

	"github.com/bdmst/bdmst/solver/internal/heuristic"
	"github.com/bdmst/bdmst/solver/internal/layered/dag"
	"github.com/bdmst/bdmst/solver/internal/layered/dual"
	"github.com/bdmst/bdmst/solver/internal/layered/relax"
	"github.com/bdmst/bdmst/solver/internal/layered/tune"
)

var (
	verbose      = tune.I("V", 0)
	began        = time.Now()
	ascentEffort = tune.I("AEFF", 30)
	roundEffort  = tune.I("REFF", 10)
	shrink       = tune.F("SHRINK", 0.75)
	splitLift    = tune.F("LIFT", 0.4)
	stallShare   = tune.F("STALL", 0.1)
	stallWindow  = tune.I("WINDOW", 3)
)

func (w *worker) log(level int, n *node, format string, a ...any) {
	if verbose >= level {
		fmt.Fprintf(os.Stderr, "%7.3f w%d d%d lb %.7g ub %.7g size %d cen %d "+format+"\n", append([]any{time.Since(began).Seconds(), w.id, n.depth, w.scale.Weight(n.bound), w.r.Weight(), n.g.Size(), len(n.g.Centers)}, a...)...)
	}
}

// worker solves one subproblem at a time.
type worker struct {
	*search
	id       int
	rng      *rand.Rand
	searcher *heuristic.Searcher
	dual     dual.Dual
	probe    dual.Dual
	lp       relax.Solver
	// diving counts the subproblems above this one that the frontier had no room for.
	diving int
}

// work takes subproblems until none is left.
func (w *worker) work(ctx context.Context) error {
	for n := w.frontier.take(w.id); n != nil; n = w.frontier.take(w.id) {
		if err := w.solve(ctx, n); err != nil {
			return err
		}
		w.frontier.finish(w.id)
	}
	return ctx.Err()
}

// solve settles a subproblem or opens its parts.
func (w *worker) solve(ctx context.Context, n *node) error {
	parts, err := w.split(ctx, n)
	if err == nil {
		err = ctx.Err()
	}
	if err != nil || len(parts) == 0 || w.frontier.add(parts...) {
		return err
	}
	w.diving++
	defer func() { w.diving-- }()
	for _, part := range parts {
		if err := w.solve(ctx, part); err != nil {
			return err
		}
	}
	return nil
}

// split bounds a subproblem, and returns its parts unless that settles it.
func (w *worker) split(ctx context.Context, n *node) (parts []*node, err error) {
	if !w.raise(n, n.bound) {
		return nil, nil
	}
	w.r.Nodes.Add(1)
	if !n.g.Simplify() {
		return nil, nil
	}
	if n.state == nil {
		if !w.ascend(ctx, n) {
			return nil, w.failure
		}
		if w.centersDiffer(ctx, n) {
			w.log(1, n, "split centers")
			return splitCenters(n, &w.dual, w.cutoff()), w.failure
		}
		n.state = relax.Start(&w.dual)
	} else if !w.certify(n) {
		return nil, nil
	}
	if !w.relax(ctx, n) {
		w.log(1, n, "closed")
		return nil, w.failure
	}
	w.log(1, n, "branch")
	if parts = splitDepth(n); parts == nil {
		return nil, w.offerOnly(n.g)
	}
	return parts, w.failure
}

// raise records a bound for n, and reports whether n is still worth solving.
func (w *worker) raise(n *node, bound int64) bool {
	n.bound = max(n.bound, bound)
	if w.diving == 0 {
		w.report(w.frontier.raise(w.id, n.bound))
	}
	return n.bound <= w.cutoff()
}

// ascend repeats dual ascent while that shrinks n, and reports whether n is
// still worth solving.
func (w *worker) ascend(ctx context.Context, n *node) bool {
	for ctx.Err() == nil {
		w.dual.Ascend(ctx, n.g, w.cutoff(), w.rng)
		if !w.raise(n, w.dual.Bound) || ctx.Err() != nil {
			return false
		}
		cutoff := w.cutoff()
		g, excess := w.dual.Reduce(cutoff)
		w.log(2, n, "ascent")
		w.polish(ctx, levelsByExcess(g, bestCenter(&w.dual), excess), ascentEffort)
		if !w.raise(n, n.bound) {
			return false
		}
		if w.cutoff() < cutoff {
			g, _ = w.dual.Reduce(w.cutoff())
		}
		before := n.g.Size()
		if n.g = g; !g.Simplify() {
			return false
		}
		if float64(g.Size()) > shrink*float64(before) {
			return true
		}
	}
	return false
}

// centersDiffer reports whether fixing the center lifts the bound so much that
// each center should be solved alone.
func (w *worker) centersDiffer(ctx context.Context, n *node) bool {
	if len(n.g.Centers) == 1 {
		return false
	}
	g, cutoff := n.g.WithCenters([]dag.Center{bestCenter(&w.dual)}), w.cutoff()
	if !g.Simplify() {
		return true
	}
	w.probe.Ascend(ctx, g, cutoff, w.rng)
	w.log(2, n, "probe %.7g", w.scale.Weight(min(cutoff, w.probe.Bound)))
	return float64(w.probe.Bound-n.bound) > splitLift*float64(cutoff-n.bound)
}

// certify bounds and reduces n with the multipliers of its state, and reports
// whether n is still worth solving.
func (w *worker) certify(n *node) bool {
	w.dual.Certify(n.g, n.state.Cuts, n.state.Base, n.state.Margin(), w.frontier.cores())
	if !w.raise(n, w.dual.Bound) {
		return false
	}
	n.g, _ = w.dual.Reduce(w.cutoff())
	return n.g.Simplify()
}

// relax runs the cut loop until it tails off, and reports whether n is still
// worth solving.
func (w *worker) relax(ctx context.Context, n *node) bool {
	best, _ := w.r.Best()
	w.lp.Tour = tour(n.g.N, best)
	var bounds []int64
	for ctx.Err() == nil {
		w.lp.Load(&w.dual, n.state, w.frontier.cores())
		var added int
		n.state, added = w.lp.Improve(ctx)
		w.r.Rows.Add(int64(added))
		w.polish(ctx, levelsByPoint(n.g, n.state.Point, w.rng), roundEffort)
		if ctx.Err() != nil || !w.certify(n) {
			return false
		}
		w.log(2, n, "round %d bound %.7g primal %.7g support %d added %d lp %v", len(bounds), w.scale.Weight(w.dual.Bound), w.scale.Weight(int64(w.lp.Objective())), len(n.state.Point.Arcs), added, w.lp.Stats())
		if bounds = append(bounds, w.dual.Bound); len(bounds) > 1 {
			bounds[len(bounds)-1] = max(w.dual.Bound, bounds[len(bounds)-2])
		}
		if tailedOff(bounds, w.cutoff()) {
			return true
		}
	}
	return false
}

// tailedOff reports whether the last rounds closed little of the gap.
func tailedOff(bounds []int64, cutoff int64) bool {
	last := len(bounds) - 1
	window := max(stallWindow, last/4)
	return last >= window && float64(bounds[last]-bounds[last-window]) <= stallShare*float64(cutoff-bounds[last])
}

// polish offers the tree that local search makes of the given levels.
func (w *worker) polish(ctx context.Context, levels []int, effort int) {
	if tree, ok := w.searcher.Polish(ctx, levels, effort); ok {
		if _, err := w.r.Offer(tree); err != nil {
			panic(err)
		}
	}
}

package layered

import (
	"context"
	"fmt"

	"github.com/bdmst/bdmst/solver/internal/layered/dag"
	"github.com/bdmst/bdmst/solver/internal/layered/tune"
	"github.com/bdmst/bdmst/solver/internal/run"
)

var (
	// Another ascent pays when the last has shrunk the graph to this share.
	shrinkToRepeat = tune.F("SHRINK", 0.75)
	// Centers are solved apart when fixing one closes this share of the gap.
	liftToSplit = tune.F("LIFT", 0.3)
)

// ascend repeats dual ascent while that shrinks n.
func (w *worker) ascend(ctx context.Context, n *node) (open bool) {
	for {
		finished := w.dual.Ascend(ctx, n.g, w.cutoff(), w.rng)
		if !w.raise(n, w.dual.Bound) {
			return false
		}
		if !finished {
			w.abort(errNoBetterBound)
			return false
		}
		w.rootAscended()
		cutoff := w.cutoff()
		g, excess := w.dual.Reduce(cutoff)
		w.annealer.afterAscent(ctx, n.g, levelsByExcess(g, bestCenter(&w.dual), excess), w.frontier.cores())
		w.log(2, n, "ascent")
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
		if float64(g.Size()) > shrinkToRepeat*float64(before) {
			return true
		}
	}
}

// centersDiffer reports whether each center should be solved alone. With
// random weights a mix of centers is far cheaper than any one; with points in
// the plane it is not, and one relaxation serves them all.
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
	return float64(w.probe.Bound-n.bound) > liftToSplit*float64(cutoff-n.bound)
}

// certify bounds and reduces n with the multipliers of its state.
func (w *worker) certify(n *node) (open bool) {
	w.dual.Certify(n.g, n.state.Cuts, n.state.Base, n.state.Margin(), w.frontier.cores())
	if !w.raise(n, w.dual.Bound) {
		return false
	}
	n.g, _ = w.dual.Reduce(w.cutoff())
	return n.g.Simplify()
}

// cutLoop improves the relaxation of n until it tails off.
func (w *worker) cutLoop(ctx context.Context, n *node) (open bool) {
	best, _ := w.r.Best()
	w.lp.Tour = tour(n.g.N, best)
	for history := (history{}); !history.tailedOff(w.cutoff()); {
		cores := w.frontier.cores()
		w.lp.Load(&w.dual, n.state, cores)
		if size := w.lp.Nonzeros(); size > w.r.MaxMILPSize {
			w.giveUpSimplex(ctx, fmt.Errorf("%w: it has %d nonzeros, over the limit of %d", run.ErrTooLarge, size, w.r.MaxMILPSize))
		}
		var added int
		n.state, added = w.lp.Improve(ctx)
		w.r.Rows.Add(int64(added))
		w.annealer.afterRound(ctx, n.g, n.state.Point, w.lp.Nonzeros(), cores)
		if ctx.Err() != nil || !w.certify(n) {
			return false
		}
		w.log(2, n, "round %d bound %.7g primal %.7g support %d added %d lp %v", len(history), w.scale.Weight(w.dual.Bound), w.scale.Weight(int64(w.lp.Objective())), len(n.state.Point.Arcs), added, w.lp.Stats())
		history.add(round{float64(w.dual.Bound), w.lp.Objective(), added})
	}
	return w.finish(ctx, n)
}

var simplexSize = tune.I("SIMPLEX", 10000)

// finish lets HiGHS solve a small relaxation exactly, before n is split.
func (w *worker) finish(ctx context.Context, n *node) (open bool) {
	if !w.simplex.Load() || n.g.Size() > simplexSize {
		return true
	}
	if w.lp.LoadWhole(n.g, n.state); w.lp.Nonzeros() > simplexSize {
		return true
	}
	state, added, err := w.lp.Finish(ctx, w.cutoff(), w.r.MaxMILPSize)
	w.r.Rows.Add(int64(added))
	if err != nil {
		w.giveUpSimplex(ctx, err)
		return ctx.Err() == nil
	}
	w.annealer.round(ctx, n.g, state.Point)
	// The parts start from the proximal state, whose cuts are better spread.
	exact := *n
	exact.state = state
	open = w.certify(&exact)
	w.log(2, n, "simplex %.7g open %v lp %v", w.scale.Weight(w.dual.Bound), open, w.lp.Stats())
	n.g, n.bound = exact.g, exact.bound
	return open
}

var peel = tune.I("PEEL", 5000)

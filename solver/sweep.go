package solver

import (
	"context"
	"fmt"
	"iter"
	"slices"
	"sort"

	"github.com/bdmst/bdmst/internal/problem/structure"
	"github.com/bdmst/bdmst/model"
)

// Range is the limits of a [Sweep], both included. A zero From means the least
// feasible limit. A zero To means the limit that a minimum spanning tree meets,
// past which no tree is lighter.
type Range struct{ From, To int }

// Step is the result for one limit of a [Sweep].
type Step struct {
	Problem model.Problem
	Result
}

// Sweep solves p for each diameter in the range, or each hop limit if p is
// rooted, in increasing order. It ignores p's own limit. The options, with
// their TimeLimit, apply to each solve; o.Start is used once it fits.
//
// Each tree is the start for the next limit, so weights never rise. A bound
// also holds for every tighter limit, so a step without a proof is held back
// until a later one has a proof or the sweep ends, and gains from those between.
//
// When ctx ends, Sweep yields the steps that it has begun, and stops. An error
// is yielded last.
func Sweep(ctx context.Context, p model.Problem, limits Range, o Options) iter.Seq2[Step, error] {
	return func(yield func(Step, error) bool) {
		s := sweep{problem: p, options: o, yield: yield}
		err := s.run(ctx, limits)
		s.release()
		if err != nil && !s.abandoned {
			yield(Step{Problem: p, Result: noResult()}, err)
		}
	}
}

type sweep struct {
	problem model.Problem
	options Options
	yield   func(Step, error) bool

	held      []Step
	abandoned bool // the caller has left its loop
}

func (s *sweep) run(ctx context.Context, limits Range) error {
	limits, err := s.complete(ctx, limits)
	if err != nil {
		return err
	}
	starts := []model.Tree{s.options.Start, nil} // the caller's, and the last step's
	for limit, more := limits.From, true; more; limit++ {
		p, o := structure.WithLimit(s.problem, limit), s.options
		o.Start = lightestFitting(p, starts)
		result, err := Solve(ctx, p, o)
		if err != nil {
			return err
		}
		starts[1] = slices.Clone(result.Tree)
		for i := range s.held {
			s.held[i].gainFrom(result)
		}
		s.held = append(s.held, Step{p, result})
		if result.settled() {
			s.release()
		}
		more = limit < limits.To && !s.abandoned && ctx.Err() == nil
	}
	return nil
}

// release yields the held steps.
func (s *sweep) release() {
	for _, step := range s.held {
		s.abandoned = s.abandoned || !s.yield(step, nil)
	}
	s.held = nil
}

// complete checks the input, and fills in the open ends of the range. If the
// context ends first, or the graph is disconnected, one step says so.
func (s *sweep) complete(ctx context.Context, limits Range) (Range, error) {
	if limits.From < 0 || limits.To < 0 || limits.To != 0 && limits.To < limits.From {
		return limits, fmt.Errorf("%w: the limits %d to %d are not a range", ErrInvalidOptions, limits.From, limits.To)
	}
	if err := structure.WithLimit(s.problem, 0).Validate(); err != nil {
		return limits, err
	}
	// Every tree meets this limit, whichever vertex has to be its center.
	loosest := 2 * s.problem.Graph.Order()
	p := structure.WithLimit(s.problem, loosest)
	if _, err := newRun(p, s.options); err != nil {
		return limits, err
	}
	if limits.From == 0 {
		limits.From = 1
		if least, err := structure.LeastLimit(ctx, p); err == nil {
			limits.From = least
		}
	}
	if limits.To != 0 {
		limits.From = min(limits.From, limits.To)
		return limits, nil
	}
	limits.To = limits.From
	if mst, err := structure.MST(ctx, p); err == nil {
		limits.To = max(limits.From, sort.Search(loosest, func(limit int) bool { return model.Verify(structure.WithLimit(p, limit), mst) == nil }))
	}
	return limits, nil
}

func (r *Result) settled() bool { return r.Status == Optimal || r.Status == Infeasible }

// gainFrom applies the result for a looser limit.
func (s *Step) gainFrom(looser Result) {
	if s.settled() {
		return
	}
	if looser.Status == Infeasible {
		s.Status, s.StoppedBy, s.LowerBound, s.Infeasibility = Infeasible, "", infinity, looser.Infeasibility
		return
	}
	bound := looser.LowerBound
	if looser.Status == Optimal {
		bound -= proofSlack(looser.Tree)
	}
	s.LowerBound = max(s.LowerBound, bound)
	// The looser search started from this step's tree, so its own is no heavier.
	if looser.Tree != nil && model.Verify(s.Problem, looser.Tree) == nil {
		s.setTree(s.Problem, looser.Tree, looser.Status == Optimal)
	} else if s.Tree != nil {
		s.setTree(s.Problem, s.Tree, false)
	}
}

func lightestFitting(p model.Problem, trees []model.Tree) (best model.Tree) {
	for _, t := range trees {
		if t != nil && (best == nil || t.Weight() <= best.Weight()) && model.Verify(p, t) == nil {
			best = t
		}
	}
	return best
}

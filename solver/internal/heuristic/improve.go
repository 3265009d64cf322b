package heuristic

import (
	"context"

	"github.com/bdmst/bdmst/model"
	"github.com/bdmst/bdmst/solver/internal/layered/tune"
	"github.com/bdmst/bdmst/solver/internal/run"
)

// Offer recombines a valid tree with the run's best, and offers the result.
func (s *Searcher) Offer(r *run.Run, t model.Tree) error {
	best, ok := r.Best()
	if _, err := r.Offer(t); err != nil || !ok {
		return err
	}
	if merged, ok := s.Recombine(best, t); ok {
		_, err := r.Offer(merged)
		return err
	}
	return nil
}

var reheat = tune.F("REHEAT", 0.3)

// Improve anneals the run's best tree again and again, each time more slowly,
// until the context ends.
func (s *Searcher) Improve(ctx context.Context, r *run.Run) error {
	for effort := movesPerRound; ctx.Err() == nil; effort += min(effort, maxMoves/s.n) {
		var tree model.Tree
		best, ok := r.Best()
		if ok && effort > movesPerRound {
			s.load(s.Levels(best))
			s.anneal(ctx, reheat, effort)
			tree, ok = s.tree()
		} else {
			tree, ok = s.Fresh(ctx, effort)
		}
		if ok {
			if err := s.Offer(r, tree); err != nil {
				return err
			}
		}
	}
	return nil
}

// maxMoves is the most by which one anneal outlasts the one before: about 2 s.
// An anneal that the time limit cuts short is mostly wasted.
const maxMoves = 10_000_000

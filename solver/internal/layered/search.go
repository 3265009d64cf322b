package layered

import (
	"context"
	"math/rand/v2"

	"golang.org/x/sync/errgroup"

	"github.com/bdmst/bdmst/solver/internal/heuristic"
	"github.com/bdmst/bdmst/solver/internal/layered/dag"
	"github.com/bdmst/bdmst/solver/internal/layered/tune"
	"github.com/bdmst/bdmst/solver/internal/run"
)

var freshEffort = tune.I("FEFF", 100)

// search is one branch-and-bound on one scale.
type search struct {
	*incumbent
	frontier *frontier
	failure  error
}

func Native(ctx context.Context, r *run.Run) error {
	space, err := heuristic.Prepare(ctx, r.Problem)
	if err != nil {
		return err
	}
	for {
		upper := r.Weight()
		s := &search{incumbent: newIncumbent(r), frontier: newFrontier(r.Threads)}
		if err := s.run(ctx, space); err != nil {
			return err
		}
		if best, ok := r.Best(); !ok || s.scale.Resolves(best) {
			return nil
		}
		if r.Weight() == upper {
			return run.ErrNoProof
		}
	}
}

func BranchAndCut(ctx context.Context, r *run.Run) error { return Native(ctx, r) }
func Heuristic(ctx context.Context, r *run.Run) error    { return Native(ctx, r) }

func (s *search) run(ctx context.Context, space *heuristic.Space) error {
	g, err := dag.Build(ctx, s.r.Problem, s.scale)
	if err != nil {
		return err
	}
	s.frontier.add(&node{g: g, bound: -dag.Infinite})
	team, ctx := errgroup.WithContext(ctx)
	defer context.AfterFunc(ctx, s.frontier.stop)()
	for id := range s.r.Threads {
		rng := rand.New(rand.NewPCG(s.r.Seed, uint64(id)))
		w := &worker{search: s, id: id, rng: rng, searcher: space.NewSearcher(rng.Uint64())}
		w.lp.Rand = rng
		team.Go(func() error {
			if id == s.r.Threads-1 {
				if t, ok := w.searcher.Fresh(ctx, freshEffort); ok {
					s.r.Offer(t)
				}
			}
			return w.work(ctx)
		})
	}
	return team.Wait()
}

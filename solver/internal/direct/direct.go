// Package direct answers the problems that need no search.
package direct

import (
	"context"

	"github.com/bdmst/bdmst/internal/problem/structure"
	"github.com/bdmst/bdmst/model"
	"github.com/bdmst/bdmst/solver/internal/run"
)

// Answer settles an infeasible problem, one of depth at most 1, and one whose
// minimum spanning tree fits. A proof with no tree in r means infeasible.
// Otherwise it leaves in r that tree's bound and, unless required edges are in
// the way, a first tree.
func Answer(ctx context.Context, r *run.Run) (proved bool, err error) {
	p := r.Problem
	center, err := structure.ShallowCenter(ctx, p)
	if err != nil {
		return false, err
	}
	if center == nil || structure.RequiredLimit(p) > max(p.Diameter, p.Hops) {
		return true, nil
	}
	edges := structure.Usable(p)
	if _, err := offerIfValid(r, edges.ShallowTree(center)); err != nil {
		return false, err
	}
	mst, err := structure.MST(ctx, p)
	if err != nil {
		return false, err
	}
	if fits, err := offerIfValid(r, mst); fits || err != nil {
		return fits, err
	}
	r.RaiseBound(safeWeight(mst))
	if p.Depth() > 1 {
		return false, nil
	}
	err = bestStar(ctx, r, edges)
	return err == nil, err
}

func offerIfValid(r *run.Run, t model.Tree) (valid bool, err error) {
	if valid = model.Verify(r.Problem, t) == nil; valid {
		_, err = r.Offer(t)
	}
	return valid, err
}

// safeWeight returns the weight of t, less any rounding in its sum or in the
// comparison of distances that chose its edges.
func safeWeight(t model.Tree) float64 {
	magnitude, integral := structure.Measure(t)
	if integral && magnitude < 0x1p53 {
		return t.Weight()
	}
	return t.Weight() - magnitude*1e-12
}

package relax

import (
	"context"
	"math"
	"slices"

	"github.com/bdmst/bdmst/solver/internal/highs"
)

// The proximal method nears the optimum quickly and reaches it slowly. The
// simplex method reaches it exactly, in a time that grows much faster with size.

const (
	// simplexRounds is ample for an LP that the proximal method has all but solved.
	simplexRounds = 12
	// simplexViolation is above the noise of HiGHS's feasibility tolerance.
	simplexViolation = one >> 12
)

// Finish solves the loaded LP with HiGHS, adding cuts and re-solving warm until
// none is violated, the objective passes cutoff, or the LP passes maxNonzeros.
// It returns the new state and the number of cuts that it added.
func (s *Solver) Finish(ctx context.Context, cutoff int64, maxNonzeros int) (state *State, added int, err error) {
	lp, err := highs.New()
	if err != nil {
		return nil, 0, err
	}
	defer lp.Close()
	// HiGHS gets costs in units of ρ, which keeps the ones that matter near 1.
	rho := s.unit * float64(one)
	cost := make([]float64, s.core.columns())
	for j, c := range s.core.cost {
		cost[j] = float64(c) / rho
	}
	lp.UseDevex()
	// Stopping a little past the cutoff leaves room for HiGHS's tolerances.
	lp.SetCutoff(float64(cutoff)/rho + 1e-3)
	if err := lp.AddColumns(cost, make([]float64, len(cost)), slices.Repeat([]float64{math.Inf(1)}, len(cost))); err != nil {
		return nil, 0, err
	}
	if err := addRows(lp, s.equations, 1); err != nil {
		return nil, 0, err
	}
	if err := addLimits(lp, s.limits); err != nil {
		return nil, 0, err
	}
	var solution highs.Solution
	for round, loaded := 1, 0; ; round++ {
		if err := addRows(lp, s.rows[loaded:], math.Inf(1)); err != nil {
			return nil, added, err
		}
		status, err := lp.Solve(ctx)
		if err != nil {
			return nil, added, err
		}
		// Infeasibility is not taken on trust; branching will find it out.
		if status != highs.Infeasible {
			lp.Solution(&solution)
			s.adopt(solution, status == highs.Optimal)
		}
		if status != highs.Optimal || round == simplexRounds {
			break
		}
		if err := s.dropSlackRows(lp, solution); err != nil {
			return nil, added, err
		}
		loaded = len(s.rows)
		if added += s.separate(simplexViolation); len(s.rows) == loaded || s.Nonzeros() > maxNonzeros {
			break
		}
	}
	return s.state(), added, nil
}

func addRows(lp *highs.Solver, rows []row, upper float64) error {
	var batch highs.Rows
	for _, r := range rows {
		batch.Begin(1, upper)
		for _, column := range r.columns {
			batch.Put(int(column), 1)
		}
	}
	return lp.AddRows(batch)
}

func addLimits(lp *highs.Solver, limits []limit) error {
	var batch highs.Rows
	for _, l := range limits {
		batch.Begin(math.Inf(-1), l.most)
		for i, column := range l.columns {
			batch.Put(int(column), l.coefficients[i])
		}
	}
	return lp.AddRows(batch)
}

// firstCut returns the position of the cuts among the rows in HiGHS.
func (s *Solver) firstCut() int { return len(s.equations) + len(s.limits) }

// adopt takes the multipliers of a solution, and its point if that is feasible.
func (s *Solver) adopt(solution highs.Solution, feasible bool) {
	fixed := func(x float64) int64 { return int64(max(-maxRatio<<8, min(maxRatio<<8, x)) * float64(one)) }
	for i := range s.equations {
		s.equations[i].value = fixed(solution.Duals[i])
	}
	for i := range s.limits {
		s.limits[i].value = float64(max(0, fixed(-solution.Duals[len(s.equations)+i])))
	}
	for i := range s.rows {
		s.rows[i].value = max(0, fixed(solution.Duals[s.firstCut()+i]))
	}
	for j := 0; feasible && j < len(s.z); j++ {
		s.anchor[j] = max(0, fixed(solution.Values[j]))
		s.z[j] = s.anchor[j] - fixed(solution.ReducedCosts[j])
	}
}

func (s *Solver) dropSlackRows(lp *highs.Solver, solution highs.Solution) error {
	// A row that is only just slack is likely to be needed again.
	const slack = 1.05
	drop, kept := make([]bool, len(solution.Activities)), 0
	for i, r := range s.rows {
		if at := s.firstCut() + i; solution.Activities[at] > slack {
			drop[at], s.nonzeros = true, s.nonzeros-len(r.columns)
			delete(s.known, fingerprint(r.columns))
			continue
		}
		s.rows[kept], s.cuts[kept] = r, s.cuts[i]
		kept++
	}
	s.rows, s.cuts = s.rows[:kept], s.cuts[:kept]
	return lp.DeleteRows(drop)
}

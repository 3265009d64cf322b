// Package mip solves a formulation with HiGHS. It adds nothing to the model but
// its own lazy rows, so a run measures the formulation.
package mip

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"sync"

	"github.com/bdmst/bdmst/formulations"
	"github.com/bdmst/bdmst/internal/problem/structure"
	"github.com/bdmst/bdmst/model"
	"github.com/bdmst/bdmst/model/milp"
	"github.com/bdmst/bdmst/solver/internal/run"
)

// ErrStartRejected says that the model has no solution with the given tree.
var ErrStartRejected = errors.New("the model has no solution with the start's edges")

// Job is the solve of one model, or of one for each center.
type Job struct {
	run   *run.Run
	scale scale
	// weighs says that the objective is the problem's. Otherwise the run,
	// which ranks trees by that, is told of no tree and no bound.
	weighs    bool
	keepsRows bool

	mu    sync.Mutex
	best  *incumbent
	bound float64 // on the objective, in the user's units
	rows  []milp.Row
}

// incumbent is a solution, with the sums of its costs and their absolute values
// in units. One that came from elsewhere is only a tree.
type incumbent struct {
	tree                 model.Tree
	objective, magnitude float64
	model                *formulations.Model
	values               []float64
}

// Outcome is what a job has found so far.
type Outcome struct {
	Tree             model.Tree // nil if there is none
	Values           []float64
	Objective, Bound float64
	// Weighs says that the objective is the tree's weight.
	Weighs bool
	// Rows are the lazy rows that were added.
	Rows []milp.Row
}

// Method returns the method that solves a registered formulation.
func Method(name string) (run.Method, error) {
	f, err := formulations.Lookup(name)
	if err != nil {
		return nil, err
	}
	return func(ctx context.Context, r *run.Run) error {
		j, err := formulationJob(r, f)
		if err != nil {
			return err
		}
		var start model.Tree
		if best := r.Incumbent(); best != nil {
			start = best.Tree
		}
		if f.NeedsCenter(r.Problem) {
			return j.solveCenters(ctx, f, start)
		}
		m, err := build(f, r.Problem, nil)
		if err != nil {
			return err
		}
		if err = j.solve(ctx, m, start); errors.Is(err, ErrStartRejected) {
			return errContradiction
		}
		return err
	}, nil
}

var errContradiction = fmt.Errorf("%w: its answer rules out a tree that is known", run.ErrLPSolver)

func formulationJob(r *run.Run, f formulations.Formulation) (*Job, error) {
	j := &Job{run: r, weighs: true, bound: math.Inf(-1)}
	if err := j.checkSize(f.Size(r.Problem).Nonzeros); err != nil {
		return nil, err
	}
	j.scale = newScale(r.Network, siteCosts(r.Problem), true)
	return j, nil
}

func build(f formulations.Formulation, p model.Problem, center []int) (*formulations.Model, error) {
	m, err := f.Build(p, center...)
	if err != nil {
		return nil, err
	}
	if costs, _ := otherCosts(m); len(costs) > len(siteCosts(p)) {
		return nil, fmt.Errorf("%w: %s gives a cost to a column that is not an edge", formulations.ErrInvalidFormulation, f.Name)
	}
	return m, nil
}

// siteCosts lists the costs of sites and roots, each of which has a column.
func siteCosts(p model.Problem) (costs []float64) {
	for _, s := range p.Sites {
		costs = append(costs, s.Cost)
	}
	for _, r := range p.Roots {
		costs = append(costs, r.Cost)
	}
	return slices.DeleteFunc(costs, func(cost float64) bool { return cost == 0 })
}

// otherCosts lists the costs that are not weights, and whether their columns are integer.
func otherCosts(m *formulations.Model) (costs []float64, integer bool) {
	integer = true
	for j := range m.Size().Columns {
		if _, isEdge := m.EdgeOf(j); !isEdge {
			if c := m.Column(j); c.Cost != 0 {
				costs, integer = append(costs, c.Cost), integer && c.Integer
			}
		}
	}
	return costs, integer
}

// ForModel returns the method that solves a user's model, from the start unless
// that is nil, and the job that holds its outcome.
func ForModel(m *formulations.Model, start model.Tree) (run.Method, *Job) {
	j := modelJob(m)
	return func(ctx context.Context, r *run.Run) error {
		j.run = r
		return j.solve(ctx, m, start)
	}, j
}

func modelJob(m *formulations.Model) *Job {
	costs, integer := otherCosts(m)
	return &Job{scale: newScale(structure.Lower(m.Problem), costs, integer), weighs: len(costs) == 0, keepsRows: true, bound: math.Inf(-1)}
}

// Outcome may be called while the job runs.
func (j *Job) Outcome() Outcome {
	j.mu.Lock()
	defer j.mu.Unlock()
	o := Outcome{Objective: math.Inf(1), Bound: j.bound, Weighs: j.weighs, Rows: slices.Clone(j.rows)}
	if j.best != nil {
		o.Tree, o.Values, o.Objective = j.best.tree, slices.Clone(j.best.values), j.scale.weight(j.best.objective)
	}
	return o
}

func (j *Job) incumbent() *incumbent {
	j.mu.Lock()
	defer j.mu.Unlock()
	return j.best
}

func (j *Job) offer(found *incumbent) error {
	j.mu.Lock()
	if j.best == nil || found.objective < j.best.objective {
		j.best = found
	}
	j.mu.Unlock()
	if !j.weighs {
		return nil
	}
	_, err := j.run.Offer(found.tree)
	return err
}

// contradicts reports a bound above the incumbent.
func (j *Job) contradicts(bound float64) bool {
	best := j.incumbent()
	return best != nil && j.scale.safe(bound) > best.objective+tolerance*best.magnitude
}

// raise takes a bound from HiGHS on the whole problem.
func (j *Job) raise(bound float64) {
	if j.contradicts(bound) || math.IsInf(bound, 0) {
		return
	}
	bound = j.scale.lowerBound(bound)
	j.mu.Lock()
	j.bound = max(j.bound, bound)
	j.mu.Unlock()
	if j.weighs {
		j.run.RaiseBound(bound)
	}
}

func (j *Job) keepRows(rows []milp.Row) {
	if j.keepsRows {
		j.mu.Lock()
		defer j.mu.Unlock()
		j.rows = append(j.rows, rows...)
	}
}

func (j *Job) solve(ctx context.Context, m *formulations.Model, start model.Tree) error {
	if start != nil {
		if err := j.complete(ctx, m, start); err != nil {
			return err
		}
	}
	p, err := j.load(m)
	if err != nil {
		return err
	}
	defer p.highs.Close()
	bound := math.Inf(-1)
	if m.Lazy != nil {
		bound, err = p.relax(ctx, func(bound float64) bool { j.raise(bound); return false })
		if err == nil && !math.IsInf(bound, 1) {
			err = p.considerLP(ctx)
		}
	}
	if err == nil && !j.scale.proves(bound, j.incumbent()) {
		bound, err = p.branch(ctx, math.Inf(1), j.raise)
	}
	switch {
	case err != nil:
		return err
	case j.contradicts(bound):
		return errContradiction
	case !j.scale.proves(bound, j.incumbent()):
		return errTooWide
	}
	return nil
}

// complete finds the values of a tree, by solving the model without the other
// edges. That works for any formulation and any added rows.
func (j *Job) complete(ctx context.Context, m *formulations.Model, tree model.Tree) error {
	p, err := j.load(m)
	if err != nil {
		return err
	}
	defer p.highs.Close()
	inTree := map[model.Pair]bool{}
	for _, e := range tree {
		inTree[model.Pair{U: e.U, V: e.V}.Sorted()] = true
	}
	var unused []int32
	for column := range p.costs {
		if edge, ok := m.EdgeOf(column); ok && !inTree[edge] {
			unused = append(unused, int32(column))
		}
	}
	zeros := make([]float64, len(unused))
	if err := p.highs.SetBounds(unused, zeros, zeros); err != nil {
		return err
	}
	if _, err = p.branch(ctx, math.Inf(1), func(float64) {}); err == nil && j.incumbent() == nil {
		return ErrStartRejected
	}
	return err
}

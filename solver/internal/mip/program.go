package mip

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/bdmst/bdmst/formulations"
	"github.com/bdmst/bdmst/model/milp"
	"github.com/bdmst/bdmst/solver/internal/highs"
	"github.com/bdmst/bdmst/solver/internal/run"
)

// program is one model, loaded into HiGHS.
type program struct {
	*Job
	model *formulations.Model
	lazy  *formulations.Family
	highs *highs.Solver
	point highs.Solution

	costs []float64 // in units, without the ceiling

	integer []bool
}

// load returns a program that is an LP, and that the caller must close.
func (j *Job) load(m *formulations.Model) (*program, error) {
	if err := m.Validate(); err != nil {
		return nil, err
	}
	size := m.Size()
	if err := j.checkSize(size.Nonzeros); err != nil {
		return nil, err
	}
	p := &program{Job: j, model: m, lazy: m.Lazy}
	capped, lower, upper := make([]float64, size.Columns), make([]float64, size.Columns), make([]float64, size.Columns)
	for i := range size.Columns {
		c := m.Column(i)
		cost := j.scale.cost(m, i, c.Cost)
		if c.Lower == 0 && c.Upper == 0 {
			cost = 0
		}
		if cost < -ceiling || cost > ceiling && c.Lower < 0 {
			return nil, errTooWide
		}
		capped[i], lower[i], upper[i] = min(cost, ceiling), c.Lower, c.Upper
		p.costs, p.integer = append(p.costs, cost), append(p.integer, c.Integer)
	}
	var rows highs.Rows
	for i := range size.Rows {
		put(&rows, m.Row(i))
	}
	var err error
	if p.highs, err = highs.New(); err != nil {
		return nil, err
	}
	if err = p.highs.AddColumns(capped, lower, upper); err == nil {
		err = p.highs.AddRows(rows)
	}
	if err != nil {
		p.highs.Close()
		return nil, err
	}
	return p, nil
}

func (j *Job) checkSize(nonzeros int) error {
	if nonzeros > j.run.MaxMILPSize {
		return fmt.Errorf("%w: up to %d nonzeros, over the limit of %d", run.ErrTooLarge, nonzeros, j.run.MaxMILPSize)
	}
	return nil
}

func put(rows *highs.Rows, r milp.Row) {
	lower, upper := r.RHS, r.RHS
	switch r.Sense {
	case milp.AtMost:
		lower = math.Inf(-1)
	case milp.AtLeast:
		upper = math.Inf(1)
	}
	rows.Begin(lower, upper)
	for _, t := range r.Terms {
		rows.Put(t.Column, t.Coefficient)
	}
}

// addLazy adds a round of separated rows, each once.
func (p *program) addLazy(separated []milp.Row) error {
	var rows highs.Rows
	var distinct []milp.Row
	seen := map[string]bool{}
	for _, r := range separated {
		r.Terms = merged(r.Terms)
		if key := fmt.Sprint(r.Terms, r.Sense, r.RHS); !seen[key] {
			seen[key], distinct = true, append(distinct, r)
			put(&rows, r)
		}
	}
	_, _, nonzeros := p.highs.Size()
	if err := p.checkSize(nonzeros + len(rows.Index)); err != nil {
		return err
	}
	p.run.Rows.Add(int64(len(distinct)))
	p.keepRows(distinct)
	return p.highs.AddRows(rows)
}

// merged sorts the terms and sums those of one column, as HiGHS requires.
func merged(terms milp.Expression) (sum milp.Expression) {
	for _, t := range slices.SortedFunc(slices.Values(terms), func(a, b milp.Term) int { return a.Column - b.Column }) {
		if last := len(sum) - 1; last >= 0 && sum[last].Column == t.Column {
			sum[last].Coefficient += t.Coefficient
		} else {
			sum = append(sum, t)
		}
	}
	return sum
}

// relax solves the LP, separating lazy rows to the end or until enough accepts
// a bound. It returns +Inf if the LP is infeasible.
func (p *program) relax(ctx context.Context, enough func(bound float64) bool) (float64, error) {
	for {
		status, err := p.highs.Solve(ctx)
		if err != nil || status == highs.Infeasible {
			return math.Inf(1), err
		}
		p.highs.Solution(&p.point)
		if enough(p.point.Objective) || p.lazy == nil {
			return p.point.Objective, nil
		}
		violated := p.lazy.Separate(ctx, p.point.Values)
		if len(violated) == 0 || ctx.Err() != nil {
			return p.point.Objective, ctx.Err()
		}
		if err := p.addLazy(violated); err != nil {
			return 0, err
		}
	}
}

// branch solves the MIP, and returns its bound: at most the cutoff, and +Inf if
// there is neither a cutoff nor a solution. HiGHS takes no rows during a solve,
// so it is run again with those that its solutions violated.
func (p *program) branch(ctx context.Context, cutoff float64, raise func(bound float64)) (float64, error) {
	ctx, fail := context.WithCancelCause(ctx)
	defer fail(nil)
	var violated []milp.Row
	consider := func(values []float64) (accepted bool) {
		if ctx.Err() != nil {
			return false // the caller may have left, and be changing the model
		}
		rows, err := p.consider(ctx, values)
		if violated = append(violated, rows...); err != nil {
			fail(err)
		}
		return len(rows) == 0
	}
	var counted int64
	progress := func(bound float64, nodes int64) {
		p.run.Nodes.Add(max(nodes-counted, 0))
		counted = max(counted, nodes)
		if bound < math.Inf(1) {
			raise(min(bound, cutoff))
		}
	}
	p.highs.Observer = highs.Observer{Solution: func(values []float64) { consider(values) }, Progress: progress}
	p.highs.SetCutoff(cutoff)
	defer func() { p.highs.Observer = highs.Observer{} }()

	for {
		if err := p.restart(); err != nil {
			return 0, err
		}
		violated, counted = nil, 0
		status, err := p.highs.Solve(ctx)
		if ctx.Err() != nil {
			return 0, context.Cause(ctx)
		} else if err != nil {
			return 0, err
		}
		bound, nodes := p.highs.MIPBound()
		if status != highs.Optimal {
			progress(math.Inf(1), nodes)
			return cutoff, nil
		}
		p.highs.Solution(&p.point)
		if !slices.Contains(p.integer, true) {
			bound = p.point.Objective
		}
		progress(bound, nodes)
		accepted := consider(slices.Clone(p.point.Values))
		if accepted || bound >= cutoff || ctx.Err() != nil {
			return min(bound, cutoff), context.Cause(ctx)
		}
		if err := p.addLazy(violated); err != nil {
			return 0, err
		}
	}
}

// restart makes the program a MIP that starts from the incumbent, if that is its own.
func (p *program) restart() error {
	if err := p.highs.SetIntegrality(p.integer); err != nil {
		return err
	}
	if best := p.incumbent(); best != nil && best.model == p.model {
		return p.highs.SetStart(best.values)
	}
	return nil
}

// consider offers an integer solution, unless it violates lazy rows. It rounds
// the values in place and keeps them.
func (p *program) consider(ctx context.Context, values []float64) (violated []milp.Row, _ error) {
	found := &incumbent{model: p.model, values: values}
	for j, integer := range p.integer {
		if integer {
			values[j] = math.Round(values[j])
		}
		if values[j] != 0 {
			found.objective += p.costs[j] * values[j]
			found.magnitude += math.Abs(p.costs[j] * values[j])
		}
	}
	if p.lazy != nil && !p.lazy.Redundant {
		if violated = p.lazy.Separate(ctx, values); len(violated) > 0 || ctx.Err() != nil {
			return violated, ctx.Err()
		}
	}
	var err error
	if found.tree, err = p.model.Tree(values); err != nil {
		return nil, fmt.Errorf("%w: its solution of the model is an %w", run.ErrLPSolver, err)
	}
	return nil, p.offer(found)
}

// considerLP offers the last LP solution if it is integral, as it often is.
func (p *program) considerLP(ctx context.Context) error {
	const feasibilityTolerance = 1e-7 // HiGHS's, for an LP
	for j, value := range p.point.Values {
		if p.integer[j] && math.Abs(value-math.Round(value)) > feasibilityTolerance {
			return nil
		}
	}
	_, err := p.consider(ctx, slices.Clone(p.point.Values))
	return err
}

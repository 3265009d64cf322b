package mip

// A diameter is one rooted problem for each center. The LP of each is solved
// first, and left as soon as it passes the incumbent. The MIPs follow, the
// lowest bound first, each with the incumbent as its cutoff.

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"
	"sync"

	"golang.org/x/sync/errgroup"

	"github.com/bdmst/bdmst/formulations"
	"github.com/bdmst/bdmst/model"
)

// split holds a bound for each center.
type split struct {
	*Job
	formulation formulations.Formulation
	centers     [][]int

	boundsMu sync.Mutex
	bounds   []float64
	unknown  int // bounds that are still -Inf
}

func (j *Job) split(f formulations.Formulation) *split {
	centers := formulations.Centers(j.run.Problem)
	return &split{Job: j, formulation: f, centers: centers, bounds: slices.Repeat([]float64{math.Inf(-1)}, len(centers)), unknown: len(centers)}
}

func (j *Job) solveCenters(ctx context.Context, f formulations.Formulation, start model.Tree) error {
	if start != nil {
		j.best = &incumbent{tree: start}
		// A formulation that needs a center has every vertex in its plans.
		amounts := siteCosts(j.run.Problem)
		for _, e := range start {
			amounts = append(amounts, e.Weight-j.scale.shift)
		}
		for _, amount := range amounts {
			cost := amount / j.scale.unit
			j.best.objective, j.best.magnitude = j.best.objective+cost, j.best.magnitude+math.Abs(cost)
		}
	}
	s := j.split(f)
	order := s.inOrder()
	if err := s.each(ctx, order, s.bound); err != nil {
		return err
	}
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(s.bounds[a], s.bounds[b]) })
	if err := s.each(ctx, order, s.search); err != nil {
		return err
	}
	// The incumbent has a center, whose bound cannot be above it.
	if least := s.least(); j.contradicts(least) {
		return errContradiction
	} else if !j.scale.proves(least, j.incumbent()) {
		return errTooWide
	}
	return nil
}

func (s *split) inOrder() []int {
	order := make([]int, len(s.centers))
	for c := range order {
		order[c] = c
	}
	return order
}

// each visits, in parallel, the centers that no bound rules out.
func (s *split) each(ctx context.Context, order []int, visit func(context.Context, *program, int) error) error {
	group, inner := errgroup.WithContext(ctx)
	group.SetLimit(s.run.Threads)
	for _, c := range order {
		if inner.Err() != nil {
			break
		}
		group.Go(func() (err error) {
			defer func() {
				if cause := recover(); cause != nil {
					err = fmt.Errorf("the formulation %s panicked: %v", s.formulation.Name, cause)
				}
			}()
			if inner.Err() != nil || s.rulesOut(s.bounds[c]) {
				return inner.Err()
			}
			m, err := build(s.formulation, s.run.Problem, s.centers[c])
			if err != nil {
				return err
			}
			p, err := s.load(m)
			if err != nil {
				return err
			}
			defer p.highs.Close()
			return visit(inner, p, c)
		})
	}
	return cmp.Or(group.Wait(), ctx.Err())
}

func (s *split) rulesOut(bound float64) bool { return s.scale.proves(bound, s.incumbent()) }

// bound solves a center's LP, whose solution is often a tree.
func (s *split) bound(ctx context.Context, p *program, c int) error {
	s.run.Nodes.Add(1)
	bound, err := p.relax(ctx, s.rulesOut)
	if err != nil {
		return err
	}
	if !s.rulesOut(bound) {
		err = p.considerLP(ctx)
	}
	s.raiseCenter(c, bound)
	return err
}

func (s *split) search(ctx context.Context, p *program, c int) error {
	bound, err := p.relax(ctx, s.rulesOut)
	if err == nil && !s.rulesOut(bound) {
		cutoff := math.Inf(1)
		if best := s.incumbent(); best != nil && best.magnitude <= largestObjective {
			cutoff = best.objective
		}
		bound, err = p.branch(ctx, cutoff, func(bound float64) { s.raiseCenter(c, bound) })
	}
	if err == nil {
		s.raiseCenter(c, bound)
	}
	return err
}

func (s *split) raiseCenter(c int, bound float64) {
	s.boundsMu.Lock()
	defer s.boundsMu.Unlock()
	if bound <= s.bounds[c] {
		return
	}
	if math.IsInf(s.bounds[c], -1) {
		s.unknown--
	}
	if s.bounds[c] = bound; s.unknown == 0 {
		s.raise(s.least())
	}
}

func (s *split) least() float64 {
	if len(s.bounds) == 0 {
		return math.Inf(1)
	}
	return slices.Min(s.bounds)
}

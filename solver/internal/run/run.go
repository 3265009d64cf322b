// Package run holds what the workers of one solve share: the problem, the best
// tree and the best bound. Every tree enters through [Run.Offer], which
// verifies it.
package run

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/bdmst/bdmst/formulations"
	"github.com/bdmst/bdmst/model"
)

// Method searches for the best tree of r.Problem, offering trees and raising
// the bound as it goes. It returns nil only when it has proved that no tree
// beats the incumbent, or that there is no tree if r has none. It returns the
// context's error when stopped, and [ErrNoProof] when it ends without a proof.
type Method func(ctx context.Context, r *Run) error

var (
	// ErrNoProof ends a method that has done all it can, as a heuristic does.
	ErrNoProof = errors.New("ended without a proof")
	// ErrTooLarge ends a method whose model passes Settings.MaxMILPSize.
	ErrTooLarge = formulations.ErrTooLarge
	// ErrLPSolver ends a method because HiGHS is absent or has failed.
	ErrLPSolver = errors.New("HiGHS cannot be used")
)

// Settings are a solve's options, with the defaults filled in.
type Settings struct {
	Threads     int
	Seed        uint64
	MaxMILPSize int // in nonzeros
}

// Run is the state of one solve. Its methods are safe for concurrent use.
type Run struct {
	Problem model.Problem
	Settings

	// Changed, if set before the search starts, is called after the incumbent
	// or the bound improves. It must not block.
	Changed func()
	// Fallback, if set before the search starts, is called by a method that
	// goes on as the native one, with the reason.
	Fallback func(reason error)

	// Nodes counts subproblems, and Rows the lazy rows added to a model.
	Nodes, Rows atomic.Int64

	mu     sync.Mutex
	tree   model.Tree
	weight atomic.Uint64 // float64 bits; +Inf without a tree
	bound  float64
}

// New returns a run with no tree and no bound.
func New(p model.Problem, s Settings) *Run {
	r := &Run{Problem: p, Settings: s, bound: math.Inf(-1)}
	r.weight.Store(math.Float64bits(math.Inf(1)))
	return r
}

// Weight returns the incumbent's weight, or +Inf. It takes no lock.
func (r *Run) Weight() float64 { return math.Float64frombits(r.weight.Load()) }

// Best returns the incumbent, which the caller must not change.
func (r *Run) Best() (t model.Tree, ok bool) {
	r.mu.Lock()
	defer r.mu.Unlock()
	return r.tree, r.tree != nil
}

// Offer makes a copy of t the incumbent if it is lighter. A lighter tree that
// fails verification is an error: the fault of the method that found it.
func (r *Run) Offer(t model.Tree) (improved bool, err error) {
	weight := t.Weight()
	if weight > r.Weight() {
		return false, nil
	}
	if best, ok := r.Best(); ok && !lighter(t, best) {
		return false, nil
	}
	if err := model.Verify(r.Problem, t); err != nil {
		return false, fmt.Errorf("a method offered an %w", err)
	}
	r.mu.Lock()
	if improved = r.tree == nil || lighter(t, r.tree); improved {
		r.tree = append(model.Tree{}, t...)
		r.weight.Store(math.Float64bits(weight))
	}
	r.mu.Unlock()
	if improved && r.Changed != nil {
		r.Changed()
	}
	return improved, nil
}

// lighter compares by the sum of the difference, which tells two trees apart
// even where their weights round to one float64.
func lighter(a, b model.Tree) bool {
	if wa, wb := a.Weight(), b.Weight(); wa != wb {
		return wa < wb
	}
	difference := slices.Clone(a)
	for _, e := range b {
		difference = append(difference, model.Edge{Weight: -e.Weight})
	}
	var magnitude float64
	for _, e := range difference {
		magnitude += math.Abs(e.Weight)
	}
	// The error of a compensated sum is about 2^-106 of this, times the length.
	return difference.Weight() < -magnitude*0x1p-80
}

// RaiseBound records that no tree lighter than the incumbent weighs less than
// bound. The caller has allowed for its own rounding errors.
func (r *Run) RaiseBound(bound float64) {
	r.mu.Lock()
	raised := bound > r.bound
	if raised {
		r.bound = bound
	}
	r.mu.Unlock()
	if raised && r.Changed != nil {
		r.Changed()
	}
}

// Bound returns a lower bound on the weight of every tree, or -Inf.
func (r *Run) Bound() float64 {
	r.mu.Lock()
	defer r.mu.Unlock()
	return min(r.bound, r.Weight())
}

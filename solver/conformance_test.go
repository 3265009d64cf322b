package solver_test

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"sync"
	"testing"
	"time"

	"github.com/bdmst/bdmst/formulations"
	"github.com/bdmst/bdmst/internal/problem/enumerate"
	"github.com/bdmst/bdmst/internal/problem/structure"
	"github.com/bdmst/bdmst/model"
	"github.com/bdmst/bdmst/solver"
)

// known is a small problem that enumeration has solved.
type known struct {
	seed    uint64
	problem model.Problem
	optimum model.Tree // nil if the problem is infeasible
	start   model.Tree // some tree that solves it
}

func enumerated(seed uint64, minOrder, maxOrder int) known {
	k := known{seed: seed, problem: enumerate.Problem(seed, minOrder, maxOrder)}
	k.optimum, _ = enumerate.Optimum(k.problem)
	if k.optimum != nil {
		for tree := range enumerate.Trees(k.problem) {
			k.start = slices.Clone(tree)
			break
		}
	}
	return k
}

var knownProblems = sync.OnceValue(func() (problems []known) {
	count := uint64(300)
	if testing.Short() {
		count = 60
	}
	for seed := range count {
		// A limit seldom binds under six vertices, but the corner cases live there.
		if seed%5 == 0 {
			problems = append(problems, enumerated(seed, 1, 5))
		} else {
			problems = append(problems, enumerated(seed, 6, 7))
		}
	}
	return problems
})

// contenders returns options for every method and every registered formulation.
func contenders() map[string]solver.Options {
	all := map[string]solver.Options{}
	for _, method := range solver.Methods() {
		if method != solver.MILP {
			all[string(method)] = solver.Options{Method: method}
		}
	}
	for _, name := range formulations.Names() {
		all["milp-"+name] = solver.Options{Formulation: name}
	}
	return all
}

// TestConformance holds every way to solve to the same promises.
func TestConformance(t *testing.T) {
	for name, options := range contenders() {
		for _, unaided := range []bool{false, true} {
			t.Run(fmt.Sprintf("%s/unaided=%t", name, unaided), func(t *testing.T) {
				t.Parallel()
				options := options
				options.Unaided = unaided
				for _, k := range knownProblems() {
					conform(t, k, options)
				}
			})
		}
	}
}

func conform(t *testing.T, k known, o solver.Options) {
	o.Seed, o.Threads, o.TimeLimit = k.seed, 1+int(k.seed/3%2), time.Minute
	if k.seed%3 == 0 {
		o.Start = k.start
	}
	if o.Method == solver.Heuristic {
		o.TimeLimit = 10 * time.Millisecond
	}
	result, err := solver.Solve(t.Context(), k.problem, o)
	if o.Unaided && errors.Is(err, solver.ErrLPSolver) {
		if solver.HiGHSVersion() == "" {
			t.Skip("this build has no HiGHS")
		}
		// HiGHS may refuse to judge weights that it cannot tell apart.
		if beyondLPPrecision(k.problem.Graph) {
			err, o.Method = nil, solver.Heuristic
		}
	}
	if err == nil {
		err = k.judge(result, o)
	}
	if err != nil {
		t.Errorf("seed %d: %v", k.seed, err)
	}
}

// beyondLPPrecision reports integer weights too large for an LP to be right to one unit.
func beyondLPPrecision(g *model.Graph) bool {
	for e := range g.Edges() {
		if math.Abs(e.Weight) >= 1e15 {
			return true
		}
	}
	return false
}

// judge returns the first promise that the result breaks.
func (k known) judge(r solver.Result, o solver.Options) error {
	exact := o.Method != solver.Heuristic && o.Method != solver.EdgeDeletion
	switch {
	case r.Method == solver.Auto || r.Method == "" || o.Unaided && r.Method == solver.Direct:
		return fmt.Errorf("the method is reported as %q", r.Method)
	case k.optimum == nil && r.Status == solver.Infeasible:
		return k.judgeInfeasibility(r)
	case r.Status == solver.Unknown && !exact && o.Start == nil && r.Tree == nil:
		return k.judgeBound(r)
	case k.optimum == nil || r.Status != solver.Optimal && (exact || r.Status != solver.Feasible):
		return fmt.Errorf("the status is %s, and the optimum is %v", r.Status, k.optimum)
	}
	if err := model.Verify(k.problem, r.Tree); err != nil {
		return err
	}
	center := r.Tree.Center()
	if k.problem.Rooted {
		center = []int{k.problem.Root}
	}
	switch excess := enumerate.Excess(r.Tree, k.optimum); {
	case math.Abs(r.Weight-r.Tree.Weight()) > 1e-15*magnitude(r.Tree):
		return fmt.Errorf("the weight is given as %v, and is %v", r.Weight, r.Tree.Weight())
	case !slices.Equal(r.Center, center):
		return fmt.Errorf("the center is given as %v, and is %v", r.Center, center)
	case o.Start != nil && enumerate.Excess(r.Tree, o.Start) > 0:
		return errors.New("the tree is heavier than the start")
	case r.Status == solver.Optimal && excess > k.allowance(r.Tree):
		return fmt.Errorf("the tree is called optimal, but is too heavy by %v", excess)
	case r.Status == solver.Optimal && (r.Gap != 0 || r.LowerBound != r.Weight || r.StoppedBy != ""):
		return fmt.Errorf("the tree is optimal with gap %v and bound %v, stopped by %q", r.Gap, r.LowerBound, r.StoppedBy)
	case r.LowerBound < r.Weight && r.Gap != (r.Weight-r.LowerBound)/math.Abs(r.Weight):
		return fmt.Errorf("the gap from %v to %v is given as %v", r.LowerBound, r.Weight, r.Gap)
	}
	return k.judgeBound(r)
}

func (k known) judgeBound(r solver.Result) error {
	if k.optimum != nil && r.LowerBound > k.optimum.Weight()+k.allowance(k.optimum) {
		return fmt.Errorf("the bound %v is above the optimum %v", r.LowerBound, k.optimum.Weight())
	}
	return nil
}

// judgeInfeasibility checks the explanation against enumeration too.
func (k known) judgeInfeasibility(r solver.Result) error {
	why := r.Infeasibility
	if r.Tree != nil || why == nil || why.Reason == "" {
		return fmt.Errorf("an infeasible result has the tree %v and the explanation %v", r.Tree, why)
	}
	feasible := func(limit int) bool {
		_, ok := enumerate.Optimum(structure.WithLimit(k.problem, limit))
		return ok
	}
	switch connected := feasible(2 * k.problem.Graph.Order()); {
	case connected == (len(why.Components) > 1):
		return fmt.Errorf("the components are given as %v", why.Components)
	case why.LeastLimit == 0 && connected && len(k.problem.Required) == 0:
		return errors.New("the least limit is missing")
	case why.LeastLimit != 0 && (!feasible(why.LeastLimit) || feasible(why.LeastLimit-1)):
		return fmt.Errorf("the least limit is not %d", why.LeastLimit)
	}
	return nil
}

// allowance is how much lighter than an optimal tree another may be.
func (k known) allowance(t model.Tree) float64 {
	for e := range k.problem.Graph.Edges() {
		if e.Weight != math.Trunc(e.Weight) {
			return 1e-9 * magnitude(t)
		}
	}
	return 0
}

func magnitude(t model.Tree) (sum float64) {
	for _, e := range t {
		sum += math.Abs(e.Weight)
	}
	return sum
}

// The suite is only as good as its problems.
func TestConformanceProblemsCoverEveryKind(t *testing.T) {
	seen := map[string]bool{}
	for _, k := range knownProblems() {
		p := k.problem
		for kind, is := range map[string]bool{
			"infeasible": k.optimum == nil, "rooted": p.Rooted, "odd": p.HasCenterEdge(), "even": !p.Rooted && !p.HasCenterEdge(),
			"sparse": !p.Graph.Complete(), "required": len(p.Required) > 0, "forbidden": len(p.Forbidden) > 0, "centers": len(p.Centers) > 0,
			"huge": beyondLPPrecision(p.Graph), "negative": k.optimum.Weight() < 0, "fractional": k.allowance(k.optimum) > 0,
		} {
			seen[kind] = seen[kind] || is
		}
	}
	for kind, found := range seen {
		if !found {
			t.Errorf("no problem is of the kind %q", kind)
		}
	}
}

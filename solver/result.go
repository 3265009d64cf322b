package solver

import (
	"time"

	"github.com/bdmst/bdmst/model"
)

// Status is what a solve has established.
type Status string

// The statuses.
const (
	Optimal    Status = "optimal"    // a tree, proved lightest
	Feasible   Status = "feasible"   // a tree, without that proof
	Infeasible Status = "infeasible" // a proof that there is no tree
	Unknown    Status = "unknown"    // no tree and no proof
)

// Limit names what ended a search early. It is empty if nothing did.
type Limit string

// The limits.
const (
	TimeLimit Limit = "time-limit" // Options.TimeLimit, or the context's deadline
	GapLimit  Limit = "gap"        // Options.Gap
	Interrupt Limit = "interrupt"  // a cancelled context
)

// Result is the outcome of a solve.
type Result struct {
	Status    Status
	StoppedBy Limit

	// Tree has passed [model.Verify]. It is nil, and Weight and Objective are
	// +Inf, unless the status is Optimal or Feasible. Each edge has U nearer the
	// Center, and comes after the edge that leads to U.
	Tree model.Tree
	// Weight is that of the edges. Objective adds the costs of sites and roots.
	Weight, Objective float64
	// Center is all the roots, or the one or two vertices that the tree hangs from.
	Center []int
	// LeftOut lists the optional vertices that the plan does without.
	LeftOut []int

	// LowerBound is at most the objective of every plan; -Inf if none is known,
	// and +Inf if there is no plan.
	LowerBound float64
	// Gap is (Objective - LowerBound) / |Objective|; +Inf where that has no value.
	Gap float64

	// Infeasibility is set if the status is Infeasible.
	Infeasibility *Infeasibility

	// Method is the one that ran last.
	Method  Method
	Elapsed time.Duration
	// Nodes counts subproblems, and RowsAdded the lazy rows separated.
	Nodes, RowsAdded int64
}

// Infeasibility says why a problem has no tree.
type Infeasibility struct {
	// Reason is a sentence for the user.
	Reason string
	// Components lists the vertices of each part of a disconnected graph that
	// has a root or a needed vertex. What the roots reach is one part.
	Components [][]int
	// LeastLimit is the least feasible diameter or hop limit; zero if the
	// graph is disconnected, or it is not known.
	LeastLimit int
}

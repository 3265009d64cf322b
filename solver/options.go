package solver

import (
	"time"

	"github.com/bdmst/bdmst/model"
)

// Method names a way to search.
type Method string

// The methods. The last four are those of Achuthan, Caccetta, Caccetta and
// Geelen (1994), as printed.
const (
	Auto           Method = "auto"            // BranchAndCut, or Native where it cannot run
	BranchAndCut   Method = "branch-and-cut"  // layered-graph cuts, finished by HiGHS
	MILP           Method = "milp"            // one formulation through HiGHS
	Native         Method = "native"          // layered branch-and-bound in pure Go
	Heuristic      Method = "heuristic"       // the best tree in the time given, with a bound
	LayerBranching Method = "layer-branching" // Rule 4.1
	PathBranching  Method = "path-branching"  // Rule 1
	EdgeBranching  Method = "edge-branching"  // Rule 2
	EdgeDeletion   Method = "edge-deletion"   // the heuristic of section 3
)

// Direct is only found in Result.Method. It says that the problem needed no
// search: a minimum spanning tree fits the limit, for example.
const Direct Method = "direct"

// Options adjust a solve. The zero value runs [Auto] on all cores until it has
// a proof or the context ends.
type Options struct {
	Method Method
	// Formulation names the model for [MILP], and implies that method. The
	// default is "layered-cut".
	Formulation string

	// TimeLimit, unless zero, stops the search.
	TimeLimit time.Duration
	// Gap, unless zero, stops the search once Result.Gap is at most this.
	Gap float64
	// Threads is the number of workers; zero means all cores. With one thread
	// and the same Seed, a run that finishes is reproducible.
	Threads int
	Seed    uint64

	// MaxMILPSize is the most nonzeros that a model given to HiGHS may have;
	// zero means the default. Past it, [Native] takes over.
	MaxMILPSize int
	// Unaided runs the chosen method alone, for comparisons: no direct answer
	// to an easy problem, no first tree, no cuts or bounds for a formulation from
	// outside it, and an error in place of a fallback, except that of [Auto].
	Unaided bool

	// Start is a tree to improve on. It must solve the problem.
	Start model.Tree

	// Proof, unless empty, is a file in which [Solve] records why its bound holds, for
	// package proof to check. It goes with Auto, BranchAndCut and Native. The file is
	// replaced at the start, and is usable at any time from then on. An old one whose
	// work would be lost is kept as NAME.old-1, NAME.old-2 and so on, with a notice.
	Proof string
	// Resume, unless empty, is such a file of the same problem to go on from. It may be
	// the same as Proof, and is if that is empty. If both name one file that does not
	// exist yet, the solve starts afresh.
	Resume string

	// Progress and Notice are called one at a time, and never after Solve
	// returns. Progress comes about ten times a second while the tree or bound
	// improves, each second otherwise, and once at the end. A notice is one
	// line for the user, about a fallback for example.
	Progress func(Progress)
	Notice   func(string)
}

func (o Options) notify(notice string) {
	if o.Notice != nil {
		o.Notice(notice)
	}
}

// Progress is the state of a running solve.
type Progress struct {
	Limit      int // the diameter or hop limit, which changes in a [Sweep]
	Elapsed    time.Duration
	Weight     float64 // the best objective; +Inf before the first tree
	LowerBound float64 // -Inf before the first bound
	Gap        float64 // +Inf without both
}

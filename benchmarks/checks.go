package benchmarks

import (
	"fmt"
	"math"
	"slices"

	"github.com/bdmst/bdmst/solver"
)

const (
	// weightTolerance is what "optimal" allows fractional weights, twice over.
	weightTolerance = 2e-9
	// lpTolerance is ten times the LP solvers' own feasibility tolerance.
	lpTolerance = 1e-6
	// publishedTolerance covers a value that was printed to five digits.
	publishedTolerance = 1e-4
)

// Contradictions describes the results that cannot all be right: two optima, a
// bound above a tree, or a tree for a problem that is said to have none.
func (r *Report) Contradictions() (found []string) {
	for _, runs := range groupBy(slices.Concat(r.Records, r.repeats), Record.problem) {
		best, hasTree := lightest(runs)
		for _, run := range runs {
			var claim string
			switch {
			case run.Published != 0 && exceeds(run.LowerBound, run.Published, publishedTolerance):
				found = append(found, fmt.Sprintf("%s: %s proved the bound %v, but a tree of weight %v is published", run.name(), run.Contender, *run.LowerBound, run.Published))
				continue
			case !hasTree:
				continue
			case run.is(solver.Infeasible):
				claim = "proved it infeasible"
			case run.is(solver.Optimal) && exceeds(run.Weight, *best.Weight, weightTolerance):
				claim = fmt.Sprint("proved the optimum ", *run.Weight)
			case exceeds(run.LowerBound, *best.Weight, weightTolerance):
				claim = fmt.Sprint("proved the bound ", *run.LowerBound)
			case run.LPBound != nil && *run.LPBound > *best.Weight+lpTolerance*max(1, math.Abs(*best.Weight)):
				claim = fmt.Sprint("has the LP bound ", *run.LPBound)
			default:
				continue
			}
			found = append(found, fmt.Sprintf("%s: %s %s, but %s found a tree of weight %v", run.name(), run.Contender, claim, best.Contender, *best.Weight))
		}
	}
	return found
}

// exceeds compares two integers exactly.
func exceeds(bound *float64, weight, tolerance float64) bool {
	if bound == nil {
		return false
	}
	if *bound == math.Trunc(*bound) && weight == math.Trunc(weight) {
		tolerance = 0
	}
	return *bound > weight+tolerance*math.Abs(weight)
}

func lightest(runs []Record) (best Record, ok bool) {
	for _, run := range runs {
		if run.Weight != nil && (!ok || *run.Weight < *best.Weight) {
			best, ok = run, true
		}
	}
	return best, ok
}

// Missing names the runs that were planned beside the report's, but are not in
// it. The report of one shard misses none.
func (r *Report) Missing() (missing []string) {
	if r.partial {
		return nil
	}
	for _, alike := range groupBy(r.Records, func(run Record) Settings { return run.Settings }) {
		problems := groupBy(alike, Record.problem)
		for _, runs := range problems {
			seen := map[string]bool{}
			for _, run := range runs {
				seen[run.Contender.String()] = true
			}
			for _, run := range runs {
				for _, name := range run.Plan.Contenders {
					if !seen[name] {
						seen[name], missing = true, append(missing, run.name()+", "+name)
					}
				}
			}
		}
		missing = append(missing, missingProblems(alike, len(problems))...)
	}
	return missing
}

// missingProblems names the problems without any record.
func missingProblems(runs []Record, present int) (missing []string) {
	planned := slices.MaxFunc(runs, func(a, b Record) int { return a.Plan.Problems - b.Plan.Problems }).Plan.Problems
	if present >= planned {
		return nil
	}
	names, hasRun, nameHasRun := map[int]string{}, map[int]bool{}, map[string]bool{}
	for _, run := range runs {
		// A log that grew with the comparison also has runs from smaller plans.
		if nameHasRun[run.name()] = true; run.Plan.Problems == planned {
			hasRun[run.Plan.Position] = true
			for i, name := range run.Plan.Next {
				names[(run.Plan.Position+i)%planned+1] = name
			}
		}
	}
	var positions []int
	for position, name := range names {
		if !hasRun[position] && !nameHasRun[name] {
			positions = append(positions, position)
		}
	}
	slices.Sort(positions)
	for _, position := range positions {
		missing = append(missing, names[position]+", every contender")
	}
	if unnamed := planned - present - len(missing); unnamed > 0 {
		missing = append(missing, fmt.Sprintf("every run of %d further problems, of %d", unnamed, planned))
	}
	return missing
}

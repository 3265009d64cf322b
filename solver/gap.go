package solver

import (
	"math"

	"github.com/bdmst/bdmst/internal/problem/structure"
	"github.com/bdmst/bdmst/model"
)

const (
	// tolerance is the share of a tree's absolute weight by which a lighter tree
	// may exist when it is called optimal. It is not allowed to integer weights.
	tolerance = 1e-9
	// exactIntegers is where float64 starts to round integers.
	exactIntegers = 1 << 53
)

var infinity = math.Inf(1)

// relativeGap is +Inf without a tree or a bound, and for a weight of zero above its bound.
func relativeGap(weight, bound float64) float64 {
	switch {
	case weight == infinity:
		return infinity
	case weight <= bound:
		return 0
	}
	return (weight - bound) / math.Abs(weight)
}

// meetsBound reports whether a valid lower bound proves t optimal.
func meetsBound(t model.Tree, bound float64) bool {
	magnitude, integral := structure.Measure(t)
	if integral {
		// Past 2^53, a tree and a lighter one can round to the same weight.
		return magnitude < exactIntegers && t.Weight() <= bound
	}
	// Half of the tolerance is left for the rounding of these sums.
	return t.Weight()-bound <= magnitude*tolerance/2
}

// proofSlack returns how far the optimum can lie below the float64 weight of a
// tree that has been proved optimal.
func proofSlack(t model.Tree) float64 {
	if magnitude, integral := structure.Measure(t); !integral || magnitude >= exactIntegers {
		return magnitude * tolerance
	}
	return 0
}

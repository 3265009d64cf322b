package solver

import (
	"math"

	"github.com/bdmst/bdmst/internal/base/sum"
)

// tolerance is the share of a plan's absolute weights and costs by which a cheaper
// one may exist when it is called optimal. It is not allowed to integers.
const tolerance = 1e-9

var infinity = math.Inf(1)

// relativeGap is +Inf without a tree or a bound, and for an objective of zero above its bound.
func relativeGap(objective, bound float64) float64 {
	switch {
	case objective == infinity:
		return infinity
	case objective <= bound:
		return 0
	}
	return (objective - bound) / math.Abs(objective)
}

// meetsBound reports whether a valid lower bound proves a plan of this price optimal.
func meetsBound(price sum.Sum, bound float64) bool {
	if price.Integral() {
		// Past 2^53, a tree and a lighter one can round to the same weight.
		return price.Exact() && price.Value() <= bound
	}
	// Half of the tolerance is left for the rounding of these sums.
	return price.Value()-bound <= price.Magnitude*tolerance/2
}

// proofSlack returns how far the optimum can lie below the float64 objective of
// a plan that has been proved optimal.
func proofSlack(price sum.Sum) float64 {
	if price.Exact() {
		return 0
	}
	return price.Magnitude * tolerance
}

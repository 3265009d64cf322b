package mip

// HiGHS has absolute tolerances near 1e-6, so it is given the costs
//
//	min((weight − shift) / unit, ceiling).
//
// The shift is for spanning trees, which all have n−1 edges. For integer
// weights the unit is their greatest common divisor, and a bound within 1 of a
// tree proves it. For others it is a power of two, which makes 1e-9 of any tree
// larger than the tolerances. The ceiling only lowers costs, so bounds stay
// valid, and a proof is still possible if the best tree has no edge above it.

import (
	"fmt"
	"math"

	"github.com/bdmst/bdmst/formulations"
	"github.com/bdmst/bdmst/internal/problem/structure"
	"github.com/bdmst/bdmst/model"
	"github.com/bdmst/bdmst/solver/internal/run"
)

const (
	// ceiling is the largest cost, and largestObjective the largest sum, at which
	// float64 still resolves HiGHS's dual tolerance of 1e-7.
	ceiling          = 1 << 25
	largestObjective = 1 << 28
	// leastTreeExponent puts every tree of fractional weights above 2^14, whose
	// 1e-9 is 1.6e-5.
	leastTreeExponent = 15
	// blindness is a few times the 1e-6 under which HiGHS seeks no improvement.
	blindness = 4e-6
	// tolerance is the meaning of "optimal" for fractional weights.
	tolerance = 1e-9
)

var errTooWide = fmt.Errorf("%w: the weights span too wide a range for its tolerances", run.ErrLPSolver)

type scale struct {
	shift, unit float64
	edges       int  // in a tree
	integral    bool // every solution costs a whole number of units
	negative    bool // some cost is
}

// newScale takes the costs of the columns that are not edges, and whether all
// of those are integer columns.
func newScale(net *structure.Network, others []float64, integer bool) scale {
	g, spanning := net.Graph, !net.HasOptional && net.Source == structure.None
	s := scale{edges: g.Order() - 1, integral: integer}
	least, most := math.Inf(1), math.Inf(-1)
	for e := range g.Edges() {
		least, most = min(least, e.Weight), max(most, e.Weight)
		s.integral = s.integral && e.Weight == math.Trunc(e.Weight)
	}
	s.negative = least < 0
	for _, cost := range others {
		s.integral, s.negative = s.integral && cost == math.Trunc(cost), true // its column may be negative
	}
	if !s.integral {
		_, exponent := math.Frexp(leastMagnitude(net, others))
		s.unit = math.Ldexp(1, max(exponent-leastTreeExponent, -1074))
		return s
	}
	s.unit = s.divisor(g, others)
	// Differences under 2^53 are exact.
	if spanning && max(most, -least)/s.unit > ceiling && most-least < 1<<53 && (least > 0 || -least/s.unit > ceiling) {
		s.shift = least
		s.unit = s.divisor(g, others)
	}
	return s
}

func (s scale) divisor(g *model.Graph, others []float64) (divisor float64) {
	include := func(x float64) {
		for x = math.Abs(x); x != 0 && divisor != 1; {
			divisor, x = x, math.Mod(divisor, x)
		}
	}
	for e := range g.Edges() {
		include(e.Weight - s.shift)
	}
	for _, cost := range others {
		include(cost)
	}
	return max(divisor, 1)
}

// leastMagnitude is at most the sum of a tree's absolute weights, unless that is
// zero. For a plan it adds the costs that the best is likely to have; a wrong
// guess can only cost the proof.
func leastMagnitude(net *structure.Network, others []float64) float64 {
	var sum, most float64
	smallest := math.Inf(1)
	include := func(x float64) {
		if x != 0 {
			smallest = min(smallest, math.Abs(x))
		}
	}
	for v := range net.Graph.Order() {
		lightest := math.Inf(1)
		for _, w := range net.Neighbors(v) {
			lightest = min(lightest, math.Abs(w))
			include(w)
		}
		if !math.IsInf(lightest, 1) && !net.Optional[v] {
			sum, most = sum+lightest, max(most, lightest)
		}
	}
	// Hung from any vertex, a tree gives each other one an edge of its own.
	if likely := max(sum-most, most, likelyCost(net)); likely > 0 {
		return likely
	}
	for _, cost := range others {
		include(cost)
	}
	return min(smallest, model.MaxWeight)
}

// likelyCost returns the largest revenue, or cost that no plan can avoid.
func likelyCost(net *structure.Network) (largest float64) {
	for v, cost := range net.Cost {
		if !net.Optional[v] || cost < 0 {
			largest = max(largest, math.Abs(cost))
		}
	}
	cheapestRoot := math.Inf(1)
	for _, r := range net.Problem.AllRoots() {
		if cheapestRoot = min(cheapestRoot, r.Cost); !r.Optional || r.Cost < 0 {
			largest = max(largest, math.Abs(r.Cost))
		}
	}
	if net.Problem.Rooted {
		largest = max(largest, cheapestRoot)
	}
	return largest
}

// cost returns a column's cost in units, without the ceiling.
func (s scale) cost(m *formulations.Model, column int, cost float64) float64 {
	if _, isEdge := m.EdgeOf(column); isEdge {
		cost -= s.shift
	}
	return cost / s.unit
}

// weight converts an objective value back.
func (s scale) weight(objective float64) float64 {
	return objective*s.unit + s.shift*float64(s.edges)
}

// safe allows for the errors in a bound from HiGHS.
func (s scale) safe(bound float64) float64 {
	// 1e-12 covers the rounding of a sum of thousands of terms.
	bound -= blindness + 1e-12*math.Abs(bound)
	if s.integral {
		// A wide berth, since a bound just above an integer gains a whole unit.
		return math.Ceil(bound - 0.01 - 1e-9*math.Abs(bound))
	}
	return bound
}

// lowerBound converts a bound from HiGHS to one on the weight.
func (s scale) lowerBound(bound float64) float64 {
	if math.IsInf(bound, 0) {
		return bound
	}
	// Neither a proof nor its tolerances reach beyond the largest objective.
	if math.Abs(bound) > largestObjective || !s.integral {
		bound -= 1e-7 * math.Abs(bound)
	}
	bound = s.safe(bound)
	if magnitude := math.Abs(bound*s.unit) + math.Abs(s.shift)*float64(s.edges); magnitude >= 1<<53 {
		return s.weight(bound) - magnitude*0x1p-50
	}
	return s.weight(bound)
}

// proves reports whether a bound from HiGHS shows that nothing beats best.
func (s scale) proves(bound float64, best *incumbent) bool {
	switch {
	case best == nil || math.IsInf(bound, 1):
		return math.IsInf(bound, 1)
	case best.magnitude > largestObjective:
		return false
	case s.integral:
		return s.safe(bound) >= best.objective
	}
	return best.objective-s.safe(bound) <= tolerance*best.magnitude || best.magnitude == 0 && !s.negative
}

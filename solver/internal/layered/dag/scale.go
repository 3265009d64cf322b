package dag

import (
	"iter"
	"math"
	"math/big"

	"github.com/bdmst/bdmst/internal/problem/structure"
	"github.com/bdmst/bdmst/model"
)

const (
	// costBits bounds the magnitude of a tree's cost. It leaves room below
	// Infinite for dual values several times as large.
	costBits = 57
	// tolerance is the share of a tree's absolute weight by which a lighter
	// tree may be missed, when the weights have no common unit. It is a quarter
	// of the 1e-9 that "optimal" promises; rounding may take another quarter.
	tolerance = 2.5e-10
)

// Scale turns weights into integer costs, so that no bound suffers rounding:
//
//	cost = (⌊weight/unit⌋ − least) · step,
//
// less a bonus for a required edge that no tree without it can make up. Where
// the weights are multiples of a unit that is not too fine, as integers are,
// costs are exact. Otherwise they are rounded down, which keeps bounds valid.
type Scale struct {
	unit        float64
	least, step int64
	exact       bool
	// heaviest is the greatest weight of an edge in a tree worth finding.
	heaviest float64
	// span exceeds the cost of every such tree, before bonuses.
	span   int64
	edges  int // in a tree
	usable *structure.Edges
}

// NewScale returns the scale for finding a tree lighter than upper, which may
// be +Inf.
func NewScale(p model.Problem, upper float64) *Scale { return scaleFor(p, p.Graph.Edges(), upper) }

func scaleFor(p model.Problem, edges iter.Seq[model.Edge], upper float64) *Scale {
	s := &Scale{edges: p.Graph.Order() - 1, usable: structure.Usable(p), heaviest: math.Inf(-1)}
	lightest := math.Inf(1)
	for e := range edges {
		if !s.usable.Forbidden(e.U, e.V) {
			lightest, s.heaviest = min(lightest, e.Weight), max(s.heaviest, e.Weight)
		}
	}
	if lightest > s.heaviest {
		lightest, s.heaviest = 0, 0
	}
	// The slack covers the rounding of these sums.
	floor := float64(s.edges) * lightest
	slack := (math.Abs(floor) + min(math.Abs(upper), float64(s.edges)*math.Abs(s.heaviest))) * 0x1p-50
	span := max(0, min(upper-floor, float64(s.edges)*(s.heaviest-lightest))) + slack
	s.heaviest = min(s.heaviest, lightest+span)

	room := math.Ldexp(1, costBits) / float64(1+s.usable.RequiredCount())
	finest := max(span/room, max(math.Abs(lightest), math.Abs(s.heaviest))*0x1p-61, math.SmallestNonzeroFloat64)
	if s.unit, s.exact = s.commonUnit(edges, finest); !s.exact {
		s.unit = math.Ldexp(1, math.Ilogb(finest)+1)
	}
	units := math.Ceil(span/s.unit) + float64(s.edges) + 1
	s.least, s.step = int64(math.Floor(lightest/s.unit)), 1<<max(0, math.Ilogb(room/units))
	s.span = int64(units) * s.step
	return s
}

// commonUnit returns the greatest common divisor of the weights that matter,
// unless it is below finest. math.Mod is exact, so Euclid's algorithm is too.
func (s *Scale) commonUnit(edges iter.Seq[model.Edge], finest float64) (unit float64, ok bool) {
	for e := range edges {
		if w := math.Abs(e.Weight); e.Weight <= s.heaviest && (unit != 1 || w != math.Trunc(w)) {
			for w != 0 {
				unit, w = w, math.Mod(unit, w)
			}
			if unit != 0 && unit < finest {
				return 0, false
			}
		}
	}
	if unit == 0 {
		return 1, true
	}
	return unit, true
}

// cost returns the cost of an edge, or false if it is too heavy to matter.
func (s *Scale) cost(u, v int, weight float64) (cost int64, ok bool) {
	if weight > s.heaviest {
		return 0, false
	}
	if cost = s.plainCost(weight); s.usable.Required(u, v) {
		cost -= s.span
	}
	return cost, true
}

func (s *Scale) plainCost(weight float64) int64 {
	return (int64(math.Floor(weight/s.unit)) - s.least) * s.step
}

// Ceiling returns the greatest cost of a tree that has every required edge and
// is lighter than the upper bound given to [NewScale].
func (s *Scale) Ceiling() int64 { return s.span - 1 - int64(s.usable.RequiredCount())*s.span }

// Cutoff returns the greatest cost of a tree that improves on t, a valid tree
// no heavier than the upper bound given to [NewScale].
func (s *Scale) Cutoff(t model.Tree) int64 {
	var total int64
	for _, e := range t {
		cost, ok := s.cost(e.U, e.V, e.Weight)
		if !ok {
			return s.Ceiling()
		}
		total += cost
	}
	if s.exact && (s.unit >= 1 || s.allowance(t) < 1) {
		return total - s.step
	}
	return total - s.step*(1+int64(min(s.allowance(t), float64(s.span/s.step))))
}

// allowance is the tolerance for t, in units.
func (s *Scale) allowance(t model.Tree) float64 {
	magnitude, _ := structure.Measure(t)
	return tolerance * magnitude / s.unit
}

// Resolves reports whether costs are fine enough to prove t optimal. They may
// not be if t is far lighter than the upper bound given to [NewScale].
func (s *Scale) Resolves(t model.Tree) bool {
	return s.exact || s.unit < 1 && float64(s.edges) <= s.allowance(t) || s.beyondIntegers(t)
}

// beyondIntegers reports whether t is so heavy that float64 no longer holds
// every integer near its weight, and the tolerance covers the rounding.
func (s *Scale) beyondIntegers(t model.Tree) bool {
	return math.Abs(t.Weight()) > 0x1p53 && float64(s.edges) <= s.allowance(t)
}

// Weight returns a weight no greater than that of any valid tree whose cost is
// at least bound.
func (s *Scale) Weight(bound int64) float64 {
	bound += int64(s.usable.RequiredCount()) * s.span
	units := bound / s.step
	if bound%s.step > 0 {
		units++
	}
	total := new(big.Int).Mul(big.NewInt(s.least), big.NewInt(int64(s.edges)))
	exact := new(big.Float).SetPrec(256).SetInt(total.Add(total, big.NewInt(units)))
	weight, accuracy := exact.Mul(exact, big.NewFloat(s.unit)).Float64()
	if accuracy == big.Above {
		return math.Nextafter(weight, math.Inf(-1))
	}
	return weight
}

package relax

import (
	"math"
	"slices"

	"github.com/bdmst/bdmst/solver/internal/layered/dag"
)

// Limits can leave an LP with no solution. Its point then comes to rest, while
// its multipliers rise at a steady pace, far too slowly to pass the cost of every
// tree. So the steps are lengthened for as long as that goes on.

// runaway is how many times farther than the point the multipliers then move in
// a round. While an LP converges, they move about as far.
const runaway, hastening = 5, 4

// position is where a solver stands, in steps.
type position struct {
	point       []int64
	multipliers []float64
}

func (s *Solver) mark() (p position) {
	if s.limitsOf == nil {
		return p
	}
	for _, r := range s.equations {
		p.multipliers = append(p.multipliers, float64(r.value))
	}
	for _, l := range s.limits {
		p.multipliers = append(p.multipliers, l.value)
	}
	p.point = slices.Clone(s.anchor)
	return p
}

func (s *Solver) nextHaste(before position) float64 {
	var point, multipliers float64
	now := s.mark()
	for j, x := range now.point {
		point = math.Hypot(point, float64(x-before.point[j]))
	}
	for i, y := range now.multipliers {
		multipliers = math.Hypot(multipliers, y-before.multipliers[i])
	}
	if multipliers > runaway*max(point, float64(violation)) && s.typical*(1+s.haste) < float64(dag.Infinite>>8) {
		return hastening*(1+s.haste) - 1
	}
	return max(0, (1+s.haste)/hastening-1)
}

// IsRunningAway reports whether the round that led from before to s lengthened the steps.
func (s *State) IsRunningAway(before *State) bool { return s.haste > before.haste }

package relax

import (
	"math"
	"slices"

	"github.com/bdmst/bdmst/solver/internal/layered/dag"
	"github.com/bdmst/bdmst/solver/internal/layered/dual"
)

// limit is a row of the graph's limits, on the core's columns. Its largest
// coefficient is 1 or -1.
type limit struct {
	row          int
	columns      []int32
	coefficients []float64
	most         float64
	// size is what the graph's row has been divided by.
	size float64
	// value is the multiplier, divided by ρ.
	value float64
}

// loadLimits lists the rows that the core's columns are in, or could break.
func (s *Solver) loadLimits(state *State) {
	c, rows := &s.core, state.Tolls.Limits
	if s.limits, s.limitsOf = s.limits[:0], rows; rows == nil {
		return
	}
	all := make([]limit, rows.Rows())
	var column int32
	add := func(row int, coefficient int64) {
		l, x := &all[row], float64(coefficient)
		if x == 0 {
			return
		}
		if last := len(l.columns) - 1; last >= 0 && l.columns[last] == column {
			x, l.columns, l.coefficients = x+l.coefficients[last], l.columns[:last], l.coefficients[:last]
		}
		l.columns, l.coefficients, l.size = append(l.columns, column), append(l.coefficients, x), max(l.size, math.Abs(x))
	}
	for head := range c.g.In {
		for ; column < c.start[head+1]; column++ {
			rows.ArcTerms(int(c.tail[column]), head, add)
		}
	}
	for _, center := range c.centers {
		rows.CenterTerms(center, add)
		column++
	}
	for v, skip := range c.skip {
		if column = skip; skip != none {
			rows.SkipTerms(v, add)
		}
	}
	for row, l := range all {
		if state.Tolls.Values != nil {
			l.value = float64(state.Tolls.Values[row]) / s.unit
		}
		if l.value == 0 && rows.Most(row) >= 0 && !slices.ContainsFunc(l.coefficients, func(x float64) bool { return x > 0 }) {
			continue
		}
		l.row, l.size = row, max(l.size, 1)
		l.most, l.value = float64(rows.Most(row))/l.size, min(l.value*l.size, maxRatio*float64(one))
		for i := range l.coefficients {
			l.coefficients[i] /= l.size
		}
		l.shift(s.z, l.value)
		s.limits = append(s.limits, l)
	}
}

// excess returns how far the point is over the limit, and how fast that falls
// as the multiplier rises.
func (l *limit) excess(z []int64) (excess, slope float64) {
	for i, column := range l.columns {
		if x := z[column]; x > 0 {
			c := l.coefficients[i]
			excess, slope = excess+c*float64(x), slope+c*c
		}
	}
	return excess - l.most*float64(one), slope
}

func (l *limit) shift(z []int64, step float64) {
	for i, column := range l.columns {
		z[column] -= int64(step * l.coefficients[i])
	}
}

// adjust moves the multiplier towards its best value.
func (l *limit) adjust(z []int64) {
	before, slope := l.excess(z)
	if slope == 0 {
		slope = 1
	}
	step := max(min(before/slope, maxRatio*float64(one)-l.value), -l.value)
	if math.Abs(step) < 1 {
		return
	}
	l.shift(z, step)
	// Either way more columns turn positive, so the step can overshoot.
	if after, _ := l.excess(z); after*before < 0 {
		back := step * after / (before - after)
		l.shift(z, back)
		step += back
	}
	l.value = max(0, l.value+step)
}

// tolls returns the multipliers by row of the graph, in units of the given cost.
func (s *Solver) tolls(unit float64) dual.Tolls {
	tolls := dual.Tolls{Limits: s.limitsOf, Values: make([]int64, s.limitsOf.Rows())}
	for _, l := range s.limits {
		tolls.Values[l.row] = int64(min(l.value*unit/l.size, float64(dag.Infinite)))
	}
	return tolls
}

// Package sum adds floats so that a large term does not swallow the small ones.
package sum

import "math"

// Sum is a compensated sum. Its zero value is zero.
type Sum struct {
	rough, lost float64
	// Magnitude is the sum of the terms' absolute values.
	Magnitude float64
	// Terms counts those that are not zero.
	Terms      int
	fractional bool
}

// Add adds a term.
func (s *Sum) Add(x float64) {
	next := s.rough + x
	if math.Abs(s.rough) >= math.Abs(x) {
		s.lost += (s.rough - next) + x
	} else {
		s.lost += (x - next) + s.rough
	}
	s.rough, s.Magnitude, s.fractional = next, s.Magnitude+math.Abs(x), s.fractional || x != math.Trunc(x)
	if x != 0 {
		s.Terms++
	}
}

// Value returns the sum.
func (s Sum) Value() float64 { return s.rough + s.lost }

// Integral reports whether every term is an integer.
func (s Sum) Integral() bool { return !s.fractional }

// Exact reports whether the terms are integers that add up without rounding.
func (s Sum) Exact() bool { return s.Integral() && s.Magnitude < 0x1p53 }

// Less tells two sums apart even where their values round to one float64.
func (s Sum) Less(t Sum) bool {
	if s.Value() != t.Value() {
		return s.Value() < t.Value()
	}
	// The error of a compensated sum is about 2^-106 of its magnitude, times its length.
	return (s.rough-t.rough)+(s.lost-t.lost) < -(s.Magnitude+t.Magnitude)*0x1p-80
}

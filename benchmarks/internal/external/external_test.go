package external

import (
	"math"
	"testing"
)

func TestStoppedSearches(t *testing.T) {
	for _, c := range []struct {
		program, output string
		want            Log
	}{
		{"cbc", "Result - Stopped on time limit\n\nObjective value:   415.00000000\nLower bound:   373.561\nEnumerated nodes:   5\n",
			Log{Stopped: true, HasTree: true, Bound: 373.5605, Nodes: 5}},
		{"cbc", "Result - Stopped on time limit\n\nNo feasible solution found\nLower bound:   -3.000\n", Log{Stopped: true, Bound: -3.0005}},
		{"glpsol", "+  90: mip =     not found yet >=              -inf        (1; 0)\n+ 800: >>>>>   4.160000000e+02 >=   3.910000000e+02   6.0% (40; 88)\nTIME LIMIT EXCEEDED; SEARCH TERMINATED\n",
			Log{Stopped: true, HasTree: true, Bound: 391 - 5e-8, Nodes: 88}},
		{"glpsol", "*  12: obj =   2.785555556e+02 inf =   0.000e+00 (0)\nTIME LIMIT EXCEEDED; SEARCH TERMINATED\n", Log{Stopped: true, Bound: math.Inf(-1)}},
	} {
		got := Programs()[c.program].Read(c.output)
		if math.Abs(got.Bound-c.want.Bound) < 1e-10 {
			got.Bound = c.want.Bound
		}
		if got != c.want {
			t.Errorf("%s: got %+v, want %+v, from\n%s", c.program, got, c.want, c.output)
		}
	}
}

package structure

import (
	"math"

	"github.com/bdmst/bdmst/model"
)

// Measure returns the sum of t's absolute weights, and whether all are integers.
// Together they say how far its weight may have been rounded.
func Measure(t model.Tree) (magnitude float64, integral bool) {
	integral = true
	for _, e := range t {
		magnitude += math.Abs(e.Weight)
		integral = integral && e.Weight == math.Trunc(e.Weight)
	}
	return magnitude, integral
}

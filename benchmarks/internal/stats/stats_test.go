package stats

import (
	"math"
	"reflect"
	"testing"
)

func TestMeans(t *testing.T) {
	if got := ShiftedGeometricMean([]float64{1, 7}, 1); math.Abs(got-3) > 1e-12 {
		t.Errorf("the shifted mean is %v, want 3", got)
	}
	if odd, even := Median([]float64{9, 1, 2}), Median([]float64{9, 1, 2, 4}); odd != 2 || even != 3 {
		t.Errorf("the medians are %v and %v, want 2 and 3", odd, even)
	}
}

func TestPerformanceRatios(t *testing.T) {
	failed := math.Inf(1)
	got := PerformanceRatios([][]float64{{6, 1, failed, failed}, {2, 4, 5, failed}})
	if want := [][]float64{{1, 3}, {1, 1, 4}}; !reflect.DeepEqual(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

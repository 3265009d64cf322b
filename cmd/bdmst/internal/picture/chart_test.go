package picture

import (
	"math"
	"slices"
	"testing"
)

func TestRoughTreesAreLeftOffTheCurve(t *testing.T) {
	got := withoutRoughTrees([]Sample{{0, 900, 5}, {1, 12, 8}, {2, 10, 9}})
	if want := []Sample{{0, math.Inf(1), 5}, {1, 12, 8}, {2, 10, 9}}; !slices.Equal(got, want) {
		t.Errorf("the samples are %v, want %v", got, want)
	}
}

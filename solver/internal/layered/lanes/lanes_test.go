package lanes_test

import (
	"slices"
	"testing"

	"github.com/bdmst/bdmst/solver/internal/layered/lanes"
)

func TestEachDoesEveryItemOnce(t *testing.T) {
	for _, items := range []int{0, 1, 95, 1000} {
		done := make([]int, items)
		lanes.Each(3, items, func(_, item int) { done[item]++ })
		if !slices.Equal(done, slices.Repeat([]int{1}, items)) {
			t.Errorf("the %d items were done %v times", items, done)
		}
	}
}

func TestBarrierKeepsLanesInStep(t *testing.T) {
	steps := make([]int, 3)
	barrier := lanes.Barrier{Count: len(steps)}
	lanes.Run(len(steps), func(lane int) {
		for range 200 {
			steps[lane]++
			barrier.Wait()
			if slices.Min(steps) != slices.Max(steps) {
				t.Errorf("the lanes are at steps %v", steps)
			}
			barrier.Wait()
		}
	})
}

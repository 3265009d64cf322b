package dag_test

import (
	"math"
	"testing"

	"github.com/bdmst/bdmst/model"
	"github.com/bdmst/bdmst/solver/internal/layered/dag"
)

// triangle returns a problem, and its trees without the last and first edge.
func triangle(t *testing.T, a, b, c float64) (p model.Problem, light, heavy model.Tree) {
	t.Helper()
	edges := []model.Edge{{U: 0, V: 1, Weight: a}, {U: 1, V: 2, Weight: b}, {U: 0, V: 2, Weight: c}}
	g, err := model.NewSparse(model.Numbered(3, 1), edges)
	if err != nil {
		t.Fatal(err)
	}
	return model.Problem{Graph: g, Diameter: 2}, edges[:2], edges[1:]
}

func TestScaleTellsCloseTreesApart(t *testing.T) {
	for _, w := range [][3]float64{
		{1, 2, 2},
		{1e15, 1e15 + 1, 1e15 + 1},
		{1, 1e15, 2},
		{-1e15, 3, -1e15 + 1},
		{1e-9, 2e-9, 1.00001e-9},
		{0, 0, 1e-300},
		{1e90, 2e90, 1.5e90},
		{0.1, 0.2, 0.1000001},
	} {
		p, light, heavy := triangle(t, w[0], w[1], w[2])
		for _, upper := range []float64{heavy.Weight(), math.Inf(1)} {
			scale := dag.NewScale(p, upper)
			if scale.Cutoff(light) >= scale.Cutoff(heavy) || !scale.Resolves(heavy) {
				t.Errorf("weights %v below %v: the lighter tree is no improvement", w, upper)
			}
			if bound := scale.Weight(scale.Cutoff(light) + 1); bound > light.Weight() {
				t.Errorf("weights %v below %v: the bound %v is above the tree's %v", w, upper, bound, light.Weight())
			}
		}
	}
}

func TestCoarseScaleProvesNothing(t *testing.T) {
	p, light, _ := triangle(t, 0.1, 0.2, 1e30)
	if dag.NewScale(p, math.Inf(1)).Resolves(light) {
		t.Error("a scale that reaches 1e30 claims to resolve tenths")
	}
	if !dag.NewScale(p, light.Weight()).Resolves(light) {
		t.Error("a scale made for the tree does not resolve it")
	}
}

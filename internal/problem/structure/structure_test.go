package structure_test

import (
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/bdmst/bdmst/internal/problem/enumerate"
	"github.com/bdmst/bdmst/internal/problem/structure"
	"github.com/bdmst/bdmst/model"
)

func TestAgainstEnumeration(t *testing.T) {
	for seed := range uint64(400) {
		p := enumerate.Problem(seed, 1, 6)
		want, connected := enumerate.Optimum(structure.WithLimit(p, 20))
		mst, err := structure.MST(t.Context(), p)
		if connected != (len(structure.Components(p)) == 1) || connected == errors.Is(err, structure.ErrDisconnected) {
			t.Fatalf("seed %d: connected is %v, but the components are %v and the error %v", seed, connected, structure.Components(p), err)
		}
		if !connected {
			continue
		}
		if model.Verify(structure.WithLimit(p, 20), mst) != nil || enumerate.Excess(mst, want) != 0 {
			t.Fatalf("seed %d: the MST is %v, want %v", seed, mst, want)
		}
		least, err := structure.LeastLimit(t.Context(), p)
		if err != nil {
			t.Fatal(err)
		}
		if _, feasible := enumerate.Optimum(structure.WithLimit(p, max(0, least-1))); feasible && least > 0 {
			t.Fatalf("seed %d: a limit below %d is feasible", seed, least)
		}
		if p = structure.WithLimit(p, least); len(p.Required) == 0 {
			center, _ := structure.ShallowCenter(t.Context(), p)
			if err := model.Verify(p, structure.Usable(p).ShallowTree(center)); err != nil {
				t.Fatalf("seed %d: at the least limit %d: %v", seed, least, err)
			}
		}
	}
}

// Each of the three algorithms serves one kind of graph, so state one graph in
// all three ways.
func TestMSTOfPointsAgreesWithStoredEdges(t *testing.T) {
	const n = 500
	for _, metric := range []model.Metric{model.Euclidean, model.GreatCircle, model.RoundedEuclidean} {
		rng, points := rand.New(rand.NewPCG(1, uint64(metric))), make([]model.Point, n)
		for v := range points {
			points[v] = model.Point{X: float64(rng.IntN(60)), Y: float64(rng.IntN(40))}
		}
		labels := model.Numbered(n, 0)
		byPoints, _ := model.NewPoints(labels, points, metric)
		dense, _ := model.NewDense(labels, func(u, v int) float64 { return metric.Distance(points[u], points[v]) })
		near := slices.DeleteFunc(slices.Collect(dense.Edges()), func(e model.Edge) bool {
			return e.V != 1 && model.Euclidean.Distance(points[e.U], points[e.V]) > 9
		})
		sparse, _ := model.NewSparse(labels, near)
		var weights []float64
		for _, g := range []*model.Graph{dense, byPoints, sparse} {
			p := model.Problem{Graph: g, Diameter: n, Required: []model.Pair{{U: 0, V: 1}}}
			for v := 3; v < n/2; v++ {
				p.Forbidden = append(p.Forbidden, model.Pair{U: 2, V: v})
			}
			mst, err := structure.MST(t.Context(), p)
			if err = errors.Join(err, model.Verify(p, mst)); err != nil {
				t.Fatal(err)
			}
			if weights = append(weights, mst.Weight()); math.Abs(mst.Weight()-weights[0]) > 1e-12*weights[0] {
				t.Errorf("metric %d: the weights differ: %v", metric, weights)
			}
		}
	}
}

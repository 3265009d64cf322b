package solver_test

import (
	"context"
	"fmt"
	"log"
	"math"
	"time"

	"gonum.org/v1/gonum/graph/simple"

	"github.com/bdmst/bdmst/model"
	"github.com/bdmst/bdmst/solver"
)

// From a gonum graph to a proven tree, and back.
func Example() {
	network := simple.NewWeightedUndirectedGraph(0, math.Inf(1))
	for _, e := range [][3]int{{1, 2, 4}, {2, 3, 3}, {3, 4, 5}, {4, 5, 2}, {1, 3, 6}, {3, 5, 9}, {2, 4, 8}} {
		network.SetWeightedEdge(simple.WeightedEdge{F: simple.Node(e[0]), T: simple.Node(e[1]), W: float64(e[2])})
	}

	g, err := model.FromGonum(network)
	if err != nil {
		log.Fatal(err)
	}
	result, err := solver.Solve(context.Background(), model.Problem{Graph: g, Diameter: 3}, solver.Options{
		TimeLimit: time.Minute,
		Progress:  func(p solver.Progress) { log.Printf("%v: gap %.2g", p.Elapsed, p.Gap) },
	})
	if err != nil {
		log.Fatal(err)
	}
	tree := model.ToGonum(g, result.Tree)

	fmt.Println(result.Status, result.Weight, tree.HasEdgeBetween(1, 3))
	// Output: optimal 16 true
}

// road returns towns along a road, where a link costs the square of its length.
func road(towns ...string) *model.Graph {
	g, err := model.NewDense(towns, func(u, v int) float64 { return float64((v - u) * (v - u)) })
	if err != nil {
		log.Fatal(err)
	}
	return g
}

// Every town within two hops of the first, with one link already built.
func ExampleSolve() {
	g := road("Ash", "Birch", "Cedar", "Elm", "Fir")
	problem := model.Problem{Graph: g, Rooted: true, Root: 0, Hops: 2, Required: []model.Pair{{U: 3, V: 4}}}
	result, err := solver.Solve(context.Background(), problem, solver.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(result.Status, result.Weight)
	// Output: optimal 12
}

// A second root may be opened, the last two towns pay to be served, and at most one
// of two links can be built.
func ExampleSolve_plan() {
	g := road("Ash", "Birch", "Cedar", "Elm", "Fir", "Hazel", "Larch")
	result, err := solver.Solve(context.Background(), model.Problem{
		Graph: g, Rooted: true, Hops: 1, MaxDegree: 3,
		Roots: []model.Root{{Vertex: 0}, {Vertex: 3, Optional: true, Cost: 5}},
		Sites: []model.Site{5: {Optional: true, Cost: -6}, 6: {Optional: true, Cost: -6}},
		Conditions: []model.Condition{{
			Terms:  []model.Term{{U: 2, V: 3, Coefficient: 1}, {U: 3, V: 4, Coefficient: 1}},
			AtMost: new(1.0),
		}},
	}, solver.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(result.Status, result.Objective, result.Center, result.LeftOut)
	// Output: optimal 9 [0 3] [6]
}

// An infeasible problem is a result, not an error.
func ExampleInfeasibility() {
	problem := model.Problem{Graph: road("Ash", "Birch", "Cedar"), Diameter: 1}
	result, err := solver.Solve(context.Background(), problem, solver.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(result.Status, result.Infeasibility.LeastLimit)
	// Output: infeasible 2
}

func ExampleSweep() {
	problem := model.Problem{Graph: road("Ash", "Birch", "Cedar", "Elm", "Fir", "Hazel")}
	for step, err := range solver.Sweep(context.Background(), problem, solver.Range{}, solver.Options{}) {
		if err != nil {
			log.Fatal(err)
		}
		fmt.Println(step.Problem.Diameter, step.Weight, step.Status)
	}
	// Output:
	// 2 19 optimal
	// 3 11 optimal
	// 4 8 optimal
	// 5 5 optimal
}

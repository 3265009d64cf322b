//go:build cgo && (linux || darwin) && (amd64 || arm64)

package solver_test

import (
	"context"
	"fmt"
	"log"
	"math"

	"github.com/bdmst/bdmst/formulations"
	"github.com/bdmst/bdmst/model"
	"github.com/bdmst/bdmst/model/milp"
	"github.com/bdmst/bdmst/solver"
)

// posts returns nine posts along a road, with a hub that is near to all of them.
func posts() *model.Graph {
	g, err := model.NewDense(model.Numbered(10, 0), func(u, v int) float64 {
		if u == 0 {
			return float64(4 + v%3)
		}
		return 5 * math.Abs(float64(u-v))
	})
	if err != nil {
		log.Fatal(err)
	}
	return g
}

// A degree limit is one row for each vertex.
func ExampleSolveModel() {
	g := posts()
	f, err := formulations.Lookup("layered-cut")
	if err != nil {
		log.Fatal(err)
	}
	m, err := f.Build(model.Problem{Graph: g, Diameter: 4})
	if err != nil {
		log.Fatal(err)
	}
	for v := range g.Order() {
		var degree milp.Expression
		for u := range g.Neighbors(v) {
			degree = append(degree, m.Edge(u, v)...)
		}
		m.AddRow(milp.Row{Name: fmt.Sprint("degree_", v), Terms: degree, Sense: milp.AtMost, RHS: 3})
	}
	result, err := solver.SolveModel(context.Background(), m, solver.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(result.Status, result.Weight)
	// Output: optimal 48
}

// A registered formulation is solved and compared by its name, like the others.
// This one adds to mtz the rows that use each edge in one direction at most.
func ExampleRelax() {
	mtz, err := formulations.Lookup("mtz")
	if err != nil {
		log.Fatal(err)
	}
	oneWay := formulations.Formulation{
		Name:    "mtz-one-way",
		Summary: "mtz without cycles of two arcs",
		Size: func(p model.Problem) milp.Size {
			size := mtz.Size(p)
			size.Rows += p.Graph.Size()
			size.Nonzeros += 3 * p.Graph.Size()
			return size
		},
		Define: func(m *formulations.Model) error {
			if err := mtz.Define(m); err != nil {
				return err
			}
			for e := range m.Problem.Graph.Edges() {
				m.AddRow(milp.Row{Terms: m.Edge(e.U, e.V), Sense: milp.AtMost, RHS: 1})
			}
			return nil
		},
	}
	if _, err := formulations.Lookup(oneWay.Name); err != nil {
		if err := formulations.Register(oneWay); err != nil {
			log.Fatal(err)
		}
	}

	road, err := model.NewDense(model.Numbered(8, 0), func(u, v int) float64 { return float64(v*v - u*u) })
	if err != nil {
		log.Fatal(err)
	}
	p := model.Problem{Graph: road, Diameter: 4}
	for _, name := range []string{"mtz", "mtz-one-way", "layered-cut"} {
		relaxation, err := solver.Relax(context.Background(), p, solver.Options{Formulation: name})
		if err != nil {
			log.Fatal(err)
		}
		result, err := solver.Solve(context.Background(), p, solver.Options{Formulation: name, Unaided: true})
		if err != nil {
			log.Fatal(err)
		}
		fmt.Printf("%s: LP bound %.1f, optimum %v\n", name, relaxation.Bound, result.Weight)
	}
	// Output:
	// mtz: LP bound 40.0, optimum 66
	// mtz-one-way: LP bound 41.3, optimum 66
	// layered-cut: LP bound 66.0, optimum 66
}

//go:build cgo

package benchmarks_test

import (
	"context"
	"fmt"
	"log"

	"github.com/bdmst/bdmst/benchmarks"
	"github.com/bdmst/bdmst/formulations"
	"github.com/bdmst/bdmst/model"
	"github.com/bdmst/bdmst/model/instance"
	"github.com/bdmst/bdmst/model/milp"
)

// The child processes run init too, so they know the formulation. It is mtz
// with a row for each edge: a tree uses it in at most one direction.
func init() {
	mtz, err := formulations.Lookup("mtz")
	if err != nil {
		log.Fatal(err)
	}
	err = formulations.Register(formulations.Formulation{
		Name: "mine",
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
	})
	if err != nil {
		log.Fatal(err)
	}
}

func Example_ownFormulation() {
	benchmarks.ServeChild() // at the start of main

	g, err := instance.Uniform(7, 1)
	if err != nil {
		log.Fatal(err)
	}
	report, err := benchmarks.Comparison{
		Cases:      []benchmarks.Case{{Instance: "random", Problem: model.Problem{Graph: g, Diameter: 4}}},
		Contenders: []benchmarks.Contender{{Formulation: "mtz"}, {Formulation: "mine"}},
	}.Run(context.Background())
	if err != nil {
		log.Fatal(err)
	}
	theirs, mine := report.Records[0], report.Records[1]
	fmt.Println("more rows:", *mine.Rows-*theirs.Rows)
	fmt.Println("same optimum:", *mine.Weight == *theirs.Weight)
	fmt.Println("stronger LP:", *mine.LPBound > *theirs.LPBound)
	// Output:
	// more rows: 21
	// same optimum: true
	// stronger LP: true
}

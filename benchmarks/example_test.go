package benchmarks_test

import (
	"context"
	"fmt"
	"log"
	"time"

	"github.com/bdmst/bdmst/benchmarks"
	"github.com/bdmst/bdmst/model"
	"github.com/bdmst/bdmst/model/instance"
	"github.com/bdmst/bdmst/solver"
)

func ExampleComparison() {
	benchmarks.ServeChild() // at the start of main

	g, err := instance.Uniform(10, 1)
	if err != nil {
		log.Fatal(err)
	}
	report, err := benchmarks.Comparison{
		Cases:      []benchmarks.Case{{Instance: "random", Problem: model.Problem{Graph: g, Diameter: 4}}},
		Contenders: []benchmarks.Contender{{Method: solver.Native}, {Method: solver.LayerBranching}},
		Settings:   benchmarks.Settings{TimeLimit: time.Minute},
	}.Run(context.Background())
	if err != nil {
		log.Fatal(err)
	}
	for _, run := range report.Records {
		fmt.Println(run.Contender, run.Status)
	}
	fmt.Println(len(report.Contradictions()), "contradictions")
	// Output:
	// native optimal
	// layer-branching optimal
	// 0 contradictions
}

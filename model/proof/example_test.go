package proof_test

import (
	"bytes"
	"context"
	"fmt"
	"log"
	"os"
	"path/filepath"

	"github.com/bdmst/bdmst/model"
	"github.com/bdmst/bdmst/model/instance"
	"github.com/bdmst/bdmst/model/proof"
	"github.com/bdmst/bdmst/solver"
)

func ExampleCheck() {
	folder, err := os.MkdirTemp("", "proof")
	if err != nil {
		log.Fatal(err)
	}
	defer os.RemoveAll(folder)
	g, err := instance.Uniform(30, 1)
	if err != nil {
		log.Fatal(err)
	}
	ctx, p, path := context.Background(), model.Problem{Graph: g, Diameter: 4}, filepath.Join(folder, "run.proof")
	result, err := solver.Solve(ctx, p, solver.Options{Proof: path})
	if err != nil {
		log.Fatal(err)
	}

	data, err := os.ReadFile(path)
	if err != nil {
		log.Fatal(err)
	}
	verdict, err := proof.Check(ctx, p, bytes.NewReader(data), int64(len(data)))
	fmt.Println(verdict.Optimal, verdict.LowerBound == result.Objective, err)
	// Output: true true <nil>
}

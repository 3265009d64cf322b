package solver_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/bdmst/bdmst/formulations"
	"github.com/bdmst/bdmst/model"
	"github.com/bdmst/bdmst/solver"
)

// BenchmarkLPGap reports how far each LP bound is below the optimum, as the mean
// over five complete graphs of 20 vertices with weights from 1 to 1000.
func BenchmarkLPGap(b *testing.B) {
	const graphs = 5
	for _, diameter := range []int{4, 5, 6} {
		var problems []model.Problem
		var optima []float64
		for seed := range uint64(graphs) {
			r := rand.New(rand.NewPCG(seed, 0))
			g, err := model.NewDense(model.Numbered(20, 1), func(int, int) float64 { return float64(1 + r.IntN(1000)) })
			if err != nil {
				b.Fatal(err)
			}
			p := model.Problem{Graph: g, Diameter: diameter}
			result, err := solver.Solve(b.Context(), p, solver.Options{})
			if err != nil {
				b.Fatal(err)
			}
			problems, optima = append(problems, p), append(optima, result.Weight)
		}
		for _, name := range formulations.Names() {
			b.Run(fmt.Sprintf("D=%d/%s", diameter, name), func(b *testing.B) {
				var percent float64
				for b.Loop() {
					percent = 0
					for i, p := range problems {
						lp, err := solver.Relax(b.Context(), p, solver.Options{Formulation: name, Threads: 1})
						if err != nil {
							b.Fatal(err)
						}
						percent += 100 * (1 - lp.Bound/optima[i]) / graphs
					}
				}
				b.ReportMetric(math.Abs(math.Round(10*percent)/10), "%gap")
			})
		}
	}
}

package mip

import (
	"errors"
	"fmt"
	"io"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/bdmst/bdmst/formulations"
	"github.com/bdmst/bdmst/internal/problem/enumerate"
	"github.com/bdmst/bdmst/model"
	"github.com/bdmst/bdmst/model/milp"
	"github.com/bdmst/bdmst/solver/internal/highs"
)

// outsideSolvers each solve a model file and write a solution file.
var outsideSolvers = map[string]func(t *testing.T, path, solution string){
	"highs": func(t *testing.T, path, solution string) {
		needHiGHS(t)
		s := must(highs.New())
		defer s.Close()
		err := s.ReadModel(path)
		if err == nil {
			_, err = s.Solve(t.Context())
		}
		if err := errors.Join(err, s.WriteSolution(solution)); err != nil {
			t.Fatal(err)
		}
	},
	"cbc": func(t *testing.T, path, solution string) { command(t, "cbc", path, "solve", "solution", solution) },
	"glpsol -o": func(t *testing.T, path, solution string) {
		command(t, "glpsol", glpkFormat(path), path, "-o", solution)
	},
	"glpsol -w": func(t *testing.T, path, solution string) {
		command(t, "glpsol", glpkFormat(path), path, "-w", solution)
	},
}

func glpkFormat(path string) string {
	return map[string]string{".lp": "--lp", ".mps": "--freemps"}[filepath.Ext(path)]
}

func command(t *testing.T, program string, args ...string) {
	if _, err := exec.LookPath(program); err != nil && os.Getenv("CI") == "" {
		t.Skip(program + " is not installed")
	}
	if output, err := exec.CommandContext(t.Context(), program, args...).CombinedOutput(); err != nil {
		t.Fatalf("%s: %v\n%s", program, err, output)
	}
}

// solveFiles passes to check what the solver makes of the LP and the MPS file.
func solveFiles(t *testing.T, solver string, m *milp.Model, check func(values []float64, err error) error) {
	t.Helper()
	for ending, write := range map[string]func(io.Writer) error{".lp": m.WriteLP, ".mps": m.WriteMPS} {
		path := filepath.Join(t.TempDir(), "model"+ending)
		file := must(os.Create(path))
		if err := errors.Join(write(file), file.Close()); err != nil {
			t.Fatal(err)
		}
		outsideSolvers[solver](t, path, path+".sol")
		if err := check(m.ReadSolution(strings.NewReader(string(must(os.ReadFile(path + ".sol")))))); err != nil {
			t.Errorf("%s: %v", ending, err)
		}
	}
}

func TestExportedFilesReachTheOptimum(t *testing.T) {
	// Labels that try to leave their comment.
	labels := []string{"a\nEnd", "b\r\nENDATA", strings.Repeat("é", 400), "\\ *", "\x00\xff", "Subject To"}
	g := must(model.NewDense(labels, func(u, v int) float64 { return float64((v-u)*(v-u)*4+u*v%3) - 6.25 }))
	sparse := must(model.NewSparse(labels[:4], []model.Edge{{U: 0, V: 1, Weight: 1}, {U: 1, V: 2, Weight: 2}}))
	problems := []model.Problem{
		{Graph: g, Diameter: 4, Centers: []int{0, 5}, Forbidden: []model.Pair{{U: 0, V: 2}}},
		{Graph: g, Diameter: 3, Required: []model.Pair{{U: 0, V: 5}}},
		{Graph: g, Rooted: true, Root: 1, Hops: 2},
		{Graph: sparse, Rooted: true, Hops: 2},
		{Graph: must(model.NewSparse(labels[:1], nil)), Rooted: true},
	}
	for solver := range outsideSolvers {
		for _, name := range formulations.Names() {
			t.Run(solver+"/"+name, func(t *testing.T) {
				for _, p := range problems {
					optimum, feasible := enumerate.Optimum(p)
					m := completeModel(t, name, p, optimum)
					solveFiles(t, solver, &m.Model, func(values []float64, err error) error {
						if !feasible && errors.Is(err, milp.ErrNoSolution) {
							return nil
						} else if err != nil {
							return err
						}
						tree, err := m.Tree(values)
						if err == nil && tree.Weight() != optimum.Weight() {
							err = fmt.Errorf("weight %v, want %v", tree.Weight(), optimum.Weight())
						}
						return err
					})
				}
			})
		}
	}
}

// completeModel has all of its lazy rows, or if they are too many those of a solve.
func completeModel(t *testing.T, name string, p model.Problem, optimum model.Tree) *formulations.Model {
	m := modelFor(name, p, optimum)
	if m.AddLazyRows(t.Context(), 5000) != nil {
		needHiGHS(t)
		addSeparated(t, m)
	}
	return m
}

func TestEveryKindOfBoundIsReadAlike(t *testing.T) {
	inf := math.Inf(1)
	var m milp.Model
	for _, c := range []milp.Column{
		{Name: "free_one", Cost: 1, Lower: -inf, Upper: inf},
		{Name: "a_name_that_takes_its_own_line_in_a_report", Cost: -1, Lower: -inf, Upper: -2},
		{Cost: -1, Upper: inf, Integer: true},
		{Cost: 1, Lower: -3.5, Upper: 9, Integer: true},
		{Cost: 1, Lower: 1.5, Upper: 1.5},
		{Cost: -1e-3, Upper: 1, Integer: true},
		{Cost: 1, Lower: -4, Upper: -1},
	} {
		m.AddColumn(c)
	}
	m.AddRow(milp.Row{Terms: milp.Expression{{Column: 0, Coefficient: 1}, {Column: 0, Coefficient: 1}}, Sense: milp.AtLeast, RHS: -5})
	m.AddRow(milp.Row{Terms: milp.Expression{{Column: 2, Coefficient: 2}}, Sense: milp.AtMost, RHS: 15})
	m.AddRow(milp.Row{Sense: milp.AtMost, RHS: 1})
	for solver := range outsideSolvers {
		t.Run(solver, func(t *testing.T) {
			solveFiles(t, solver, &m, func(values []float64, err error) error {
				if want := []float64{-2.5, -2, 7, -3, 1.5, 1, -4}; err == nil && !slices.Equal(values, want) {
					err = fmt.Errorf("got %v, want %v", values, want)
				}
				return err
			})
		})
	}
}

// CBC's CSV does not say whether the model was feasible, so it is not one of the outsideSolvers.
func TestCBCWritesCSVThatReadsBack(t *testing.T) {
	p := model.Problem{Graph: must(model.NewDense(model.Numbered(6, 1), func(u, v int) float64 { return float64((v-u)*3 + u*v%4) })), Diameter: 3}
	optimum, _ := enumerate.Optimum(p)
	m, path := modelFor("hop", p, optimum), filepath.Join(t.TempDir(), "model.lp")
	file := must(os.Create(path))
	if err := errors.Join(m.WriteLP(file), file.Close()); err != nil {
		t.Fatal(err)
	}
	command(t, "cbc", path, "solve", "printingOptions", "csv", "solution", path+".csv")
	values := must(m.ReadSolution(strings.NewReader(string(must(os.ReadFile(path + ".csv"))))))
	if tree, err := m.Tree(values); err != nil || tree.Weight() != optimum.Weight() {
		t.Errorf("got %v, %v; want the weight %v", tree, err, optimum.Weight())
	}
}

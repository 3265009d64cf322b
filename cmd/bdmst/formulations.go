package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"slices"
	"text/tabwriter"
	"time"

	"github.com/spf13/cobra"

	"github.com/bdmst/bdmst/formulations"
	"github.com/bdmst/bdmst/model"
	"github.com/bdmst/bdmst/model/instance"
	"github.com/bdmst/bdmst/solver"
)

func newFormulationsCommand() *cobra.Command {
	var input inputFlags
	problem := problemFlags{needsLimit: true}
	cmd := &cobra.Command{
		Use:   "formulations [FILE (--diameter D | --root LABEL --hops H)]",
		Short: "List the MILP formulations, with their sizes for a problem",
		Example: `  bdmst formulations
  bdmst formulations towns.csv --diameter 4`,
		Args: cobra.MaximumNArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			if len(args) == 0 && cmd.Flags().NFlag() > 0 {
				return badInput(oneFile(cmd, args))
			} else if len(args) == 0 {
				return listFormulations(cmd.OutOrStdout(), "summary", func(f formulations.Formulation) string { return f.Summary })
			}
			p, _, err := loadProblem(cmd, &input, &problem, args[0])
			if err != nil {
				return err
			}
			err = listFormulations(cmd.OutOrStdout(), "columns\trows\tnonzeros\tmodel", func(f formulations.Formulation) string { return sizeCells(f, p) })
			fmt.Fprintln(cmd.OutOrStdout(), "\nSizes are upper bounds, without lazy rows.")
			return err
		},
	}
	problem.register(cmd)
	input.register(cmd)
	cmd.Flags().SortFlags = false
	return cmd
}

func listFormulations(out io.Writer, headings string, cells func(formulations.Formulation) string) error {
	table := tabwriter.NewWriter(out, 0, 0, 2, ' ', 0)
	fmt.Fprintln(table, "formulation\t"+headings)
	for _, name := range formulations.Names() {
		f, err := formulations.Lookup(name)
		if err != nil {
			return err
		}
		fmt.Fprintln(table, name+"\t"+cells(f))
	}
	return table.Flush()
}

func sizeCells(f formulations.Formulation, p model.Problem) string {
	if f.Check(p) != nil {
		return "-\t-\t-\tcannot state several roots or optional sites"
	}
	size, kind := f.Size(p), "compact"
	if f.Lazy {
		kind = "lazy rows"
	}
	if f.NeedsCenter(p) {
		kind += ", one for each center"
	}
	return fmt.Sprintf("%d\t%d\t%d\t%s", size.Columns, size.Rows, size.Nonzeros, kind)
}

// loaded is a problem with the input that it is on.
type loaded struct {
	model.Problem
	in *instance.Instance
}

// loadProblem gives up on a slow file at Ctrl-C.
func loadProblem(cmd *cobra.Command, input *inputFlags, problem *problemFlags, path string) (model.Problem, *instance.Instance, error) {
	found, err := inBackground(func() (l loaded, err error) {
		if l.in, err = input.load(cmd, path, &problem.planFlags); err == nil {
			l.Problem, err = problem.problem(l.in, input.edgeReader(cmd))
		}
		return l, err
	})(cmd.Context())
	return found.Problem, found.in, err
}

// defaultMaxExportSize is in nonzeros. At about 60 bytes each, it keeps the
// memory under a gigabyte.
const defaultMaxExportSize = 10_000_000

// modelFlags choose the model that export writes and verify reads a solution of.
type modelFlags struct {
	formulation string
	maxSize     int
	reduced     bool
}

func (f *modelFlags) register(cmd *cobra.Command, usage, reducedUsage string) {
	cmd.Flags().StringVar(&f.formulation, "formulation", "", usage)
	cmd.Flags().IntVar(&f.maxSize, "max-milp-size", defaultMaxExportSize, "refuse a model of more than this many `NONZEROS`")
	cmd.Flags().BoolVar(&f.reduced, "reduced", false, reducedUsage)
	completeWith(cmd, "formulation", formulations.Names())
}

// build returns the whole model.
func (f *modelFlags) build(p model.Problem) (*formulations.Model, error) {
	return f.withCenter(p, func(formulation formulations.Formulation, center []int) (*formulations.Model, error) {
		if size := formulation.Size(p).Nonzeros; size > f.maxSize {
			return nil, fmt.Errorf("%w: %s would have up to %d nonzeros, over the limit of %d", formulations.ErrTooLarge, f.formulation, size, f.maxSize)
		}
		return formulation.Build(p, center...)
	})
}

// reduce uses one thread, so that verify gets the model that export did.
func (f *modelFlags) reduce(ctx context.Context, p model.Problem, limit time.Duration) (*formulations.Model, error) {
	return f.withCenter(p, func(_ formulations.Formulation, center []int) (*formulations.Model, error) {
		return solver.Reduce(ctx, p, solver.Options{Formulation: f.formulation, MaxMILPSize: max(1, f.maxSize), Threads: 1, TimeLimit: limit}, center...)
	})
}

// withCenter takes the candidates of --center for the center itself, where the
// formulation needs one, and adds advice to an error.
func (f *modelFlags) withCenter(p model.Problem, build func(formulations.Formulation, []int) (*formulations.Model, error)) (*formulations.Model, error) {
	formulation, err := formulations.Lookup(f.formulation)
	if err != nil {
		return nil, badInput(err)
	}
	if err := formulation.Check(p); err != nil {
		return nil, err
	}
	var center []int
	if formulation.NeedsCenter(p) {
		center = slices.Compact(slices.Clone(p.Centers))
	}
	m, err := build(formulation, center)
	switch {
	case errors.Is(err, formulations.ErrTooLarge) && !f.reduced:
		return nil, badInput(fmt.Errorf("%w\nRaise --max-milp-size, add --reduced, or run 'bdmst formulations' on this problem to find a smaller model", err))
	case errors.Is(err, formulations.ErrTooLarge):
		return nil, badInput(fmt.Errorf("%w\nRaise --max-milp-size, or choose a smaller formulation such as hop", err))
	case errors.Is(err, model.ErrInvalidProblem) && formulation.NeedsCenter(p):
		return nil, fmt.Errorf("%w\nName it with --center V, or --center U,V for an edge; or choose a formulation that covers all centers, such as hop", err)
	}
	return m, err
}

package main

import (
	"fmt"
	"io"
	"slices"
	"text/tabwriter"

	"github.com/spf13/cobra"

	"github.com/bdmst/bdmst/formulations"
	"github.com/bdmst/bdmst/model"
)

func newFormulationsCommand() *cobra.Command {
	var input inputFlags
	var problem problemFlags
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
			p, err := loadProblem(cmd, &input, &problem, args[0])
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

// loadProblem gives up on a slow file at Ctrl-C.
func loadProblem(cmd *cobra.Command, input *inputFlags, problem *problemFlags, path string) (model.Problem, error) {
	return inBackground(func() (model.Problem, error) {
		in, err := input.load(cmd, path)
		if err != nil {
			return model.Problem{}, err
		}
		return problem.problem(in, input.edgeReader(cmd))
	})(cmd.Context())
}

// defaultMaxExportSize is in nonzeros. At about 60 bytes each, it keeps the
// memory under a gigabyte.
const defaultMaxExportSize = 10_000_000

// modelFlags choose the model that export writes and verify reads a solution of.
type modelFlags struct {
	formulation string
	maxSize     int
}

func (f *modelFlags) register(cmd *cobra.Command, usage string) {
	cmd.Flags().StringVar(&f.formulation, "formulation", "", usage)
	cmd.Flags().IntVar(&f.maxSize, "max-milp-size", defaultMaxExportSize, "refuse a model of more than this many `NONZEROS`")
	completeWith(cmd, "formulation", formulations.Names())
}

// build takes the candidates of --center for the center itself, where the
// formulation needs one.
func (f *modelFlags) build(p model.Problem) (*formulations.Model, error) {
	formulation, err := formulations.Lookup(f.formulation)
	if err != nil {
		return nil, badInput(err)
	}
	if err := formulation.Check(p); err != nil {
		return nil, err
	}
	if size := formulation.Size(p).Nonzeros; size > f.maxSize {
		return nil, badInput(fmt.Errorf("%s would have up to %d nonzeros, over the limit of %d\n"+
			"Raise --max-milp-size, or run 'bdmst formulations' on this problem to find a smaller model", f.formulation, size, f.maxSize))
	}
	if !formulation.NeedsCenter(p) {
		return formulation.Build(p)
	}
	m, err := formulation.Build(p, slices.Compact(slices.Clone(p.Centers))...)
	if err != nil {
		return nil, fmt.Errorf("%w\nName it with --center V, or --center U,V for an edge; or choose a formulation that covers all centers, such as hop", err)
	}
	return m, nil
}

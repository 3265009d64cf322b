package main

import (
	"compress/gzip"
	"errors"
	"io"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"

	"github.com/bdmst/bdmst/internal/base/atomicfile"
	"github.com/bdmst/bdmst/model"
	"github.com/bdmst/bdmst/model/instance"
)

var graphKinds = []string{"uniform", "euclidean", "sparse"}

// defaultEdgesPerVertex gives a mean degree of 8: sparse, with a choice of routes.
const defaultEdgesPerVertex = 4

type generateCommand struct {
	vertices, edges int
	seed            uint64
	output          string
}

func newGenerateCommand() *cobra.Command {
	var c generateCommand
	cmd := &cobra.Command{
		Use:   "generate uniform|euclidean|sparse -n N",
		Short: "Write a seeded random graph as CSV",
		Long: `Write a seeded random graph as CSV. The same flags always give the same file.

  uniform    a complete graph with whole weights from 1 to 1000
  euclidean  points in a square of side 1000
  sparse     a connected graph with whole weights from 1 to 1000`,
		Example: `  bdmst generate uniform -n 50 --seed 7 -o u50.csv
  bdmst generate euclidean -n 40 | bdmst solve - --diameter 6
  bdmst generate sparse -n 1000 --edges 3000`,
		ValidArgs: graphKinds,
		Args: func(_ *cobra.Command, args []string) error {
			if len(args) != 1 {
				return errors.New("name one kind of graph: " + strings.Join(graphKinds, ", "))
			}
			return checkName("kind of graph", args[0], graphKinds)
		},
		RunE: c.run,
	}
	flags := cmd.Flags()
	flags.IntVarP(&c.vertices, "vertices", "n", 0, "make `N` vertices")
	flags.IntVar(&c.edges, "edges", 0, "give a sparse graph `M` edges (default 4 for each vertex)")
	flags.Uint64Var(&c.seed, "seed", 1, "draw from the random sequence `S`")
	flags.StringVarP(&c.output, "output", "o", "", "write to `FILE` and not to standard output; .gz compresses")
	cobra.CheckErr(cmd.MarkFlagRequired("vertices"))
	return cmd
}

func (c *generateCommand) run(cmd *cobra.Command, args []string) error {
	toFile := c.output != "" && c.output != "-"
	if toFile {
		if err := atomicfile.Check(c.output); err != nil {
			return badInput(err)
		}
	}
	g, err := c.generate(args[0], cmd.Flags().Changed("edges"))
	if err != nil {
		return badInput(err)
	}
	if !toFile {
		return instance.Write(cmd.OutOrStdout(), g)
	}
	return atomicfile.Write(c.output, func(w io.Writer) error {
		if !strings.EqualFold(filepath.Ext(c.output), ".gz") {
			return instance.Write(w, g)
		}
		compressed := gzip.NewWriter(w)
		return errors.Join(instance.Write(compressed, g), compressed.Close())
	})
}

func (c *generateCommand) generate(kind string, edgesGiven bool) (*model.Graph, error) {
	switch n := c.vertices; {
	case kind == "sparse" && edgesGiven:
		return instance.Sparse(n, c.edges, c.seed)
	case kind == "sparse":
		return instance.Sparse(n, min(defaultEdgesPerVertex*n, n*(n-1)/2), c.seed)
	case edgesGiven:
		return nil, errors.New("--edges is for sparse graphs; the other kinds are complete")
	case kind == "uniform":
		return instance.Uniform(n, c.seed)
	default:
		return instance.Euclidean(n, c.seed)
	}
}

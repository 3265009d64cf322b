package main

import (
	"errors"

	"github.com/spf13/cobra"

	"github.com/bdmst/bdmst/model"
	"github.com/bdmst/bdmst/model/instance"
)

// problemFlags state one problem on a graph: its limit and its restrictions.
type problemFlags struct {
	restrictionFlags
	diameter, hops int
}

func (f *problemFlags) register(cmd *cobra.Command) {
	flags := cmd.Flags()
	flags.IntVarP(&f.diameter, "diameter", "d", 0, "allow at most `D` edges on any path of the tree")
	flags.IntVar(&f.hops, "hops", 0, "allow at most `H` edges between any vertex and its root")
	f.restrictionFlags.register(cmd)
}

// problem returns a valid problem. Without a limit in the flags, it takes the file's.
func (f *problemFlags) problem(in *instance.Instance, read edgeReader) (model.Problem, error) {
	p := model.Problem{Graph: in.Graph, Diameter: f.diameter, Hops: f.hops, Rooted: f.hasRoots(in)}
	var err error
	switch {
	case f.given("diameter") && (p.Rooted || f.given("hops")):
		err = f.notBoth(in)
	case p.Rooted && !f.given("hops") && in.Roots != nil:
		err = errors.New("the sites file has roots, so give --hops H")
	case p.Rooted != f.given("hops"):
		err = errors.New("--root and --hops go together; several roots come from --roots or --sites")
	case p.Rooted:
	case f.given("diameter"):
	case in.Diameter > 0:
		p.Diameter = in.Diameter
	default:
		err = errors.New("give a limit: --diameter D, or --root LABEL with --hops H")
	}
	if err != nil {
		return p, badInput(err)
	}
	return f.restrict(p, in, read)
}

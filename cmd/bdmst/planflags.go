package main

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/spf13/cobra"

	"github.com/bdmst/bdmst/model"
	"github.com/bdmst/bdmst/model/instance"
)

// planFlags name the roots, and limit the degrees and the weights.
type planFlags struct {
	root      string
	roots     []string
	maxDegree int
	maxWeight float64
	given     func(flag string) bool
}

func (f *planFlags) register(cmd *cobra.Command) {
	flags := cmd.Flags()
	flags.StringVar(&f.root, "root", "", "hang the tree from the vertex with this `LABEL`")
	flags.StringArrayVar(&f.roots, "roots", nil, "hang a tree from each of these `LABELS`, with commas between (repeatable)")
	flags.IntVar(&f.maxDegree, "max-degree", 0, "allow at most `N` edges at any vertex")
	flags.Float64Var(&f.maxWeight, "max-weight", 0, "allow no edge heavier than `W`")
	f.given = flags.Changed
}

func (f *planFlags) hasRoots(in *instance.Instance) bool {
	return f.given("root") || f.given("roots") || in.Roots != nil
}

func (f *planFlags) notBoth(in *instance.Instance) error {
	if in.Roots != nil {
		return errors.New("the sites file has a root or a root_cost, and those go with --hops, not with --diameter")
	}
	return errors.New("give either --diameter, or --root with --hops, not both")
}

// plan adds to p what the flags and the instance's sites say.
func (f *planFlags) plan(p model.Problem, in *instance.Instance) (model.Problem, error) {
	switch {
	case f.given("max-degree") && f.maxDegree < 1:
		return p, fmt.Errorf("--max-degree is %d; give 1 or more", f.maxDegree)
	case math.IsNaN(f.maxWeight):
		return p, errors.New("--max-weight is not a number")
	case f.given("max-weight"):
		p.MaxWeight = &f.maxWeight
	}
	fixed, err := f.namedRoots(in)
	roots := slices.Clone(in.Roots)
	for _, v := range fixed {
		if at := slices.IndexFunc(roots, func(r model.Root) bool { return r.Vertex == v }); at >= 0 {
			roots[at].Optional = false
		} else {
			roots = append(roots, model.Root{Vertex: v})
		}
	}
	if p.Sites, p.MaxDegree = in.Sites, f.maxDegree; len(roots) == 1 && roots[0] == (model.Root{Vertex: roots[0].Vertex}) {
		p.Root = roots[0].Vertex
	} else {
		p.Roots = roots
	}
	return p, err
}

func (f *planFlags) namedRoots(in *instance.Instance) (roots []int, _ error) {
	if f.given("root") {
		v, err := findSite(in, f.root)
		if err != nil {
			return nil, fmt.Errorf("--root: %w", err)
		}
		roots = append(roots, v)
	}
	for _, list := range f.roots {
		more, err := namedVertices(in, list)
		if err != nil {
			return nil, fmt.Errorf("--roots: %w", err)
		}
		roots = append(roots, more...)
	}
	return roots, nil
}

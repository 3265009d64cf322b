package paper

// The heuristic of section 3: go through the edges from the heaviest, and delete
// each one that a tree from the center can do without. What is left is a tree.
// The paper runs it from every root, keeps the best tree, and orders the roots
// by their trees' weights. For an odd diameter the roots are the edges.

import (
	"cmp"
	"context"
	"slices"

	"github.com/bdmst/bdmst/solver/internal/run"
)

// EdgeDeletion is the paper's heuristic. It never deletes a required edge, but
// can still end without a tree that has them all.
func EdgeDeletion(ctx context.Context, r *run.Run) error {
	return solve(ctx, r, func(*search, context.Context) error { return run.ErrNoProof })
}

// rankCenters offers the heuristic's tree from each center. It drops the
// centers that are too far from some vertex.
func (s *search) rankCenters(ctx context.Context) error {
	g := newSubgraph(s)
	whole := slices.Clone(g.adjacent)
	weights := map[center]float64{}
	var edges []int
	for _, c := range s.allCenters() {
		if err := ctx.Err(); err != nil {
			return err
		}
		if copy(g.adjacent, whole); !g.spans(c) {
			continue
		}
		g.deleteEdges(c)
		edges = g.layeredTree(c, edges)
		s.centers, weights[c] = append(s.centers, c), infinity
		if s.hasRequired(edges) {
			tree := s.tree(edges)
			weights[c] = tree.Weight()
			if _, err := s.Offer(tree); err != nil {
				return err
			}
		}
	}
	slices.SortStableFunc(s.centers, func(a, b center) int { return cmp.Compare(weights[a], weights[b]) })
	return nil
}

// deleteEdges searches again only when a vertex loses its last parent.
func (g *subgraph) deleteEdges(c center) {
	for e := len(g.edges) - 1; e >= 0; e-- {
		upper, lower := g.edges[e].U, g.edges[e].V
		if g.depth[upper] > g.depth[lower] {
			upper, lower = lower, upper
		}
		if g.isRequired[e] || g.depth[lower] == 0 {
			continue
		}
		g.toggle(e)
		if g.depth[upper] != g.depth[lower] && !g.hasParent(lower) && !g.spans(c) {
			g.toggle(e)
			g.spans(c)
		}
	}
}

func (g *subgraph) hasParent(v int) bool {
	for range g.parents(v) {
		return true
	}
	return false
}

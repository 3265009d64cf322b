package solver

import (
	"context"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/bdmst/bdmst/internal/problem/structure"
	"github.com/bdmst/bdmst/model"
)

// mostEdgesNamed keeps a reason to a sentence.
const mostEdgesNamed = 12

// blameTime bounds the search for the required edges at fault. It is a
// courtesy, and must not hold up an answer that is already known.
const blameTime = 500 * time.Millisecond

// explain says why p, which has been proved infeasible, is so.
func explain(ctx context.Context, p model.Problem) Infeasibility {
	if parts := structure.Components(p); len(parts) > 1 {
		reason := "the graph is disconnected"
		if len(p.Forbidden) > 0 && len(structure.Components(model.Problem{Graph: p.Graph})) == 1 {
			reason = "the forbidden edges disconnect the graph"
		}
		return Infeasibility{Reason: fmt.Sprintf("%s: it has %d parts", reason, len(parts)), Components: parts}
	}
	free := p
	free.Required = nil
	least, err := structure.LeastLimit(ctx, free)
	switch {
	case err != nil:
	case least > limitOf(p) && len(p.Required) == 0:
		return Infeasibility{Reason: fmt.Sprintf("%s%s; the least feasible is %d", noTree(p), restrictions(p), least), LeastLimit: least}
	case least > limitOf(p):
		return Infeasibility{Reason: fmt.Sprintf("%s%s; even without the required edges, the least feasible is %d", noTree(p), restrictions(p), least)}
	case len(p.Required) > 0:
		return Infeasibility{Reason: fmt.Sprintf("%s%s and the required %s", noTree(p), restrictions(p), edgeNames(p.Graph, conflict(ctx, p)))}
	}
	return Infeasibility{Reason: noTree(p)}
}

func noTree(p model.Problem) string {
	if p.Rooted {
		return fmt.Sprintf("no tree has a depth of at most %d from %q", p.Hops, p.Graph.Label(p.Root))
	}
	return fmt.Sprintf("no tree has a diameter of at most %d", p.Diameter)
}

func restrictions(p model.Problem) (clause string) {
	if len(p.Centers) > 0 {
		clause += " around a center candidate"
	}
	if len(p.Forbidden) > 0 {
		clause += " without the forbidden edges"
	}
	return clause
}

// conflict returns required edges that make p infeasible by themselves. It drops
// each one without which the least limit is still too high.
func conflict(ctx context.Context, p model.Problem) []model.Pair {
	ctx, cancel := context.WithTimeout(ctx, blameTime)
	defer cancel()
	for i := len(p.Required) - 1; i >= 0 && ctx.Err() == nil; i-- {
		fewer := p
		fewer.Required = slices.Delete(slices.Clone(p.Required), i, i+1)
		if least, err := structure.LeastLimit(ctx, fewer); err == nil && least > limitOf(p) {
			p = fewer
		}
	}
	return p.Required
}

func edgeNames(g *model.Graph, edges []model.Pair) string {
	var names []string
	for _, e := range edges[:min(len(edges), mostEdgesNamed)] {
		names = append(names, fmt.Sprintf("%q-%q", g.Label(e.U), g.Label(e.V)))
	}
	switch {
	case len(edges) == 1:
		return "edge " + names[0]
	case len(edges) > len(names):
		return fmt.Sprintf("edges %s and %d more", strings.Join(names, ", "), len(edges)-len(names))
	}
	return "edges " + strings.Join(names, ", ")
}

package layered

import (
	"cmp"
	"context"
	"slices"

	"github.com/bdmst/bdmst/solver/internal/layered/dag"
	"github.com/bdmst/bdmst/solver/internal/layered/dual"
)

const (
	// With random weights a mix of centers is far cheaper than any one, so each
	// is solved alone. Near centers in the plane are alike, and one relaxation
	// serves them all. At this expansion, the two ways take about as long.
	mostExpansion = 0.7
	// Centers are also solved apart when fixing one closes this share of the gap.
	liftToSplit = 0.3
	// leastSizeToPeel is the size below which one relaxation takes milliseconds.
	leastSizeToPeel = 5000
	// Centers are proved sooner apart, but together they share a rising bound. So
	// more than fewParts stay together, unless the likeliest needed no branching.
	fewParts = 64
)

// splitOnCenter returns the parts of n by center, unless one relaxation should
// serve them all. The worker's dual is the last ascent of n.
func (w *worker) splitOnCenter(ctx context.Context, n *node) (parts []*node, ok bool) {
	if len(n.g.Centers) == 1 || !w.plan.branch {
		return nil, false
	}
	if n.apart || w.expansion > mostExpansion || w.centersDiffer(ctx, n) {
		return splitCenters(n, &w.dual, w.cutoff()), true
	}
	if n.g.Size() < leastSizeToPeel || len(n.g.SureCenters()) > 0 {
		return nil, false
	}
	if n.depth > 0 {
		parts = splitCenters(n, &w.dual, w.cutoff())
		return parts, len(parts) <= fewParts
	}
	return w.peel(ctx, n), true
}

// peel solves the likeliest center, and opens the next likeliest for the idle
// workers. It returns what remains of n. The relaxation of one center converges
// fast, and its tree shrinks the rest.
func (w *worker) peel(ctx context.Context, n *node) []*node {
	parts := splitCenters(n, &w.dual, w.cutoff())
	if len(parts) == 0 {
		return nil
	}
	taken := min(w.frontier.cores(), len(parts))
	if taken > 1 && !w.frontier.add(parts[1:taken]...) {
		taken = 1
	}
	var others []dag.Center
	for _, part := range parts[taken:] {
		others = append(others, part.g.Centers...)
	}
	// Pricing is quickest with the center edges ordered by one end.
	slices.SortFunc(others, func(a, b dag.Center) int { return int(cmp.Or(a.U-b.U, a.V-b.V)) })
	w.diving++
	defer func() { w.diving-- }()
	open, rest := w.split(ctx, parts[0]), n.part(n.g.WithCenters(others))
	rest.apart = len(open) == 0
	return append(open, rest)
}

// centersDiffer reports whether fixing the likeliest center lifts the bound far.
func (w *worker) centersDiffer(ctx context.Context, n *node) bool {
	g, cutoff := n.g.WithCenters([]dag.Center{bestCenter(&w.dual)}).Clone(), w.cutoff()
	if !g.Simplify() {
		return true
	}
	w.probe.Ascend(ctx, g, cutoff, w.rng)
	return float64(w.probe.Bound-n.bound) > liftToSplit*float64(cutoff-n.bound)
}

// splitCenters makes one subproblem per center of the graph that d has priced.
// Center edges that share an end stay together, until that end is certain.
func splitCenters(n *node, d *dual.Dual, cutoff int64) []*node {
	g := d.Graph()
	var order []int
	degree := make([]int, g.N)
	for i, c := range g.Centers {
		if d.CenterExcess[i] <= cutoff-d.Bound {
			order = append(order, i)
			degree[c.U]++
			degree[c.V]++
		}
	}
	slices.SortStableFunc(order, func(i, j int) int { return cmp.Compare(d.CenterExcess[i], d.CenterExcess[j]) })
	var parts []*node
	partAt := make([]*node, g.N)
	for _, i := range order {
		c := g.Centers[i]
		part := cmp.Or(partAt[c.U], partAt[c.V])
		if part == nil {
			part = n.part(n.g.WithCenters(nil))
			part.bound = max(n.bound, d.Bound+d.CenterExcess[i])
			parts = append(parts, part)
			end := c.U
			if degree[c.V] > degree[c.U] {
				end = c.V
			}
			if degree[end] < len(order) {
				partAt[end] = part
			}
		}
		part.g.Centers = append(part.g.Centers, c)
	}
	return parts
}

// bestCenter returns the center with the least bound in d.
func bestCenter(d *dual.Dual) dag.Center {
	return d.Graph().Centers[slices.Index(d.CenterExcess, 0)]
}

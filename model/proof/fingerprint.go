package proof

import (
	"bufio"
	"cmp"
	"crypto/sha256"
	"math"
	"slices"

	"github.com/bdmst/bdmst/model"
)

// Fingerprint returns the digest of a valid problem that a proof's header has. It
// ignores labels. It only tells problems apart sooner: no step of a check relies on it.
func Fingerprint(p model.Problem) [32]byte {
	digest := sha256.New()
	out := bufio.NewWriter(digest)
	put := func(numbers ...float64) {
		for _, x := range numbers {
			_, _ = out.Write(little.AppendUint64(out.AvailableBuffer(), math.Float64bits(x+0))) // a digest takes anything
		}
	}
	putList := func(rows [][]float64) {
		slices.SortFunc(rows, slices.Compare)
		rows = slices.CompactFunc(rows, slices.Equal)
		put(float64(len(rows)))
		put(slices.Concat(rows...)...)
	}
	g, unlimited := p.Graph, math.Inf(1)
	put(float64(g.Order()), float64(g.Size()), float64(g.Metric()))
	if g.Metric() == model.NoMetric {
		for e := range g.Edges() {
			put(float64(e.U), float64(e.V), e.Weight)
		}
	}
	for v := 0; g.Metric() != model.NoMetric && v < g.Order(); v++ {
		point, _ := g.Point(v)
		put(point.X, point.Y)
	}
	put(float64(p.Diameter), float64(p.Hops), *cmp.Or(p.MaxWeight, &unlimited))
	net := lower(p)
	for v := range g.Order() {
		put(number(net.candidate[v]), number(net.optional[v]), net.cost[v], float64(net.ports[v]))
	}
	putList(rowsOf(p.AllRoots(), func(r model.Root) []float64 { return []float64{float64(r.Vertex), number(r.Optional), r.Cost} }))
	for _, pairs := range [][]model.Pair{p.Required, p.Forbidden} {
		putList(rowsOf(pairs, func(e model.Pair) []float64 { return []float64{float64(min(e.U, e.V)), float64(max(e.U, e.V))} }))
	}
	for _, c := range p.Conditions {
		put(*cmp.Or(c.AtLeast, new(-unlimited)), *cmp.Or(c.AtMost, &unlimited), float64(len(c.Terms)))
		for _, t := range c.Terms {
			put(float64(t.U), float64(t.V), t.Coefficient)
		}
	}
	out.Flush()
	return [32]byte(digest.Sum(nil))
}

func rowsOf[T model.Root | model.Pair](items []T, row func(T) []float64) (rows [][]float64) {
	for _, item := range items {
		rows = append(rows, row(item))
	}
	return rows
}

func number(is bool) float64 {
	if is {
		return 1
	}
	return 0
}

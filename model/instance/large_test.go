package instance_test

import (
	"bytes"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/bdmst/bdmst/model/instance"
)

// The labels share prefixes, and have every length that is indexed in its own way.
func TestManyNamesKeepTheirEdges(t *testing.T) {
	want := must(instance.Sparse(2000, 9000, 1))
	name := func(v int) string { return strings.Repeat("x", v%40) + fmt.Sprint(v/40) }
	file := []byte("from,to,cost\nalone,,\n")
	for e := range want.Edges() {
		file = fmt.Appendf(file, "%s,%s,%v\n", name(e.V), name(e.U), e.Weight)
	}
	got := must(instance.Read(bytes.NewReader(file), options{})).Graph
	if got.Order() != want.Order()+1 || got.Size() != want.Size() {
		t.Fatalf("read %d vertices and %d edges", got.Order(), got.Size())
	}
	for e := range want.Edges() {
		u, _ := got.Vertex(name(e.U))
		v, _ := got.Vertex(name(e.V))
		if weight, _ := got.Weight(u, v); weight != e.Weight {
			t.Fatalf("%s-%s weighs %v, not %v", name(e.U), name(e.V), weight, e.Weight)
		}
	}
}

func BenchmarkReadEdges(b *testing.B) {
	for _, edges := range []int{500_000, 5_000_000} {
		for _, labels := range []struct {
			name, row string
			shuffled  bool
		}{{"numbers", "%d %d %v\n", false}, {"names", "site%d,site%d,%v.25\n", false}, {"shuffled", "site%d,site%d,%v.25\n", true}} {
			b.Run(fmt.Sprintf("%s/%d", labels.name, edges), func(b *testing.B) {
				var file []byte
				list := slices.Collect(must(instance.Sparse(100_000, edges, 1)).Edges())
				if labels.shuffled {
					rand.New(rand.NewPCG(1, 1)).Shuffle(len(list), func(i, j int) { list[i], list[j] = list[j], list[i] })
				}
				for _, e := range list {
					file = fmt.Appendf(file, labels.row, e.U+1, e.V+1, e.Weight)
				}
				b.ReportAllocs()
				for b.Loop() {
					must(instance.Read(bytes.NewReader(file), options{}))
				}
				b.ReportMetric(float64(edges*b.N)/b.Elapsed().Seconds(), "edges/s")
			})
		}
	}
}

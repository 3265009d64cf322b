package block

import (
	"math"
	"math/rand/v2"
	"reflect"
	"testing"
)

// chain returns a random LP whose columns each lead from one node to the next.
func chain(seed uint64, nodes, blocks int) (a Arcs, n Nodes, rates []float32) {
	rng := rand.New(rand.NewPCG(seed, 0))
	// A third of the numbers are zero, as so many are in a real LP.
	number := func() float32 { return max(0, 1.5*rng.Float32()-0.5) }
	floats := func(count int) []Floats {
		values := make([]Floats, count)
		for k := range count * Width {
			values[k/Width][k%Width] = number()
		}
		return values
	}
	n = Nodes{Potentials: floats(nodes * blocks), Shortage: make([]Floats, nodes*blocks), Base: make([]float32, nodes), Sums: make([]float32, nodes)}
	for head := 1; head < nodes; head++ {
		n.Base[head] = number()
		for range 3 {
			count := rng.IntN(blocks + 1)
			a.Columns = append(a.Columns, Column{
				Value: number(), Cost: 4 * float32(count) * number(), Pace: 0.1 + number(), Inertia: 0.5,
				Equation: int32(head), First: int32(head * blocks), Count: int32(count),
			})
			for range count {
				a.Tails = append(a.Tails, int32((head-1)*blocks+rng.IntN(blocks)))
			}
		}
	}
	a.Flows = floats(len(a.Tails))
	for range n.Potentials {
		rates = append(rates, number()/4)
	}
	return a, n, rates
}

func needVectors(t *testing.T) {
	t.Helper()
	if !hasAVX2 {
		t.Skip("this build or processor has only the portable code")
	}
}

func TestVectorStepsEqualPortableOnes(t *testing.T) {
	needVectors(t)
	for seed := range uint64(50) {
		blocks, floor := 1+int(seed%5), -float32(seed%2)
		a, n, rates := chain(seed, 12, blocks)
		wantArcs, wantNodes, _ := chain(seed, 12, blocks)
		for step := range 20 {
			Push(&a, &n)
			pushPortable(&wantArcs, &wantNodes)
			if !reflect.DeepEqual(a, wantArcs) || !reflect.DeepEqual(n, wantNodes) {
				t.Fatalf("seed %d: push %d differs", seed, step)
			}
			Lift(n.Potentials, n.Shortage, rates, floor)
			liftPortable(wantNodes.Potentials, wantNodes.Shortage, rates, floor)
			if !reflect.DeepEqual(n, wantNodes) {
				t.Fatalf("seed %d: lift %d differs", seed, step)
			}
		}
	}
}

// Bounds rest on this sum, so it must be exact for the greatest numbers.
func TestVectorSumEqualsPortableOne(t *testing.T) {
	needVectors(t)
	rng := rand.New(rand.NewPCG(1, 0))
	ints := func(count int) []Ints {
		values := make([]Ints, count)
		for k := range count * Width {
			values[k/Width][k%Width] = []int32{0, math.MaxInt32, math.MaxInt32, rng.Int32()}[rng.IntN(4)]
		}
		return values
	}
	for count := range 200 {
		sheet, blocks, groups := ints(20), ints(count), make([]int32, count)
		for k := range groups {
			groups[k] = rng.Int32N(20)
		}
		if got, want := Shared(sheet, blocks, groups), sharedPortable(sheet, blocks, groups); got != want {
			t.Fatalf("%d blocks sum to %d, want %d", count, got, want)
		}
	}
}

func BenchmarkPush(b *testing.B) {
	for name, push := range map[string]func(*Arcs, *Nodes){"chosen": Push, "portable": pushPortable} {
		b.Run(name, func(b *testing.B) {
			a, n, rates := chain(1, 2000, 16)
			for b.Loop() {
				push(&a, &n)
				Lift(n.Potentials, n.Shortage, rates, 0)
			}
			b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(b.N*len(a.Flows)), "ns/block")
		})
	}
}

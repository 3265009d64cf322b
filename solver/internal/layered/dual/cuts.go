package dual

import (
	"slices"
	"sort"

	"github.com/bdmst/bdmst/solver/internal/layered/dag"
	"github.com/bdmst/bdmst/solver/internal/layered/lanes"
)

// Cut is a set of nodes that holds every usable copy of a vertex, so that every
// tree with that vertex enters it. Its value adds to the terminal's potential on those nodes.
type Cut struct {
	Terminal int32
	Nodes    []int32 // never changed, so that cuts can share it
	Value    int64
}

// Cuts returns the potentials of the last ascent as nested cuts. Of those of
// one terminal whose sizes are within the given ratio, the most valuable stands
// for all, with their total value.
func (d *Dual) Cuts(ratio float64) []Cut {
	var cuts []Cut
	for t, joins := range d.grow.joins {
		nodes := slices.Clone(d.grow.members[t][:len(joins)])
		var groupSize int
		var best int64
		for size := 1; size <= len(nodes); size++ {
			until := d.total[t]
			if size < len(nodes) {
				until = joins[size]
			}
			value := until - joins[size-1]
			if value == 0 {
				continue
			}
			if float64(size) > ratio*float64(groupSize) {
				cuts, groupSize, best = append(cuts, Cut{Terminal: int32(t)}), size, 0
			}
			cut := &cuts[len(cuts)-1]
			if cut.Value += value; value > best {
				cut.Nodes, best = nodes[:size], value
			}
		}
	}
	return cuts
}

// Certify computes the bound that the cuts and tolls give on g, which has been
// simplified. Cuts must be ordered by terminal. Every arc whose reduced cost
// against the given bases might be below margin gets priced.
func (d *Dual) Certify(g *dag.Graph, cuts []Cut, base []int64, tolls Tolls, margin int64, cores int) {
	d.reset(g)
	d.adopt(cuts)
	d.levy(tolls)
	copy(d.Base, base)
	sheets := make([][]int64, cores)
	for lane := range sheets {
		sheets[lane] = make([]int64, g.N)
	}
	lanes.Each(cores, g.N, func(lane, v int) { d.priceVertex(v, margin, sheets[lane]) })
	d.settle(margin)
}

// adopt sums the cuts of each terminal into its potentials. That uncrosses
// them, which can only lower the charges.
func (d *Dual) adopt(cuts []Cut) {
	potential := zeroed(d.grow.time, len(d.g.In))
	d.grow.time = potential
	var touched []int32
	for i, cut := range cuts {
		if t := cut.Terminal; cut.Value > 0 {
			d.total[t] += cut.Value
			for _, node := range cut.Nodes {
				if potential[node] == 0 {
					touched = append(touched, node)
				}
				potential[node] += cut.Value
			}
		}
		if t := cut.Terminal; i+1 == len(cuts) || cuts[i+1].Terminal != t {
			for _, node := range touched {
				d.marks[node] = append(d.marks[node], mark{t, d.total[t] - potential[node]})
				d.load[node] += potential[node]
				potential[node] = 0
			}
			touched = touched[:0]
		}
	}
}

// priceVertex prices the arcs into the copies of v, and moves its base until
// the least reduced cost is zero, or margin if that is less.
func (d *Dual) priceVertex(v int, margin int64, sheet []int64) {
	least := min(margin, d.SkipExcess(v))
	for head := v + d.g.N; head < len(d.g.In); head += d.g.N {
		arcs, below := d.g.In[head], d.drain(head)+margin
		d.price(head, sort.Search(len(arcs), func(i int) bool { return arcs[i].Cost >= below }), sheet)
		for _, reduced := range d.Reduced[head] {
			least = min(least, reduced)
		}
	}
	d.Base[v] += least
	for head := v + d.g.N; head < len(d.g.In); head += d.g.N {
		for i := range d.Reduced[head] {
			d.Reduced[head][i] -= least
		}
	}
}

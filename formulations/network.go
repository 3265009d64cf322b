package formulations

import "slices"

// negligible is the capacity below which an arc is rounding noise.
const negligible = 1e-9

// network finds minimum cuts by shortest augmenting paths, which are few where
// one unit flows through the support of an LP solution.
type network struct {
	entering [][]int // by node, its arcs; arc a^1 is the reverse of a
	tail     []int
	capacity []float64
}

func newNetwork(nodes int) *network { return &network{entering: make([][]int, nodes)} }

func (n *network) addArc(tail, head int, capacity float64) {
	if a := len(n.tail); capacity > negligible {
		n.entering[head], n.entering[tail] = append(n.entering[head], a), append(n.entering[tail], a+1)
		n.tail, n.capacity = append(n.tail, tail, head), append(n.capacity, capacity, 0)
	}
}

// cutBelow returns the smallest sink side of a minimum cut between the source
// and the sinks, or nil if the cut's capacity reaches the threshold.
func (n *network) cutBelow(threshold float64, sinks []int) (inside []bool) {
	residual := slices.Clone(n.capacity)
	inside, onward := make([]bool, len(n.entering)), make([]int, len(n.entering))
	var queue []int
	for flow := 0.0; flow < threshold; {
		clear(inside)
		queue = append(queue[:0], sinks...)
		for _, v := range sinks {
			inside[v], onward[v] = true, none
		}
		for i := 0; i < len(queue) && !inside[source]; i++ {
			for _, a := range n.entering[queue[i]] {
				if u := n.tail[a]; !inside[u] && residual[a] > negligible {
					inside[u], onward[u], queue = true, a, append(queue, u)
				}
			}
		}
		if !inside[source] {
			return inside
		}
		amount := 1.0
		for a := onward[source]; a != none; a = onward[n.tail[a^1]] {
			amount = min(amount, residual[a])
		}
		for a := onward[source]; a != none; a = onward[n.tail[a^1]] {
			residual[a] -= amount
			residual[a^1] += amount
		}
		flow += amount
	}
	return nil
}

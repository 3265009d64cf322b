package simplex

import "slices"

// network is the columns that a point uses, as a flow network. It has the
// layered graph's nodes, then one node per center, then a source. Edges come in
// pairs: 2k runs against an arc and 2k+1 along it, because a search starts at
// the terminal, where the cut is small.
type network struct {
	core     *core
	values   []int64 // by column
	source   int32
	first    []int32 // by node: its first position in edges
	edges    []int32
	to       []int32 // by edge
	capacity []int64 // by edge

	inflow []int64   // by node
	tight  [][]int32 // by layered node: the tails of unused arcs that are nearly free
}

// negligible values stay out of the network; they only lengthen the search.
const negligible = one >> 14

// build makes the network for the values x, in units of one.
func (n *network) build(c *core, x []int64, isTight func(arc int32) bool) {
	nodes := int32(len(c.g.In))
	n.core, n.values, n.source = c, x, nodes+int32(len(c.centers))
	n.to, n.capacity = n.to[:0], n.capacity[:0]
	n.inflow = append(n.inflow[:0], make([]int64, n.source+1)...)
	if len(n.tight) != int(nodes) {
		n.tight = make([][]int32, nodes)
	}
	for head := range nodes {
		n.tight[head] = n.tight[head][:0]
		for a := c.start[head]; a < c.start[head+1]; a++ {
			if x[a] > negligible {
				n.link(head, c.tail[a], x[a])
			} else if isTight(a) {
				n.tight[head] = append(n.tight[head], c.tail[a])
			}
		}
	}
	for i, center := range c.centers {
		if value, node := x[int(c.arcs())+i], nodes+int32(i); value > negligible {
			// Only the first link limits the flow, so a cut counts the center once.
			n.link(node, n.source, value)
			if n.link(center.U, node, 2*one); center.V != center.U {
				n.link(center.V, node, 2*one)
			}
		}
	}
	n.index()
}

func (n *network) link(head, tail int32, capacity int64) {
	n.to, n.capacity = append(n.to, tail, head), append(n.capacity, capacity, 0)
	n.inflow[head] += capacity
}

// index lists each node's edges, those that run against an arc first: they lead
// towards the source.
func (n *network) index() {
	n.first = append(n.first[:0], make([]int32, n.source+3)...)
	for _, node := range n.to {
		n.first[node+2]++
	}
	for i := 2; i < len(n.first); i++ {
		n.first[i] += n.first[i-1]
	}
	n.edges = slices.Grow(n.edges[:0], len(n.to))[:len(n.to)]
	for side := range 2 {
		for e := side; e < len(n.to); e += 2 {
			from := n.to[e^1]
			n.edges[n.first[from+1]] = int32(e)
			n.first[from+1]++
		}
	}
}

func (n *network) edgesAt(node int32) []int32 { return n.edges[n.first[node]:n.first[node+1]] }

func (n *network) isLayered(node int32) bool { return int(node) < len(n.tight) }

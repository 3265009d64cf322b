// Package partition is a union-find structure.
package partition

// Partition divides the integers below its length into parts.
type Partition []int32

// New returns n parts of one element each.
func New(n int) Partition {
	parent := make(Partition, n)
	for v := range parent {
		parent[v] = int32(v)
	}
	return parent
}

// Find returns the element that stands for the part of v.
func (p Partition) Find(v int) int {
	for int(p[v]) != v {
		p[v] = p[p[v]]
		v = int(p[v])
	}
	return v
}

// Join merges the parts of u and v, and reports whether they differed.
func (p Partition) Join(u, v int) bool {
	u, v = p.Find(u), p.Find(v)
	p[u] = int32(v)
	return u != v
}

// Number numbers the parts from 0, and returns the number of each element's part.
func (p Partition) Number() (part []int, count int) {
	part = make([]int, len(p))
	for v, parent := range p {
		if int(parent) == v {
			part[v] = count
			count++
		}
	}
	for v := range p {
		part[v] = part[p.Find(v)]
	}
	return part, count
}

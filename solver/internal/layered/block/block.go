// Package block holds the inner loops of the relaxation, which treat eight
// terminals at a time. On amd64 they use AVX2 if the processor has it, and give
// the same bits as the portable code here.
package block

import "math"

// Width is the number of terminals in a block.
const Width = 8

// Floats has a number for each terminal of a group.
type Floats [Width]float32

// Ints is the same in integers.
type Ints [Width]int32

// Overshoot is how far a step goes, as a multiple of the plain one. Any value
// below 2 converges, and nearer 2 is faster.
const Overshoot = 1.8

// In one step a column falls to no less than keptShare of its value, less leastDrop.
// Newton's step counts every flow that it would cap on the way, or it could fall
// past many that resist, and the method would diverge.
const keptShare, leastDrop = 0.7, 0.01

// Column is a variable of the LP, and an arc that carries a flow for each terminal.
type Column struct {
	// Value caps the flows. Ahead is where it would be after a second such step.
	Value, Ahead float32
	Cost         float32
	// A flow moves by Pace times its gain, and Value is as hard to move as Inertia flows.
	Pace, Inertia float32
	// Equation is the one that the column is in.
	Equation int32
	// Its head has Count blocks of potentials from position First.
	First, Count int32
}

// Arcs are some columns, and for each of their blocks in turn the flows and the
// position of the same terminals' potentials at the tail. Most columns are at zero.
// Their flows count as zero too, and are neither read nor written.
type Arcs struct {
	Columns []Column
	Flows   []Floats
	Tails   []int32
}

// Nodes are what the columns read, and what they add to.
type Nodes struct {
	// Shortage is how much more flow leaves than enters.
	Potentials, Shortage []Floats
	// Base and Sums are by equation.
	Base, Sums []float32
}

// Products are converted explicitly, which keeps a compiler from fusing them with a sum.

func pushPortable(a *Arcs, n *Nodes) {
	flows, tails := a.Flows, a.Tails
	for j := range a.Columns {
		c := &a.Columns[j]
		if c.Ahead = 0; c.Value != 0 {
			c.push(flows[:c.Count], tails[:c.Count], n)
		} else if c.charge(tails[:c.Count], n.Potentials) > c.Cost-n.Base[c.Equation] {
			clear(flows[:c.Count])
			c.push(flows[:c.Count], tails[:c.Count], n)
		}
		flows, tails = flows[c.Count:], tails[c.Count:]
	}
}

// charge is written out, to keep its sums in registers. Most of the time goes here.
func (c *Column) charge(tails []int32, potentials []Floats) float32 {
	var s0, s1, s2, s3, s4, s5, s6, s7 float32
	heads := potentials[c.First:][:len(tails)]
	for k, at := range tails {
		head, tail := &heads[k], &potentials[at]
		s0 += positive(head[0] - tail[0])
		s1 += positive(head[1] - tail[1])
		s2 += positive(head[2] - tail[2])
		s3 += positive(head[3] - tail[3])
		s4 += positive(head[4] - tail[4])
		s5 += positive(head[5] - tail[5])
		s6 += positive(head[6] - tail[6])
		s7 += positive(head[7] - tail[7])
	}
	return sum(&Floats{s0, s1, s2, s3, s4, s5, s6, s7})
}

// sum adds in the order that vectors do.
func sum(x *Floats) float32 {
	return ((x[0] + x[4]) + (x[1] + x[5])) + ((x[2] + x[6]) + (x[3] + x[7]))
}

func (c *Column) push(flows []Floats, tails []int32, n *Nodes) {
	heads := n.Potentials[c.First:][:len(tails)]
	var over Floats
	capped, lowest := 0, positive(float32(keptShare*c.Value)-leastDrop)
	for k, at := range tails {
		flow, head, tail := &flows[k], &heads[k], &n.Potentials[at]
		for i := range over {
			wanted := flow[i] + float32(c.Pace*(head[i]-tail[i]))
			if over[i] += positive(wanted - c.Value); wanted > lowest {
				capped++
			}
		}
	}
	value := max(lowest, c.Value+(sum(&over)-float32(c.Pace*(c.Cost-n.Base[c.Equation])))/(float32(capped)+c.Inertia))
	c.Ahead, c.Value = move(c.Value, value)
	n.Sums[c.Equation] += c.Ahead
	for k, at := range tails {
		flow, head, tail := &flows[k], &heads[k], &n.Potentials[at]
		into, from := &n.Shortage[int(c.First)+k], &n.Shortage[at]
		for i := range flow {
			var ahead float32
			ahead, flow[i] = move(flow[i], min(value, positive(flow[i]+float32(c.Pace*(head[i]-tail[i])))))
			into[i] -= ahead
			from[i] += ahead
		}
	}
}

func move(from, to float32) (ahead, next float32) {
	step := to - from
	return to + step, positive(from + float32(Overshoot*step))
}

// positive takes no branch, and unlike max does not look out for NaN.
func positive(x float32) float32 {
	bits := math.Float32bits(x)
	return math.Float32frombits(bits &^ uint32(int32(bits)>>31))
}

func liftPortable(potentials, shortage []Floats, rates []float32, floor float32) {
	for k, rate := range rates {
		p, s := &potentials[k], &shortage[k]
		for i := range p {
			p[i] = max(floor, p[i]+float32(rate*s[i]))
		}
		*s = Floats{}
	}
}

func sharedPortable(sheet, blocks []Ints, groups []int32) (sum int64) {
	for k, group := range groups {
		a, b := &sheet[group], &blocks[k]
		for i := range a {
			sum += int64(min(a[i], b[i]))
		}
	}
	return sum
}

package block

// The assembly checks no bounds: every position given here must be in range.

// Push moves each column's flows along the rise of the potentials, and its value
// by a Newton step towards where the flows that it caps pay for it.
func Push(a *Arcs, n *Nodes) {
	if hasAVX2 {
		pushAVX2(a, n)
	} else {
		pushPortable(a, n)
	}
}

// Lift adds each block's shortage, times its rate, to its potentials, keeps them
// from falling below floor, and clears the shortage.
func Lift(potentials, shortage []Floats, rates []float32, floor float32) {
	if potentials, shortage = potentials[:len(rates)], shortage[:len(rates)]; hasAVX2 {
		liftAVX2(potentials, shortage, rates, floor)
	} else {
		liftPortable(potentials, shortage, rates, floor)
	}
}

// Shared sums the lesser of each number in blocks and its match in the sheet,
// which has a block for every group. None is negative.
func Shared(sheet, blocks []Ints, groups []int32) int64 {
	if blocks = blocks[:len(groups)]; hasAVX2 {
		return sharedAVX2(sheet, blocks, groups)
	}
	return sharedPortable(sheet, blocks, groups)
}

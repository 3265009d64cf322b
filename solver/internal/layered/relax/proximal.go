package relax

// The proximal method of multipliers (Rockafellar, 1976) solves the LP as a
// series of problems
//
//	min cost·x + ρ/2 ‖x − anchor‖²,
//
// each anchored at the solution of the last. For given multipliers, the best x
// is the positive part of z = anchor − reduced cost / ρ. So a row's multiplier
// can be set by a Newton step that reads and shifts only the row's z. One sweep
// over the rows per anchor is enough, and costs less than a few simplex pivots.

// one is the value 1 in the fixed point of z. Integers keep z exactly in step
// with the multipliers, and let the inner loops run without branches.
const one = int64(1) << 28

// row says that its columns sum to one, or to at least one.
type row struct {
	columns []int32
	// value is the row's multiplier, divided by ρ.
	value int64
	// A slack cut sits out wake more sweeps, and nap after its next check.
	nap, wake int32
}

// positive returns the sum and the number of the positive z in a row.
func positive(z []int64, columns []int32) (sum, count int64) {
	for _, column := range columns {
		x := z[column]
		negative := x >> 63
		sum += x &^ negative
		count += negative
	}
	return sum, count + int64(len(columns))
}

func shift(z []int64, columns []int32, step int64) {
	for _, column := range columns {
		z[column] += step
	}
}

// adjust moves a row's multiplier, not below least, towards its best value.
func (r *row) adjust(z []int64, least int64) {
	sum, count := positive(z, r.columns)
	step := max((one-sum)/max(count, 1), least-r.value)
	if step == 0 {
		return
	}
	r.value += step
	shift(z, r.columns, step)
	// A rise turns more columns positive, so a long one can overshoot.
	if step > longStep {
		if after, count := positive(z, r.columns); after-one > (one-sum)*3/4 {
			back := min(step, (after-one)/count)
			r.value -= back
			shift(z, r.columns, -back)
		}
	}
}

// longStep is the rise below which too few columns turn to be worth a check.
const longStep = one / 500

// longestNap is the most sweeps that a slack cut sits out.
const longestNap = 4

// sweepCuts adjusts each cut in turn.
func sweepCuts(z []int64, cuts []*row) {
	for _, r := range cuts {
		if r.wake > 0 {
			r.wake--
			continue
		}
		if r.adjust(z, 0); r.value == 0 {
			r.nap = min(r.nap+1, longestNap)
		} else {
			r.nap = 0
		}
		r.wake = r.nap
	}
}

// reanchor adjusts the limits and the equations, and moves the anchor to the current point.
func reanchor(z, anchor []int64, limits []limit, equations []row) {
	for i := range limits {
		limits[i].adjust(z)
	}
	for i := range equations {
		equations[i].adjust(z, -1<<60)
	}
	for j, x := range z {
		move := max(x, 0) - anchor[j]
		anchor[j] += move
		z[j] += move
	}
}

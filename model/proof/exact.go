package proof

import (
	"math"
	"math/big"
)

// Costs and multipliers are integers. Each that is read or made is within ±infinite,
// and add and mul refuse a result beyond twice that, so nothing wraps unseen.
const infinite = int64(1) << 61

const overflow = "its numbers are too large for 64 bits"

var errOverflow = failure{reason: overflow}

func add(a, b int64) int64 {
	if sum := a + b; -2*infinite <= sum && sum <= 2*infinite {
		return sum
	}
	panic(new(errOverflow))
}

func mul(a, b int64) int64 {
	if a != 0 && max(b, -b) > 2*infinite/max(a, -a) {
		refuse(overflow)
	}
	return a * b
}

// floorOf returns at most amount/unit, and its floor if that is below 2⁵³ or the division is exact.
func floorOf(amount, unit float64) int64 {
	quotient := math.Floor(amount / unit)
	// A fused multiply-add rounds once, so it has the true sign.
	if math.FMA(quotient, unit, -amount) > 0 {
		quotient = math.Floor(math.Nextafter(quotient, math.Inf(-1)))
	}
	if !(math.Abs(quotient) <= float64(2*infinite)) {
		refuse(overflow)
	}
	return int64(quotient)
}

// Objectives are big floats with room for every bit of a sum of float64 values and their multiples.
func exactly(x float64) *big.Float { return new(big.Float).SetPrec(2400).SetFloat64(x) }

func whole(x int64) *big.Float { return exactly(0).SetInt64(x) }

func plus(a, b *big.Float) *big.Float { return exactly(0).Add(a, b) }

func times(a, b *big.Float) *big.Float { return exactly(0).Mul(a, b) }

func lesser(a, b *big.Float) *big.Float {
	if a.Cmp(b) < 0 {
		return a
	}
	return b
}

func greater(a, b *big.Float) *big.Float {
	if a.Cmp(b) > 0 {
		return a
	}
	return b
}

func roundDown(x *big.Float) float64 {
	rounded, accuracy := x.Float64()
	if accuracy == big.Above {
		return math.Nextafter(rounded, math.Inf(-1))
	}
	return rounded
}

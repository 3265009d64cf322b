package proof

import (
	"encoding/binary"
	"iter"
	"math"
	"sort"
)

// body is what is left to read of a record.
type body struct{ data []byte }

func (b *body) take(count int) (taken []byte) {
	if count <= 0 || count > len(b.data) {
		refuse("it ends early, or has a malformed number")
	}
	taken, b.data = b.data[:count], b.data[count:]
	return taken
}

// natural reads a number from 0 to most.
func (b *body) natural(most int64) int64 {
	x, count := binary.Uvarint(b.data)
	if b.take(count); most < 0 || x > uint64(most) {
		refuse("it has the number %d where the most is %d", x, most)
	}
	return int64(x)
}

func (b *body) below(limit int) int { return int(b.natural(int64(limit) - 1)) }

func (b *body) flag() bool { return b.natural(1) == 1 }

func (b *body) integer() int64 {
	x, count := binary.Varint(b.data)
	if b.take(count); x < -infinite || x > infinite {
		refuse("the number %d is out of range", x)
	}
	return x
}

func (b *body) float() float64 { return math.Float64frombits(little.Uint64(b.take(8))) }

// amount reads a finite number, of zero or more.
func (b *body) amount() float64 {
	x := b.float()
	if !(0 <= x && x <= math.MaxFloat64) {
		refuse("%v is no amount", x)
	}
	return x
}

func (b *body) end() {
	if len(b.data) > 0 {
		refuse("it has %d bytes too many", len(b.data))
	}
	b.data = nil // a fork's body would stay in memory while its parts are walked
}

// set holds numbers, as runs in increasing order.
type set []run

// run is the numbers from its first, up to but without its end.
type run struct{ first, end int64 }

// set reads one of numbers below limit.
func (b *body) set(limit int64) (s set) {
	var end int64
	for range b.natural(limit) {
		first := end + b.natural(limit-end)
		end = first + 1 + b.natural(limit-first-1)
		s = append(s, run{first, end})
	}
	return s
}

func (s set) has(x int64) bool {
	i := sort.Search(len(s), func(i int) bool { return s[i].end > x })
	return i < len(s) && s[i].first <= x
}

func (s set) all() iter.Seq[int] {
	return func(yield func(int) bool) {
		for _, r := range s {
			for x := r.first; x < r.end; x++ {
				if !yield(int(x)) {
					return
				}
			}
		}
	}
}

// pick returns the items whose keys, which increase, are in s. It copies nothing for a single run.
func pick[T interface{ key() int64 }](items []T, s set) (picked []T) {
	from := func(key int64) int { return sort.Search(len(items), func(i int) bool { return items[i].key() >= key }) }
	for _, r := range s {
		first, end := from(r.first), from(r.end)
		if len(s) == 1 {
			return items[first:end:end]
		}
		picked, items = append(picked, items[first:end]...), items[end:]
	}
	return picked
}

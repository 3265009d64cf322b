package dual

import "github.com/bdmst/bdmst/solver/internal/layered/dag"

// mostTolls limits what the tolls do to any one cost, so that nothing overflows.
const mostTolls = MaxTotal / 4

// levy takes the tolls of the rows, as far as they are in range.
func (d *Dual) levy(tolls []int64) {
	for row, toll := range tolls {
		toll = min(max(toll, 0), d.g.MostToll(row, mostTolls))
		d.tolls, d.owed = append(d.tolls, toll), d.owed+toll*d.g.Most(row)
	}
	if len(tolls) > 0 {
		d.g.Rebates(d.rebate, d.tolls)
	}
}

// surcharge returns the tolls of an arc plus the rebate of its head, which is
// never negative.
func (d *Dual) surcharge(head int, a dag.Arc) int64 {
	sum := d.rebate[head]
	if len(d.tolls) > 0 {
		d.g.ArcTerms(d.g.Above(head)+int(a.Tail), head, func(row int, coefficient int64) { sum += coefficient * d.tolls[row] })
	}
	return sum
}

func (d *Dual) centerToll(c dag.Center) (sum int64) {
	if len(d.tolls) > 0 {
		d.g.CenterTerms(c, func(row int, coefficient int64) { sum += coefficient * d.tolls[row] })
	}
	return sum
}

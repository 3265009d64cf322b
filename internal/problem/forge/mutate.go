package forge

import (
	"math"
	"math/rand/v2"
	"slices"

	"github.com/bdmst/bdmst/model"
)

// Mutate returns the records with one change at the one of the given number.
func Mutate(records []Record, number int, rng *rand.Rand) []Record {
	records = slices.Clone(records)
	r := &records[number-1]
	nudge := func(x int64) int64 { return x + (1+rng.Int64N(3))<<rng.IntN(60)*int64(2*rng.IntN(2)-1) }
	switch choice := rng.IntN(12); {
	case r.Kind == 'C':
		r.Body = mutateCosts(r.Body, rng)
	case choice == 0:
		r.Bound = nudge(r.Bound)
	case choice == 1:
		r.Cutoff = nudge(r.Cutoff)
	case choice == 2:
		r.Bound = -1 << 61 // leaves only the reduction to be earned
	case choice == 3:
		r.Kind, r.Body = "ES"[rng.IntN(2)], nil
	case choice == 4:
		other := records[rng.IntN(len(records))]
		r.Kind, r.Body = other.Kind, other.Body
	case choice == 5:
		// One branch takes the place of the record, and the others are dropped.
		for i, next := range records {
			if next.After == number && (r.Kind != 'F' || rng.IntN(2) == 0) {
				records[i].After, records[i].Part = r.After, r.Part
				break
			}
		}
		return Without(records, number)
	case choice == 6:
		return Without(records, number)
	case r.Kind == 'F' && choice < 10:
		r.Body = Body(dropLastPart(Numbers(r.Body))...)
	default:
		r.Body = Body(mutateNumbers(Numbers(r.Body), rng)...)
	}
	return records
}

// Without turns a record, and all that follow from it, into notes, so that the others keep their numbers.
func Without(records []Record, number int) []Record {
	records = slices.Clone(records)
	for i, r := range records {
		if i == number-1 || r.After > 0 && records[r.After-1].Kind == 'x' {
			records[i] = Record{Kind: 'x'}
		}
	}
	return records
}

// mutateNumbers changes multipliers, or what a reduction keeps, or a fork's subject.
func mutateNumbers(numbers []uint64, rng *rand.Rand) []uint64 {
	if len(numbers) == 0 {
		return []uint64{rng.Uint64N(5)}
	}
	at := rng.IntN(len(numbers))
	switch x := numbers[at]; rng.IntN(7) {
	case 0:
		return slices.Delete(numbers, at, at+1)
	case 1:
		return slices.Insert(numbers, at, rng.Uint64N(3))
	case 2:
		numbers[at] = rng.Uint64N(3)
	case 3:
		numbers[at] = x + 1 + rng.Uint64N(2)
	case 4:
		numbers[at] = x - min(x, 1+rng.Uint64N(2))
	case 5:
		numbers[at] = x + 2*rng.Uint64N(1+x>>(2+rng.IntN(8)))
	default:
		numbers[at] = 1<<(55+rng.IntN(9)) - rng.Uint64N(3)
	}
	return numbers
}

// dropLastPart takes a part out of a fork, with its centers if it has some.
func dropLastPart(numbers []uint64) []uint64 {
	if len(numbers) == 0 || numbers[0] == 0 || numbers[0] >= uint64(len(numbers)-1) {
		return numbers
	}
	parts := int(numbers[0])
	if end := parts + 2; numbers[parts+1] == 0 {
		for range parts - 1 {
			if end < len(numbers) {
				end += 1 + 2*int(min(numbers[end], uint64(len(numbers))))
			}
		}
		numbers = numbers[:min(end, len(numbers))]
	}
	numbers[0]--
	return slices.Delete(numbers, parts, parts+1)
}

func mutateCosts(body []byte, rng *rand.Rand) []byte {
	const flags, floats = 3, 16
	if body = slices.Clone(body); len(body) < flags+floats {
		return body
	}
	switch choice := rng.IntN(6); {
	case choice < flags:
		body[choice] ^= 1
	case choice == flags:
		return append(body[:flags+floats], Body(mutateNumbers(Numbers(body[flags+floats:]), rng)...)...)
	default:
		field := body[flags+8*rng.IntN(2):]
		factor := []float64{0, 0.01, 0.5, 0.999, 1.001, 3, 1e-30, 1e30, -1, math.NaN()}[rng.IntN(10)]
		little.PutUint64(field, math.Float64bits(factor*math.Float64frombits(little.Uint64(field))))
	}
	return body
}

// Ease returns a problem that may have a cheaper plan than p: an edge, a site or a root is cheaper, or a limit is looser.
func Ease(p model.Problem, rng *rand.Rand) model.Problem {
	for {
		if eased := easeOnce(p, rng); eased != nil && eased.Validate() == nil {
			return *eased
		}
	}
}

// easeOnce returns nil if its choice does not apply.
func easeOnce(p model.Problem, rng *rand.Rand) *model.Problem {
	cheaper := func(x float64) float64 {
		return x - []float64{1, 1, 3, math.Abs(x) / 1000, math.Abs(x) / 10, math.Abs(x), math.Abs(x) * 3}[rng.IntN(7)]
	}
	edges := slices.Collect(p.Graph.Edges())
	p.Sites, p.Roots = slices.Clone(p.Sites), slices.Clone(p.Roots)
	switch choice := rng.IntN(20); {
	case choice < 4 && len(edges) > 0:
		e := &edges[rng.IntN(len(edges))]
		e.Weight = cheaper(e.Weight)
	case choice == 4 && len(edges) > 0:
		edges = append(edges, model.Edge{U: rng.IntN(p.Graph.Order()), V: rng.IntN(p.Graph.Order()), Weight: edges[rng.IntN(len(edges))].Weight})
	case choice < 7 && p.Rooted:
		p.Hops++
	case choice < 7:
		p.Diameter += 1 + rng.IntN(2)
	case choice == 7 && len(p.Required) > 0:
		p.Required = p.Required[1:]
	case choice == 8 && len(p.Forbidden) > 0:
		p.Forbidden = p.Forbidden[1:]
	case choice == 9 && len(p.Centers) > 0:
		p.Centers = nil
	case choice == 10 && p.MaxWeight != nil:
		p.MaxWeight = nil
	case choice == 11 && p.MaxDegree > 0:
		p.MaxDegree++
	case choice < 14 && len(p.Conditions) > 0:
		p.Conditions = slices.Clone(p.Conditions)
		c := &p.Conditions[rng.IntN(len(p.Conditions))]
		if c.AtLeast != nil {
			c.AtLeast = new(cheaper(*c.AtLeast))
		}
		if c.AtMost != nil {
			c.AtMost = new(-cheaper(-*c.AtMost))
		}
	case choice < 16 && len(p.Roots) > 0:
		root := &p.Roots[rng.IntN(len(p.Roots))]
		root.Cost, root.Optional = cheaper(root.Cost), root.Optional || rng.IntN(2) == 0
	case choice >= 16 && len(p.Sites) > 0:
		site := &p.Sites[rng.IntN(len(p.Sites))]
		*site = []model.Site{{Optional: true, Cost: site.Cost, MaxDegree: site.MaxDegree},
			{Optional: site.Optional, Cost: cheaper(site.Cost), MaxDegree: site.MaxDegree}, {Optional: site.Optional, Cost: site.Cost}}[rng.IntN(3)]
	default:
		return nil
	}
	var err error
	if p.Graph, err = model.NewSparse(model.Numbered(p.Graph.Order(), 0), edges); err != nil {
		return nil
	}
	return &p
}

package testset

import (
	"fmt"

	"github.com/bdmst/bdmst/model/instance/internal/draft"
	"github.com/bdmst/bdmst/model/instance/internal/text"
)

// IsSantos tells the header "n m D" from a first edge "u v w". It is a header if
// the later ends start at 0 and stay below n, and either m edges follow or m is
// above n: as an edge, that line would be cut off from all the others.
func IsSantos(content string) bool {
	lines := text.NewLines(content)
	header := lines.NextCounts(3)
	if header == nil {
		return false
	}
	n, m := header[0], header[1]
	edges, lowest := 0, n
	for ; lines.Next(); edges++ {
		for _, field := range lines.Fields[:min(2, len(lines.Fields))] {
			v, ok := text.Count(field)
			if !ok || v >= n {
				return false
			}
			lowest = min(lowest, v)
		}
	}
	return lowest == 0 && edges > 0 && (edges == m || m > n)
}

// ReadSantos reads "n m D" and then m lines "u v w", with vertices from 0.
func ReadSantos(content string, d *draft.Draft) error {
	lines := text.NewLines(content)
	header := lines.NextCounts(3)
	if header == nil {
		return lines.Expected(`the header "n m D"`)
	}
	d.Diameter = header[2]
	d.Description = fmt.Sprintf("Santos edge list with the header n m D (diameter %d), weights as listed", d.Diameter)
	if header[1] < header[0] {
		d.Warn(`took line %d for the header "n m D"; if it is an edge, give --format edges`, lines.Number)
	}
	g, err := newNumbered(lines, header[0], header[1], 0)
	for err == nil && lines.Next() {
		err = g.add(lines.Fields, true)
	}
	if err == nil {
		err = g.finish(d)
	}
	if err != nil {
		return fmt.Errorf(`%w; if the first line is an edge and not "n m D", give --format edges`, err)
	}
	return nil
}

package instance

import (
	"encoding/csv"
	"io"
	"strconv"

	"github.com/bdmst/bdmst/internal/base/escape"
	"github.com/bdmst/bdmst/model"
)

// Write writes g as CSV from which [Read] gets the same labels and weights: as
// points if its metric is Euclidean or great-circle, else as an edge list.
func Write(w io.Writer, g *model.Graph) error {
	out := csv.NewWriter(w)
	var err error
	row := func(cells ...string) {
		if err == nil {
			err = out.Write(cells)
		}
	}
	label := func(v int) string { return escape.CSV(g.Label(v)) }
	number := func(x float64) string { return strconv.FormatFloat(x, 'f', -1, 64) }
	switch g.Metric() {
	case model.Euclidean, model.GreatCircle:
		if g.Geographic() {
			row("name", "longitude", "latitude")
		} else {
			row("name", "x", "y")
		}
		for v := range g.Order() {
			p, _ := g.Point(v)
			row(label(v), number(p.X), number(p.Y))
		}
	default:
		row("u", "v", "weight")
		joined := make([]bool, g.Order())
		for e := range g.Edges() {
			joined[e.U], joined[e.V] = true, true
			if row(label(e.U), label(e.V), number(e.Weight)); err != nil {
				return err
			}
		}
		for v := range joined {
			if !joined[v] {
				row(label(v), "", "")
			}
		}
	}
	if err != nil {
		return err
	}
	out.Flush()
	return out.Error()
}

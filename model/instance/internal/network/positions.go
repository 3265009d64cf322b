package network

import (
	"math"
	"strings"

	"github.com/bdmst/bdmst/model"
	"github.com/bdmst/bdmst/model/instance/internal/draft"
	"github.com/bdmst/bdmst/model/instance/internal/geometry"
	"github.com/bdmst/bdmst/model/instance/internal/heading"
	"github.com/bdmst/bdmst/model/instance/internal/text"
)

// positions are those of the nodes.
type positions struct {
	Points     []model.Point // NaN where unknown, or nil if no node has one
	Geographic bool
	Doubt      string // to be raised if weights come from them
}

// positions takes the nodes' longitude and latitude, else their x and y, else a list "pos".
func (n *Network) positions(names heading.Row, d *draft.Draft) *positions {
	at := &positions{}
	x, y := names.FindNames(heading.Longitude), names.FindNames(heading.Latitude)
	if at.Geographic = x != nil && y != nil; !at.Geographic {
		x, y = names.FindNames(heading.X), names.FindNames(heading.Y)
	}
	lists := names.FindNames(heading.Usual{"pos", "position"})
	paired, placed, spatial := x != nil && y != nil, false, false
	points := make([]model.Point, len(n.Nodes))
	for v := range n.Nodes {
		get := func(name string) string { value, _ := n.Nodes[v].get(name, n.nodeDefaults); return value }
		var values []string
		if paired {
			values = []string{get(x[0]), get(y[0])}
		} else if lists != nil {
			values = splitList(get(lists[0]))
		}
		points[v] = model.Point{X: coordinate(values, 0), Y: coordinate(values, 1)}
		placed, spatial = placed || geometry.IsPlaced(points[v]), spatial || len(values) > 2
	}
	if !placed && !paired {
		return at
	}
	if at.Points = points; !at.Geographic || d.Coordinates != "" {
		at.Geographic, at.Doubt = d.InDegrees(draft.Evidence{Points: points, CRS: n.CRS})
	}
	if spatial && at.Doubt == "" {
		at.Doubt = "ignored the third coordinate: distances are in two dimensions"
	}
	return at
}

var listMarks = strings.NewReplacer("np.float64", "", "np.float32", "", "np.int64", "", "array", "")

// splitList takes [1, 2], (1, 2), NumPy's array([1. 2.]) and Graphviz's "1,2!".
func splitList(list string) []string {
	return strings.FieldsFunc(listMarks.Replace(list), func(r rune) bool { return strings.ContainsRune("[](),! ", r) })
}

func coordinate(values []string, i int) float64 {
	if i < len(values) {
		if c, ok := text.Float(values[i]); ok {
			return c
		}
	}
	return math.NaN()
}

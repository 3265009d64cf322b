package network

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/bdmst/bdmst/model"
	"github.com/bdmst/bdmst/model/instance/internal/draft"
	"github.com/bdmst/bdmst/model/instance/internal/text"
)

// byCoordinates is the value of --weight that asks for distances.
const byCoordinates = "coordinates"

// weigher returns the weight of e, which joins the vertices u and v.
type weigher func(e *element, u, v int) (float64, error)

func unitWeight(*element, int, int) (float64, error) { return 1, nil }

// chooseWeights takes what the options ask for, else an attribute with a usual
// name, else the coordinates. It also returns the rule in words.
func (n *network) chooseWeights(labels []string, at positions, d *draft.Draft) (weigher, string, error) {
	names := attributeNames(n.edges, n.edgeDefaults)
	numeric := n.measures()
	advice := "give --unit-weights to count every edge as 1"
	if len(numeric) > 0 {
		advice += ", or --weight with one of " + draft.List(numeric)
	}
	named := slices.Index(names, d.Weight)
	if named < 0 {
		named = slices.IndexFunc(names, func(name string) bool { return strings.EqualFold(name, d.Weight) })
	}
	switch candidates := usual(names, draft.WeightNames); {
	case d.UnitWeights:
		return unitWeight, "unit weights", nil
	case d.Weight != "" && named >= 0:
		return n.byAttribute(names[named])
	case d.Weight != "" && d.Weight != byCoordinates:
		return nil, "", fmt.Errorf("no edge has the attribute %q of --weight; %s", d.Weight, advice)
	case d.Weight == "" && candidates != nil:
		if len(candidates) > 1 {
			d.Warn("took the weights from %s and not %s; --weight chooses", text.Quote(candidates[0]), draft.List(candidates[1:]))
		}
		return n.byAttribute(candidates[0])
	case at.points != nil:
		return at.byDistance(labels, advice)
	case len(n.edges) == 0:
		return unitWeight, "no edges", nil
	}
	return nil, "", fmt.Errorf("the edges have no weights and the nodes no coordinates; %s", advice)
}

// measures lists, as advice, attributes for which every edge has a number.
func (n *network) measures() []string {
	const most = 50 // bounds the work on a file of very many attributes
	names := attributeNames(n.edges[:min(1, len(n.edges))], n.edgeDefaults)
	return slices.DeleteFunc(names[:min(most, len(names))], func(name string) bool {
		// An id or a key numbers the edges and does not measure them.
		return name == "id" || name == "key" || slices.ContainsFunc(n.edges, func(e element) bool {
			value, _ := e.get(name, &n.edgeDefaults)
			_, ok := text.Float(value)
			return !ok
		})
	})
}

func (n *network) byAttribute(name string) (weigher, string, error) {
	return func(e *element, _, _ int) (float64, error) {
		value, ok := e.get(name, &n.edgeDefaults)
		if !ok {
			return 0, text.Errorf(e.line, "the edge from %s to %s has no %s; add it, or choose other weights with --weight or --unit-weights",
				text.Quote(e.source), text.Quote(e.target), text.Quote(name))
		}
		return text.Number(value, "weight", e.line)
	}, "weights from the attribute " + text.Quote(name), nil
}

func (at positions) byDistance(labels []string, advice string) (weigher, string, error) {
	metric, rule := model.Euclidean, "Euclidean distance between the nodes' x and y"
	if at.geographic {
		metric, rule = model.GreatCircle, "great-circle km between the nodes' coordinates"
	}
	return func(e *element, u, v int) (float64, error) {
		for _, end := range [2]int{u, v} {
			switch p := at.points[end]; {
			case math.IsNaN(p.X + p.Y):
				return 0, text.Errorf(e.line, "the edge has no weight, and its end %s has no coordinates; %s", text.Quote(labels[end]), advice)
			case at.geographic && !onGlobe(p):
				return 0, text.Errorf(e.line, "the edge's end %s has latitude %g and longitude %g, which is not on the globe; %s", text.Quote(labels[end]), p.Y, p.X, advice)
			}
		}
		return metric.Distance(at.points[u], at.points[v]), nil
	}, rule, nil
}

func onGlobe(p model.Point) bool { return math.Abs(p.X) <= 360 && math.Abs(p.Y) <= 90 }

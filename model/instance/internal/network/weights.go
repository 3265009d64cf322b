package network

import (
	"fmt"
	"slices"

	"github.com/bdmst/bdmst/model"
	"github.com/bdmst/bdmst/model/instance/internal/draft"
	"github.com/bdmst/bdmst/model/instance/internal/geometry"
	"github.com/bdmst/bdmst/model/instance/internal/heading"
	"github.com/bdmst/bdmst/model/instance/internal/text"
)

// weigher returns the weight of e, which has these ends.
type weigher func(e *Element, ends model.Pair) (float64, error)

func unitWeight(*Element, model.Pair) (float64, error) { return 1, nil }

// chooseWeights takes what the options ask for, else an attribute with a usual
// name, else the positions. It also returns the rule in words.
func (n *Network) chooseWeights(labels []string, at *positions, d *draft.Draft) (weigher, string, error) {
	d.Used |= draft.WeightOptions
	properties := propertiesOf(n.Edges, n.edgeDefaults)
	names, numeric := draft.Names(properties), draft.Measures(properties)
	advice := "give --unit-weights to count every edge as 1"
	if len(numeric) > 0 {
		advice += ", or --weight with one of " + text.List(numeric)
	}
	usual, named := names.FindNames(heading.Weight), names.Named(d.Weight)
	likely := slices.DeleteFunc(slices.Clone(numeric), func(name string) bool {
		// Drawings show an edge's weight as its label.
		return slices.Contains(usual, name) || !heading.Weight.Within(name) && (name != "label" || usual != nil)
	})
	switch {
	case d.UnitWeights:
		return unitWeight, "unit weights", nil
	case d.Weight != "" && named >= 0:
		return n.byAttribute(names.Names[named])
	case d.Weight != "" && d.Weight != draft.ByCoordinates:
		return nil, "", fmt.Errorf("no edge has the attribute %q of --weight; %s", d.Weight, advice)
	case d.Weight == "" && usual != nil:
		d.MentionWeights(usual[0], append(usual[1:], likely...), numeric)
		return n.byAttribute(usual[0])
	case at.Points != nil:
		if d.Weight == "" {
			d.MentionMeasuring(draft.ByCoordinates, numeric)
		}
		if at.Doubt != "" {
			d.Doubt("%s", at.Doubt)
		}
		if err := d.CheckPlaces(at.Points, draft.SurfaceOf(at.Geographic), func(v int) string { return "the node " + text.Quote(labels[v]) }); err != nil {
			return nil, "", err
		}
		return at.byDistance(labels, advice)
	case d.Weight == "" && len(likely) == 1:
		d.Doubt("took the weights from %s; --weight chooses", text.Quote(likely[0]))
		return n.byAttribute(likely[0])
	case len(n.Edges) == 0:
		return unitWeight, "no edges", nil
	}
	return nil, "", fmt.Errorf("the edges have no weights and the nodes no coordinates; %s", advice)
}

func (n *Network) byAttribute(name string) (weigher, string, error) {
	return func(e *Element, _ model.Pair) (float64, error) {
		value, ok := e.get(name, n.edgeDefaults)
		if !ok {
			return 0, text.Errorf(e.Line, "%s has no %s; add it, or choose other weights with --weight or --unit-weights", e.describe(), text.Quote(name))
		} else if value == "" {
			return 0, text.Errorf(e.Line, "the %s of %s is empty, null or NaN", text.Quote(name), e.describe())
		}
		w, err := text.Number(value, "weight", e.Line)
		if err != nil {
			err = fmt.Errorf("%w (the %s of %s)", err, text.Quote(name), e.describe())
		}
		return w, err
	}, "weights from the attribute " + text.Quote(name), nil
}

func (e *Element) describe() string {
	return fmt.Sprintf("the edge from %s to %s", text.Quote(e.Source), text.Quote(e.Target))
}

func (at *positions) byDistance(labels []string, advice string) (weigher, string, error) {
	rule := "Euclidean distance between the nodes' x and y"
	if at.Geographic {
		rule = "great-circle km between the nodes' coordinates"
	}
	return func(e *Element, ends model.Pair) (float64, error) {
		for _, end := range [2]int{ends.U, ends.V} {
			switch p := at.Points[end]; {
			case !geometry.IsPlaced(p):
				return 0, text.Errorf(e.Line, "the edge has no weight, and its end %s has no coordinates; %s", text.Quote(labels[end]), advice)
			case at.Geographic && !draft.OnGlobe(p):
				return 0, text.Errorf(e.Line, "the edge's end %s has latitude %g and longitude %g, which is not on the globe; %s", text.Quote(labels[end]), p.Y, p.X, advice)
			}
		}
		return draft.SurfaceOf(at.Geographic).Distance(at.Points[ends.U], at.Points[ends.V]), nil
	}, rule, nil
}

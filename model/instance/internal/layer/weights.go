package layer

import (
	"fmt"
	"math"
	"slices"

	"github.com/bdmst/bdmst/model/instance/internal/draft"
	"github.com/bdmst/bdmst/model/instance/internal/geometry"
	"github.com/bdmst/bdmst/model/instance/internal/heading"
	"github.com/bdmst/bdmst/model/instance/internal/text"
)

// weigher returns the weight of an edge that has a link, or NaN if it cannot be measured.
type weigher func(e *edge) float64

// weightChooser chooses the weights for the links that have become edges.
type weightChooser struct {
	*builder
	used  []*link
	names heading.Row
	// numeric lists the properties that could be weights.
	numeric []string
}

// chooseWeights takes what the options ask for, else a property with a usual
// name, else the geometry. It also returns the rule in words.
func (b *builder) chooseWeights() (_ weigher, rule string, _ error) {
	b.Used |= draft.WeightOptions
	s := b.newWeightChooser()
	named := s.names.Named(b.Weight)
	switch {
	case b.UnitWeights:
		return func(*edge) float64 { return 1 }, "unit weights", nil
	case b.Weight != "" && named >= 0:
		return s.byProperty(s.names.Names[named])
	case b.Weight == draft.ByCoordinates, b.Weight == draft.ByGeometry, b.Weight == "length":
		return s.byMeasuring()
	case b.Weight != "":
		return nil, "", fmt.Errorf("no line has the property %q of --weight; %s", b.Weight, s.advice())
	}
	usual := slices.DeleteFunc(s.names.FindNames(heading.Weight), s.isNoWeight)
	if len(usual) == 0 {
		b.MentionMeasuring(draft.ByGeometry, s.numeric)
		return s.byMeasuring()
	}
	rivals := slices.DeleteFunc(slices.Clone(s.numeric), func(name string) bool { return name == usual[0] || name == "label" })
	if !slices.ContainsFunc(rivals, heading.Weight.Within) {
		rivals = nil
	}
	b.MentionWeights(usual[0], rivals, s.numeric)
	return s.byProperty(usual[0])
}

func (b *builder) newWeightChooser() *weightChooser {
	s := &weightChooser{builder: b}
	seen := map[*link]bool{nil: true}
	for _, e := range b.edges {
		if !seen[e.link] {
			seen[e.link], s.used = true, append(s.used, e.link)
		}
	}
	properties := func(yield func(draft.Properties) bool) {
		for _, l := range s.used {
			if !yield(l.Properties) {
				return
			}
		}
	}
	// The ends' numbers are no measure of a link.
	isEnd := func(name string) bool { return name == b.endNames[0] || name == b.endNames[1] }
	s.names, s.numeric = draft.Names(properties), slices.DeleteFunc(draft.Measures(properties), isEnd)
	return s
}

func (s *weightChooser) advice() string {
	advice := "give --weight geometry to measure the lines, or --unit-weights to count every edge as 1"
	if len(s.numeric) > 0 {
		advice += ", or --weight with one of " + text.List(s.numeric)
	}
	return advice
}

// isNoWeight recognizes, and warns of, a property that only has the name of one.
func (s *weightChooser) isNoWeight(name string) bool {
	var values []float64
	given := 0
	for _, l := range s.used {
		value, _ := l.Get(name)
		if x, ok := text.Float(value); ok {
			values = append(values, x)
		}
		if !draft.IsBlank(value) {
			given++
		}
	}
	distinct := slices.Compact(slices.Sorted(slices.Values(values)))
	var why string
	switch {
	case !s.areLinksDrawn():
		return false
	case given == 0:
		return true
	case heading.Length.Has(name) && 2*len(values) < len(s.used), len(values) == 0 && 2*given < len(s.used):
		why = "most lines have no number for"
	case slices.Equal(distinct, []float64{0}):
		why = "is zero throughout"
	case heading.Key(name) == "weight" && s.isLineWidth(name, distinct):
		why = "seems to be the width of the drawn line"
	default:
		return false
	}
	s.numeric = slices.DeleteFunc(s.numeric, func(other string) bool { return other == name })
	s.Doubt("did not take the weights from %s, which %s; --weight NAME takes a property, and --weight geometry measures the lines", text.Quote(name), why)
	return true
}

// isLineWidth recognizes the "weight" of Leaflet and its kin: a few small values,
// beside other styles. Where only one of those signs shows, it warns.
func (s *weightChooser) isLineWidth(name string, distinct []float64) bool {
	const widest, mostWidths = 20, 5
	hasStyles := s.names.Find(heading.Style) != nil && !slices.ContainsFunc(s.names.Names, heading.Usual{"tessellate"}.Has)
	fits := len(distinct) > 0 && len(distinct) <= mostWidths && distinct[0] > 0 && distinct[len(distinct)-1] <= widest
	if hasStyles != fits && (hasStyles || len(distinct) == 1 && len(s.used) > 2) {
		s.Doubt("took the weights from %s, which may be the width of the drawn line; --weight geometry measures the lines, and --weight %[1]s confirms this", text.Quote(name))
	}
	return hasStyles && fits
}

// byProperty shares a link's weight among its stretches by length, and prices a drop at the same rate.
func (s *weightChooser) byProperty(name string) (weigher, string, error) {
	weights := make(map[*link]float64, len(s.used))
	isLength := heading.Length.Within(name)
	var unknown, free []*link
	for _, l := range s.used {
		value, _ := l.Get(name)
		w, err := text.Number(value, "weight", l.Line)
		isZero := err == nil && w == 0 && s.Weight == "" && !s.ZeroIsMissing
		switch {
		case isLength && l.length > 0 && (draft.IsBlank(value) || isZero):
			unknown = append(unknown, l)
		case draft.IsBlank(value):
			return nil, "", fmt.Errorf("%v has no %s; add it, or %s", l, text.Quote(name), s.advice())
		case err != nil:
			return nil, "", fmt.Errorf("%w (the %s of feature %d); %s", err, text.Quote(name), l.number, s.advice())
		default:
			weights[l] = w
			if w == 0 && l.length > 0 && isLength && !s.ZeroIsMissing {
				free = append(free, l)
			}
		}
	}
	if free != nil {
		s.Doubt("took %s whose %s is zero for free, %s; --weight geometry measures them", text.Plural(len(free), "line"), text.Quote(name), naming(len(free), free[0].String()))
	}
	if err := s.estimate(name, weights, unknown); err != nil {
		return nil, "", err
	}
	return func(e *edge) float64 {
		if e.link.length == 0 {
			return weights[e.link]
		}
		return weights[e.link] * (e.length / e.link.length)
	}, "weights from the attribute " + text.Quote(name), nil
}

// estimate measures the links that state no length, in the unit that the others have.
func (s *weightChooser) estimate(name string, weights map[*link]float64, unknown []*link) error {
	if unknown == nil {
		return nil
	}
	var rates []float64
	for _, l := range s.used {
		if w := weights[l]; w > 0 && l.length > 0 {
			rates = append(rates, w/l.length)
		}
	}
	if rates == nil {
		return fmt.Errorf("%v has no %s, nor has any other line; %s", unknown[0], text.Quote(name), s.advice())
	}
	rate := draft.Quantile(rates, 0.5)
	for _, l := range unknown {
		weights[l] = rate * l.length
	}
	s.Doubt("measured %s whose %s is blank or zero, at the others' scale, %s; --weight geometry measures all", text.Plural(len(unknown), "line"), text.Quote(name), naming(len(unknown), unknown[0].String()))
	return nil
}

func (s *weightChooser) byMeasuring() (weigher, string, error) {
	if !slices.ContainsFunc(s.vertices, vertex.isPlaced) && !slices.ContainsFunc(s.edges, func(e edge) bool { return !math.IsNaN(e.length) }) {
		return nil, "", fmt.Errorf("the links have no weights and the sites no positions; %s", s.advice())
	}
	if s.doubt != "" {
		s.Doubt("%s", s.doubt)
	}
	isStraight := func(e edge) bool { return e.Route == nil || s.Weight == draft.ByCoordinates }
	if slices.ContainsFunc(s.edges, isStraight) {
		if err := s.checkPlaces(); err != nil {
			return nil, "", err
		}
	}
	weigh := func(e *edge) float64 {
		if isStraight(*e) {
			return s.surface.Distance(s.vertices[e.U].at, s.vertices[e.V].at)
		}
		return e.length
	}
	followsLines := slices.ContainsFunc(s.edges, func(e edge) bool { return !isStraight(e) })
	switch {
	case !followsLines:
		return weigh, s.describeDistance() + " between the ends", nil
	case s.surface == geometry.Globe:
		return weigh, "great-circle km along the lines", nil
	}
	return weigh, "length of the lines in the plane", nil
}

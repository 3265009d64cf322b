package draft

import (
	"slices"

	"github.com/bdmst/bdmst/model/instance/internal/text"
)

// The values of --weight that name no property.
const (
	ByCoordinates = "coordinates" // the distance between an edge's ends
	ByGeometry    = "geometry"    // the length of its route
)

// MentionMeasuring warns of numbers that could have been the weights. The rule is one of the values above.
func (d *Draft) MentionMeasuring(rule string, unused []string) {
	if len(unused) > 0 {
		d.Doubt("measured the edges, and did not use their %s; --weight NAME takes one, and --weight %s confirms the measuring", text.List(unused), rule)
	}
}

// MentionWeights warns of other numbers than those that were taken: as a doubt if
// there are rivals, whose names are those of weights too.
func (d *Draft) MentionWeights(taken string, rivals, unused []string) {
	if len(rivals) > 0 {
		d.Doubt("took the weights from %s and not %s; --weight chooses", text.Quote(taken), text.List(rivals))
		return
	}
	unused = slices.DeleteFunc(slices.Clone(unused), func(name string) bool { return name == taken || name == "label" })
	if len(unused) > 0 {
		d.Warn("took the weights from %s, and did not use %s; --weight chooses", text.Quote(taken), text.List(unused))
	}
}

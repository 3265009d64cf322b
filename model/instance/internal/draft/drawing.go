package draft

import "github.com/bdmst/bdmst/model"

// Drawing is what a map with lines says beyond its graph.
type Drawing struct {
	Edges map[model.Pair]DrawnEdge
	// IsStreets is set if the lines are streets. The last vertices are then junctions.
	IsStreets bool
	Junctions int
	// IsNumbered is set if the sites are ends of lines, with numbers that the reader gave them.
	IsNumbered bool
	// HasOwnSites is set if it has points or polygons, and not only the ends of lines.
	HasOwnSites bool
	// NearestTakesNoDrops, unless nil, reports whether the street nearest to a point takes no drops.
	NearestTakesNoDrops func(model.Point) bool
	// Warnings are those of the draft that another drawing would replace.
	Warnings []string
	// Redraw reads the map again.
	Redraw func(Additions) (*Draft, error)
}

// DrawnEdge is an edge as it lies on the map.
type DrawnEdge struct {
	Route  Route
	IsDrop bool
}

// Route is one or more lines.
type Route [][]model.Point

// Additions are what becomes known after a map is read.
type Additions struct {
	// Sites come after the map's own, and have positions in its system.
	Sites []Site
	Roots []model.Point
}

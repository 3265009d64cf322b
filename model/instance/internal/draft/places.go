package draft

import (
	"fmt"
	"math"
	"slices"

	"github.com/bdmst/bdmst/model"
	"github.com/bdmst/bdmst/model/instance/internal/geometry"
	"github.com/bdmst/bdmst/model/instance/internal/text"
)

// CheckPlaces looks for the usual mistakes among positions that weights will come
// from. It refuses a 0,0 that stands for none, and turns round a swapped latitude
// and longitude, in place. With --coordinates it only warns of them.
func (d *Draft) CheckPlaces(points []model.Point, surface geometry.Surface, describe func(i int) string) error {
	cluster, ok := findCluster(points, surface)
	if !ok {
		return nil
	}
	if i := cluster.nullIsland(points); i >= 0 {
		mistake := describe(i) + " is at 0,0, far from all others, which often stands for no position"
		if d.Coordinates == "" {
			return fmt.Errorf("%s; correct or remove it, or keep it with --coordinates %s", mistake, map[geometry.Surface]string{geometry.Plane: "plane", geometry.Globe: "degrees"}[surface])
		}
		d.Doubt("%s", mistake)
	}
	if surface == geometry.Plane {
		return nil
	}
	var swapped, mirrored []int
	for i, p := range points {
		switch {
		case !cluster.isFarFrom(p):
		case cluster.wouldHold(p, model.Point{X: p.Y, Y: p.X}):
			swapped = append(swapped, i)
		case cluster.wouldHold(p, model.Point{X: -p.X, Y: p.Y}), cluster.wouldHold(p, model.Point{X: p.X, Y: -p.Y}):
			mirrored = append(mirrored, i)
		}
	}
	if mirrored != nil {
		d.Doubt("measured to %s that would lie among the others with a minus sign more or less, beginning with %s", text.Plural(len(mirrored), "far site"), describe(mirrored[0]))
	}
	if swapped == nil {
		return nil
	}
	which := fmt.Sprintf("%s, beginning with %s", text.Plural(len(swapped), "far site"), describe(swapped[0]))
	if d.Coordinates != "" {
		d.Doubt("the latitude and longitude seem to be swapped at %s", which)
		return nil
	}
	for _, i := range swapped {
		points[i] = model.Point{X: points[i].Y, Y: points[i].X}
	}
	d.Doubt("swapped the latitude and longitude of %s, which puts them among the others; --coordinates degrees takes them as written", which)
	return nil
}

// cluster is a disc that holds three quarters of the sites.
type cluster struct {
	surface geometry.Surface
	center  model.Point
	radius  float64
}

// findCluster needs three positions, or it could not tell which is the odd one.
func findCluster(points []model.Point, surface geometry.Surface) (_ cluster, ok bool) {
	const sampleSize = 1000
	var xs, ys, distances []float64
	for i := 0; i < len(points); i += 1 + len(points)/sampleSize {
		if geometry.IsPlaced(points[i]) {
			xs, ys = append(xs, points[i].X), append(ys, points[i].Y)
		}
	}
	if len(xs) < 3 {
		return cluster{}, false
	}
	center := model.Point{X: Quantile(xs, 0.5), Y: Quantile(ys, 0.5)}
	for i := range xs {
		distances = append(distances, surface.Distance(center, model.Point{X: xs[i], Y: ys[i]}))
	}
	return cluster{surface, center, Quantile(distances, 0.75)}, true
}

// Quantile returns the value that a share of the others lie below, rounding down. There must be one.
func Quantile(values []float64, share float64) float64 {
	return slices.Sorted(slices.Values(values))[int(share*float64(len(values)-1))]
}

const (
	// farOff is how many times farther than its correction a mistake puts a site.
	farOff = 20
	// leastMistake is the shortest such distance on the globe, in kilometres.
	leastMistake = 200
	// sea is how far, in degrees, the globe has no land around 0,0.
	sea = 5
	// leastEasting is where a projection's coordinates begin.
	leastEasting = 10_000
)

func (b cluster) isFarFrom(p model.Point) bool {
	return b.surface.Distance(b.center, p) > max(farOff*b.radius, leastMistake)
}

func (b cluster) wouldHold(p, corrected model.Point) bool {
	return OnGlobe(corrected) && farOff*b.surface.Distance(b.center, corrected) < min(b.surface.Distance(b.center, p), farOff*farOff*b.radius)
}

// nullIsland returns the first site at 0,0 if the others are real places elsewhere, or -1.
func (b cluster) nullIsland(points []model.Point) int {
	first := slices.Index(points, model.Point{})
	if first < 0 {
		return -1
	}
	others := slices.DeleteFunc(slices.Clone(points), func(p model.Point) bool { return p == model.Point{} || !geometry.IsPlaced(p) })
	emptyWithin := float64(sea)
	if b.surface == geometry.Plane {
		rest, ok := findCluster(others, b.surface)
		if !ok {
			return -1
		}
		emptyWithin = max(leastEasting, farOff*rest.radius)
	} else if !slices.ContainsFunc(others, hasFraction) {
		return -1
	}
	if slices.ContainsFunc(others, func(p model.Point) bool { return max(math.Abs(p.X), math.Abs(p.Y)) < emptyWithin }) {
		return -1
	}
	return first
}

func hasFraction(p model.Point) bool { return p.X != math.Trunc(p.X) || p.Y != math.Trunc(p.Y) }

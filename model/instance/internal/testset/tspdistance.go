package testset

import (
	"math"

	"github.com/bdmst/bdmst/internal/base/trig"
	"github.com/bdmst/bdmst/model"
	"github.com/bdmst/bdmst/model/instance/internal/draft"
)

// The distance functions of TSPLIB 95 (Reinelt), with their exact rounding,
// and two that VRPLIB adds.
// A conversion to float64 forbids a fused multiply-add, which rounds otherwise.

type position [3]float64

// maxCoordinate keeps every distance within model.MaxWeight, even that of XRAY1,
// which multiplies by 100.
const maxCoordinate = model.MaxWeight / 1000

// tspRule has either a metric of the model or a distance of its own.
type tspRule struct {
	description string
	dimensions  int
	metric      model.Metric
	distance    func(a, b position) float64
	geographic  bool
}

var tspRules = map[string]tspRule{
	"EUC_2D":   {description: "Euclidean distance rounded to the nearest integer", dimensions: 2, metric: model.RoundedEuclidean},
	"CEIL_2D":  {description: "Euclidean distance rounded up", dimensions: 2, metric: model.CeilingEuclidean},
	"EXACT_2D": {description: "unrounded Euclidean distance", dimensions: 2, metric: model.Euclidean},
	"FLOOR_2D": {description: "Euclidean distance rounded down", dimensions: 2, distance: func(a, b position) float64 { return math.Floor(straight(a, b)) }},
	"ATT":      {description: "pseudo-Euclidean distance rounded up", dimensions: 2, metric: model.PseudoEuclidean},
	"EUC_3D":   {description: "Euclidean distance rounded to the nearest integer", dimensions: 3, distance: euclidean},
	"MAN_2D":   {description: "rounded Manhattan distance", dimensions: 2, distance: manhattan},
	"MAN_3D":   {description: "rounded Manhattan distance", dimensions: 3, distance: manhattan},
	"MAX_2D":   {description: "rounded maximum distance", dimensions: 2, distance: maximum},
	"MAX_3D":   {description: "rounded maximum distance", dimensions: 3, distance: maximum},
	"GEO":      {description: "whole kilometres on TSPLIB's globe", dimensions: 2, distance: geographical, geographic: true},
	"XRAY1":    {description: "rounded diffractometer time", dimensions: 3, distance: diffractometer(1, 1, 1)},
	"XRAY2":    {description: "rounded diffractometer time", dimensions: 3, distance: diffractometer(1.25, 1.5, 1.15)},
}

func (r tspRule) build(at []position, d *draft.Draft) (err error) {
	labels, points := model.Numbered(len(at), 1), flatten(at)
	if r.distance == nil {
		d.Graph, err = model.NewPoints(labels, points, r.metric)
		return err
	}
	if d.Graph, err = model.NewComplete(labels, func(u, v int) float64 { return r.distance(at[u], at[v]) }); err != nil {
		return err
	}
	if r.geographic {
		for v, p := range at {
			points[v] = model.Point{X: degrees(p[1]), Y: degrees(p[0])}
		}
	}
	d.Place(points, r.geographic)
	return nil
}

func flatten(at []position) []model.Point {
	points := make([]model.Point, len(at))
	for v, p := range at {
		points[v] = model.Point{X: p[0], Y: p[1]}
	}
	return points
}

func nearest(x float64) float64 { return math.Floor(x + 0.5) }

func offsets(a, b position) (x, y, z float64) {
	return math.Abs(a[0] - b[0]), math.Abs(a[1] - b[1]), math.Abs(a[2] - b[2])
}

func straight(a, b position) float64 {
	x, y, z := offsets(a, b)
	return math.Sqrt(float64(x*x) + float64(y*y) + float64(z*z))
}

func euclidean(a, b position) float64 { return nearest(straight(a, b)) }

func manhattan(a, b position) float64 {
	x, y, z := offsets(a, b)
	return nearest(x + y + z)
}

func maximum(a, b position) float64 { return nearest(max(offsets(a, b))) }

// diffractometer is the time, in hundredths, of the slowest of three motors with
// the given speeds. The first can turn either way round.
func diffractometer(phi, chi, theta float64) func(a, b position) float64 {
	return func(a, b position) float64 {
		x, y, z := offsets(a, b)
		return nearest(float64(100 * max(min(x, math.Abs(x-360))/phi, y/chi, z/theta)))
	}
}

// degrees converts DDD.MM, whose decimals are minutes.
func degrees(x float64) float64 {
	whole, minutes := math.Modf(x)
	return whole + 5*minutes/3
}

func geographical(a, b position) float64 {
	// The published optima depend on this short π.
	const pi, radius = 3.141592, 6378.388
	radians := func(x float64) float64 { return pi * degrees(x) / 180 }
	q1 := trig.Cos(radians(a[1]) - radians(b[1]))
	q2 := trig.Cos(radians(a[0]) - radians(b[0]))
	q3 := trig.Cos(radians(a[0]) + radians(b[0]))
	cosine := (float64((1+q1)*q2) - float64((1-q1)*q3)) / 2
	return math.Floor(float64(radius*trig.Acos(max(-1, min(cosine, 1)))) + 1)
}

package draft

import (
	"math"
	"regexp"
	"strings"

	"github.com/bdmst/bdmst/model"
	"github.com/bdmst/bdmst/model/instance/internal/heading"
	"github.com/bdmst/bdmst/model/instance/internal/text"
)

// Axis is one of the two of a position.
type Axis int

// The axes. They stand for x and y too.
const (
	Longitude Axis = iota
	Latitude
)

// Admits reports whether an angle's hemisphere, if it has one, lies along the axis.
func (axis Axis) Admits(a text.Angle) bool {
	return axis == Longitude && !a.IsLatitude() || axis == Latitude && !a.IsLongitude()
}

var (
	compassWords   = strings.NewReplacer("NORTH", "N", "SOUTH", "S", "EAST", "E", "WEST", "W", "ERN", "", "/", "", " ", "", ",", "", "-", "")
	compassLetters = regexp.MustCompile(`^[NS]?[EW]?$`)
)

// HemisphereIn returns the letter that a value such as "S", "west" or "NE" has for the axis, or 0.
func (axis Axis) HemisphereIn(value string) byte {
	if value == "" {
		return 0
	}
	letters := compassWords.Replace(strings.ToUpper(value))
	if at := strings.IndexAny(letters, [2]string{"EW", "NS"}[axis]); at >= 0 && compassLetters.MatchString(letters) {
		return letters[at]
	}
	return 0
}

// MayHaveHemisphereUnder recognizes a heading such as "NS" or "lat_ref".
func (axis Axis) MayHaveHemisphereUnder(name string) bool {
	return heading.Hemisphere.Within(name) || heading.GlobeAxis(name) == int(axis)
}

// ParseCoordinate reads a number, or an angle along the axis.
func ParseCoordinate(s string, axis Axis) (_ float64, ok bool) {
	if x, ok := text.Float(s); ok {
		return x, true
	}
	a, ok := text.ParseAngle(s)
	return a.Degrees, ok && axis.Admits(a)
}

// ParsePosition reads a latitude and a longitude in one text. Their hemispheres
// give the order, or else the heading does. With neither, it guesses that the
// latitude comes first, as on web maps.
func ParsePosition(s string, order heading.Order) (p model.Point, isGuess, ok bool) {
	pair, ok := text.ParseAngles(s)
	latitude, longitude := pair[0], pair[1]
	if latitude.IsLongitude() || latitude.Hemisphere == 0 && order == heading.LongitudeFirst {
		latitude, longitude = longitude, latitude
	}
	isGuess = order == heading.Unstated && latitude.Hemisphere == 0 && math.Abs(longitude.Degrees) <= 90
	return model.Point{X: longitude.Degrees, Y: latitude.Degrees}, isGuess, ok && Latitude.Admits(latitude) && Longitude.Admits(longitude)
}

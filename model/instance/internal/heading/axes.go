package heading

import (
	"slices"
	"strings"
)

// The words for the axes, the easting's first. Within a longer heading, the
// German "Länge" and "Breite" are more often a length and a width.
var (
	globeWords = contrast{usual("longitude longitud long lon lng"), usual("latitude latitud lat")}
	planeWords = contrast{usual("easting east x"), usual("northing north y")}

	// affixes may be written onto the word for an axis, as in "xlong" and "startlat".
	affixes = usual("x y gps geo dec decimal dd wgs site from to start end source target src dst tx rx")
)

// axisWords is [Words], with an affix parted from its axis.
func axisWords(name string) (words []string) {
	for _, word := range Words(name) {
		words = append(words, partAffix(word)...)
	}
	return words
}

func partAffix(word string) []string {
	for _, axis := range slices.Concat(globeWords[0], globeWords[1], []string{"x", "y"}) {
		if before, ok := strings.CutSuffix(word, axis); ok && slices.Contains(affixes, before) {
			return []string{before, axis}
		}
		if after, ok := strings.CutPrefix(word, axis); ok && slices.Contains(affixes, after) {
			return []string{axis, after}
		}
	}
	return []string{word}
}

// axisAt returns where the words name one side of the axes, or -1.
func axisAt(words []string, side Usual) int {
	return slices.IndexFunc(words, func(word string) bool { return slices.Contains(side, word) })
}

// GlobeAxis returns 0 for a heading with a word for the longitude, 1 for one with
// a word for the latitude, and -1 for one with neither or both.
func GlobeAxis(name string) int {
	words := axisWords(name)
	switch longitude, latitude := axisAt(words, globeWords[0]), axisAt(words, globeWords[1]); {
	case longitude >= 0 && latitude < 0:
		return 0
	case latitude >= 0 && longitude < 0:
		return 1
	}
	return -1
}

// Globe returns the pairs that may head a longitude and a latitude.
func (r Row) Globe() []Pair {
	var found [2][]int
	for i, name := range r.Names {
		if axis := GlobeAxis(name); axis >= 0 {
			found[axis] = append(found[axis], i)
		}
	}
	if len(found[0]) == 1 && len(found[1]) == 1 {
		return []Pair{{found[0][0], found[1][0]}}
	}
	return r.pairs([]contrast{globeWords})
}

// Plane returns the pairs that may head x and y.
func (r Row) Plane() []Pair { return r.pairs(planeContrasts) }

// Order says which of two numbers under one heading comes first.
type Order int

// The orders.
const (
	Unstated Order = iota
	LatitudeFirst
	LongitudeFirst
)

// OrderOf reads a heading such as "Lat/Lon" or "lnglat".
func OrderOf(name string) Order {
	letters := strings.Join(Words(name), "")
	latitude := strings.Index(letters, "lat")
	longitude := max(strings.Index(letters, "lon"), strings.Index(letters, "lng"))
	switch {
	case latitude < 0 || longitude < 0:
		return Unstated
	case latitude < longitude:
		return LatitudeFirst
	}
	return LongitudeFirst
}

// IsPosition reports whether a heading may stand over both coordinates.
func IsPosition(name string) bool { return Position.Within(name) || OrderOf(name) != Unstated }

// EndPositions returns the x and y of both ends of a link, as under "from_lat"
// or "x1", and whether they are a longitude and a latitude.
func (r Row) EndPositions() (ends [2]Pair, globe, ok bool) {
	for _, axes := range []contrast{globeWords, planeWords} {
		// A stem is the heading of an x without that word, such as "from".
		var stems []string
		var positions []Pair
		ys := r.stems(axes[1])
		for x, stem := range r.stems(axes[0]) {
			if y := slices.Index(ys, stem); stem != "" && y >= 0 && y != x {
				stems, positions = append(stems, stem), append(positions, Pair{x, y})
			}
		}
		if pairs := NewRow(stems).pairs(endContrasts); len(pairs) == 1 {
			return [2]Pair{positions[pairs[0][0]], positions[pairs[0][1]]}, slices.Equal(axes[0], globeWords[0]), true
		}
	}
	return ends, false, false
}

// stems returns each heading without its word for an axis, or "" if it has none.
func (r Row) stems(axis Usual) []string {
	stems := make([]string, len(r.Names))
	for i, name := range r.Names {
		words := axisWords(name)
		if at := axisAt(words, axis); at >= 0 {
			stems[i] = strings.Join(slices.Delete(words, at, at+1), " ")
		}
	}
	return stems
}

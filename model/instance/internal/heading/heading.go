// Package heading knows what people call their columns and attributes.
package heading

import (
	"slices"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"
)

// Usual lists the usual names of one thing, as [Key] spells them, best first.
type Usual []string

func usual(names string) Usual { return strings.Fields(names) }

// The usual names.
var (
	From       = ends("from source src origin start u tail i a von de", "from source start origin", "1 a")
	To         = ends("to target dst dest destination end v head j b nach vers", "to target end destination", "2 b")
	Weight     = usual("weight cost distance dist length w price latency delay time km miles value weights costs len gewicht kosten distanz poids coût peso")
	Label      = usual("name label city town site place station location node vertex point id nodeid code nom nombre ort stadt")
	Name       = usual("label name")
	Latitude   = usual("latitude lat latitud breite breitengrad")
	Longitude  = usual("longitude lon lng long longitud länge längengrad")
	X          = usual("x xcoord xcoordinate coordx posx xpos easting east")
	Y          = usual("y ycoord ycoordinate coordy posy ypos northing north")
	Geometry   = usual("wkt geometry geom thegeom wktgeom wkbgeometry shape")
	Position   = usual("location position pos coordinates coordinate coords coord koordinaten coordenadas coordonnées gps geo geolocation geopoint point")
	CRS        = usual("crs srid epsg srs")
	Hemisphere = usual("hemisphere hemisphäre hemisferio hemi hem ns ew northsouth eastwest")
	Role       = usual("role")
	SiteFacts  = usual("role cost rootcost maxdegree")
	// Serial numbers count things, and do not measure them.
	Serial = usual("id fid oid gid objectid ogcfid osmid osm key index")
	Total  = usual("total totals grandtotal sum summe gesamt average mean")
	// Length lists the weights that are in proportion to the length of a line.
	Length = usual("distance dist length km miles len distanz")
	// Quantity lists what is measured of a site.
	Quantity = slices.Concat(Weight, usual("height elevation altitude depth area population pop demand load capacity power count"))
	// Style lists what says how to draw a line.
	Style = usual("penwidth fontsize arrowsize stroke strokewidth strokeweight strokeopacity strokecolor width thickness linewidth lineweight lineopacity linecolor " +
		"color colour opacity fillcolor fillopacity dasharray linecap linejoin smoothfactor zindex zorder tessellate extrude visibility draworder")
)

// Roles are the values under the heading [Role], in lower case.
var Roles = []string{"required", "optional", "root"}

// ends adds headings such as "from_node" and "Site A" to the plain ones.
func ends(plain, prefixes, suffixes string) Usual {
	names := usual(plain)
	for noun := range strings.FieldsSeq("node vertex site city town station point end id name") {
		for prefix := range strings.FieldsSeq(prefixes) {
			names = append(names, prefix+noun)
		}
		for suffix := range strings.FieldsSeq(suffixes) {
			names = append(names, noun+suffix)
		}
	}
	return names
}

var units = usual("km m mi miles ft ms s min deg degrees dd eur usd gbp")

func isGap(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) }

// Key reduces a heading to its letters and digits in lower case, without a unit:
// "Distance (km)" and "distance_km" are both "distance".
func Key(heading string) string {
	if at := strings.IndexAny(heading, "(["); at > 0 {
		heading = heading[:at]
	}
	// R makes these of a byte-order mark.
	heading = strings.TrimPrefix(strings.TrimPrefix(heading, "ï.."), "X.U.FEFF.")
	words := strings.FieldsFunc(strings.ToLower(norm.NFC.String(heading)), isGap)
	if last := len(words) - 1; last > 0 && slices.Contains(units, words[last]) {
		words = words[:last]
	}
	return strings.Join(words, "")
}

// Words splits a heading at punctuation, capitals and digits, and lowers its
// case: "fromBus1" is "from", "bus" and "1".
func Words(heading string) []string {
	var b strings.Builder
	previous := ' '
	for _, r := range norm.NFC.String(heading) {
		if unicode.IsLower(previous) && unicode.IsUpper(r) || unicode.IsDigit(previous) != unicode.IsDigit(r) {
			b.WriteByte(' ')
		}
		b.WriteRune(unicode.ToLower(r))
		previous = r
	}
	return strings.FieldsFunc(b.String(), isGap)
}

// Has reports whether a heading is a usual one.
func (u Usual) Has(heading string) bool { return slices.Contains(u, Key(heading)) }

// Within reports whether a word of the heading is a usual name, as in "cable_length".
func (u Usual) Within(heading string) bool {
	return u.Has(heading) || slices.ContainsFunc(Words(heading), func(word string) bool { return slices.Contains(u, word) })
}

// Row is a list of headings.
type Row struct{ Names, keys []string }

// NewRow prepares the names for searching.
func NewRow(names []string) Row {
	r := Row{Names: names}
	for _, name := range names {
		r.keys = append(r.keys, Key(name))
	}
	return r
}

// Find returns the positions of the usual names, best first.
func (r Row) Find(u Usual) (positions []int) {
	for _, name := range u {
		for i, key := range r.keys {
			if key == name {
				positions = append(positions, i)
			}
		}
	}
	return positions
}

// FindNames is [Row.Find] for the names themselves.
func (r Row) FindNames(u Usual) (names []string) {
	for _, i := range r.Find(u) {
		names = append(names, r.Names[i])
	}
	return names
}

// Named returns the position of a name, in another case if need be, or -1.
func (r Row) Named(name string) int {
	if at := slices.Index(r.Names, name); at >= 0 {
		return at
	}
	plain := func(s string) string { return strings.TrimSpace(norm.NFKC.String(s)) }
	return slices.IndexFunc(r.Names, func(other string) bool { return strings.EqualFold(plain(other), plain(name)) })
}

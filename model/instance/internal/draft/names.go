package draft

import (
	"fmt"
	"slices"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"

	"github.com/bdmst/bdmst/model/instance/internal/text"
)

// The usual names of columns and attributes, as [Key] spells them, best first.
var (
	WeightNames    = strings.Fields("weight cost distance dist length w price latency delay time km miles value weights costs len gewicht kosten distanz poids coût peso")
	LatitudeNames  = strings.Fields("latitude lat latitud breite breitengrad")
	LongitudeNames = strings.Fields("longitude lon lng long longitud länge längengrad")
	XNames         = strings.Fields("x xcoord xcoordinate coordx posx xpos easting east")
	YNames         = strings.Fields("y ycoord ycoordinate coordy posy ypos northing north")
)

var units = strings.Fields("km m mi miles ft ms s min deg degrees dd eur usd gbp")

// Key reduces a heading to its letters and digits in lower case, without a unit:
// "Distance (km)" and "distance_km" are both "distance".
func Key(heading string) string {
	if at := strings.IndexAny(heading, "(["); at > 0 {
		heading = heading[:at]
	}
	words := strings.FieldsFunc(strings.ToLower(norm.NFC.String(heading)), func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) })
	if last := len(words) - 1; last > 0 && slices.Contains(units, words[last]) {
		words = words[:last]
	}
	return strings.Join(words, "")
}

// Matches returns the positions of the keys that are usual names, best first.
func Matches(keys, usual []string) (positions []int) {
	for _, name := range usual {
		for i, key := range keys {
			if key == name {
				positions = append(positions, i)
			}
		}
	}
	return positions
}

// List writes the first few names for a message.
func List(names []string) string {
	const most = 12
	var quoted []string
	for _, name := range names[:min(len(names), most)] {
		quoted = append(quoted, text.Quote(name))
	}
	if len(names) > most {
		quoted = append(quoted, "…")
	}
	return strings.Join(quoted, ", ")
}

var invisible = strings.NewReplacer("\u00a0", " ", "\u202f", " ", "\u200b", "", "\ufeff", "")

// Label gives one spelling to labels that look alike on any screen. The result
// does not keep the file in memory.
func Label(s string) string {
	return strings.Clone(norm.NFC.String(strings.TrimSpace(invisible.Replace(s))))
}

// Distinguish numbers the later bearers of each repeated label, in place.
func (d *Draft) Distinguish(labels []string) {
	// For each label in use: how many vertices have borne it so far.
	bearers := make(map[string]int, len(labels))
	for _, label := range labels {
		bearers[label] = 0
	}
	var renamed []string
	for v, label := range labels {
		bearers[label]++
		for repeated := bearers[label] > 1; repeated; {
			labels[v] = fmt.Sprintf("%s (%d)", label, bearers[label])
			if _, repeated = bearers[labels[v]]; repeated {
				bearers[label]++
			} else {
				renamed = append(renamed, labels[v])
			}
		}
	}
	if renamed != nil {
		d.Warn("kept vertices with repeated labels apart, as %s", List(renamed))
	}
}

package text

import (
	"math"
	"regexp"
	"strings"
)

// Angle is a latitude or a longitude.
type Angle struct {
	Degrees float64
	// Hemisphere is 'N', 'S', 'E' or 'W' if it is written. Degrees has its sign.
	Hemisphere byte
}

// IsLatitude reports whether the hemisphere makes it one.
func (a Angle) IsLatitude() bool { return a.Hemisphere == 'N' || a.Hemisphere == 'S' }

// IsLongitude reports whether the hemisphere makes it one.
func (a Angle) IsLongitude() bool { return a.Hemisphere == 'E' || a.Hemisphere == 'W' }

// In returns the angle in a hemisphere. It fails if the sign or a letter says otherwise.
func (a Angle) In(hemisphere byte) (_ Angle, ok bool) {
	ok = a.Hemisphere == 0 || a.Hemisphere == hemisphere
	if hemisphere == 'S' || hemisphere == 'W' {
		return Angle{-math.Abs(a.Degrees), hemisphere}, ok
	}
	return Angle{a.Degrees, hemisphere}, ok && a.Degrees >= 0
}

// MaxAngle bounds the bytes of an angle.
const MaxAngle = 64

var (
	angleMarks = strings.NewReplacer("º", "°", "˚", "°", "′′", `"`, "''", `"`, "’’", `"`, "″", `"`, "”", `"`, "′", "'", "’", "'", "´", "'", "−", "-", "\u00a0", " ")
	// In "52d36m00s", the s is no hemisphere.
	lettered    = regexp.MustCompile(`(\d) ?(?:deg|d) ?(?:([\d.]+) ?m ?(?:([\d.]+) ?s)?)?`)
	sexagesimal = regexp.MustCompile(`(?i)^([NSEW]?) *([-+]?)(\d+(?:[.,]\d+)?)` +
		`(?:(?: *[°:-] *| +)(\d+(?:[.,]\d+)?)(?:(?: *[':-] *| +)(\d+(?:[.,]\d+)?) *"?| *')?| *°)? *([NSEW]?)$`)
)

// ParseAngle reads degrees, perhaps with minutes, seconds and a hemisphere:
// -0.04, 51.5N, W 0°2.4', 52:36:00 or 52°36'00.0"N.
func ParseAngle(s string) (a Angle, ok bool) {
	if len(s) > MaxAngle {
		return a, false
	}
	s = lettered.ReplaceAllStringFunc(angleMarks.Replace(strings.TrimSpace(s)), func(parts string) string {
		return strings.TrimRight(lettered.ReplaceAllString(parts, "$1°$2'$3"), "'")
	})
	match := sexagesimal.FindStringSubmatch(s)
	if match == nil {
		return a, false
	}
	if a.Degrees, ok = Sexagesimal(match[3], match[4], match[5]); match[2] == "-" {
		a.Degrees = -a.Degrees
	}
	switch letter := strings.ToUpper(match[1] + match[6]); {
	case !ok || len(letter) > 1:
		return Angle{}, false
	case letter != "":
		return a.In(letter[0])
	}
	return a, true
}

// Sexagesimal adds up unsigned degrees, minutes and seconds. The later ones may be
// empty, and only the last may have a fraction.
func Sexagesimal(degrees, minutes, seconds string) (sum float64, ok bool) {
	unit, hadFraction := 1.0, false
	for i, part := range []string{degrees, minutes, seconds} {
		if part != "" || i == 0 {
			x, ok := Float(strings.Replace(part, ",", ".", 1))
			if !ok || x < 0 || hadFraction || i > 0 && x > 60 {
				return 0, false
			}
			sum, hadFraction = sum+x/unit, x != math.Trunc(x)
		}
		unit *= 60
	}
	return sum, true
}

// ParseAngles reads two in one text, such as "(52.6, -0.04)" or "52°36'N 0°2'W".
// It fails if the text can be parted in more ways than one.
func ParseAngles(s string) (pair [2]Angle, ok bool) {
	if s = strings.Trim(s, "()[] "); len(s) > 2*MaxAngle {
		return pair, false
	}
	for _, gap := range []string{";", "/", ", ", ",", " "} {
		ways := map[[2]Angle]bool{}
		for at := range len(s) {
			if !strings.HasPrefix(s[at:], gap) {
				continue
			}
			first, isFirst := ParseAngle(s[:at])
			second, isSecond := ParseAngle(s[at+len(gap):])
			if isFirst && isSecond && (first.Hemisphere == 0) == (second.Hemisphere == 0) {
				pair = [2]Angle{first, second}
				ways[pair] = true
			}
		}
		if len(ways) > 0 {
			return pair, len(ways) == 1
		}
	}
	return pair, false
}

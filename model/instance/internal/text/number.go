package text

import (
	"fmt"
	"math"
	"strconv"
	"strings"

	"github.com/bdmst/bdmst/model"
)

// Count parses a string of digits that fits an int.
func Count(s string) (n int, ok bool) {
	for i := range len(s) {
		digit := s[i] - '0'
		if digit > 9 || n > (math.MaxInt-9)/10 {
			return 0, false
		}
		n = 10*n + int(digit)
	}
	return n, s != ""
}

// Float parses a finite decimal number as programs write it.
func Float(s string) (x float64, ok bool) {
	if n, ok := Count(s); ok {
		return float64(n), true
	}
	// Fifteen digits and their power of ten are exact, so the quotient is rounded once.
	if whole, fraction, _ := strings.Cut(s, "."); len(s) <= 16 {
		units, wholeOK := Count(whole)
		if parts, ok := Count(fraction); ok && wholeOK {
			power := math.Pow10(len(fraction))
			return (float64(units)*power + float64(parts)) / power, true
		}
	}
	for i := range len(s) {
		// This leaves out the NaN, Inf, hexadecimal and underscores of ParseFloat.
		if c := s[i]; c-'0' > 9 && c != '.' && c != '-' && c != '+' && c != 'e' && c != 'E' {
			return 0, false
		}
	}
	x, err := strconv.ParseFloat(s, 64)
	return x, err == nil
}

// Number parses a weight or a coordinate, which an error calls what.
func Number(s, what string, line int) (float64, error) {
	x, ok := Float(s)
	return x, CheckNumber(x, ok, s, what, line)
}

// CheckNumber reports a value s that did not parse, or parsed to an x too large.
func CheckNumber(x float64, parsed bool, s, what string, line int) error {
	switch {
	case parsed && math.Abs(x) <= model.MaxWeight:
		return nil
	case parsed:
		return Errorf(line, "the %s %s is beyond ±%g", what, Quote(s), model.MaxWeight)
	case strings.TrimSpace(s) == "":
		return Errorf(line, "the %s is empty", what)
	}
	return Errorf(line, "the %s %s is not a finite number", what, Quote(s))
}

// Plural returns "1 edge" or "2 edges".
func Plural(n int, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	return fmt.Sprintf("%d %ss", n, noun)
}

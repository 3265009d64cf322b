package draft

import (
	"math"
	"slices"
	"strings"

	"github.com/bdmst/bdmst/model/instance/internal/heading"
	"github.com/bdmst/bdmst/model/instance/internal/text"
)

// Column is a candidate for the labels. A value is empty where a site has none.
type Column struct {
	Heading string
	Values  func() []string
	// MayBeSparse is set if it serves even where most sites have no value.
	MayBeSparse bool
}

// ChooseLabels returns the first column that tells nearly all sites apart, else
// the one that tells most apart. It returns -1 if none has labels.
func ChooseLabels(columns []Column) (chosen int, labels []string) {
	chosen, most := -1, 0
	for i, column := range columns {
		values := column.Values()
		filled, distinct := countValues(values)
		if 2*distinct <= filled || areAll(values, isTruthValue) || isMeasurement(column.Heading, values) {
			continue
		}
		// Places do share names, so a column that says it holds them may repeat more.
		isTelling := 10*distinct >= 9*filled || heading.Name.Has(column.Heading)
		if isTelling && (2*filled > len(values) || column.MayBeSparse) {
			return i, values
		}
		if distinct > most {
			chosen, labels, most = i, values, distinct
		}
	}
	return chosen, labels
}

func countValues(values []string) (filled, distinct int) {
	seen := make(map[string]struct{}, len(values))
	for _, value := range values {
		if value != "" {
			seen[value] = struct{}{}
			filled++
		}
	}
	return filled, len(seen)
}

// areAll passes over the empty values.
func areAll(values []string, test func(string) bool) bool {
	return !slices.ContainsFunc(values, func(value string) bool { return value != "" && !test(value) })
}

var truthValues = strings.Fields("true false yes no wahr falsch vrai faux")

func isTruthValue(value string) bool { return slices.Contains(truthValues, strings.ToLower(value)) }

func isMeasurement(name string, values []string) bool {
	fractions := false
	numbers := areAll(values, func(value string) bool {
		x, ok := text.Float(strings.Replace(value, ",", ".", 1))
		fractions = fractions || x != math.Trunc(x)
		return ok
	})
	return numbers && !heading.Label.Within(name) && (fractions || heading.Quantity.Within(name))
}

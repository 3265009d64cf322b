package layer

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"

	"github.com/bdmst/bdmst/model/instance/internal/draft"
	"github.com/bdmst/bdmst/model/instance/internal/heading"
	"github.com/bdmst/bdmst/model/instance/internal/text"
)

// labelProperties returns those that may name a site, best first. Our own output has "label".
func labelProperties(names heading.Row) []string {
	with := func(words ...string) []string {
		return slices.DeleteFunc(slices.Clone(names.Names), func(name string) bool { return !heading.Usual(words).Within(name) })
	}
	return slices.Concat(names.FindNames(heading.Name), with("name", "hostname"), names.FindNames(heading.Label), with("id", "code"))
}

// makeLabels labels the points, the polygons and the added sites each by a
// property of their own, as they come from different layers. It numbers the rest.
func (b *builder) makeLabels() ([]string, error) {
	if err := b.checkLabelColumn(); err != nil {
		return nil, err
	}
	labels, unlabelled := labelsOf(b.vertices), 0
	for _, o := range []origin{fromPoint, fromPolygon, fromSitesFile} {
		count := b.count(o)
		sites, numbers := make([]vertex, 0, count), make([]int, 0, count)
		for v, site := range b.vertices {
			if site.origin == o {
				sites, numbers = append(sites, site), append(numbers, v)
			}
		}
		for i, label := range b.chooseLabels(sites, o) {
			labels[numbers[i]] = label
			if label == "" {
				unlabelled++
			}
		}
	}
	if unlabelled > 0 {
		b.Warn("numbered %s with no label", text.Plural(unlabelled, "site"))
	}
	sites := len(labels) - b.Drawing.Junctions
	for v, label := range labels {
		if v >= sites {
			labels[v] = "junction " + strconv.Itoa(v-sites+1)
		} else if label == "" {
			labels[v] = strconv.Itoa(v + 1)
		}
	}
	b.Distinguish(labels)
	b.MentionLookalikes(labels[:sites])
	return labels, nil
}

func (b *builder) checkLabelColumn() error {
	if b.LabelColumn == "" || !slices.ContainsFunc(b.vertices, func(v vertex) bool { return v.Feature != nil }) {
		return nil
	}
	if all := propertyNames(b.vertices); all.Named(b.LabelColumn) < 0 {
		return fmt.Errorf("--label-column is %q, but no site has that property; they have %s", b.LabelColumn, cmp.Or(text.List(all.Names), "none"))
	}
	return nil
}

// chooseLabels returns nil if no property tells the sites apart.
func (b *builder) chooseLabels(sites []vertex, o origin) []string {
	names := propertyNames(sites)
	if chosen := names.Named(b.LabelColumn); b.LabelColumn != "" && chosen >= 0 {
		return valuesOf(sites, names.Names[chosen])
	}
	usual := labelProperties(names)
	labels := bestLabels(sites, usual)
	// Stored plans know a point with no usual label by its number.
	switch {
	case o == fromPoint && (labels != nil || usual == nil):
		return labels
	case labels != nil:
		return withGapsFilled(labels, sites, usual)
	}
	const mostOthers = 20
	others := slices.DeleteFunc(slices.Clone(names.Names[:min(len(names.Names), mostOthers)]), func(name string) bool {
		return heading.SiteFacts.Has(name) || !holdsShortText(sites, name)
	})
	return bestLabels(sites, others)
}

func bestLabels(sites []vertex, candidates []string) []string {
	var columns []draft.Column
	for _, name := range candidates {
		columns = append(columns, draft.Column{Heading: name, Values: func() []string { return valuesOf(sites, name) }})
	}
	_, labels := draft.ChooseLabels(columns)
	return labels
}

// withGapsFilled tries one more property, as OpenStreetMap's buildings have one of two ids.
func withGapsFilled(labels []string, sites []vertex, candidates []string) []string {
	var gaps []int
	var unlabelled []vertex
	for v, label := range labels {
		if label == "" {
			gaps, unlabelled = append(gaps, v), append(unlabelled, sites[v])
		}
	}
	for i, label := range bestLabels(unlabelled, candidates) {
		labels[gaps[i]] = label
	}
	return labels
}

// holdsShortText reports whether most sites have a value that could be typed as a name.
func holdsShortText(sites []vertex, name string) bool {
	const longest = 80
	count := 0
	for _, site := range sites {
		value, _ := site.Get(name)
		if _, isNumber := text.Float(value); !isNumber && value != "" && len(value) <= longest && value[0] != '{' && value[0] != '[' {
			count++
		}
	}
	return 2*count > len(sites)
}

func propertyNames(sites []vertex) heading.Row {
	return draft.Names(func(yield func(draft.Properties) bool) {
		for _, site := range sites {
			if site.Feature != nil && !yield(site.Properties) {
				return
			}
		}
	})
}

func valuesOf(sites []vertex, name string) []string {
	values := make([]string, len(sites))
	for v, site := range sites {
		if site.Feature != nil {
			value, _ := site.Get(name)
			values[v] = draft.Label(value)
		}
	}
	return values
}

func labelsOf(sites []vertex) []string {
	labels := make([]string, len(sites))
	for v, site := range sites {
		labels[v] = site.label
	}
	return labels
}

package gis

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"

	"github.com/bdmst/bdmst/model/instance/internal/draft"
	"github.com/bdmst/bdmst/model/instance/internal/heading"
	"github.com/bdmst/bdmst/model/instance/internal/network"
	"github.com/bdmst/bdmst/model/instance/internal/text"
)

// labelProperties returns those that may name a site, best first. Our own output has "label".
func labelProperties(names heading.Row) []string {
	with := func(words ...string) []string {
		return slices.DeleteFunc(slices.Clone(names.Names), func(name string) bool { return !heading.Usual(words).Within(name) })
	}
	return slices.Concat(names.FindNames(heading.Usual{"label", "name"}), with("name"), names.FindNames(heading.Label), with("id", "code"))
}

// labelSites takes the property that the options name, else the best that most sites have.
func (b *builder) labelSites() error {
	names := network.Attributes(b.Nodes)
	candidates := labelProperties(names)
	if b.LabelColumn != "" && b.Nodes != nil {
		chosen := names.Named(b.LabelColumn)
		if chosen < 0 {
			return fmt.Errorf("--label-column is %q, but no site has that property; they have %s", b.LabelColumn, cmp.Or(text.List(names.Names), "none"))
		}
		candidates = names.Names[chosen : chosen+1]
	}
	labels, fewest := make([]string, len(b.Nodes)), len(b.Nodes)
	for i := 0; i < len(candidates) && 2*fewest >= len(b.Nodes); i++ {
		values := b.siteValues(candidates[i])
		if blanks := len(slices.DeleteFunc(slices.Clone(values), func(value string) bool { return value != "" })); blanks < fewest {
			labels, fewest = values, blanks
		}
	}
	if 0 < fewest && fewest < len(b.Nodes) {
		b.Warn("numbered %s with no label", text.Plural(fewest, "site"))
	}
	for v := range labels {
		labels[v] = cmp.Or(labels[v], strconv.Itoa(v+1))
	}
	b.Distinguish(labels)
	for v, label := range labels {
		b.Nodes[v].ID = label
	}
	return nil
}

func (b *builder) siteValues(name string) []string {
	values := make([]string, len(b.Nodes))
	for v, site := range b.Nodes {
		value, _ := site.Get(name)
		values[v] = draft.Label(value)
	}
	return values
}

func (b *builder) siteLabels() []string {
	labels := make([]string, len(b.Nodes))
	for v, site := range b.Nodes {
		labels[v] = site.ID
	}
	return labels
}

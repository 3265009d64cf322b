package gis

import (
	"cmp"
	"slices"
	"sync"

	"github.com/bdmst/bdmst/model/instance/internal/draft"
	"github.com/bdmst/bdmst/model/instance/internal/heading"
	"github.com/bdmst/bdmst/model/instance/internal/jsondoc"
	"github.com/bdmst/bdmst/model/instance/internal/layer"
	"github.com/bdmst/bdmst/model/instance/internal/text"
)

// addOtherLinks finds links under any names, by their values: they are the
// records of a list whose first has the ids or names of two sites.
func (r *recordReader) addOtherLinks(n network, d *draft.Draft) error {
	// Where lists of links are known by their headings, others are about something else.
	if n.isBareList() || slices.ContainsFunc(n.lists, func(l list) bool { return l.isLinks }) {
		return nil
	}
	isSite := sync.OnceValue(r.siteNames)
	for name, records := range n.object.Members() {
		if !records.IsArray() || slices.ContainsFunc(n.lists, func(l list) bool { return l.name == name }) {
			continue
		}
		switch first := firstItem(records); {
		case len(sitesNamed(first, isSite())) == 2:
			if err := r.addLinksByValue(records, isSite()); err != nil {
				return err
			}
		case !linkLists.Has(name) || !first.Get("rel").IsNull():
			// Those with a "rel" are links on the web.
		case first.IsNull():
			d.Doubt("the list %s is empty, so any two sites may be linked", text.Quote(name))
		default:
			return text.Errorf(first.Line, `cannot tell which sites the %s join; give each a "source" and a "target"`, text.Quote(name))
		}
	}
	return nil
}

func (r *recordReader) siteNames() map[string]bool {
	names := map[string]bool{}
	for _, f := range r.Features {
		for _, p := range f.Properties {
			if p.Value != "" && heading.Label.Within(p.Name) {
				names[p.Value] = true
			}
		}
	}
	return names
}

// sitesNamed returns the values in a record, or in its arrays, that name a site. Its own id and its weight do not.
func sitesNamed(record jsondoc.Value, isSite map[string]bool) (names []string) {
	values := slices.Collect(record.Items())
	for name, member := range record.Members() {
		if !heading.Serial.Has(name) && !heading.Quantity.Within(name) {
			values = slices.AppendSeq(append(values, member), member.Items())
		}
	}
	for _, value := range values {
		if isSite[value.Text()] {
			names = append(names, value.Text())
		}
	}
	return names
}

func (r *recordReader) addLinksByValue(records jsondoc.Value, isSite map[string]bool) error {
	for record := range records.Items() {
		ends := sitesNamed(record, isSite)
		if len(ends) != 2 {
			return text.Errorf(record.Line, `the link names %s, and not two; give each link a "source" and a "target"`, text.Plural(len(ends), "site"))
		}
		f, err := r.feature(record)
		if err != nil {
			return text.Errorf(record.Line, "%w", err)
		}
		f.Set("source", ends[0])
		f.Set("target", ends[1])
		r.Add(f)
	}
	return nil
}

// unpackEnds handles links whose ends are whole records. It puts the id in the
// place of each and, if the layer has no points, makes a site of it.
func unpackEnds(l *layer.Layer) error {
	hasSites := slices.ContainsFunc(l.Features, func(f layer.Feature) bool { return f.Points != nil })
	seen := map[string]bool{}
	for _, link := range l.Features {
		for i, p := range link.Properties {
			record, ok := p.Object()
			if !ok || link.Points != nil || !heading.From.Has(p.Name) && !heading.To.Has(p.Name) {
				continue
			}
			site, err := new(recordReader).feature(record)
			if err != nil {
				return text.Errorf(link.Line, "the link's %s: %w", text.Quote(p.Name), err)
			}
			id, _ := site.Get("id")
			name, _ := site.Get("name")
			id, site.Line = cmp.Or(id, name), link.Line
			link.Properties[i] = draft.Property{Name: p.Name, Value: id}
			if id != "" && !hasSites && !seen[id] {
				seen[id] = true
				l.Add(site)
			}
		}
	}
	return nil
}

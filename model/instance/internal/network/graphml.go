package network

import (
	"cmp"
	"slices"
	"strings"

	"github.com/bdmst/bdmst/model/instance/internal/draft"
	"github.com/bdmst/bdmst/model/instance/internal/text"
)

// IsGraphML recognizes XML. ReadGraphML says so if it is of another kind.
func IsGraphML(content string) bool {
	content = strings.TrimSpace(content)
	return slices.ContainsFunc([]string{"<?xml", "<graphml", "<!"}, func(start string) bool { return strings.HasPrefix(content, start) })
}

// graphMLReader follows a stream of tags. The nodes of a nested graph join
// those of the outer one.
type graphMLReader struct {
	Network
	draft *draft.Draft
	names map[string]string // of attributes, by key id
	open  []Element         // one for each open tag
}

// ReadGraphML reads GraphML.
func ReadGraphML(content string, d *draft.Draft) error {
	r := graphMLReader{draft: d, names: map[string]string{}}
	d.Instances = 0
	if err := text.WalkXML(strings.NewReader(strings.TrimRight(content, " \t\n")), r.opened, r.closed); err != nil {
		return err
	} else if d.Instance > d.Instances {
		return d.CheckInstance()
	}
	return r.Build("GraphML", d)
}

func (r *graphMLReader) opened(p text.Path) error {
	tag := p.Up(0)
	switch {
	case len(p) == 1 && tag.Name != "graphml":
		return text.Errorf(tag.Line, "the XML is %s, and the only kinds that can be read are GraphML and KML", text.Quote(tag.Name))
	case tag.Name == "hyperedge":
		return text.Errorf(tag.Line, "a hyperedge cannot be part of a tree")
	case tag.Name == "graph" && len(p) == 2:
		r.draft.Instances++
	case tag.Name == "key":
		r.names[tag.Get("id")] = cmp.Or(tag.Get("attr.name"), tag.Get("id"))
	}
	r.open = append(r.open, Element{ID: tag.Get("id"), Source: tag.Get("source"), Target: tag.Get("target"), Line: tag.Line})
	return nil
}

func (r *graphMLReader) closed(p text.Path) error {
	element := r.open[len(r.open)-1]
	if r.open = r.open[:len(r.open)-1]; len(r.open) == 0 {
		return nil
	}
	tag, parent := p.Up(0), p.Up(1)
	wanted := parent.Name == "graph" && r.draft.Instances == r.draft.Wanted()
	switch {
	case tag.Name == "data":
		name := cmp.Or(r.names[tag.Get("key")], tag.Get("key"))
		if r.open[len(r.open)-1].Set(name, string(tag.Text)); wanted && strings.EqualFold(name, "crs") {
			r.CRS = string(tag.Text)
		}
	case tag.Name == "NodeLabel":
		// yEd keeps a node's label in its drawing, as data/ShapeNode/NodeLabel.
		if node := len(r.open) - 3; node >= 0 {
			r.open[node].Set("label", string(tag.Text))
		}
	case tag.Name == "default" && parent.Name == "key":
		name, domain := r.names[parent.Get("id")], parent.Get("for")
		if domain != "edge" && domain != "graph" {
			r.nodeDefaults.Set(name, string(tag.Text))
		}
		if domain != "node" && domain != "graph" {
			r.edgeDefaults.Set(name, string(tag.Text))
		}
	case tag.Name == "node" && wanted:
		return r.add(&r.Nodes, element)
	case tag.Name == "edge" && wanted:
		return r.add(&r.Edges, element)
	}
	return nil
}

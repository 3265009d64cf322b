package network

import (
	"cmp"
	"encoding/xml"
	"errors"
	"io"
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
	network
	draft *draft.Draft
	names map[string]string // of attributes, by key id
	open  []openTag
}

type openTag struct {
	name, key, domain string
	element           // of a node or an edge
	text              []byte
}

// ReadGraphML reads GraphML. It expands no entities and fetches nothing.
func ReadGraphML(content string, d *draft.Draft) error {
	r := graphMLReader{draft: d, names: map[string]string{}}
	d.Instances = 0
	decoder := xml.NewDecoder(strings.NewReader(strings.TrimRight(content, " \t\n")))
	// The content is UTF-8 by now, whatever it declares.
	decoder.CharsetReader = func(_ string, input io.Reader) (io.Reader, error) { return input, nil }
	for {
		token, err := decoder.Token()
		line, _ := decoder.InputPos()
		switch token := token.(type) {
		case xml.StartElement:
			err = r.start(token, line)
		case xml.EndElement:
			err = r.end()
		case xml.CharData:
			if len(r.open) > 0 {
				if tag := &r.open[len(r.open)-1]; tag.name == "data" || tag.name == "default" || tag.name == "NodeLabel" {
					tag.text = append(tag.text, token...)
				}
			}
		}
		if errors.Is(err, io.EOF) {
			break
		} else if err != nil {
			return err
		}
	}
	if d.Instance > d.Instances {
		return d.CheckInstance()
	}
	return r.build("GraphML", d)
}

func (r *graphMLReader) start(start xml.StartElement, line int) error {
	get := func(name string) string {
		for _, a := range start.Attr {
			if a.Name.Local == name {
				return a.Value
			}
		}
		return ""
	}
	tag := openTag{name: start.Name.Local, key: get("key"), element: element{id: get("id"), source: get("source"), target: get("target"), line: line}}
	switch {
	case len(r.open) == 0 && tag.name != "graphml":
		return text.Errorf(line, "the XML is %s, and the only XML that can be read is GraphML", text.Quote(tag.name))
	case len(r.open) == draft.MaxNesting:
		return tooDeep(line)
	case tag.name == "hyperedge":
		return text.Errorf(line, "a hyperedge cannot be part of a tree")
	case tag.name == "graph" && len(r.open) == 1:
		r.draft.Instances++
	case tag.name == "key":
		r.names[tag.id], tag.domain = cmp.Or(get("attr.name"), tag.id), get("for")
	}
	r.open = append(r.open, tag)
	return nil
}

func (r *graphMLReader) end() error {
	tag := r.open[len(r.open)-1]
	if r.open = r.open[:len(r.open)-1]; len(r.open) == 0 {
		return nil
	}
	parent := &r.open[len(r.open)-1]
	wanted := parent.name == "graph" && r.draft.Instances == r.draft.Wanted()
	switch {
	case tag.name == "data":
		parent.set(cmp.Or(r.names[tag.key], tag.key), string(tag.text))
	case tag.name == "NodeLabel":
		// yEd keeps a node's label in its drawing, as data/ShapeNode/NodeLabel.
		if node := len(r.open) - 3; node >= 0 {
			r.open[node].set("label", string(tag.text))
		}
	case tag.name == "default" && parent.name == "key":
		if parent.domain != "edge" && parent.domain != "graph" {
			r.nodeDefaults.set(r.names[parent.id], string(tag.text))
		}
		if parent.domain != "node" && parent.domain != "graph" {
			r.edgeDefaults.set(r.names[parent.id], string(tag.text))
		}
	case tag.name == "node" && wanted:
		return r.add(&r.nodes, tag.element)
	case tag.name == "edge" && wanted:
		return r.add(&r.edges, tag.element)
	}
	return nil
}

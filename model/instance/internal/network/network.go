// Package network reads the formats whose nodes and edges carry attributes: GML,
// GraphML, DOT, Pajek, SNDlib, and NetworkX's JSON and edge lists.
package network

import (
	"errors"
	"fmt"
	"iter"
	"slices"

	"github.com/bdmst/bdmst/model"
	"github.com/bdmst/bdmst/model/instance/internal/draft"
	"github.com/bdmst/bdmst/model/instance/internal/geometry"
	"github.com/bdmst/bdmst/model/instance/internal/heading"
	"github.com/bdmst/bdmst/model/instance/internal/text"
)

// Element is a node, which has an ID, or an edge, which has a Source and Target.
type Element struct {
	ID, Source, Target string
	draft.Properties
	Line int
}

// Network is what the formats have in common.
type Network struct {
	Nodes, Edges []Element
	CRS          string

	// These hold the values of attributes that an element leaves out.
	nodeDefaults, edgeDefaults draft.Properties
}

func (e *Element) get(name string, defaults draft.Properties) (value string, ok bool) {
	if value, ok = e.Get(name); ok {
		return value, true
	}
	return defaults.Get(name)
}

// add appends an element within the limits.
func (n *Network) add(list *[]Element, e Element) error {
	*list = append(*list, e)
	if err := draft.CheckSize(len(n.Nodes), len(n.Edges)); err != nil {
		return text.Errorf(e.Line, "%w", err)
	}
	return nil
}

// propertiesOf yields those of each element, and after them the defaults.
func propertiesOf(elements []Element, defaults draft.Properties) iter.Seq[draft.Properties] {
	return func(yield func(draft.Properties) bool) {
		for i := range elements {
			if !yield(append(slices.Clip(elements[i].Properties), defaults...)) {
				return
			}
		}
	}
}

// inferNodes makes a node of each end that the edges name.
func (n *Network) inferNodes() {
	seen := map[string]bool{"": true}
	for _, e := range n.Edges {
		for _, id := range []string{e.Source, e.Target} {
			if !seen[id] {
				seen[id], n.Nodes = true, append(n.Nodes, Element{ID: id, Line: e.Line})
			}
		}
	}
}

// Build makes the graph. It ignores the directions of edges.
func (n *Network) Build(format string, d *draft.Draft) error {
	if len(n.Nodes) == 0 && d.Known == nil {
		return errors.New("the file has no node")
	}
	ends, err := n.ends()
	if err != nil {
		return err
	}
	names := draft.Names(propertiesOf(n.Nodes, n.nodeDefaults))
	labels := n.labels(names, d)
	if d.ForSites {
		n.listSites(labels, n.positions(names, d), d)
		return nil
	}
	d.Distinguish(labels)
	if d.Known != nil {
		for i := 0; i < len(ends) && err == nil; i++ {
			err = d.List(labels[ends[i].U], labels[ends[i].V], n.Edges[i].Line)
		}
		return err
	}
	d.MentionLookalikes(labels)
	at := n.positions(names, d)
	weigh, rule, err := n.chooseWeights(labels, at, d)
	if err != nil {
		return err
	}
	var list draft.EdgeList
	for i, e := range ends {
		weight, err := weigh(&n.Edges[i], e)
		if err == nil {
			err = list.Add(e.U, e.V, weight, n.Edges[i].Line)
		}
		if err != nil {
			return err
		}
	}
	d.Description = fmt.Sprintf("%s, %s", format, rule)
	if err = d.SetEdges(labels, &list); err == nil && at.Points != nil {
		d.Place(at.Points, at.Geographic)
	}
	for _, node := range n.Nodes {
		d.Properties = append(d.Properties, node.Properties)
	}
	return err
}

// listSites gives each node its label under the heading that is looked for first.
func (n *Network) listSites(labels []string, at *positions, d *draft.Draft) {
	d.SitesInDegrees, d.LabelColumn = at.Geographic, "label"
	for v, node := range n.Nodes {
		site := draft.Site{At: geometry.Nowhere, Line: node.Line}
		site.Set(d.LabelColumn, labels[v])
		for _, p := range slices.Concat(node.Properties, n.nodeDefaults) {
			if _, has := site.Get(p.Name); !has {
				site.Properties = append(site.Properties, p)
			}
		}
		if at.Points != nil {
			site.At = at.Points[v]
		}
		d.Sites = append(d.Sites, site)
	}
}

// ends returns the nodes of each edge.
func (n *Network) ends() ([]model.Pair, error) {
	index := make(map[string]int, len(n.Nodes))
	for v, node := range n.Nodes {
		if first, repeated := index[node.ID]; repeated {
			return nil, text.Errorf(node.Line, "the node id %s is already taken on line %d", text.Quote(node.ID), n.Nodes[first].Line)
		}
		index[node.ID] = v
	}
	pairs := make([]model.Pair, len(n.Edges))
	for i, e := range n.Edges {
		var ends [2]int
		for side, id := range [2]string{e.Source, e.Target} {
			var known bool
			if ends[side], known = index[id]; !known {
				return nil, text.Errorf(e.Line, "the edge ends at %s, which is the id of no node", text.Quote(id))
			}
		}
		pairs[i] = model.Pair{U: ends[0], V: ends[1]}
	}
	return pairs, nil
}

func (n *Network) labels(names heading.Row, d *draft.Draft) []string {
	candidates := slices.DeleteFunc(names.FindNames(heading.Name), func(name string) bool {
		chosen, _ := draft.ChooseLabels([]draft.Column{{Heading: name, Values: func() []string { return n.nodeValues(name) }}})
		return chosen < 0
	})
	if chosen := names.Named(d.LabelColumn); d.LabelColumn != "" && chosen >= 0 {
		d.Used, candidates = d.Used|draft.LabelOption, names.Names[chosen:chosen+1]
	}
	labels := make([]string, len(n.Nodes))
	for v := range n.Nodes {
		for _, name := range candidates {
			if value, _ := n.Nodes[v].get(name, n.nodeDefaults); labels[v] == "" {
				labels[v] = draft.Label(value)
			}
		}
		if labels[v] == "" {
			labels[v] = draft.Label(n.Nodes[v].ID)
		}
	}
	return labels
}

func (n *Network) nodeValues(name string) []string {
	values := make([]string, len(n.Nodes))
	for v := range n.Nodes {
		values[v], _ = n.Nodes[v].get(name, n.nodeDefaults)
	}
	return values
}

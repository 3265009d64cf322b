// Package network reads the formats whose nodes and edges carry attributes: GML,
// GraphML, node-link JSON and SNDlib.
package network

import (
	"errors"
	"fmt"
	"math"
	"strings"

	"github.com/bdmst/bdmst/model"
	"github.com/bdmst/bdmst/model/instance/internal/draft"
	"github.com/bdmst/bdmst/model/instance/internal/text"
)

type attribute struct{ name, value string }

// element is a node, which has an id, or an edge, which has a source and target.
type element struct {
	id, source, target string
	attributes         []attribute
	line               int
}

func (e *element) set(name, value string) {
	e.attributes = append(e.attributes, attribute{name, value})
}

// network is what the formats have in common.
type network struct {
	nodes, edges []element
	// defaults holds the values of attributes that an element leaves out.
	nodeDefaults, edgeDefaults element
}

func (e *element) get(name string, defaults *element) (value string, ok bool) {
	for _, from := range []*element{e, defaults} {
		for _, a := range from.attributes {
			if a.name == name {
				return strings.TrimSpace(a.value), true
			}
		}
	}
	return "", false
}

// add appends an element within the limits.
func (n *network) add(list *[]element, e element) error {
	*list = append(*list, e)
	if err := draft.CheckSize(len(n.nodes), len(n.edges)); err != nil {
		return text.Errorf(e.line, "%w", err)
	}
	return nil
}

// attributeNames lists the attributes of any element, in order of first use.
func attributeNames(elements []element, defaults element) (names []string) {
	seen := map[string]bool{}
	visit := func(e element) {
		for _, a := range e.attributes {
			if !seen[a.name] {
				seen[a.name], names = true, append(names, a.name)
			}
		}
	}
	for _, e := range elements {
		visit(e)
	}
	visit(defaults)
	return names
}

// usual returns those of the names that are usual ones, best first.
func usual(names, usualNames []string) (found []string) {
	keys := make([]string, len(names))
	for i, name := range names {
		keys[i] = draft.Key(name)
	}
	for _, i := range draft.Matches(keys, usualNames) {
		found = append(found, names[i])
	}
	return found
}

// build makes the graph. It ignores the directions of edges.
func (n *network) build(format string, d *draft.Draft) error {
	if len(n.nodes) == 0 {
		return errors.New("the file has no node")
	}
	index := make(map[string]int, len(n.nodes))
	for v, node := range n.nodes {
		if first, repeated := index[node.id]; repeated {
			return text.Errorf(node.line, "the node id %s is already taken on line %d", text.Quote(node.id), n.nodes[first].line)
		}
		index[node.id] = v
	}
	names := attributeNames(n.nodes, n.nodeDefaults)
	labels, at := n.labels(names), n.positions(names)
	d.Distinguish(labels)
	weigh, rule, err := n.chooseWeights(labels, at, d)
	if err != nil {
		return err
	}
	var list draft.EdgeList
	for i := range n.edges {
		e := &n.edges[i]
		var ends [2]int
		for side, id := range [2]string{e.source, e.target} {
			var known bool
			if ends[side], known = index[id]; !known {
				return text.Errorf(e.line, "the edge ends at %s, which is the id of no node", text.Quote(id))
			}
		}
		w, err := weigh(e, ends[0], ends[1])
		if err == nil {
			err = list.Add(ends[0], ends[1], w, e.line)
		}
		if err != nil {
			return err
		}
	}
	d.Description = fmt.Sprintf("%s, %s", format, rule)
	if err = d.SetEdges(labels, &list); err == nil && at.points != nil {
		d.Place(at.points, at.geographic)
	}
	return err
}

func (n *network) labels(names []string) []string {
	candidates := usual(names, []string{"label", "name"})
	labels := make([]string, len(n.nodes))
	for v := range n.nodes {
		for _, name := range candidates {
			if value, _ := n.nodes[v].get(name, &n.nodeDefaults); labels[v] == "" {
				labels[v] = draft.Label(value)
			}
		}
		if labels[v] == "" {
			labels[v] = draft.Label(n.nodes[v].id)
		}
	}
	return labels
}

// positions are those of the nodes, NaN where unknown, or nil if none has one.
type positions struct {
	points     []model.Point
	geographic bool
}

func (n *network) positions(names []string) (at positions) {
	x, y := usual(names, draft.LongitudeNames), usual(names, draft.LatitudeNames)
	if at.geographic = x != nil && y != nil; !at.geographic {
		x, y = usual(names, draft.XNames), usual(names, draft.YNames)
	}
	if x == nil || y == nil {
		return at
	}
	coordinate := func(v int, name string) float64 {
		value, _ := n.nodes[v].get(name, &n.nodeDefaults)
		if c, ok := text.Float(value); ok {
			return c
		}
		return math.NaN()
	}
	for v := range n.nodes {
		at.points = append(at.points, model.Point{X: coordinate(v, x[0]), Y: coordinate(v, y[0])})
	}
	return at
}

func tooDeep(line int) error {
	return text.Errorf(line, "the nesting is deeper than the limit of %d", draft.MaxNesting)
}

// lineCounter turns rising offsets into line numbers, in linear time overall.
type lineCounter struct {
	content        string
	offset, breaks int
}

func (c *lineCounter) at(offset int) int {
	offset = max(c.offset, min(offset, len(c.content)))
	c.breaks += strings.Count(c.content[c.offset:offset], "\n")
	c.offset = offset
	return c.breaks + 1
}

package network

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/bdmst/bdmst/model/instance/internal/draft"
	"github.com/bdmst/bdmst/model/instance/internal/heading"
	"github.com/bdmst/bdmst/model/instance/internal/jsondoc"
	"github.com/bdmst/bdmst/model/instance/internal/text"
)

// newestResult is the format of the JSON that the command writes.
const newestResult = 1

// IsNodeLink recognizes a JSON object, or an array of them.
func IsNodeLink(content string) bool { return jsondoc.Peek(content).IsObject() }

// ReadNodeLink reads the node-link JSON of NetworkX and D3, and NetworkX's
// adjacency JSON. A file with no nodes, as is a result of ours or a bare
// array, has those that its edges name.
func ReadNodeLink(content string, d *draft.Draft) error {
	root, err := jsondoc.Parse(content)
	if err != nil {
		return err
	}
	members := map[string]jsondoc.Value{}
	if root.IsArray() {
		members["edges"] = root
	}
	for name, value := range root.Members() {
		members[strings.ToLower(name)] = value
	}
	if err := checkResult(members); err != nil {
		return err
	}
	n, format := Network{CRS: jsonCRS(members["graph"])}, "node-link JSON"
	err = errors.Join(n.addJSON(&n.Nodes, "nodes", members["nodes"]), n.addJSON(&n.Edges, "links", members["links"]), n.addJSON(&n.Edges, "edges", members["edges"]))
	switch {
	case err != nil:
		return err
	case members["adjacency"].IsArray():
		format, err = "adjacency JSON", n.addAdjacency(members["adjacency"], members["directed"].Raw == "true")
	case n.Nodes != nil:
		n.matchEnds(d)
	case members["links"].IsNull() && members["edges"].IsNull():
		err = errors.New(`the JSON has no "nodes", "links" or "edges", nor a list of objects with positions; GeoJSON and OSRM tables can be read too`)
	default:
		if at := slices.IndexFunc(n.Edges, func(e Element) bool { return e.Source == "" || e.Target == "" }); at >= 0 {
			return text.Errorf(n.Edges[at].Line, `item %d has no "source" and "target", nor "from" and "to", nor a position, so it is neither an edge nor a site`, at+1)
		}
		n.inferNodes()
	}
	if err != nil {
		return err
	}
	return n.Build(format, d)
}

// checkResult refuses a result of ours that is newer than this reader, or has no tree.
func checkResult(members map[string]jsondoc.Value) error {
	if !members["nodes"].IsArray() {
		if format, _ := text.Count(members["format"].Raw); format > newestResult {
			return fmt.Errorf("the result has format %d, and this bdmst reads up to %d; upgrade it", format, newestResult)
		} else if status := members["status"].Text(); status == "infeasible" || status == "unknown" {
			return errors.New("the result holds no tree")
		}
		// A result counts the nodes of its search.
		if _, ok := text.Count(members["nodes"].Raw); ok {
			delete(members, "nodes")
		}
	}
	return nil
}

// jsonCRS looks in the graph's attributes, which are an object or a list of pairs.
func jsonCRS(attributes jsondoc.Value) string {
	for item := range attributes.Items() {
		if pair := slices.Collect(item.Items()); len(pair) == 2 && pair[0].Text() == "crs" {
			return pair[1].Text()
		}
	}
	return attributes.Get("crs").Text()
}

func (n *Network) addJSON(list *[]Element, name string, items jsondoc.Value) error {
	if !items.IsArray() && !items.IsNull() {
		return text.Errorf(items.Line, "%q is not an array", name)
	}
	for item := range items.Items() {
		var e Element
		switch isEdge := list == &n.Edges; {
		case item.IsObject():
			e = jsonElement(item, len(*list), isEdge)
		case !isEdge && !item.IsArray() && !item.IsNull():
			e = Element{ID: item.Text(), Line: item.Line}
		case isEdge && name != "adjacency" && item.IsArray():
			e = jsonElement(jsondoc.EdgeOf(item), len(*list), isEdge)
		default:
			return text.Errorf(item.Line, "an item of %q is not an object", name)
		}
		if err := n.add(list, e); err != nil {
			return err
		}
	}
	return nil
}

// jsonElement names an element by its position if it has no id, as D3 does.
func jsonElement(object jsondoc.Value, position int, isEdge bool) Element {
	e := Element{ID: strconv.Itoa(position), Line: object.Line}
	end := func(value jsondoc.Value) string {
		// D3 replaces an end by its node.
		if id := value.Get("id"); !id.IsNull() {
			return id.Text()
		}
		return value.Text()
	}
	for name, value := range object.Members() {
		switch lower := strings.ToLower(name); {
		case name == "id":
			e.ID = value.Text()
		case isEdge && (name == "source" || e.Source == "" && (lower == "u" || lower == "from" || lower == "source")):
			e.Source = end(value)
		case isEdge && (name == "target" || e.Target == "" && (lower == "v" || lower == "to" || lower == "target")):
			e.Target = end(value)
		case (name == "pos" || name == "position") && value.IsObject():
			for axis, coordinate := range value.Members() {
				e.Properties = append(e.Properties, draft.JSONProperty(axis, coordinate))
			}
		default:
			e.Properties = append(e.Properties, draft.JSONProperty(name, value))
		}
	}
	return e
}

// addAdjacency takes a list of neighbors for each node. Without directions, an
// edge is in the lists of both of its ends.
func (n *Network) addAdjacency(lists jsondoc.Value, directed bool) error {
	v, mirrors := 0, map[[3]string]int{}
	for list := range lists.Items() {
		if v == len(n.Nodes) {
			return text.Errorf(list.Line, `"adjacency" has more lists than the %s`, text.Plural(len(n.Nodes), "node"))
		}
		first := len(n.Edges)
		if err := n.addJSON(&n.Edges, "adjacency", list); err != nil {
			return err
		}
		added := n.Edges[first:]
		n.Edges = n.Edges[:first]
		for _, e := range added {
			e.Source, e.Target = n.Nodes[v].ID, e.ID
			if key := [3]string{e.Source, e.Target, fmt.Sprint(e.Properties)}; !directed && mirrors[key] > 0 {
				mirrors[key]--
			} else {
				mirrors[[3]string{e.Target, e.Source, key[2]}]++
				n.Edges = append(n.Edges, e)
			}
		}
		v++
	}
	if v < len(n.Nodes) {
		return text.Errorf(lists.Line, `"adjacency" has %s for %s`, text.Plural(v, "list"), text.Plural(len(n.Nodes), "node"))
	}
	return nil
}

// matchEnds handles edges that name their nodes by position, as in D3 and old
// NetworkX, or by name. It changes nothing unless that accounts for every end.
func (n *Network) matchEnds(d *draft.Draft) {
	keys := []func(v int) string{func(v int) string { return n.Nodes[v].ID }, strconv.Itoa}
	for _, name := range draft.Names(propertiesOf(n.Nodes, nil)).FindNames(heading.Label) {
		keys = append(keys, func(v int) string { value, _ := n.Nodes[v].Get(name); return value })
	}
	matchedIDs := 0
	for k, key := range keys {
		ids, matched := make(map[string]string, len(n.Nodes)), 0
		for v, node := range n.Nodes {
			ids[key(v)] = node.ID
		}
		for _, e := range n.Edges {
			for _, end := range [2]string{e.Source, e.Target} {
				if _, ok := ids[end]; ok {
					matched++
				}
			}
		}
		if k == 0 {
			matchedIDs = matched
		}
		if matched < 2*len(n.Edges) || len(ids) < len(n.Nodes) {
			continue
		}
		if k > 0 && matchedIDs > 0 {
			d.Doubt("matched the edges' ends to the nodes by position or name, as not all of them are ids")
		}
		for i := range n.Edges {
			e := &n.Edges[i]
			e.Source, e.Target = ids[e.Source], ids[e.Target]
		}
		return
	}
}

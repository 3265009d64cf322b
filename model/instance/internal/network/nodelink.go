package network

import (
	"bytes"
	"encoding/json"
	"errors"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/bdmst/bdmst/model/instance/internal/draft"
	"github.com/bdmst/bdmst/model/instance/internal/text"
)

// IsNodeLink recognizes a JSON object, or an array of them, which is refused.
func IsNodeLink(content string) bool {
	content = strings.TrimSpace(strings.TrimPrefix(strings.TrimSpace(content), "["))
	members, ok := strings.CutPrefix(content, "{")
	members = strings.TrimSpace(members)
	return ok && (members == "" || members[0] == '"' || members[0] == '}')
}

// ReadNodeLink reads the node-link JSON of NetworkX and D3. A file with no
// nodes, as is a result of ours, has those that its edges name.
func ReadNodeLink(content string, d *draft.Draft) error {
	if err := checkJSON(content); err != nil {
		return err
	}
	var n network
	lines := lineCounter{content: content}
	decoder := json.NewDecoder(strings.NewReader(content))
	line := func() int { return lines.at(int(decoder.InputOffset())) }
	if token, _ := decoder.Token(); token != json.Delim('{') {
		return text.Errorf(line(), `expected an object with "nodes" and "links" or "edges"`)
	}
	for decoder.More() {
		key, err := decoder.Token()
		if err != nil {
			return err
		}
		list := map[json.Token]*[]element{"nodes": &n.nodes, "links": &n.edges, "edges": &n.edges}[key]
		if list == nil {
			if err := decoder.Decode(new(json.RawMessage)); err != nil {
				return err
			}
			continue
		}
		if token, _ := decoder.Token(); token != json.Delim('[') {
			return text.Errorf(line(), "%q is not an array", key)
		}
		for decoder.More() {
			var members map[string]json.RawMessage
			if decoder.Decode(&members) != nil {
				return text.Errorf(line(), "an item of %q is not an object", key)
			}
			if err := n.add(list, jsonElement(members, len(*list), line())); err != nil {
				return err
			}
		}
		if _, err := decoder.Token(); err != nil {
			return err
		}
	}
	if n.nodes == nil {
		if n.edges == nil {
			return errors.New(`the JSON has no "nodes", "links" or "edges", so it is not a node-link graph`)
		}
		n.inferNodes()
	}
	return n.build("node-link JSON", d)
}

// checkJSON reports bad syntax and deep nesting, with their line.
func checkJSON(content string) error {
	depth, quoted := 0, false
	for i := 0; i < len(content); i++ {
		switch c := content[i]; {
		case c == '"':
			quoted = !quoted
		case quoted && c == '\\':
			i++
		case quoted:
		case c == ']' || c == '}':
			depth--
		case c == '[' || c == '{':
			if depth++; depth > draft.MaxNesting {
				return tooDeep(text.LineAt(content, i))
			}
		}
	}
	if syntax, bad := errors.AsType[*json.SyntaxError](json.Unmarshal([]byte(content), new(struct{}))); bad {
		return text.Errorf(text.LineAt(content, max(0, int(syntax.Offset)-1)), "the JSON is malformed: %w", syntax)
	}
	return nil
}

// jsonElement names an element by its position if it has no id, as D3 does.
func jsonElement(members map[string]json.RawMessage, position, line int) element {
	e := element{id: strconv.Itoa(position), line: line}
	for _, name := range slices.Sorted(maps.Keys(members)) {
		var xy []json.Number
		switch value := jsonText(members[name]); {
		case name == "id":
			e.id = value
		case name == "source", e.source == "" && (name == "u" || name == "from"):
			e.source = value
		case name == "target", e.target == "" && (name == "v" || name == "to"):
			e.target = value
		case name == "pos" && json.Unmarshal(members[name], &xy) == nil && len(xy) == 2:
			e.set("x", xy[0].String())
			e.set("y", xy[1].String())
		default:
			e.set(name, value)
		}
	}
	return e
}

// jsonText returns a string's content, nothing for null, and any other value
// without its white space: NetworkX writes a tuple id as an indented array.
func jsonText(raw json.RawMessage) (value string) {
	if (raw[0] == '"' || raw[0] == 'n') && json.Unmarshal(raw, &value) == nil {
		return value
	}
	var compact bytes.Buffer
	if json.Compact(&compact, raw) != nil {
		return string(raw)
	}
	return compact.String()
}

func (n *network) inferNodes() {
	seen := map[string]bool{"": true}
	for _, e := range n.edges {
		for _, id := range []string{e.source, e.target} {
			if !seen[id] {
				seen[id], n.nodes = true, append(n.nodes, element{id: id, line: e.line})
			}
		}
	}
}

package draft

import (
	"encoding/json"
	"regexp"
	"strings"

	"github.com/bdmst/bdmst/model/instance/internal/jsondoc"
)

// Property is a fact about a vertex or an edge.
type Property struct {
	Name, Value string
	raw         string // as JSON, if the file was JSON
}

// JSONProperty returns a property that keeps its type.
func JSONProperty(name string, value jsondoc.Value) Property {
	return Property{name, value.Text(), value.Raw}
}

// plainNumber leaves out codes such as 007, and numbers too long for a float.
var plainNumber = regexp.MustCompile(`^-?(0|[1-9]\d{0,14})(\.\d+)?$`)

// JSON returns the value. From a file without types, it is a number if it looks like one.
func (p Property) JSON() json.RawMessage {
	switch {
	case p.raw != "":
		return json.RawMessage(p.raw)
	case p.Value == "":
		return json.RawMessage("null")
	case plainNumber.MatchString(p.Value):
		return json.RawMessage(p.Value)
	}
	quoted, _ := json.Marshal(p.Value) // a string always encodes
	return quoted
}

// Properties is a list in the file's order.
type Properties []Property

// Set adds a property.
func (p *Properties) Set(name, value string) { *p = append(*p, Property{Name: name, Value: value}) }

// Get returns the first value with the name, trimmed.
func (p Properties) Get(name string) (value string, ok bool) {
	for i := range p {
		if p[i].Name == name {
			return strings.TrimSpace(p[i].Value), true
		}
	}
	return "", false
}

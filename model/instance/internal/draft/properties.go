package draft

import (
	"encoding/json"
	"iter"
	"regexp"
	"slices"
	"strings"

	"github.com/bdmst/bdmst/model/instance/internal/heading"
	"github.com/bdmst/bdmst/model/instance/internal/jsondoc"
	"github.com/bdmst/bdmst/model/instance/internal/text"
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

// Object returns the value if the file has it as a JSON object.
func (p Property) Object() (_ jsondoc.Value, ok bool) {
	object := jsondoc.Value{Raw: p.raw}
	return object, object.IsObject()
}

// Names lists those of any of the lists, in order of first use.
func Names(lists iter.Seq[Properties]) heading.Row {
	var names []string
	seen := map[string]bool{}
	for properties := range lists {
		for _, p := range properties {
			if !seen[p.Name] {
				seen[p.Name], names = true, append(names, p.Name)
			}
		}
	}
	return heading.NewRow(names)
}

// Measures lists the properties that have a number for most of the first edges,
// but for serial numbers and styles.
func Measures(edges iter.Seq[Properties]) []string {
	const most = 50 // bounds the work on a file of very many properties
	var sample []Properties
	for properties := range edges {
		if sample = append(sample, properties); len(sample) == most {
			break
		}
	}
	names := Names(slices.Values(sample)).Names
	return slices.DeleteFunc(names[:min(most, len(names))], func(name string) bool {
		numbers := 0
		for _, properties := range sample {
			value, _ := properties.Get(name)
			if _, ok := text.Float(value); ok {
				numbers++
			}
		}
		return 2*numbers <= len(sample) || heading.Serial.Within(name) || heading.Style.Has(name)
	})
}

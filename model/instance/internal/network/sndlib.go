package network

import (
	"strings"

	"github.com/bdmst/bdmst/model"
	"github.com/bdmst/bdmst/model/instance/internal/draft"
	"github.com/bdmst/bdmst/model/instance/internal/text"
)

// IsSNDlib recognizes the first line of the native format.
func IsSNDlib(content string) bool { return strings.HasPrefix(strings.TrimSpace(content), "?SNDlib") }

// linkAttributes names the numbers of a link, up to those of its first module.
// None is the link's one cost, so none has a usual name for a weight.
var linkAttributes = []string{"capacity", "capacity_cost", "routing_cost", "setup_cost", "module_capacity", "module_cost"}

var withoutParentheses = strings.NewReplacer("(", " ", ")", " ")

// ReadSNDlib reads the sections NODES and LINKS of SNDlib's native format.
func ReadSNDlib(content string, d *draft.Draft) (err error) {
	var n network
	section, geographic := "", true
	lines := text.NewLines(content)
	for err == nil && lines.Next() {
		line, _, _ := strings.Cut(lines.Text, "#")
		words := strings.Fields(withoutParentheses.Replace(line))
		e := element{line: lines.Number}
		switch {
		case len(words) == 0:
			section = ""
		case section == "" && (words[0] == "NODES" || words[0] == "LINKS") && !strings.Contains(line, ")"):
			section = words[0]
		case section == "NODES" && len(words) != 1 && len(words) != 3:
			return lines.Expected(`a node "name ( longitude latitude )"`)
		case section == "NODES":
			if e.id = words[0]; len(words) == 3 {
				x, _ := text.Float(words[1])
				y, _ := text.Float(words[2])
				geographic = geographic && onGlobe(model.Point{X: x, Y: y})
				e.attributes = []attribute{{"longitude", words[1]}, {"latitude", words[2]}}
			}
			err = n.add(&n.nodes, e)
		case section == "LINKS" && len(words) < 3:
			return lines.Expected(`a link "name ( source target ) ..."`)
		case section == "LINKS":
			e.source, e.target = words[1], words[2]
			for i, value := range words[3:min(len(words), 3+len(linkAttributes))] {
				e.set(linkAttributes[i], value)
			}
			err = n.add(&n.edges, e)
		}
	}
	if err != nil {
		return err
	} else if section != "" || lines.Err != nil {
		return lines.Errorf("the file ends inside the section %s", section)
	}
	// The format does not say whether coordinates are degrees or pixels.
	for _, node := range n.nodes {
		if !geographic && node.attributes != nil {
			node.attributes[0].name, node.attributes[1].name = "x", "y"
		}
	}
	return n.build("SNDlib", d)
}

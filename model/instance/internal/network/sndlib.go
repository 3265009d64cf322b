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
	var n Network
	section, geographic := "", true
	lines := text.NewLines(content)
	for err == nil && lines.Next() {
		line, _, _ := strings.Cut(lines.Text, "#")
		words := strings.Fields(withoutParentheses.Replace(line))
		e := Element{Line: lines.Number}
		switch {
		case len(words) == 0:
			section = ""
		case section == "" && (words[0] == "NODES" || words[0] == "LINKS") && !strings.Contains(line, ")"):
			section = words[0]
		case section == "NODES" && len(words) != 1 && len(words) != 3:
			return lines.Expected(`a node "name ( longitude latitude )"`)
		case section == "NODES":
			if e.ID = words[0]; len(words) == 3 {
				x, _ := text.Float(words[1])
				y, _ := text.Float(words[2])
				geographic = geographic && draft.OnGlobe(model.Point{X: x, Y: y})
				e.Set("longitude", words[1])
				e.Set("latitude", words[2])
			}
			err = n.add(&n.Nodes, e)
		case section == "LINKS" && len(words) < 3:
			return lines.Expected(`a link "name ( source target ) ..."`)
		case section == "LINKS":
			e.Source, e.Target = words[1], words[2]
			for i, value := range words[3:min(len(words), 3+len(linkAttributes))] {
				e.Set(linkAttributes[i], value)
			}
			err = n.add(&n.Edges, e)
		}
	}
	if err != nil {
		return err
	} else if section != "" || lines.Err != nil {
		return lines.Errorf("the file ends inside the section %s", section)
	}
	// The format does not say whether coordinates are degrees or pixels.
	for _, node := range n.Nodes {
		if !geographic && node.Properties != nil {
			node.Properties[0].Name, node.Properties[1].Name = "x", "y"
		}
	}
	return n.Build("SNDlib", d)
}

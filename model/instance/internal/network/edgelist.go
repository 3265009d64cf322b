package network

import (
	"math"
	"regexp"
	"strings"

	"github.com/bdmst/bdmst/model/instance/internal/draft"
	"github.com/bdmst/bdmst/model/instance/internal/text"
)

var endsInDictionary = regexp.MustCompile(`^[^{]+[ \t,;|]\{(['"].*)?\}\s*$`)

// IsEdgeList recognizes what NetworkX's write_edgelist writes by default.
func IsEdgeList(content string) bool {
	lines := text.NewLines(content)
	if !lines.Next() || !strings.Contains(lines.Text, "{") || !endsInDictionary.MatchString(lines.Text) {
		return false
	}
	// With a weight before it, the dictionary is a remark in a table.
	head, _, _ := strings.Cut(lines.Text, "{")
	cells := splitPython(head, delimiter(head), false)
	return len(cells) < 3 || math.IsNaN(coordinate(cells, 2))
}

// ReadEdgeList reads lines of two nodes and a Python dictionary.
func ReadEdgeList(content string, d *draft.Draft) error {
	var n Network
	const form = "two nodes and a dictionary, as in a b {'weight': 1}"
	// A label may begin with the mark of a comment, so text.Lines will not do.
	number := 0
	for line := range strings.Lines(content) {
		number++
		line = strings.TrimSpace(line)
		head, body, found := strings.Cut(line, "{")
		body, closed := strings.CutSuffix(body, "}")
		if line == "" || line[0] == '#' && (!closed || line[1] == ' ') {
			continue
		} else if !found || !closed || head == "" {
			return text.Errorf(number, "expected %s, found %s", form, text.Quote(line))
		}
		ends := splitPython(strings.TrimSpace(head), delimiter(head), false)
		if len(ends) != 2 {
			return text.Errorf(number, "expected %s, found %s; if labels hold spaces, write the file with delimiter=';'", form, text.Quote(line))
		}
		e := Element{Source: ends[0], Target: ends[1], Line: number}
		for _, item := range splitPython(body, ',', true) {
			pair := splitPython(item, ':', true)
			if len(pair) != 2 {
				return text.Errorf(number, "expected a name and a value, found %s", text.Quote(item))
			}
			e.Set(pythonText(pair[0]), pythonText(pair[1]))
		}
		if err := n.add(&n.Edges, e); err != nil {
			return err
		}
	}
	n.inferNodes()
	return n.Build("NetworkX edge list", d)
}

// delimiter returns the mark that stands before the dictionary.
func delimiter(head string) byte {
	if trimmed := strings.TrimRight(head, " "); trimmed != "" && strings.Contains("\t,;|", trimmed[len(trimmed)-1:]) {
		return trimmed[len(trimmed)-1]
	}
	return ' '
}

// splitPython splits outside brackets, as a node may be a tuple, and on request
// outside quotes. It drops empty parts.
func splitPython(s string, separator byte, hasQuotes bool) (parts []string) {
	depth, start, quote := 0, 0, byte(0)
	cut := func(end int) {
		if part := strings.TrimSpace(s[start:end]); part != "" {
			parts = append(parts, part)
		}
		start = end + 1
	}
	for i := 0; i < len(s); i++ {
		switch c := s[i]; {
		case quote != 0 && c == '\\':
			i++
		case quote != 0:
			if c == quote {
				quote = 0
			}
		case hasQuotes && (c == '\'' || c == '"'):
			quote = c
		case c == '(' || c == '[' || c == '{':
			depth++
		case c == ')' || c == ']' || c == '}':
			depth--
		case c == separator && depth <= 0:
			cut(i)
		}
	}
	cut(len(s))
	return parts
}

var wrapped = regexp.MustCompile(`^(?:np\.\w+|Decimal)\((.*)\)$`)

// pythonText returns the content of a string, or of a NumPy scalar such as np.float64(1.5).
func pythonText(value string) string {
	if inner := wrapped.FindStringSubmatch(value); inner != nil {
		value = inner[1]
	}
	if len(value) > 1 && (value[0] == '\'' || value[0] == '"') {
		return value[1 : len(value)-1]
	}
	return value
}

package network

import (
	"html"
	"regexp"
	"strings"

	"github.com/bdmst/bdmst/model/instance/internal/draft"
	"github.com/bdmst/bdmst/model/instance/internal/text"
)

// gmlScanner splits GML into brackets, quoted strings and bare words.
type gmlScanner struct {
	lineCounter
	next int
}

func newGMLScanner(content string) *gmlScanner {
	return &gmlScanner{lineCounter: lineCounter{content: content}}
}

func (s *gmlScanner) line() int { return s.at(s.next) }

// token returns "" at the end. A string keeps its quotes.
func (s *gmlScanner) token() string {
	rest := strings.TrimLeft(s.content[s.next:], " \t\n")
	for strings.HasPrefix(rest, "#") {
		_, rest, _ = strings.Cut(rest, "\n")
		rest = strings.TrimLeft(rest, " \t\n")
	}
	length := strings.IndexAny(rest, " \t\n[]\"")
	switch {
	case length < 0:
		length = len(rest)
	case rest[0] == '"':
		length = 2 + strings.IndexByte(rest[1:], '"')
	case length == 0:
		length = 1
	}
	s.next = len(s.content) - len(rest) + length
	return rest[:length]
}

// list reads pairs up to the bracket that closes a list at this depth. For a
// value that is a list, visit gets "[" and must read that list.
func (s *gmlScanner) list(depth int, visit func(key, value string) error) error {
	if depth > text.MaxNesting {
		return text.TooDeep(s.line())
	}
	for {
		key := s.token()
		switch {
		case key == "" && depth == 0, key == "]" && depth > 0:
			return nil
		case key == "":
			return text.Errorf(s.line(), `the file ends before a closing "]"`)
		case strings.ContainsAny(key, `[]"`):
			return text.Errorf(s.line(), "expected a key, found %s", text.Quote(key))
		}
		value := s.token()
		if value == "" || value == "]" || value == `"` {
			return text.Errorf(s.line(), "the key %s has no value, or its closing quote is missing", text.Quote(key))
		}
		if err := visit(key, value); err != nil {
			return err
		}
	}
}

// skip passes over a value in a list at this depth.
func (s *gmlScanner) skip(depth int, value string) error {
	if value != "[" {
		return nil
	}
	return s.list(depth+1, func(_, value string) error { return s.skip(depth+1, value) })
}

var entity = regexp.MustCompile(`&#?\w+;`)

func unquote(value string) string { return withoutEntities(strings.Trim(value, `"`)) }

// withoutEntities decodes only complete ones: HTML would take "R&copy" for one.
func withoutEntities(value string) string {
	if !strings.Contains(value, "&") {
		return value
	}
	return entity.ReplaceAllStringFunc(value, html.UnescapeString)
}

// element reads the list of a node or an edge.
func (s *gmlScanner) element() (Element, error) {
	const depth = 2
	e := Element{Line: s.line()}
	err := s.list(depth, func(key, value string) error {
		switch {
		case key == "graphics" && value == "[":
			return s.list(depth+1, func(key, value string) error {
				if key == "x" || key == "y" {
					e.Set(key, unquote(value))
				}
				return s.skip(depth+1, value)
			})
		case value == "[":
			return s.skip(depth, value)
		case key == "id":
			e.ID = unquote(value)
		case key == "source":
			e.Source = unquote(value)
		case key == "target":
			e.Target = unquote(value)
		case key == "pos" && len(e.Properties) > 0 && e.Properties[len(e.Properties)-1].Name == key:
			// NetworkX writes a list by repeating its key.
			e.Properties[len(e.Properties)-1].Value += "," + value
		default:
			e.Set(key, unquote(value))
		}
		return nil
	})
	return e, err
}

// IsGML recognizes "graph [" after at most a few words, as of Creator and Version.
func IsGML(content string) bool {
	const mostWords = 20
	s, previous := newGMLScanner(content), ""
	for range mostWords {
		token := s.token()
		if token == "[" {
			return previous == "graph"
		}
		previous = token
	}
	return false
}

// ReadGML reads the Graph Modelling Language.
func ReadGML(content string, d *draft.Draft) error {
	var n Network
	s := newGMLScanner(content)
	inGraph := func(key, value string) error {
		if key == "crs" {
			n.CRS = unquote(value)
		}
		if value != "[" || key != "node" && key != "edge" {
			return s.skip(1, value)
		}
		e, err := s.element()
		if err != nil {
			return err
		} else if key == "node" {
			return n.add(&n.Nodes, e)
		}
		return n.add(&n.Edges, e)
	}
	d.Instances = 0
	err := s.list(0, func(key, value string) error {
		if key == "graph" && value == "[" {
			if d.Instances++; d.Instances == d.Wanted() {
				return s.list(1, inGraph)
			}
		}
		return s.skip(0, value)
	})
	if err != nil {
		return err
	} else if d.Instance > d.Instances {
		return d.CheckInstance()
	}
	return n.Build("GML", d)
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

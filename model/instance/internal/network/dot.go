package network

import (
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"gonum.org/v1/gonum/graph/formats/dot"
	"gonum.org/v1/gonum/graph/formats/dot/ast"

	"github.com/bdmst/bdmst/model"
	"github.com/bdmst/bdmst/model/instance/internal/draft"
	"github.com/bdmst/bdmst/model/instance/internal/text"
)

var dotStart = regexp.MustCompile(`(?is)\A(\s|//[^\n]*\n|#[^\n]*\n|/\*.*?\*/)*(strict\s+)?(di)?graph\s*("([^"\\]|\\.)*"|[^\s{"]*)\s*\{`)

// IsDOT recognizes the opening of a Graphviz graph.
func IsDOT(content string) bool { return dotStart.MatchString(text.Head(content)) }

// dotReader has no line numbers, as gonum's syntax tree has none.
type dotReader struct {
	Network
	index map[string]int
	// room bounds the edges, since two sets of nodes stand for all between them.
	room int
	// A strict graph has one edge between two nodes, and edgeAt finds it.
	strict, directed bool
	edgeAt           map[model.Pair]int
}

// dotScope is a graph or a subgraph. One that is opened again goes on where it ended.
type dotScope struct {
	parent   *dotScope
	children map[string]*dotScope
	depth    int
	// own holds the defaults that it has set so far, for nodes and for edges.
	own   map[ast.Kind][]*ast.Attr
	nodes []int
}

func (s *dotScope) open(name string) *dotScope {
	if child := s.children[name]; child != nil {
		return child
	}
	child := &dotScope{parent: s, depth: s.depth + 1}
	if s.children == nil {
		s.children = map[string]*dotScope{}
	}
	if name != "" {
		s.children[name] = child
	}
	return child
}

func (s *dotScope) set(kind ast.Kind, attributes []*ast.Attr) {
	if s.own == nil {
		s.own = map[ast.Kind][]*ast.Attr{}
	}
	for _, a := range attributes {
		s.own[kind] = append(slices.DeleteFunc(s.own[kind], func(old *ast.Attr) bool { return old.Key == a.Key }), a)
	}
}

// defaults returns its own, over those that the scopes around it have now.
func (s *dotScope) defaults(kind ast.Kind) draft.Properties {
	if s == nil {
		return nil
	}
	return overlay(s.parent.defaults(kind), s.own[kind])
}

var dotError = regexp.MustCompile(`(?s)^(\d+):\d+: error: (?:expected.*; got: )?(.*)`)

// ReadDOT reads Graphviz's language.
func ReadDOT(content string, d *draft.Draft) error {
	file, err := dot.ParseString(content + "\n")
	if err != nil {
		return errors.New(dotError.ReplaceAllString(err.Error(), "line $1: the DOT is malformed at $2"))
	}
	if d.Instances = len(file.Graphs); d.Wanted() > d.Instances {
		return d.CheckInstance()
	}
	graph := file.Graphs[d.Wanted()-1]
	r := dotReader{index: map[string]int{}, room: max(1_000_000, len(content)), strict: graph.Strict, directed: graph.Directed, edgeAt: map[model.Pair]int{}}
	if err := r.statements(graph.Stmts, &dotScope{}); err != nil {
		return err
	}
	for v := range r.Nodes {
		node := &r.Nodes[v]
		if at := slices.IndexFunc(node.Properties, func(p draft.Property) bool { return p.Name == "label" }); at >= 0 {
			node.Properties[at].Value = dotLabel(node.Properties[at].Value, node.ID)
		}
	}
	return r.Build("DOT", d)
}

// statements adds the nodes that they name to the scope.
func (r *dotReader) statements(list []ast.Stmt, scope *dotScope) (err error) {
	if scope.depth >= text.MaxNesting {
		return text.TooDeep(0)
	}
	for _, statement := range list {
		var nodes []int
		switch s := statement.(type) {
		case *ast.AttrStmt:
			scope.set(s.Kind, s.Attrs)
		case *ast.NodeStmt:
			if nodes, err = r.vertex(s.Node, scope); err == nil {
				node := &r.Nodes[nodes[0]]
				node.Properties = overlay(node.Properties, s.Attrs)
			}
		case *ast.Subgraph:
			nodes, err = r.vertex(s, scope)
		case *ast.EdgeStmt:
			nodes, err = r.chain(s, scope)
		}
		if err != nil {
			return err
		}
		scope.nodes = append(scope.nodes, nodes...)
	}
	slices.Sort(scope.nodes)
	scope.nodes = slices.Compact(scope.nodes)
	return nil
}

// vertex returns a node, or all that a subgraph has had so far.
func (r *dotReader) vertex(vertex ast.Vertex, scope *dotScope) ([]int, error) {
	if subgraph, ok := vertex.(*ast.Subgraph); ok {
		inner := scope.open(dotText(subgraph.ID))
		err := r.statements(subgraph.Stmts, inner)
		return slices.Clone(inner.nodes), err
	}
	id := dotText(vertex.(*ast.Node).ID)
	if v, known := r.index[id]; known {
		return []int{v}, nil
	}
	r.index[id] = len(r.Nodes)
	return []int{len(r.Nodes)}, r.add(&r.Nodes, Element{ID: id, Properties: scope.defaults(ast.NodeKind)})
}

// chain reads a statement such as a -- b -- {c d}.
func (r *dotReader) chain(s *ast.EdgeStmt, scope *dotScope) (named []int, _ error) {
	attributes := overlay(scope.defaults(ast.EdgeKind), s.Attrs)
	sources, err := r.vertex(s.From, scope)
	named = append(named, sources...)
	for link := s.To; link != nil && err == nil; link = link.To {
		var targets []int
		targets, err = r.vertex(link.Vertex, scope)
		if len(r.Edges)+len(sources)*len(targets) > min(r.room, draft.MaxEdges) {
			return nil, fmt.Errorf("its sets of nodes stand for more than %d edges; list the edges one by one", r.room)
		}
		for _, u := range sources {
			for _, v := range targets {
				if earlier := r.repeated(u, v); earlier != nil {
					earlier.Properties = overlay(earlier.Properties, s.Attrs)
				} else {
					r.Edges = append(r.Edges, Element{Source: r.Nodes[u].ID, Target: r.Nodes[v].ID, Properties: attributes})
				}
			}
		}
		named, sources = append(named, targets...), targets
	}
	return named, err
}

// repeated returns the edge uv if a strict graph has it. Otherwise the next edge will be that one.
func (r *dotReader) repeated(u, v int) *Element {
	if !r.strict {
		return nil
	}
	ends := model.Pair{U: u, V: v}
	if !r.directed {
		ends = ends.Sorted()
	}
	if i, known := r.edgeAt[ends]; known {
		return &r.Edges[i]
	}
	r.edgeAt[ends] = len(r.Edges)
	return nil
}

// overlay returns a copy of the properties in which the attributes are set.
func overlay(properties draft.Properties, attributes []*ast.Attr) draft.Properties {
	properties = slices.Clone(properties)
	for _, a := range attributes {
		name := dotText(a.Key)
		properties = slices.DeleteFunc(properties, func(p draft.Property) bool { return p.Name == name })
		// Graphviz writes "" for an attribute that an element does not have.
		if value := dotText(a.Val); value != "" {
			properties.Set(name, value)
		}
	}
	return properties
}

var (
	dotQuotes = strings.NewReplacer(`\\`, `\\`, `\"`, `"`, "\\\n", "")
	htmlTag   = regexp.MustCompile(`<[^<>]*>`)
)

func dotText(id string) string {
	switch {
	case len(id) > 1 && id[0] == '"':
		return dotQuotes.Replace(id[1 : len(id)-1])
	case len(id) > 1 && id[0] == '<':
		return strings.Join(strings.Fields(htmlTag.ReplaceAllString(id[1:len(id)-1], " ")), " ")
	}
	return id
}

// dotLabel undoes the escapes that only labels have.
func dotLabel(label, id string) string {
	if strings.Contains(label, `\`) {
		label = strings.NewReplacer(`\\`, `\`, `\N`, id, `\n`, " ", `\l`, " ", `\r`, " ").Replace(label)
	}
	return withoutEntities(label)
}

package main

import (
	"fmt"
	"io/fs"
	"net/url"
	"os"
	"path"
	"regexp"
	"slices"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/yuin/goldmark"
	"github.com/yuin/goldmark/ast"
	"github.com/yuin/goldmark/extension"
	"github.com/yuin/goldmark/text"
)

// markdown is what a page offers to links, and what it links to.
type markdown struct{ anchors, links []string }

var notInAnchors = regexp.MustCompile(`[^\pL\p{Nd}_ -]`)

// addAnchor follows GitHub, which numbers the headings that repeat.
func (m *markdown) addAnchor(heading string) {
	plain := strings.ReplaceAll(notInAnchors.ReplaceAllString(strings.ToLower(heading), ""), " ", "-")
	anchor := plain
	for number := 1; slices.Contains(m.anchors, anchor); number++ {
		anchor = fmt.Sprint(plain, "-", number)
	}
	m.anchors = append(m.anchors, anchor)
}

func parseMarkdown(source []byte) (m markdown) {
	var words string
	document := goldmark.New(goldmark.WithExtensions(extension.Table)).Parser().Parse(text.NewReader(source))
	_ = ast.Walk(document, func(node ast.Node, entering bool) (ast.WalkStatus, error) {
		if node.Kind() == ast.KindHeading && !entering {
			m.addAnchor(words)
		}
		if !entering {
			return ast.WalkContinue, nil
		}
		switch node := node.(type) {
		case *ast.Heading:
			words = ""
		case *ast.Text:
			words += string(node.Value(source))
		case *ast.Link:
			m.links = append(m.links, string(node.Destination))
		case *ast.Image:
			m.links = append(m.links, string(node.Destination))
		}
		return ast.WalkContinue, nil
	})
	return m
}

// brokenLinks returns those to a file or a heading that is not there. It does not follow links to other sites.
func brokenLinks(files fs.FS) (broken []string, checked int) {
	pages := map[string]markdown{}
	_ = fs.WalkDir(files, ".", func(name string, _ fs.DirEntry, _ error) error {
		if path.Ext(name) == ".md" {
			pages[name] = parseMarkdown(must(fs.ReadFile(files, name)))
		}
		return nil
	})
	for name, page := range pages {
		for _, link := range page.links {
			address, target := must(url.Parse(link)), name
			if address.Scheme != "" {
				continue
			}
			if address.Path != "" {
				target = path.Join(path.Dir(name), address.Path)
			}
			_, err := fs.Stat(files, target)
			if err != nil || address.Fragment != "" && !slices.Contains(pages[target].anchors, address.Fragment) {
				broken = append(broken, name+": "+link)
			}
			checked++
		}
	}
	slices.Sort(broken)
	return broken, checked
}

func TestDocumentedLinks(t *testing.T) {
	if broken, checked := brokenLinks(os.DirFS(repository)); broken != nil || checked == 0 {
		t.Errorf("of %d links, these lead nowhere:\n%s", checked, strings.Join(broken, "\n"))
	}
}

func TestBrokenLinksAreFound(t *testing.T) {
	broken, _ := brokenLinks(fstest.MapFS{
		"README.md": {Data: []byte("[a](docs/a.md#use---json-now) [b](docs/a.md#size-1) [c](docs/a.md#size-2) ![d](gone.svg) `[e](code)` [f](docs)")},
		"docs/a.md": {Data: []byte("# Use `--json`, now\n## Size\n## Size\n```\n# Code\n```\n| [a](#code) | [b](../README.md) |\n|-|-|\n")},
	})
	if want := []string{"README.md: docs/a.md#size-2", "README.md: gone.svg", "docs/a.md: #code"}; !slices.Equal(broken, want) {
		t.Errorf("got %q, want %q", broken, want)
	}
}

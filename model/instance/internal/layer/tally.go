package layer

import (
	"strings"

	"github.com/bdmst/bdmst/model/instance/internal/draft"
	"github.com/bdmst/bdmst/model/instance/internal/text"
)

// reason is why a feature is left out.
type reason int

const (
	noGeometry reason = iota
	boundary
	unlinkedPolygon
	drawnLine
	strayLine
	doubledLine
	doubledSite
	unplacedLink
	reasons
)

// phrases holds a noun and what follows it.
var phrases = [reasons][2]string{
	noGeometry:      {"feature", " with no geometry"},
	boundary:        {"polygon", " around other sites"},
	unlinkedPolygon: {"polygon", " that no link names"},
	drawnLine:       {"line", " drawn at one site only"},
	strayLine:       {"stray line", ""},
	doubledLine:     {"doubled line", ", keeping the cheapest"},
	doubledSite:     {"doubled site", ""},
	unplacedLink:    {"link", " to a site with no position"},
}

// tally counts what is left out, for one warning.
type tally [reasons]struct {
	count       int
	first, last *Feature
}

// add counts a feature once, if its parts come one after another.
func (t *tally) add(r reason, f *Feature) {
	if t[r].count == 0 {
		t[r].first = f
	}
	if t[r].last != f {
		t[r].count, t[r].last = t[r].count+1, f
	}
}

func (t *tally) report(d *draft.Draft) {
	var parts []string
	for r, entry := range t {
		if entry.count > 0 {
			parts = append(parts, text.Plural(entry.count, phrases[r][0])+phrases[r][1]+", "+naming(entry.count, entry.first.String()))
		}
	}
	if parts != nil {
		d.Doubt("left out %s", strings.Join(parts, "; "))
	}
}

// naming introduces the first of several things, or the only one.
func naming(count int, first string) string {
	if count == 1 {
		return "namely " + first
	}
	return "beginning with " + first
}

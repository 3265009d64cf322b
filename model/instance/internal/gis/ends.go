package gis

import (
	"cmp"
	"fmt"
	"maps"
	"slices"

	"github.com/bdmst/bdmst/internal/problem/suggest"
	"github.com/bdmst/bdmst/model"
	"github.com/bdmst/bdmst/model/instance/internal/draft"
	"github.com/bdmst/bdmst/model/instance/internal/heading"
	"github.com/bdmst/bdmst/model/instance/internal/network"
	"github.com/bdmst/bdmst/model/instance/internal/text"
)

// endProperties returns the two that name the links' ends, if there are such.
func (b *builder) endProperties(names heading.Row) (ends [2]string, err error) {
	for side, option := range [2]struct {
		flag, chosen string
		usual        heading.Usual
	}{{"--from-column", b.FromColumn, heading.From}, {"--to-column", b.ToColumn, heading.To}} {
		if at := names.Named(option.chosen); option.chosen != "" && at >= 0 {
			ends[side] = names.Names[at]
		} else if option.chosen != "" && b.Known == nil {
			return ends, fmt.Errorf("%s is %q, but no link has that property; they have %s", option.flag, option.chosen, cmp.Or(text.List(names.Names), "none"))
		} else if usual := names.FindNames(option.usual); usual != nil {
			ends[side] = usual[0]
		}
	}
	if ends[0] != "" && ends[1] != "" {
		return ends, nil
	}
	if pairs := names.Ends(); pairs != nil {
		return [2]string{names.Names[pairs[0][0]], names.Names[pairs[0][1]]}, nil
	}
	return [2]string{}, nil
}

func (b *builder) namesEnds(e network.Element) bool {
	ends, err := b.endProperties(network.Attributes([]network.Element{e}))
	from, _ := e.Get(ends[0])
	to, _ := e.Get(ends[1])
	return err == nil && ends[0] != "" && from != "" && to != ""
}

// findEnds sets each link's source and target, by name where it has names and
// otherwise by position. It returns the rule in words.
func (b *builder) findEnds() (rule string, _ error) {
	b.Used |= draft.EndOptions
	ends, err := b.endProperties(network.Attributes(b.Edges))
	if err != nil {
		return "", err
	}
	if b.Known != nil && b.Nodes == nil {
		b.takeKnownSites()
	}
	named := 0
	if ends[0] != "" {
		if named, err = b.matchByName(ends); err != nil {
			return "", err
		}
	}
	if named == len(b.Edges) {
		return "name", nil
	} else if named > 0 {
		return "name or position", b.matchByPosition()
	}
	return "position", b.matchByPosition()
}

// takeKnownSites lets lines alone name the edges of a graph.
func (b *builder) takeKnownSites() {
	b.madeSites = true
	for v := range b.Known.Order() {
		p, ok := b.Known.Point(v)
		if !ok || b.Known.Geographic() != b.at.Geographic {
			p = nowhere
		}
		b.addSite(network.Element{ID: b.Known.Label(v)}, p)
	}
}

// matchByName returns how many links it has matched.
func (b *builder) matchByName(ends [2]string) (int, error) {
	var named []*network.Element
	for i := range b.Edges {
		e := &b.Edges[i]
		from, _ := e.Get(ends[0])
		to, _ := e.Get(ends[1])
		if from, to = draft.Label(from), draft.Label(to); from != "" && to != "" {
			e.Source, e.Target, named = from, to, append(named, e)
		}
	}
	if named == nil {
		return 0, nil
	} else if b.Nodes == nil {
		b.inferSites(named)
	}
	sites, matched := b.sitesByKey(named)
	if b.FromColumn+b.ToColumn == "" && b.Known == nil && (matched == 0 || b.madeSites && b.mostAreAstray(named, sites)) {
		b.Doubt("matched the lines' ends by position, as %s and %s do not seem to name them; --from-column and --to-column choose", text.Quote(ends[0]), text.Quote(ends[1]))
		for _, e := range named {
			e.Source, e.Target = "", ""
		}
		if b.madeSites {
			b.Nodes, b.at.Points = nil, nil
		}
		return 0, nil
	}
	var astray *network.Element
	for _, e := range named {
		var at [2]model.Point
		for side, end := range [2]*string{&e.Source, &e.Target} {
			v, ok := sites[*end]
			if !ok {
				return 0, text.Errorf(e.Line, "the link's %s is %s, which is no site%s", text.Quote(ends[side]), text.Quote(*end), suggest.Nearest(*end, slices.Values(slices.Sorted(maps.Keys(sites)))))
			} else if v == several {
				return 0, text.Errorf(e.Line, "the link's %s is %s, and several sites have that name", text.Quote(ends[side]), text.Quote(*end))
			}
			*end, at[side] = b.Nodes[v].ID, b.at.Points[v]
		}
		if astray == nil && b.isAstray(e.Route, at) {
			astray = e
		}
	}
	if astray != nil {
		b.Doubt("went by the names of the link from %s to %s on line %d, though it is drawn to another place", text.Quote(astray.Source), text.Quote(astray.Target), astray.Line)
	}
	// The ends' numbers are no measure of a link.
	for i := range b.Edges {
		e := &b.Edges[i]
		e.Properties = slices.DeleteFunc(e.Properties, func(p draft.Property) bool { return p.Name == ends[0] || p.Name == ends[1] })
	}
	return len(named), nil
}

// several stands for the sites that share a name or a position.
const several = -1

// sitesByKey indexes the sites by the property that most of the links' ends match.
func (b *builder) sitesByKey(links []*network.Element) (best map[string]int, most int) {
	try := func(values []string) {
		sites, matched := make(map[string]int, len(values)), 0
		for v, value := range values {
			if _, taken := sites[value]; taken {
				v = several
			}
			sites[value] = v
		}
		for _, e := range links {
			for _, end := range [2]string{e.Source, e.Target} {
				if _, ok := sites[end]; ok {
					matched++
				}
			}
		}
		if best == nil || matched > most {
			best, most = sites, matched
		}
	}
	if b.madeSites {
		try(b.siteLabels())
	}
	names := network.Attributes(b.Nodes)
	const mostKeys = 100
	keys := slices.Concat(labelProperties(names), names.Names)
	for i := 0; i < min(len(keys), mostKeys) && most < 2*len(links); i++ {
		try(b.siteValues(keys[i]))
	}
	return best, most
}

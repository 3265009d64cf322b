package instance

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/bdmst/bdmst/model"
	"github.com/bdmst/bdmst/model/instance/internal/draft"
	"github.com/bdmst/bdmst/model/instance/internal/sites"
)

// RequireOnlyTerminals makes optional every vertex that a SteinLib or OR-Library
// file does not list as a terminal. Call it before [Instance.ReadSites].
func (in *Instance) RequireOnlyTerminals() error {
	if in.terminals.Vertices == nil {
		return invalidError{cmp.Or(in.terminals.Err, fmt.Errorf("this file of the format %s lists no terminals; a sites file can make vertices optional", in.Format))}
	}
	in.Sites = slices.Repeat([]model.Site{{Optional: true}}, in.Graph.Order())
	for _, v := range in.terminals.Vertices {
		in.Sites[v].Optional = false
	}
	in.Description = strings.Replace(in.Description, "terminals ignored", fmt.Sprint(len(in.terminals.Vertices), " of its vertices terminals"), 1)
	return nil
}

// ReadSites reads a table, a map or a network that gives vertices a "role", a
// "cost", a "root_cost" or a "max_degree", and sets Sites and Roots. It may be the
// file that the graph came from. Its positions go to a Graph that has none. The
// options are those with which the graph was read, and apply where they fit.
//
// Sites that a map of lines does not have are joined to it by position, as buildings
// are to streets. That replaces Graph, and the Description and Warnings with it.
func (in *Instance) ReadSites(r io.Reader, o Options) (warnings []string, _ error) {
	data, err := load(r, o)
	if err != nil {
		return nil, err
	}
	like := draft.Options(o)
	like.Format, like.Header = "", ""
	var failure error
	for _, options := range ownFirst(like, data) {
		trial := *in
		d, err := trial.findSites(data, options)
		if failure = cmp.Or(failure, err); err == nil {
			*in = trial
			return d.Warnings, nil
		}
	}
	return nil, invalid(r, failure)
}

// findSites tries the graph's own worksheet, and then the others.
func (in *Instance) findSites(data string, o draft.Options) (*draft.Draft, error) {
	own := max(1, o.Instance)
	for k, count := 0, 1; ; k++ {
		o.Instance = cmp.Or(k, own)
		d := &draft.Draft{Options: o, Instances: 1, ForSites: true}
		err := fill(d, data)
		if err == nil {
			err = in.applySites(d)
		}
		if count = max(count, d.Instances); k == count || !errors.Is(err, draft.ErrNoSites) && o.Instance <= d.Instances {
			return d, err
		}
	}
}

func (in *Instance) applySites(d *draft.Draft) error {
	vertices, err := sites.Match(d, sites.Target{Graph: in.Graph, Sites: in.siteCount(), CRS: in.CRS, Drawing: in.drawing})
	if errors.Is(err, sites.ErrNew) {
		vertices, err = in.addSites(d)
	}
	if err != nil {
		return err
	}
	facts, err := sites.Describe(d.Sites, vertices, in.Graph.Order(), in.Sites)
	if err != nil {
		return err
	}
	in.Sites, in.Roots = facts.Sites, facts.Roots
	in.addProperties(facts.Properties)
	in.place(facts.Points, d)
	var roots []int
	for _, r := range in.Roots {
		roots = append(roots, r.Vertex)
	}
	return in.ServeFrom(roots...)
}

// addProperties gives each vertex those of a sites file that it has not got from the input.
func (in *Instance) addProperties(listed []draft.Properties) {
	all := make([]draft.Properties, len(listed))
	copy(all, in.properties)
	for v := range all {
		// Mostly the sites came from that very file, and this spares a search for each name.
		if slices.Equal(all[v], listed[v]) {
			continue
		}
		for _, p := range listed[v] {
			if _, has := all[v].Get(p.Name); !has {
				all[v] = append(slices.Clip(all[v]), p)
			}
		}
	}
	in.properties = all
}

// addSites draws the map again with the sites, and returns their vertices.
func (in *Instance) addSites(d *draft.Draft) (vertices []int, _ error) {
	if err := sites.Locate(d, in.Graph.Geographic(), in.CRS); err != nil {
		return nil, err
	}
	if in.drawing.IsNumbered {
		in.Sites = nil
	}
	in.additions.Sites = slices.Concat(in.additions.Sites, d.Sites)
	if err := in.redraw(); err != nil {
		return nil, err
	}
	in.noteUsed(draft.AxisOptions | d.Used)
	for i := range d.Sites {
		vertices = append(vertices, in.siteCount()-len(d.Sites)+i)
	}
	return vertices, nil
}

func (in *Instance) redraw() error {
	d, err := in.drawing.Redraw(in.additions)
	if err == nil {
		in.take(d)
	}
	return err
}

// ServeFrom names sites that will be roots. It matters only where streets come in
// pieces: the drops may then move from the longest piece to those nearest the
// roots. That replaces Graph, in which the sites keep their numbers.
// [Instance.ReadSites] does this for the roots of a sites file.
func (in *Instance) ServeFrom(roots ...int) error {
	if in.drawing.NearestTakesNoDrops == nil || len(roots) == 0 {
		return nil
	}
	in.additions.Roots = slices.Clip(in.additions.Roots)
	for _, v := range roots {
		if v < 0 || v >= in.Graph.Order() {
			return invalidError{fmt.Errorf("the root %d is not a vertex", v)}
		}
		at, _ := in.Graph.Point(v)
		in.additions.Roots = append(in.additions.Roots, at)
	}
	if !slices.ContainsFunc(in.additions.Roots, in.drawing.NearestTakesNoDrops) {
		return nil
	}
	properties := in.properties
	if err := in.redraw(); err != nil {
		return invalidError{err}
	}
	in.properties = properties
	return nil
}

// place gives the positions of a sites file to a graph that has none.
func (in *Instance) place(points []model.Point, d *draft.Draft) {
	for v := range in.Graph.Order() {
		if _, placed := in.Graph.Point(v); placed {
			return
		}
	}
	if d.Graph = in.Graph; points != nil {
		d.Place(points, d.SitesInDegrees)
		in.Graph, in.CRS = d.Graph, d.CRS
	}
}

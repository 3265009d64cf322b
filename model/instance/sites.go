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
func (in *Instance) ReadSites(r io.Reader, o Options) (warnings []string, _ error) {
	data, err := load(r, o)
	if err != nil {
		return nil, err
	}
	like := draft.Options(o)
	like.Format, like.Header = "", ""
	var failure error
	for _, options := range ownFirst(like, data) {
		d, facts, err := in.findSites(data, options)
		if failure = cmp.Or(failure, err); err == nil {
			in.adopt(facts, d)
			return d.Warnings, nil
		}
	}
	return nil, invalid(r, failure)
}

// findSites tries the graph's own worksheet, and then the others.
func (in *Instance) findSites(data string, o draft.Options) (*draft.Draft, sites.Facts, error) {
	own := max(1, o.Instance)
	for k, count := 0, 1; ; k++ {
		o.Instance = cmp.Or(k, own)
		d := &draft.Draft{Options: o, Instances: 1, ForSites: true}
		var facts sites.Facts
		err := fill(d, data)
		if err == nil {
			facts, err = sites.Read(d, in.Graph, in.Sites)
		}
		if count = max(count, d.Instances); k == count || !errors.Is(err, draft.ErrNoSites) && o.Instance <= d.Instances {
			return d, facts, err
		}
	}
}

func (in *Instance) adopt(facts sites.Facts, d *draft.Draft) {
	in.Sites, in.Roots = facts.Sites, facts.Roots
	if in.properties == nil {
		in.properties = facts.Properties
	}
	for v := range in.Graph.Order() {
		if _, placed := in.Graph.Point(v); placed {
			return
		}
	}
	if d.Graph = in.Graph; facts.Points != nil {
		d.Place(facts.Points, d.SitesInDegrees)
		in.Graph = d.Graph
	}
}

package gis

import (
	"cmp"
	"errors"
	"iter"
	"regexp"
	"slices"
	"strings"

	"github.com/bdmst/bdmst/internal/base/crs"
	"github.com/bdmst/bdmst/model/instance/internal/draft"
	"github.com/bdmst/bdmst/model/instance/internal/heading"
	"github.com/bdmst/bdmst/model/instance/internal/jsondoc"
	"github.com/bdmst/bdmst/model/instance/internal/layer"
	"github.com/bdmst/bdmst/model/instance/internal/text"
)

// Records are the objects of any other JSON that holds sites and links, such as
// that of the Open Fibre Data Standard or of meshviewer. One rule finds them: a
// list holds features if one of its first records has a geometry or names two
// ends, or if it is called "nodes" or the like. The outermost object with such
// lists is a network, and a file may hold several.

var (
	siteLists = heading.Usual{"nodes", "sites", "vertices"}
	linkLists = heading.Usual{"links", "edges", "spans", "connections"}
)

// The limits of the search for lists.
const (
	maxListDepth = 6  // levels above a list
	sampleSize   = 50 // records that show what it holds
)

// barePairs matches the start of an array of positions. Whole numbers could be the ends of edges.
var barePairs = regexp.MustCompile(`\A\s*\[\s*\[\s*-?\d+\.\d+\s*,\s*-?[\d.]+\s*\]`)

// IsRecords recognizes JSON with features, unless it is plain node-link JSON:
// edges at the top, and nodes whose positions are plain attributes.
func IsRecords(content string) bool {
	if !jsondoc.Peek(content).IsObject() {
		return barePairs.MatchString(text.Head(content))
	}
	root := asOneValue(content)
	networks := findNetworks(root, 0)
	return networks != nil && (networks[0].object.Raw != root.Raw || !isNodeLink(networks[0]))
}

// asOneValue returns the one value in content or, for JSON Lines, an array of them all. It checks nothing.
func asOneValue(content string) jsondoc.Value {
	all := jsondoc.Value{Raw: "[" + content + "]", Line: 1}
	first := firstItem(all)
	if len(first.Raw) < len(strings.TrimSpace(content)) {
		return all
	}
	return first
}

func isNodeLink(n network) bool {
	hasEdges, hasNodes, hasOthers := false, false, false
	for name, member := range n.object.Members() {
		hasEdges = hasEdges || name == "adjacency" || (name == "links" || name == "edges") && firstItem(member).IsNull()
	}
	for _, l := range n.lists {
		switch name := strings.ToLower(l.name); {
		case !slices.Contains([]string{"", "nodes", "links", "edges"}, name):
			hasOthers = true
		case l.records.IsObject(), l.hasNestedGeometry && (!l.isLinks || !l.hasWeights):
			return false
		default:
			hasEdges, hasNodes = hasEdges || l.isLinks, hasNodes || !l.isLinks
		}
	}
	if hasEdges {
		return hasNodes || !hasOthers
	}
	return !hasOthers && !slices.ContainsFunc(n.lists, func(l list) bool { return l.hasGeometry })
}

// ReadRecords reads one network.
func ReadRecords(content string, d *draft.Draft) error {
	values, err := jsondoc.ParseSequence(content)
	if err != nil {
		return err
	}
	root := values[0]
	if len(values) > 1 {
		root = asOneValue(content)
	}
	networks := findNetworks(root, 0)
	if networks == nil {
		return errors.New("the JSON has no list of objects with positions, and none of nodes or links")
	}
	if d.Instances = len(networks); d.Wanted() > d.Instances {
		return d.CheckInstance()
	}
	n := networks[d.Wanted()-1]
	r := recordReader{Layer: layer.Layer{Format: "JSON", CRS: crsName(n.object.Get("crs"))}, takesPairs: n.isBareList()}
	for _, l := range n.chooseLists(d) {
		if err := r.addList(l); err != nil {
			return err
		}
	}
	if err := cmp.Or(r.addOtherLinks(n, d), unpackEnds(&r.Layer)); err != nil {
		return err
	}
	if r.CRS == "" && r.inDegrees {
		r.CRS = crs.Degrees
	}
	if r.guessedOrder != "" {
		d.Doubt("%s", r.guessedOrder)
	}
	return r.Build(d)
}

// chooseLists prefers sites under a usual name, since other positions may be a boundary's.
func (n network) chooseLists(d *draft.Draft) (chosen []list) {
	hasUsual := slices.ContainsFunc(n.lists, func(l list) bool { return siteLists.Has(l.name) })
	var taken, ignored []string
	for _, l := range n.lists {
		switch {
		case l.isLinks:
		case hasUsual && !siteLists.Has(l.name):
			ignored = append(ignored, l.name)
			continue
		default:
			taken = append(taken, l.name)
		}
		chosen = append(chosen, l)
	}
	if ignored != nil {
		d.Doubt("took the sites from %s, and ignored the positions in %s", text.List(taken), text.List(ignored))
	} else if len(taken) > 1 {
		d.Doubt("took the records of %s for sites; remove a list that holds none", text.List(taken))
	}
	return chosen
}

// network is an object with lists of features, or one such list alone.
type network struct {
	object jsondoc.Value
	lists  []list
}

func (n network) isBareList() bool { return n.object == n.lists[0].records }

// list is an array of records, or an object of them by their ids.
type list struct {
	name    string
	records jsondoc.Value
	// These say what its first records show.
	isLinks, hasWeights, hasGeometry, hasNestedGeometry bool
}

func findNetworks(value jsondoc.Value, depth int) (networks []network) {
	if depth > maxListDepth {
		return nil
	}
	if depth == 0 {
		if l, ok := examine("", value); ok {
			return []network{{value, []list{l}}}
		}
	}
	own := network{object: value}
	var inner []jsondoc.Value
	for name, member := range value.Members() {
		if l, ok := examine(name, member); ok {
			own.lists = append(own.lists, l)
		}
		inner = append(inner, member)
	}
	if own.lists != nil {
		return []network{own}
	}
	for _, member := range slices.AppendSeq(inner, value.Items()) {
		if member.IsObject() || member.IsArray() {
			networks = append(networks, findNetworks(member, depth+1)...)
		}
	}
	return networks
}

// examine reports whether a value is a list of features.
func examine(name string, records jsondoc.Value) (_ list, ok bool) {
	l, count, r := list{name: name, records: records}, 0, recordReader{takesPairs: name == ""}
	for _, record := range l.all() {
		// An object that holds other things than records is no list, and one that holds a network is no record.
		isRecord := record.IsObject() || r.takesPairs && isPair(record)
		if records.IsObject() && !isRecord || isNetwork(record) {
			return l, false
		}
		if record.IsArray() && linkLists.Has(name) {
			record = jsondoc.EdgeOf(record)
		}
		f, err := r.feature(record)
		names := draft.Names(slices.Values([]draft.Properties{f.Properties}))
		hasUsualEnds := names.Find(heading.From) != nil && names.Find(heading.To) != nil
		namesEnds := hasUsualEnds || linkLists.Has(name) && names.Ends() != nil
		l.isLinks = l.isLinks || f.Lines != nil || f.Points == nil && namesEnds
		l.hasWeights = l.hasWeights || slices.ContainsFunc(names.Names, heading.Weight.Within)
		l.hasGeometry = l.hasGeometry || !f.IsEmpty() || err != nil
		l.hasNestedGeometry = l.hasNestedGeometry || r.isNested
		if count++; count == sampleSize {
			break
		}
	}
	// The members of a network are objects too, so those by id need a usual name or a position.
	holdsPlaces := l.hasGeometry && (records.IsArray() || count > 1)
	holdsLinks := l.isLinks && (records.IsArray() || linkLists.Has(name))
	return l, holdsPlaces || holdsLinks || siteLists.Has(name) && count > 0
}

func isPair(value jsondoc.Value) bool {
	const longest = 80
	return value.IsArray() && len(value.Raw) <= longest && strings.Count(value.Raw, ",") == 1 && strings.Contains(value.Raw, ".") && !strings.ContainsAny(value.Raw, `{"`)
}

func isNetwork(object jsondoc.Value) bool {
	hasSites, hasLinks := false, false
	for name, member := range object.Members() {
		if member.IsArray() {
			hasSites, hasLinks = hasSites || siteLists.Has(name), hasLinks || linkLists.Has(name)
		}
	}
	return hasSites && hasLinks
}

// all yields each record, with its id if the list gives one.
func (l list) all() iter.Seq2[string, jsondoc.Value] {
	if l.records.IsObject() {
		return l.records.Members()
	}
	return func(yield func(string, jsondoc.Value) bool) {
		for record := range l.records.Items() {
			if !yield("", record) {
				return
			}
		}
	}
}

func (r *recordReader) addList(l list) error {
	for id, record := range l.all() {
		if record.IsArray() && l.isLinks {
			record = jsondoc.EdgeOf(record)
		}
		f, err := r.feature(record)
		if err != nil {
			return text.Errorf(record.Line, "feature %d: %w", len(r.Features)+1, err)
		}
		if _, taken := f.Get("id"); id != "" && !taken {
			f.Set("id", id)
		}
		r.Add(f)
	}
	return nil
}

package benchmarks

import (
	"cmp"
	"fmt"
	"math/rand/v2"
	"path/filepath"
	"slices"
	"time"

	"github.com/bdmst/bdmst/model"
	"github.com/bdmst/bdmst/model/instance"
	"github.com/bdmst/bdmst/solver"
)

// planKind is a kind of plan on a family of graphs. Its zero values ask for nothing.
type planKind struct {
	set             string
	family          family
	vertices, limit int
	// The first vertices are fixed roots, and the next may be opened for about the price.
	roots, gateways int
	price           float64
	// This share of the other vertices is optional, at a cost in the range.
	optional float64
	costs    [2]float64
	degree   int
	reach    float64
}

var planKinds = []planKind{
	{set: "small", family: euclidean, vertices: 16, limit: 2, roots: 1, gateways: 4, price: 300, degree: 3},
	{set: "small", family: euclidean, vertices: 14, limit: 5, optional: 0.6, costs: [2]float64{-150, 50}},
	{set: "small", family: euclidean, vertices: 16, limit: 7, optional: 0.4, costs: [2]float64{-80, 30}, degree: 3},
	{set: "small", family: towns, vertices: 16, limit: 3, roots: 2, optional: 0.4, costs: [2]float64{-90, 30}, degree: 3, reach: 900},

	{set: "roots", family: towns, vertices: 300, limit: 3, roots: 6},
	{set: "roots", family: euclidean, vertices: 400, limit: 4, roots: 5},
	{set: "roots", family: euclidean, vertices: 400, limit: 4, gateways: 60, price: 900, reach: 165},

	{set: "relays", family: euclidean, vertices: 200, limit: 7, roots: 3, optional: 0.8, costs: [2]float64{0, 50}, reach: 230},
	{set: "relays", family: euclidean, vertices: 300, limit: 6, roots: 4, optional: 1, costs: [2]float64{-90, 40}, reach: 190},
	{set: "relays", family: towns, vertices: 100, limit: 6, optional: 0.5, costs: [2]float64{-30, 10}},
	{set: "relays", family: euclidean, vertices: 1000, limit: 1000, roots: 1, optional: 0.7, costs: [2]float64{0, 4}},

	{set: "degree", family: euclidean, vertices: 30, limit: 4, roots: 1, degree: 3},
	{set: "degree", family: euclidean, vertices: 40, limit: 6, degree: 4},
	{set: "degree", family: euclidean, vertices: 100, limit: 8, degree: 4},
	{set: "degree", family: euclidean, vertices: 100, limit: 14, degree: 3},
	{set: "degree", family: towns, vertices: 100, limit: 5, roots: 1, degree: 4},
	{set: "degree", family: euclidean, vertices: 200, limit: 7, roots: 4, degree: 4, reach: 230},
	{set: "degree", family: towns, vertices: 150, limit: 3, roots: 2, gateways: 20, price: 300, optional: 0.3, costs: [2]float64{0, 20}, degree: 6},

	{set: "large", family: euclidean, vertices: 5000, limit: 5, gateways: 250, price: 300},
	{set: "large", family: euclidean, vertices: 5000, limit: 6, roots: 10, optional: 0.7, costs: [2]float64{0, 4}},
	{set: "large", family: euclidean, vertices: 5000, limit: 20, degree: 4},
}

func (k planKind) problem(g *model.Graph, seed uint64) model.Problem {
	random := rand.New(rand.NewPCG(seed, 2))
	p := model.Problem{Graph: g, Sites: make([]model.Site, k.vertices), MaxDegree: k.degree}
	for v := range p.Sites {
		switch {
		case v < k.roots:
			p.Roots = append(p.Roots, model.Root{Vertex: v})
		case v < k.roots+k.gateways:
			p.Roots = append(p.Roots, model.Root{Vertex: v, Optional: true, Cost: k.price * (0.5 + random.Float64())})
		case random.Float64() < k.optional:
			p.Sites[v] = model.Site{Optional: true, Cost: k.costs[0] + float64((k.costs[1]-k.costs[0])*random.Float64())}
		}
	}
	if p.Rooted = p.Roots != nil; p.Rooted {
		p.Hops = k.limit
	} else {
		p.Diameter = k.limit
	}
	if k.reach > 0 {
		p.MaxWeight = &k.reach
	}
	return p
}

func (k planKind) group() string {
	group := fmt.Sprintf("%s: %s n=%d", k.set, k.family.name, k.vertices)
	limit := "H"
	if k.roots+k.gateways == 0 {
		limit = "D"
	}
	for _, fact := range []struct {
		name  string
		value float64
	}{{limit, float64(k.limit)}, {"roots", float64(k.roots)}, {"gateways", float64(k.gateways)}, {"optional", k.optional}, {"degree", float64(k.degree)}, {"range", k.reach}} {
		if fact.value != 0 {
			group += fmt.Sprintf(" %s=%v", fact.name, fact.value)
		}
	}
	return group
}

func buildPlans(o SuiteOptions) (Comparison, error) {
	c := Comparison{Contenders: []Contender{defaultMethod}, Settings: Settings{TimeLimit: time.Minute, SkipLP: true}}
	for _, k := range planKinds {
		if !o.admits(k.vertices) {
			continue
		}
		graphs := cmp.Or(o.Graphs, 3)
		if k.set == "large" {
			graphs = 1 // it takes the whole time limit
		}
		cases, err := k.family.cases(k.vertices, k.limit, graphs)
		if err != nil {
			return c, err
		}
		for i, next := range cases {
			next.Group, next.Problem = k.group(), k.problem(next.Problem.Graph, uint64(i+1))
			if k.set == "small" {
				next.only = []Contender{defaultMethod, {Method: solver.Native}}
				if solver.HiGHSVersion() != "" {
					next.only = append(next.only, Contender{Formulation: "layered-cut"})
				}
			}
			c.Cases = append(c.Cases, next)
		}
	}
	if o.Instances == "" {
		return c, nil
	}
	steiner, err := steinerCases(o)
	c.Cases = append(c.Cases, steiner...)
	return c, err
}

// steinerHops are limits for Beasley's Steiner problems in SteinLib, from the
// lowest terminal. The last of each is loose.
var steinerHops = []struct {
	name string
	hops []int
}{
	{"b18", []int{6, 8, 24}}, {"c05", []int{13, 16, 500}}, {"c08", []int{8, 10, 30}}, {"c13", []int{5, 7, 25}},
	{"c18", []int{3, 5, 500}}, {"d03", []int{14, 18, 1000}}, {"d08", []int{9, 12, 1000}}, {"d13", []int{5, 8, 1000}},
}

func steinerCases(o SuiteOptions) (cases []Case, _ error) {
	for _, s := range steinerHops {
		in, err := instance.ReadFile(filepath.Join(o.Instances, "steinlib", s.name+".stp"), instance.Options{})
		if err == nil {
			err = in.RequireOnlyTerminals()
		}
		if err != nil {
			return nil, invalid("%w", err)
		}
		if !o.admits(in.Graph.Order()) {
			continue
		}
		root := slices.IndexFunc(in.Sites, func(s model.Site) bool { return !s.Optional })
		for _, hops := range s.hops {
			p := model.Problem{Graph: in.Graph, Rooted: true, Root: root, Hops: hops, Sites: in.Sites}
			cases = append(cases, Case{Instance: s.name, Group: "relays: SteinLib", Problem: p})
		}
	}
	return cases, nil
}

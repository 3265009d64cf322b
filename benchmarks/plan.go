package benchmarks

import (
	"bufio"
	"crypto/sha256"
	"encoding/binary"
	"fmt"
	"math"
	"slices"

	"github.com/bdmst/bdmst/model"
)

// namesAhead is how many of the following problems a record names. A report can
// name a missing problem unless more than this many in a row have no record.
const namesAhead = 8

// plannedRun has the part of its record that is known beforehand.
type plannedRun struct {
	problem model.Problem
	record  Record
}

// plan lists this shard's runs. Shards take the table of problems by contenders
// along its diagonals, so that each gets its share of a slow row or column.
func (c Comparison) plan() (runs []plannedRun) {
	cases, subjects := distinctCases(c.Cases)
	settings := c.Settings
	settings.Threads = max(1, settings.Threads)
	all := distinctContenders(c.Contenders)
	for i, k := range cases {
		contenders := all
		if k.only != nil {
			contenders = k.only
		}
		plan := Plan{Suite: c.suite, Position: i + 1, Problems: len(cases)}
		for _, contender := range contenders {
			plan.Contenders = append(plan.Contenders, contender.String())
		}
		for ahead := 1; ahead <= namesAhead && ahead < len(cases); ahead++ {
			plan.Next = append(plan.Next, subjects[(i+ahead)%len(cases)].name())
		}
		for j, contender := range contenders {
			if c.Shards == 0 || (i+j)%c.Shards == c.Shard-1 {
				record := Record{Format: logFormat, Subject: subjects[i], Contender: contender, Settings: settings, Plan: plan}
				runs = append(runs, plannedRun{k.Problem, record})
			}
		}
	}
	return runs
}

func distinctContenders(contenders []Contender) (distinct []Contender) {
	for _, c := range contenders {
		if c.Formulation != "" {
			c.Method = ""
		}
		if !c.isExternal() {
			c.Solver = ""
		}
		if !slices.Contains(distinct, c) {
			distinct = append(distinct, c)
		}
	}
	return distinct
}

// distinctCases drops a problem that is given again, under any name.
func distinctCases(cases []Case) (distinct []Case, subjects []Subject) {
	hashes, seen := map[*model.Graph]string{}, map[problemKey]bool{}
	for _, k := range cases {
		p, g := k.Problem, k.Problem.Graph
		if hashes[g] == "" {
			hashes[g] = hashGraph(p)
		}
		s := Subject{
			Instance: k.Instance, Hash: hashes[g], Vertices: g.Order(), Edges: g.Size(),
			Limit: fmt.Sprint("D=", p.Diameter), Restrictions: hashRestrictions(p), Group: k.Group, Published: k.Published,
		}
		if roots := p.AllRoots(); len(roots) == 1 {
			s.Limit = fmt.Sprintf("H=%d from %s", p.Hops, g.Label(roots[0].Vertex))
		} else if p.Rooted {
			s.Limit = fmt.Sprintf("H=%d from %d roots", p.Hops, len(roots))
		}
		if !seen[s.problem()] {
			seen[s.problem()], distinct, subjects = true, append(distinct, k), append(subjects, s)
		}
	}
	return distinct, subjects
}

// hashDigits of SHA-256 leave no practical chance of a collision.
const hashDigits = 32

func hashGraph(p model.Problem) string {
	hash := sha256.New()
	w := bufio.NewWriter(hash)
	for v := range p.Graph.Order() {
		fmt.Fprintf(w, "%q", p.Graph.Label(v))
	}
	var buffer [16]byte
	for e := range p.Graph.Edges() {
		binary.LittleEndian.PutUint64(buffer[:], uint64(e.U)<<32|uint64(e.V))
		binary.LittleEndian.PutUint64(buffer[8:], math.Float64bits(e.Weight))
		_, _ = w.Write(buffer[:]) // a hash takes every write
	}
	_ = w.Flush()
	return fmt.Sprintf("%x", hash.Sum(nil))[:hashDigits]
}

// hashRestrictions must keep its value for a problem, or logs would not be resumed.
func hashRestrictions(p model.Problem) string {
	var text []byte
	if len(p.Required)+len(p.Forbidden)+len(p.Centers) > 0 {
		text = fmt.Append(text, p.Required, p.Forbidden, p.Centers)
	}
	if len(p.Roots)+len(p.Sites)+len(p.Conditions)+p.MaxDegree > 0 || p.MaxWeight != nil {
		text = append(text, withoutGraph(model.Problem{Roots: p.Roots, Sites: p.Sites, MaxDegree: p.MaxDegree, MaxWeight: p.MaxWeight, Conditions: p.Conditions})...)
	}
	if text == nil {
		return ""
	}
	return fmt.Sprintf("%x", sha256.Sum256(text))[:hashDigits]
}

package proof

import (
	"slices"
	"sync"
)

// mostHeld limits the memory of the graphs that wait on one path of forks, in items of
// about 16 bytes. Each graph counts as leastHeld or more. The search stays far below it.
const mostHeld, leastHeld = 1 << 28, 1 << 15

// walk returns what the best tree costs at least, if it is in g. It may change g.
func (g *graph) walk(at place) int64 {
	// Either the tree has been dropped, and costs at least lost, or it is still here.
	proved, lost := -infinite, infinite
	for r := g.file.next[at]; r != nil; r = g.file.next[place{r, 0}] {
		bound := infinite
		if g.simplify() {
			g.file.open(r, func(b *body) {
				switch r.kind {
				case boundKind:
					bound = r.bound
					proved = max(proved, min(lost, bound))
					lost = min(lost, g.checkBound(b, r))
				case forkKind:
					bound = g.walkParts(b, r)
				case emptyKind:
					if b.end(); !g.hasLimits || !slices.ContainsFunc(g.rows, g.cannotMeet) && !g.onlyTreeIsInvalid() {
						refuse("the subproblem may still have a tree")
					}
				default:
					refuse("it cannot stand within a search")
				}
			})
		}
		if r.kind != boundKind || len(g.centers) == 0 {
			if len(g.centers) == 0 {
				bound = infinite
			}
			return max(proved, min(lost, bound))
		}
	}
	return proved
}

// walkParts returns the least bound among the parts of a fork.
func (g *graph) walkParts(b *body, r *record) int64 {
	var bounds []int64
	for range b.below(2 + min(mostArcs, g.n*g.n)) {
		bounds = append(bounds, b.integer())
	}
	narrow, least := g.readFork(b, len(bounds), r.cutoff)
	g.held += max(leastHeld, 2*len(g.in)+4*(len(g.centers)+len(bounds)+len(g.forks)))
	if b.end(); g.held > mostHeld {
		refuse("its forks are nested too deeply")
	}
	var others sync.WaitGroup
	failures := make([]*failure, len(bounds))
	for i, claim := range bounds {
		work := func() {
			part := g.clone()
			if narrow(part, i); slices.ContainsFunc(part.centers, func(c center) bool { return c.bound < claim }) {
				refuse("part %d has not earned the bound %d", i, claim)
			}
			bounds[i] = max(claim, part.walk(place{r, i}))
		}
		select {
		case g.file.idle <- struct{}{}:
			others.Go(func() { failures[i] = catch(work); <-g.file.idle })
			continue
		default:
		}
		if failures[i] = catch(work); failures[i] != nil {
			break
		}
	}
	others.Wait()
	for i, bound := range bounds {
		if least = min(least, bound); failures[i] != nil {
			panic(failures[i])
		}
	}
	return least
}

// readFork returns what makes each part, and a bound on the trees that are in none.
func (g *graph) readFork(b *body, parts int, cutoff int64) (narrow func(part *graph, i int), rest int64) {
	const byCenter, byDepth, byParent, byEntries = 0, 1, 2, 3
	way := b.below(4)
	if way != byCenter && parts != 2 {
		refuse("a fork of this kind has 2 parts, not %d", parts)
	}
	switch way {
	case byDepth:
		v, depth := b.below(g.n), b.below(g.depth+1)
		return func(part *graph, i int) {
			if i == 0 {
				part.needed[v] = true
				part.dropDepths(v, depth+1, g.depth)
			} else {
				part.dropDepths(v, 0, depth)
			}
		}, infinite
	case byParent:
		head, rank := b.below(len(g.in)), b.natural(infinite)
		halves := []set{{{0, rank}}, {{rank, infinite}}}
		return func(part *graph, i int) { part.in[head] = pick(g.in[head], halves[i]) }, infinite
	case byEntries:
		rows := g.readEntryFork(b)
		return func(part *graph, i int) { part.forks = append(slices.Clip(g.forks), rows[i]) }, infinite
	}
	var lists [][]center
	covered, listed := make([]bool, len(g.centers)), 0
	for range parts {
		list := pick(g.centers, b.set(int64(g.n)*int64(g.n)))
		if listed += len(list); listed > len(g.centers) {
			refuse("its parts overlap")
		}
		for _, c := range list {
			at, _ := slices.BinarySearchFunc(g.centers, c, func(a, b center) int { return int(min(1, max(-1, a.code-b.code))) })
			covered[at] = true
		}
		lists = append(lists, list)
	}
	rest = infinite
	for i, c := range g.centers {
		if covered[i] {
			continue
		} else if c.bound <= cutoff {
			refuse("no part has the center %s", g.centerName(c))
		}
		rest = min(rest, c.bound)
	}
	return func(part *graph, i int) { part.centers = lists[i] }, rest
}

func (c *costs) centerName(ends center) string {
	if ends.u == ends.v {
		return c.name(int(ends.u))
	}
	return c.name(int(ends.u)) + "-" + c.name(int(ends.v))
}

package journal

import (
	"errors"
	"fmt"
	"os"
	"slices"
)

// Merged is what a merge has found, as package solver describes it.
type Merged struct {
	Objective float64
	Open      int
	Splits    [][]int
	Skipped   []error
}

// Merge writes the union of some proofs of one problem. It passes over those that it cannot read.
func Merge(path string, sources []string) (m Merged, _ error) {
	var all *book
	var first string
	bySplit := map[uint64][]int{}
	// The order of the files must not change the result.
	for _, source := range slices.Sorted(slices.Values(sources)) {
		file, b, _, err := openBook(source)
		if err != nil {
			if m.Skipped = append(m.Skipped, fmt.Errorf("%w %s: %w", ErrUnusable, source, err)); isSame(source, path) {
				return m, m.Skipped[len(m.Skipped)-1]
			}
			continue
		}
		defer file.Close()
		if all == nil {
			all, first = newBook(b.fingerprint), source
		} else if b.fingerprint != all.fingerprint {
			return m, fmt.Errorf("%w %s: it is for another problem than %s", ErrUnusable, source, first)
		}
		if b.share != nil {
			m.note(b, bySplit)
		}
		used := false
		for _, e := range b.entries {
			used = e.kind != partKind && all.add(e) == e || used
		}
		if !used {
			file.Close()
		}
	}
	if all == nil {
		return m, errors.Join(m.Skipped...)
	}
	m.Objective = all.objective()
	if s := current(all.surveys()); s != nil {
		m.Open = len(s.open)
	}
	return m, all.replace(path, all.live(nil))
}

// note counts the work that a part has left. Of two copies, the one that has come further counts.
func (m *Merged) note(b *book, bySplit map[uint64][]int) {
	share, open := b.share.share, 0
	if s := current(b.surveys()); s != nil {
		open = len(slices.DeleteFunc(s.open, func(leaf Leaf) bool { return !leaf.Own }))
	}
	returned, known := bySplit[share.split]
	if !known {
		returned = slices.Repeat([]int{-1}, share.Count)
		bySplit[share.split], m.Splits = returned, append(m.Splits, returned)
	}
	if i := share.Number - 1; 0 <= i && i < len(returned) && (returned[i] < 0 || open < returned[i]) {
		returned[i] = open
	}
}

func isSame(a, b string) bool {
	first, errA := os.Stat(a)
	second, errB := os.Stat(b)
	return errA == nil && errB == nil && os.SameFile(first, second)
}

package journal

import (
	"errors"
	"fmt"
	"io/fs"
	"slices"

	"github.com/bdmst/bdmst/internal/base/atomicfile"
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
	var parts []returned
	var unmarked []Place
	// The order of the files must not change the result.
	for _, source := range slices.Sorted(slices.Values(sources)) {
		file, b, _, err := openBook(source)
		if err != nil {
			m.Skipped = append(m.Skipped, unusable(source, err))
			if !errors.Is(err, fs.ErrNotExist) && atomicfile.Same(source, path) {
				return m, unusable(source, err)
			}
			continue
		}
		defer file.Close()
		if all == nil {
			all, first = newBook(b.fingerprint), source
		} else if b.fingerprint != all.fingerprint {
			return m, unusable(source, fmt.Errorf("it is for another problem than %s", first))
		}
		if b.share != nil {
			parts = append(parts, returned{b.share.share, b.openLeaves()})
		}
		unmarked = append(unmarked, b.unmarked()...)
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
	// One file's note does not speak for the steps of another.
	for _, argument := range unmarked {
		delete(all.portable, argument)
	}
	m.Objective = all.objective()
	m.count(all.openLeaves(), parts)
	return m, all.replace(path, all.live(nil))
}

// returned is a part, with the leaves that it has left open.
type returned struct {
	*Share
	open []Leaf
}

func (b *book) openLeaves() []Leaf {
	if s := current(b.surveys()); s != nil {
		return s.open
	}
	return nil
}

// count charges each part with those of its own leaves that no other file has settled or split.
func (m *Merged) count(open []Leaf, parts []returned) {
	m.Open = len(open)
	isOpen, bySplit := map[Place]bool{}, map[uint64][]int{}
	for _, leaf := range open {
		isOpen[leaf.At] = true
	}
	for _, part := range parts {
		counts, known := bySplit[part.split]
		if !known {
			counts = slices.Repeat([]int{-1}, part.Count)
			bySplit[part.split], m.Splits = counts, append(m.Splits, counts)
		}
		left := slices.DeleteFunc(part.open, func(leaf Leaf) bool { return !leaf.Own || !isOpen[leaf.At] })
		if i := part.Number - 1; 0 <= i && i < len(counts) {
			counts[i] = max(counts[i], len(left))
		}
	}
}

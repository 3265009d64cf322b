package table

import "slices"

// asMatrix makes the case for a table of distances.
func (t *table) asMatrix() reading {
	p := t.propose(Matrix, "a matrix")
	if t.labeled {
		p.evidence = certain
		return p.reading
	} else if t.hasWeightOption() {
		return p.reading
	}
	labels, width := 0, 0
	if t.beginsWithLabels() {
		labels = 1
	}
	for _, r := range t.sample {
		width = max(width, len(r.filled())-labels)
	}
	if !t.mostIn(labels, isValue) && (len(t.sample) != 2 || !isHollow(t.sample, labels)) {
		return p.reading
	}
	n, hollow := t.data.count(width+labels+2), isHollow(t.sample, labels)
	square := n > 1 && (n == width || n > width && n == len(t.sample[0].cells)-labels)
	_, _, hasEnds := namedEnds(t.headings, t.Draft)
	hasPairs := func() bool { return len(t.headings.Ends())+len(t.headings.Plane())+len(t.headings.Globe()) > 0 }
	switch {
	case hasEnds || namesCoordinates(t.headings, t.Options) || !t.isPositional() && width > 2 && !hollow && hasPairs():
		// Vertices may be called A, B and C.
		if square && n > 2 && hollow && t.isSymmetric(labels) {
			p.evidence = certain
		}
	case t.isTriangle(labels):
		p.evidence = certain
	case square && hollow && n == 3 && t.header.cells == nil && labels == 0 && len(t.sample[0].filled()) == 3 && len(t.sample[2].filled()) == 3:
		p.evidence = evident
	case square && (hollow || n > 3 || t.index > 0 && (t.isSymmetric(labels) || t.Symmetrize != "")):
		p.evidence = certain
	case hollow && min(n, width) > 2 && !t.isPositional() && !hasPairs():
		p.evidence = certain // its reader says which row or column is missing
	case width > 3 && t.isPositional() && t.allIn(labels+1, isValue):
		p.evidence, p.what = possible, "a matrix that is not a square"
	}
	return p.reading
}

// beginsWithLabels reports whether the rows, if they are a matrix's, begin with their labels.
func (t *table) beginsWithLabels() bool { return t.labeled || t.index > 0 || !t.anyIn(0, isValue) }

// isHollow recognizes a diagonal of zeros, of gaps, or of one mark such as x.
func isHollow(rows []sampled, labels int) bool {
	mark := rows[0].cell(labels)
	for i, r := range rows {
		cell := r.cell(labels + i)
		if !isNoEdge(cell) && !isZero(cell) && (cell != mark || isNumber(mark) || len(rows) == 1 || !isValue(r.cell(labels+1-min(i, 1)))) {
			return false
		}
	}
	return true
}

func (t *table) isSymmetric(labels int) bool {
	for i, r := range t.sample {
		for j, other := range t.sample[:i] {
			if r.cell(labels+j) != other.cell(labels+i) {
				return false
			}
		}
	}
	return true
}

// isTriangle recognizes rows that each have one cell more, or each one fewer, than the last.
func (t *table) isTriangle(labels int) bool {
	lengths := make([]int, len(t.sample))
	for i, r := range t.sample {
		lengths[i] = len(r.filled()) - labels
	}
	rises := func() bool {
		for i, length := range lengths {
			if length != lengths[0]+i {
				return false
			}
		}
		return true
	}
	if len(lengths) < 3 {
		return false
	} else if rises() {
		return lengths[0] <= 1
	}
	slices.Reverse(lengths)
	return rises() && (lengths[0] <= 1 || len(lengths) == sampleSize)
}

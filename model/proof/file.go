package proof

import (
	"bufio"
	"bytes"
	"compress/flate"
	"context"
	"crypto/sha256"
	"encoding/binary"
	"errors"
	"io"
	"runtime"
	"sync"

	"github.com/bdmst/bdmst/model"
)

const (
	magic   = "bdmst proof\n"
	version = 1
	// A header and a record each end with a digest of the rest of them.
	headerSize, headSize, digestSize = 57, 33, 8
	// mostRecords keeps their list to about a gigabyte.
	mostRecords = 1 << 23
)

// The kinds of record. Those in lower case are notes for the solver, and prove nothing.
const (
	treeKind, directKind, costsKind = 'T', 'D', 'C'
	boundKind, forkKind, emptyKind  = 'B', 'F', 'E'
	starsKind, wholeKind            = 'S', 'W'
)

var kindNames = map[byte]string{
	treeKind: "tree", directKind: "direct answer", costsKind: "costs", boundKind: "bound",
	forkKind: "fork", emptyKind: "empty subproblem", starsKind: "stars", wholeKind: "bound on the whole graph",
}

type record struct {
	kind          byte
	number        int
	offset, size  int64 // of the record, and of its packed body
	bound, cutoff int64
}

// place is a subproblem: what a record leaves, or one of the parts that it makes.
type place struct {
	after *record
	part  int
}

// file is a proof's records, without their bodies.
type file struct {
	ctx    context.Context
	source io.ReaderAt
	// mostBytes is more than any true body for this problem unpacks to.
	mostBytes int64
	// idle has room for each core that is not at work.
	idle chan struct{}

	tree      *record // the last
	arguments []*record
	next      map[place]*record
}

var little = binary.LittleEndian

func readFile(ctx context.Context, p model.Problem, source io.ReaderAt, size int64) *file {
	n := float64(p.Graph.Order() + 1)
	f := &file{ctx: ctx, source: source, mostBytes: int64(min(1<<20+32*n*n*n, 1<<28)), next: map[place]*record{}}
	f.idle = make(chan struct{}, runtime.GOMAXPROCS(0)-1)
	in := bufio.NewReaderSize(io.NewSectionReader(source, 0, size), 1<<16)
	length, byID := readHeader(in, p, size), map[uint64]*record{}
	for number, offset := 1, int64(headerSize+digestSize); offset < length; number++ {
		stopIf(ctx.Err())
		head := read(in, headSize)
		r := &record{head[0], number, offset, int64(little.Uint32(head[29:])), int64(little.Uint64(head[13:])), int64(little.Uint64(head[21:]))}
		isNote := 'a' <= r.kind && r.kind <= 'z'
		if offset += headSize + r.size + digestSize; offset > length || kindNames[r.kind] == "" && !isNote {
			refuse("record %d, at byte %d, is damaged", number, r.offset)
		} else if number > mostRecords {
			refuse("it has more than %d records", mostRecords)
		}
		digest := sha256.New()
		digest.Write(head)
		_, err := io.CopyN(digest, in, r.size)
		stopIf(err)
		id := little.Uint64(read(in, digestSize))
		if id != little.Uint64(digest.Sum(nil)) {
			refuse("record %d, at byte %d, is damaged", number, r.offset)
		}
		if !isNote {
			f.add(r, place{byID[little.Uint64(head[1:])], int(little.Uint32(head[9:]))})
			byID[id] = r
		}
	}
	return f
}

// readHeader returns how much of the file counts. A run may have written more, and been killed.
func readHeader(in io.Reader, p model.Problem, size int64) (length int64) {
	header := read(in, int(max(0, min(size, headerSize+digestSize))))
	if !bytes.HasPrefix(header, []byte(magic)) || len(header) < len(magic)+4 {
		refuse("it is not a proof file")
	} else if v := little.Uint32(header[12:]); v != version {
		refuse("it is of format %d, and this release knows only %d", v, version)
	} else if len(header) < headerSize+digestSize {
		refuse("it is cut short, within its header")
	}
	length, running := int64(little.Uint64(header[48:])), header[56] != 0
	switch digest := sha256.Sum256(header[:headerSize]); {
	case !bytes.HasPrefix(digest[:], header[headerSize:]) || length < int64(len(header)):
		refuse("its header is damaged")
	case size < length:
		refuse("it is cut short, at %d bytes of %d", size, length)
	case size > length && !running:
		refuse("it has %d bytes after its end", size-length)
	case Fingerprint(p) != [32]byte(header[16:]):
		refuse("it was made for another problem: the graph, the limit or a restriction differs")
	}
	return length
}

func read(in io.Reader, count int) []byte {
	data := make([]byte, count)
	_, err := io.ReadFull(in, data)
	if errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) {
		refuse("it ends within a record")
	}
	stopIf(err)
	return data
}

// add keeps the records a forest: each follows an earlier one, and no two have one place.
func (f *file) add(r *record, at place) {
	switch {
	case r.kind == treeKind:
		f.tree = r
	case r.kind == directKind || r.kind == costsKind:
		f.arguments = append(f.arguments, r)
	case at.after == nil || f.next[at] != nil:
		refuse("record %d, at byte %d, has no place of its own", r.number, r.offset)
	case min(r.bound, r.cutoff) < -infinite || max(r.bound, r.cutoff) > infinite:
		refuse("record %d, at byte %d, has a bound out of range", r.number, r.offset)
	default:
		// A tree may cost more than infinite, which only stands for no tree where none is left.
		r.bound, r.cutoff = min(r.bound, infinite-1), min(r.cutoff, infinite-2)
		f.next[at] = r
	}
}

// An unpacker takes longer to make than a small record takes to check.
var unpackers = sync.Pool{New: func() any { return flate.NewReader(nil) }}

// open gives use the body of a record, and blames that for a failure.
func (f *file) open(r *record, use func(*body)) {
	failed := catch(func() {
		stopIf(f.ctx.Err())
		packed := read(io.NewSectionReader(f.source, r.offset+headSize, r.size), int(min(r.size, f.mostBytes)))
		unpacker := unpackers.Get().(io.Reader)
		stopIf(unpacker.(flate.Resetter).Reset(bytes.NewReader(packed), nil))
		data, err := io.ReadAll(io.LimitReader(unpacker, f.mostBytes))
		unpackers.Put(unpacker)
		if int64(len(data)) == f.mostBytes || r.size > f.mostBytes {
			refuse("it unpacks to %d bytes or more, which is too many for this problem", f.mostBytes)
		} else if err != nil {
			refuse("it cannot be unpacked: %v", err)
		}
		use(&body{data})
	})
	if failed != nil {
		if failed.at == nil {
			failed.at = r
		}
		panic(failed)
	}
}

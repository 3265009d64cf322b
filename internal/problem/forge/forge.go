// Package forge takes proof files apart and seals them again, so that tests can put false
// ones to the checker. It follows docs/proof-format.md, and shares no code with either side.
package forge

import (
	"bytes"
	"compress/flate"
	"crypto/sha256"
	"encoding/binary"
	"io"
	"sync"

	"github.com/bdmst/bdmst/model"
	"github.com/bdmst/bdmst/model/proof"
)

// HeaderSize is the number of bytes before the first record.
const HeaderSize = 65

const headSize, digestSize = 33, 8

// Record is one of a file, unpacked.
type Record struct {
	Kind byte
	// After is the number of the record that it follows, which counts from 1; or 0.
	After, Part   int
	Bound, Cutoff int64
	Body          []byte
}

var little = binary.LittleEndian

// Records returns those of a whole file, without the solver's notes.
func Records(file []byte) (records []Record, _ error) {
	numbers := map[uint64]int{}
	for rest := file[HeaderSize:]; len(rest) > 0; {
		end := headSize + little.Uint32(rest[29:])
		if rest[0] < 'a' {
			body, err := io.ReadAll(flate.NewReader(bytes.NewReader(rest[headSize:end])))
			if err != nil {
				return nil, err
			}
			records = append(records, Record{rest[0], numbers[little.Uint64(rest[1:])], int(little.Uint32(rest[9:])),
				int64(little.Uint64(rest[13:])), int64(little.Uint64(rest[21:])), body})
			numbers[little.Uint64(rest[end:])] = len(records)
		}
		rest = rest[end+digestSize:]
	}
	return records, nil
}

var packers = sync.Pool{New: func() any {
	packer, _ := flate.NewWriter(nil, flate.BestSpeed) // the level is valid
	return packer
}}

// Seal returns a file of the records, with the fingerprint of p and every digest right.
func Seal(p model.Problem, records ...Record) []byte {
	packer := packers.Get().(*flate.Writer)
	defer packers.Put(packer)
	var all []byte
	ids := make([]uint64, 1+len(records))
	for i, r := range records {
		var packed bytes.Buffer
		packer.Reset(&packed)
		_, _ = packer.Write(r.Body) // a buffer takes anything
		packer.Close()
		data := little.AppendUint32(little.AppendUint64([]byte{r.Kind}, ids[min(r.After, i)]), uint32(r.Part))
		data = little.AppendUint64(little.AppendUint64(data, uint64(r.Bound)), uint64(r.Cutoff))
		all = append(all, withDigest(append(little.AppendUint32(data, uint32(packed.Len())), packed.Bytes()...))...)
		ids[i+1] = little.Uint64(all[len(all)-digestSize:])
	}
	return append(Header(p, int64(HeaderSize+len(all))), all...)
}

// Header returns that of a finished file of the given length.
func Header(p model.Problem, length int64) []byte {
	fingerprint := proof.Fingerprint(p)
	header := append(little.AppendUint32([]byte("bdmst proof\n"), 1), fingerprint[:]...)
	return withDigest(append(little.AppendUint64(header, uint64(length)), 0))
}

func withDigest(data []byte) []byte {
	digest := sha256.Sum256(data)
	return append(data, digest[:digestSize]...)
}

// Numbers returns a body as natural numbers. An integer x is 2x, or -2x-1 if it is negative.
func Numbers(body []byte) (numbers []uint64) {
	for len(body) > 0 {
		x, count := binary.Uvarint(body)
		numbers, body = append(numbers, x), body[max(1, count, -count):]
	}
	return numbers
}

// Body is the reverse of [Numbers].
func Body(numbers ...uint64) (body []byte) {
	for _, x := range numbers {
		body = binary.AppendUvarint(body, x)
	}
	return body
}
